#!/bin/sh
# Makes sure that the tests find a Mosquitto: named by MOSQUITTO, in .tools, or installed on the system.
set -eu
PATH="$PWD/.tools/sbin:$PATH:/usr/sbin:/usr/local/sbin:/opt/homebrew/sbin"
has() { command -v "$1" >/dev/null 2>&1; }

if has "${MOSQUITTO:-mosquitto}"; then
    exit 0
fi
# conda-forge comes first: it needs no root, and its build enforces the in-flight window.
for conda in micromamba mamba conda; do
    if has "$conda" && "$conda" create --quiet --yes --prefix "$PWD/.tools" --channel conda-forge mosquitto; then
        exit 0
    fi
done
sudo=$([ "$(id -u)" = 0 ] || echo sudo)
if has apt-get; then
    $sudo apt-get update -qq
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes mosquitto
elif has dnf; then
    $sudo dnf install --assumeyes mosquitto
elif has brew; then
    brew install mosquitto
else
    echo "Install Mosquitto 2, or set MOSQUITTO to its path." >&2
    exit 1
fi
