#!/bin/sh
# Writes the C definition of the table that assets.h declares.
#
#   embed.sh FOLDER FILE...
set -eu
cd "$1"
shift

echo '#include "postgres.h"'
echo '#include "pages/assets.h"'
echo 'const Asset assets[] = {'
for file; do
    printf '{"%s", (const unsigned char[]){\n' "$file"
    # A browser hashes a script with Unix line ends, whatever the checkout has.
    tr -d '\r' <"$file" | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
    echo '0}},'
done
echo '{NULL, NULL}};'
