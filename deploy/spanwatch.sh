#!/bin/sh
# The `spanwatch` command. Root becomes the service's user, which could not use files that root left behind.
set -eu
if [ "$(id -u)" = 0 ]; then
    exec setpriv --reuid spanwatch --regid spanwatch --init-groups --no-new-privs sh "$0" "$@"
fi
if [ "$(id -un)" = spanwatch ]; then
    export HOME=/var/lib/spanwatch NUMBA_CACHE_DIR=/var/cache/spanwatch
    umask 027
fi
exec /opt/spanwatch/current/bin/spanwatch "$@"
