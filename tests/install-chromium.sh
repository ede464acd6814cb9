#!/bin/sh
# Makes sure that the tests find a Chromium: named by CHROMIUM, or installed on the system.
set -eu
has() { command -v "$1" >/dev/null 2>&1; }

for name in ${CHROMIUM:+"$CHROMIUM"} chromium-headless-shell chromium chromium-browser google-chrome headless_shell; do
    if has "$name"; then
        exit 0
    fi
done
sudo=$([ "$(id -u)" = 0 ] || echo sudo)
# The headless shell is the smaller package, and starts sooner. Not every distribution has it.
apt_install() {
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends \
        -o DPkg::Lock::Timeout=300 "$1" fonts-dejavu-core >/dev/null
}
if has apt-get; then
    # The lists are fetched only if those at hand will not do.
    apt_install chromium-headless-shell 2>/dev/null || {
        $sudo apt-get update -qq
        apt_install chromium-headless-shell || apt_install chromium
    }
elif has dnf; then
    $sudo dnf install --assumeyes chromium
else
    echo "Install Chromium or Chrome, and set CHROMIUM to its path." >&2
    exit 1
fi
