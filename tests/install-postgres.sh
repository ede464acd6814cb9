#!/bin/sh
# Makes sure that the tests find a PostgreSQL server, in .tools or installed on the system.
set -eu
has() { command -v "$1" >/dev/null 2>&1; }

for folder in "$PWD/.tools/postgres/bin" /usr/lib/postgresql/*/bin /usr/pgsql-*/bin /opt/homebrew/opt/postgresql*/bin; do
    PATH="$PATH:$folder"
done
if has initdb; then
    exit 0
fi
from_conda() {
    for conda in micromamba mamba conda; do
        if has "$conda" && "$conda" create --quiet --yes --prefix "$PWD/.tools/postgres" --channel conda-forge postgresql; then
            exit 0
        fi
    done
}
# conda-forge needs no root. But root's tests run the server as "nobody", who may not reach this folder.
sudo=
if [ "$(id -u)" != 0 ]; then
    sudo=sudo
    from_conda
fi
if has apt-get; then
    $sudo apt-get update -qq
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends postgresql
elif has dnf; then
    $sudo dnf install --assumeyes postgresql-server
elif has brew; then
    brew install postgresql@17
else
    from_conda
    echo "Install PostgreSQL's server, and put its initdb on PATH." >&2
    exit 1
fi
