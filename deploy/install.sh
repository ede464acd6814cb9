#!/bin/sh
# Installs or upgrades spanwatch on 64-bit Debian or Raspberry Pi OS, from a checkout or from a bundle.
# Usage: sudo sh install.sh [STATION_ID]
set -eu
umask 022
PATH=/usr/sbin:/usr/bin:/sbin:/bin:$PATH

opt=/opt/spanwatch
etc=/etc/spanwatch
data=/var/lib/spanwatch
cache=/var/cache/spanwatch
broker=/etc/mosquitto
config=$etc/station.toml
unit=/etc/systemd/system/spanwatch.service

say() { printf '%s\n' "$*" || true; } # the terminal may be gone
die() { printf 'install: %s\n' "$*" >&2; exit 1; }
has_systemd() { [ -d /run/systemd/system ]; }
is_bundle() { [ -d "$source/wheels" ]; }
new_secret() { python3 -c 'import secrets; print(secrets.token_hex(16))'; }

# Root never follows a path inside the service's own folders.
as_service() {
    setpriv --reuid spanwatch --regid spanwatch --init-groups --no-new-privs \
        env HOME="$data" NUMBA_CACHE_DIR="$cache" "$@" 9>&-
}

# Writes standard input to a file, whole or not at all: put MODE OWNER:GROUP PATH
put() {
    (umask 077 && cat >"$3.new")
    chown "$2" "$3.new"
    chmod "$1" "$3.new"
    sync "$3.new"
    mv -f "$3.new" "$3"
}

check_id() {
    case $1 in
    '' | -* | *[!A-Za-z0-9._-]*) die "Name the station with letters, digits, '.', '_' and '-': install.sh km948" ;;
    esac
}

check_system() {
    # A Raspberry Pi may run a 32-bit system on a 64-bit kernel, so uname does not tell.
    case $(dpkg --print-architecture 2>/dev/null) in
    arm64) machine=aarch64 ;;
    amd64) machine=x86_64 ;;
    armhf | armel | i386) die "This system is 32-bit, and numba is not built for that. Install a 64-bit one." ;;
    *) die "This needs Debian or Raspberry Pi OS on arm64 or amd64. Elsewhere, use pip or the container." ;;
    esac
    # Asked first, because installing packages cannot cure it.
    if command -v python3 >/dev/null; then check_python; fi
}

check_python() {
    version=$(python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])')
    dpkg --compare-versions "$version" ge 3.11 ||
        die "Python $version is too old: 3.11 is needed. Move to Debian 12 or Raspberry Pi OS Bookworm, or newer."
}

check_bundle() {
    (cd "$source" && sha256sum --check --quiet --strict SHA256SUMS) || die "The bundle is damaged. Copy it again."
    [ "$(cat "$source/target")" = "$machine $version" ] ||
        die "This bundle is for $(cat "$source/target"). Make one with: bundle.sh FOLDER $machine $version"
}

check_broker() {
    [ ! -e "$broker/conf.d/spanwatch_access.conf" ] || return 0
    others=$(grep -lsE '^((listener|port|allow_anonymous|password_file|acl_file|(auth_|global_)?plugin) |per_listener_settings true)' \
        "$broker/mosquitto.conf" "$broker"/conf.d/*.conf) || true
    [ -z "$others" ] || die "Mosquitto already has listeners or users, in $others. Comment them out," \
        "install, and then add what you need to $broker/conf.d/spanwatch_access.conf."
}

install_packages() {
    set --
    is_bundle && compiler= || compiler="gcc libc6-dev python3-dev"
    for package in python3-venv mosquitto $compiler; do
        dpkg-query --show --showformat '${Status}' "$package" 2>/dev/null | grep -q ' installed$' ||
            set -- "$@" "$package"
    done
    [ $# -gt 0 ] || return 0
    ! is_bundle || die "A bundle holds no system packages. Install these first: $*"
    say "Installing $*"
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "$@" >/dev/null
}

# Beside the release in use, which is not touched.
build_release() {
    if ! is_bundle; then
        say "Downloading the pinned wheels"
        CC=false sh "$source/bundle.sh" "$work/bundle" # the kernels are built below
        source=$work/bundle
    fi
    say "Installing into $release"
    python3 -m venv "$release"
    set -- "$release/bin/python" -m pip --isolated --quiet --disable-pip-version-check --no-cache-dir install --no-index
    "$@" --find-links "$source/wheels" --require-hashes --requirement "$source/requirements.txt"
    "$@" "$source"/wheels/spanwatch-*.whl
    has_kernels || {
        say "Compiling the counting code, which takes minutes on a small computer"
        TMPDIR=$work "$release/bin/python" -m spanwatch.base.compiler "$release"/lib/python*/site-packages/spanwatch/base \
            2>"$work/compiler.log" || say "Warning: $(tail -n 1 "$work/compiler.log")" \
            "The station will work, but needs over twice the memory."
    }
}

has_kernels() {
    "$release/bin/python" -c 'from spanwatch.base.kernels import COMPILED; exit(COMPILED != "ahead_of_time")'
}

write_configuration() {
    getent passwd spanwatch >/dev/null ||
        useradd --system --user-group --home-dir "$data" --shell /usr/sbin/nologin spanwatch
    install -d -m 750 -o spanwatch -g spanwatch "$data" "$cache"
    install -d -m 750 -o root -g spanwatch "$etc"
    # The script comes through a pipe, because a command line can be read by everyone.
    [ -e "$config" ] || printf 's/@STATION@/%s/; s/@SECRET@/%s/' "$station" "$(new_secret)" |
        sed -f - "$source/station.toml" | put 640 root:spanwatch "$config"
    for user in station sensor operator; do
        # Once the broker has its users, a password that was taken away from here stays away.
        if [ ! -e "$broker/spanwatch.passwd" ] && [ ! -e "$etc/$user.password" ]; then
            if [ "$user" = station ]; then set -- 640 root:spanwatch; else set -- 600 root:root; fi
            new_secret | put "$@" "$etc/$user.password"
        fi
    done
}

checked() { python3 -c 'import json, sys; print(json.load(sys.stdin)[sys.argv[1]])' "$1" <"$work/check.json"; }

try_release() {
    # Each release has folders of its own in the cache, made when it is first imported.
    stale=$(as_service ls "$cache")
    as_service "$release/bin/spanwatch" check --json "$config" >"$work/check.json" ||
        die "Correct $config, and run this again."
    database=$(checked database)
    case $database in
    "$data"/*) ;;
    *) die "The service can only write in $data. Set database = \"$data/station.db\" in $config." ;;
    esac
    configured=$(checked station)
    [ "${station:=$configured}" = "$configured" ] ||
        die "$config is for the station $configured. Run this again without an id."

    say "Counting a trial log"
    # With every stage switched on, which also compiles the kernels where none were built.
    cat >"$work/trial.toml" <<'END'
station = { id = "trial", recording = "sample", repeats_per_day = 1 }
channel = [
    { name = "plain", rate_hz = 100, unit = "MPa" },
    { name = "filtered", rate_hz = 100, unit = "MPa", gate_mpa = 1, lowpass_hz = 20, remove_drift = true },
]
detail = [{ name = "weld", channel = "filtered", curve = "en1993-1-9:2005/71", overstress_mpa = 500 }]
effect = [{ name = "moment", spans_m = [30] }]
END
    { echo plain,filtered && seq 20000 | awk '{ print $1 % 90 "," $1 % 90 }'; } >"$work/trial.csv"
    printf 'time,axles_kn,spacings_m\n0,60 100,5\n9,8 7,3\n' >"$work/trucks.csv"
    as_service "$release/bin/spanwatch" replay "$work/trial.toml" "$work/trial.csv" "$work/trucks.csv" >"$work/trial.log" 2>&1 ||
        die "The new release cannot count: $(cat "$work/trial.log")"
}

set_up_broker() {
    if [ ! -e "$broker/spanwatch.passwd" ]; then
        # Hashed in a file, because a command line can be read by everyone.
        for user in station sensor operator; do
            printf '%s:' "$user"
            cat "$etc/$user.password"
        done | put 600 root:root "$work/passwd"
        mosquitto_passwd -U "$work/passwd"
        put 600 mosquitto:mosquitto "$broker/spanwatch.passwd" <"$work/passwd"
    fi
    if [ ! -e "$broker/spanwatch.acl" ]; then
        check_id "$station"
        sed "s/@STATION@/$station/" "$source/mosquitto.acl" | put 600 mosquitto:mosquitto "$broker/spanwatch.acl"
    fi
    grep -qF "spanwatch/$station/" "$broker/spanwatch.acl" ||
        say "Warning: $broker/spanwatch.acl has no rules for the station $station, so its frames are refused."

    # A restart drops the sensors' connections, so there is none without a change.
    set -- "$broker/conf.d/spanwatch.conf" "$broker/conf.d/spanwatch_access.conf"
    if cmp -s "$source/mosquitto.conf" "$1" && [ -e "$2" ]; then return 0; fi
    mkdir "$work/conf.d"
    for file; do [ ! -e "$file" ] || cp "$file" "$work/conf.d"; done
    put 644 root:root "$1" <"$source/mosquitto.conf"
    [ -e "$2" ] || put 644 root:root "$2" <"$source/mosquitto_access.conf"
    if has_systemd && ! systemctl restart mosquitto; then
        rm "$@"
        cp -R "$work/conf.d" "$broker"
        systemctl reset-failed mosquitto
        systemctl restart mosquitto || true
        die "Mosquitto did not start, so it has its former settings back. See: journalctl -u mosquitto"
    fi
}

# activate RELEASE UNIT_FILE
activate() {
    put 644 root:root "$unit" <"$2"
    ln -sfn "$1" "$opt/next"
    mv -T "$opt/next" "$opt/current"
    if has_systemd; then systemctl daemon-reload; fi
}

is_running() {
    has_systemd || return 1
    case $(systemctl is-active spanwatch) in active | activating) ;; *) return 1 ;; esac
}

switch_running_service() {
    say "Restarting the service"
    cp "$unit" "$work/unit"
    systemctl stop spanwatch
    stopped=yes
    # The new release may migrate the database to a format that the old one refuses.
    saved=$data/before-upgrade
    as_service rm -rf "$saved"
    as_service mkdir "$saved"
    for file in "$database" "$database-wal"; do
        [ ! -e "$file" ] || as_service cp -p "$file" "$saved" || {
            as_service rm -rf "$saved"
            die "The database could not be copied. Free some room in $data."
        }
    done
    sync
    activate "$release" "$source/spanwatch.service"
    if systemctl start spanwatch; then
        as_service rm -rf "$saved"
        return
    fi
    systemctl stop spanwatch || true
    activate "$previous" "$work/unit"
    # Only then, because a readable database may hold newer frames than the copy.
    if [ -e "$saved/${database##*/}" ] && ! as_service "$previous/bin/spanwatch" status "$config" >/dev/null 2>&1; then
        as_service mv "$database" "$database.failed-upgrade"
        [ ! -e "$database-wal" ] || as_service mv "$database-wal" "$database.failed-upgrade-wal"
        as_service rm -f "$database-shm"
        as_service find "$saved" -type f -exec mv -t "${database%/*}" {} +
        say "The database is back as it was. What the new release made of it is in $database.failed-upgrade."
    fi
    as_service rm -rf "$saved"
    die "The new release did not start, so the old one is back. See: journalctl -u spanwatch"
}

finish() {
    rm -rf "$work"
    [ "$(readlink "$opt/current")" = "$release" ] || rm -rf "$release"
    [ -z "$stopped" ] || systemctl start --no-block spanwatch
}

main() {
    station=${1:-} stopped=
    source=$(cd "$(dirname "$0")" && pwd)
    [ $# = 0 ] || check_id "$station"
    check_system
    [ "$(id -u)" = 0 ] || die "Run this as root, with sudo."
    [ -e "$config" ] || check_id "$station"
    check_broker
    cd /
    install_packages
    check_python
    if is_bundle; then check_bundle; fi

    mkdir -p "$opt/releases"
    exec 9>"$opt/lock"
    flock --nonblock 9 || die "Another install is running. Wait for it."
    previous=$(readlink "$opt/current") || true
    work=$opt/work
    rm -rf "$work"
    mkdir "$work"
    release=$(mktemp -d "$opt/releases/XXXXXX")
    trap finish EXIT
    trap 'exit 1' HUP INT TERM PIPE
    chmod 755 "$release"

    build_release
    write_configuration
    try_release
    # From here on, a lost terminal must not leave it half done.
    trap '' HUP INT TERM PIPE
    set_up_broker
    sync
    if [ -n "$previous" ] && is_running; then
        switch_running_service
    else
        activate "$release" "$source/spanwatch.service"
    fi
    put 755 root:root /usr/local/bin/spanwatch <"$source/spanwatch.sh"

    # The previous release stays, for a command that is still using it.
    for folder in "$opt"/releases/*; do
        [ "$folder" = "$release" ] || [ "$folder" = "$previous" ] || rm -rf "$folder"
    done
    for folder in $stale; do as_service rm -rf "$cache/$folder"; done

    if [ -n "$stopped" ]; then
        say "$(as_service "$release/bin/spanwatch" --version) is running."
    else
        say "$(as_service "$release/bin/spanwatch" --version) is installed. The sensor's and the operator's passwords are in $etc."
        say "Describe the bridge in $config, then: sudo systemctl enable --now spanwatch"
    fi
}

main "$@"
