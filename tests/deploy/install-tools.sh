#!/bin/sh
# Installs the programs that check deploy/, where apt needs no password. Without them, those tests skip.
set -eu
has() { command -v "$1" >/dev/null 2>&1; }

has systemd-analyze || set -- "$@" systemd
has shellcheck || set -- "$@" shellcheck
[ $# -gt 0 ] || exit 0
if has apt-get && [ "$(id -u)" = 0 ]; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "$@" >/dev/null
else
    echo "Some tests of deploy/ will skip. To run them, install: $*" >&2
fi
