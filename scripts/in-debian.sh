#!/usr/bin/env bash
# Runs the README's demo and tests, or another command, on the last commit in a minimal Debian
# that debootstrap builds from this machine's own mirror. It needs root.
#
#   scripts/in-debian.sh SUITE [COMMAND...]
#   scripts/in-debian.sh trixie
#   scripts/in-debian.sh trixie scripts/test.sh pgtap
#
# The system is new each time, and is removed afterwards. To keep it and use it again, name a
# directory for it in PAPECP_DEBIAN_ROOT.
set -euo pipefail

suite=${1:?usage: in-debian.sh SUITE [COMMAND...]}
shift
(($# > 0)) || set -- sh -ec 'scripts/demo.sh; scripts/test.sh'
checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
if ((EUID != 0)); then
    echo "in-debian.sh: debootstrap needs root" >&2
    exit 1
fi
"$checkout/scripts/packages.sh" debootstrap

if [[ -n ${PAPECP_DEBIAN_ROOT:-} ]]; then
    root=$(realpath --canonicalize-missing "$PAPECP_DEBIAN_ROOT")
else
    root=$(mktemp -d /var/tmp/papecp-debian.XXXXXX)
    trap 'rm -rf --one-file-system "$root"' EXIT
fi

bootstrap() {
    local mirror recipe=/usr/share/debootstrap/scripts/$suite

    if [[ -n $(ls -A "$root" 2>/dev/null) ]]; then
        echo "in-debian.sh: $root is neither empty nor a $suite that this script made" >&2
        exit 1
    fi
    apt-get -qq update
    # shellcheck disable=SC2016 # apt expands this
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)

    # Suites newer than this debootstrap are built as all recent ones are.
    [[ -e $recipe ]] || recipe=/usr/share/debootstrap/scripts/sid
    unshare --mount debootstrap --variant=minbase --force-check-gpg "$suite" "$root" \
        "${mirror:?apt knows no Debian mirror}" "$recipe" >&2
    chmod 755 "$root"
    cp /etc/hosts "$root/etc/hosts"
    apt-config dump | sed -n '/^Acquire::.*Proxy/p' >"$root/etc/apt/apt.conf.d/proxy"

    # Packages start no services in it.
    printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
    chmod 755 "$root/usr/sbin/policy-rc.d"
    touch "$root/.papecp-$suite"
}

# Mounts and processes end with the namespaces. Chromium's sandbox refuses to start in a chroot,
# hence pivot_root.
enter() {
    mount --bind "$root" "$root"
    mount --types proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mount --rbind /sys "$root/sys"
    cd "$root"
    pivot_root . mnt
    hash -r
    umount --lazy /mnt
    cd /srv/papecp
    env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin "$@"
}

[[ -e $root/.papecp-$suite ]] || bootstrap
rm -rf "$root/srv/papecp"
git clone --quiet "file://$checkout" "$root/srv/papecp"
export root
export -f enter
unshare --mount --pid --kill-child bash -ec 'enter "$@"' enter "$@"
