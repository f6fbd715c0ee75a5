#!/usr/bin/env bash
# Refuses an #include that the LAYERS files under src do not allow.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../src"

declare -A allowed
status=0
complain() {
    echo "$1" >&2
    status=1
}

while read -r folder lower; do
    [[ -z $folder || $folder == '#'* ]] && continue
    earlier=("${!allowed[@]}")
    allowed[$folder]=" $folder "
    for name in $lower; do
        [[ $name == */ || -v allowed[$name] ]] ||
            complain "LAYERS: $folder names $name, which has no earlier line"
        for other in "${earlier[@]}"; do
            if [[ $other == "$name" || ($name == */ && $other == "$name"*) ]]; then
                allowed[$folder]+="$other "
            fi
        done
    done
done < <(cat LAYERS solver/LAYERS pg/LAYERS)

while IFS=: read -r file line text; do
    folder=${file%/*}
    header=${text#*\"}
    header=${header%\"*}
    if [[ ! -v allowed[$folder] ]]; then
        complain "src/$file: no LAYERS file has a line for $folder"
    elif [[ -e $header ]]; then
        [[ ${allowed[$folder]} == *" ${header%/*} "* ]] ||
            complain "src/$file:$line: $folder may not include $header"
    elif [[ -e $folder/$header ]]; then
        complain "src/$file:$line: name $header by its path from src"
    elif [[ $folder != pg* && $folder != pages ]]; then
        complain "src/$file:$line: only the boundary may include PostgreSQL's $header"
    fi
done < <(grep -rn --include='*.[ch]' '^#include "' -- *)
exit "$status"
