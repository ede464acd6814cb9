#!/bin/sh
# Makes sure that the tests find promtool, Alertmanager, nginx and PgBouncer, in .tools or installed on the system.
set -eu
tools=$PWD/.tools/bin
PATH="$tools:$PATH:/usr/sbin"
has() { command -v "$1" >/dev/null 2>&1; }
has_alertmanager() { has prometheus-alertmanager || has alertmanager; }

if has promtool && has_alertmanager && has nginx && has pgbouncer; then
    exit 0
fi
if ! has apt-get; then
    echo "Install promtool (a part of Prometheus), alertmanager, nginx and pgbouncer, and put them on PATH." >&2
    exit 1
fi
sudo=$([ "$(id -u)" = 0 ] || echo sudo)
# Takes promtool out of a package, which spares Prometheus itself and all that it needs.
unpack() (
    folder=$(mktemp -d)
    trap 'rm -r "$folder"' EXIT
    cd "$folder" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$1" && mkdir -p "$tools" &&
        dpkg-deb --fsys-tarfile ./*.deb | tar -x ./usr/bin/promtool && mv usr/bin/promtool "$tools"
)
# The tests start their own server, so the one that the package starts is not left listening.
add() {
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends \
        -o DPkg::Lock::Timeout=300 "$1" >/dev/null || return
    [ ! -d /run/systemd/system ] || $sudo systemctl disable --now "$1"
}
fetch() {
    { has promtool || unpack promtool 2>/dev/null || unpack prometheus; } &&
        { has_alertmanager || add prometheus-alertmanager; } &&
        { has nginx || add nginx; } &&
        { has pgbouncer || add pgbouncer; }
}
# The lists are fetched only if those at hand will not do.
fetch 2>/dev/null || { $sudo apt-get update -qq && fetch; }
