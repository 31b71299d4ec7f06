#!/usr/bin/env bash
# Installs from the tarball, from a clone, and from the Debian and npm packages into scratch folders,
# and uses each copy from somewhere else.
set -euo pipefail
cd "$(dirname "$0")/.."
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
quick=(-s -j"$(getconf _NPROCESSORS_ONLN)" CFLAGS=-O0)

use_installed() {
    (
        cd "$(mktemp -d "$scratch/elsewhere.XXXXXX")"
        "$1/bin/koch" hilbert -n 3 -o hilbert.png
        pngcheck -q hilbert.png
        "$1/bin/koch" "$1/share/koch/examples/britain.koch" -o britain.svg
        xmllint --noout britain.svg
        "$1/bin/koch" learn init course -q
        test -s course/britain.csv
        ls "$1"/share/man/man{1/koch.1,5/koch.5,7/koch-{tutorial,measuring,importing}.7}* >/dev/null
        ls "$1"/share/{bash-completion/completions/koch,zsh/*/_koch,fish/*/koch.fish} >/dev/null
    )
}

# pkg-config escapes the spaces in a path, and xargs reads them back.
use_installed_library() {
    (
        cd "$(mktemp -d "$scratch/elsewhere.XXXXXX")"
        export PKG_CONFIG_PATH=$1/lib/pkgconfig
        cp "$1"/share/koch/examples/programs/* .
        pkg-config --cflags --libs koch | xargs cc tree.c -o shared
        [[ $(readelf -d shared) == *'[libkoch.so.1]'* ]]
        LD_LIBRARY_PATH=$1/lib ./shared >shared.png
        pngcheck -q shared.png
        pkg-config --cflags --static --libs koch | sed 's/-lkoch/-l:libkoch.a/' | xargs cc tree.c -o static
        ./static | cmp - shared.png
        LD_LIBRARY_PATH=$1/lib python3 -B koch.py | xmllint --noout -
        echo '#include <koch.h>' | cc -std=c99 -Wall -Wextra -pedantic -Werror -I"$1/include" -fsyntax-only -xc -
        test -s "$1/share/man/man3/koch.3"
    )
}

echo 'From the tarball'
make -s dist
tar -C "$scratch" -xzf build/koch-*.tar.gz
make -C "$scratch"/koch-* "${quick[@]}" install PREFIX="$scratch/a prefix"
use_installed "$scratch/a prefix"
use_installed_library "$scratch/a prefix"
make -C "$scratch"/koch-* -s uninstall PREFIX="$scratch/a prefix"
test -z "$(find "$scratch/a prefix" ! -type d)"

echo 'What make says'
object=build/src/base/cpu.o
remake() { make -C "$scratch"/koch-* --no-print-directory -W src/base/cpu.c CFLAGS=-O0 $object "$@"; }
test "$(remake)" = "  compile $object"
[[ $(remake V=1) == *"-c -o $object"* ]]
mkdir "$scratch/old"
printf '#!/bin/sh\necho "bison (GNU Bison) 2.3"\n' >"$scratch/old/bison"
chmod +x "$scratch/old/bison"
[[ $(PATH=$scratch/old:$PATH remake 2>&1) == *'bison is too old'* ]]

if [ -e .git ]; then
    echo 'From a clone'
    git clone -q "$project" "$scratch/clone"
    make -C "$scratch/clone" "${quick[@]}" install DESTDIR="$scratch/stage" PREFIX=/opt/koch
    use_installed "$scratch/stage/opt/koch"
fi

if command -v dpkg-deb >/dev/null; then
    echo 'From the Debian package'
    make -s deb >/dev/null
    sh packaging/need.sh install ship
    lintian --allow-root --fail-on error build/koch_*.deb
    dpkg-deb --field build/koch_*.deb Depends | grep -q libpng
    dpkg-deb --extract build/koch_*.deb "$scratch/package"
    use_installed "$scratch/package/usr"
fi

echo 'From the npm package'
make -s npm >/dev/null
make -s -j"$(getconf _NPROCESSORS_ONLN)" build/koch build/image-tool
mkdir "$scratch/npm"
(cd "$scratch/npm" && npm init -y >/dev/null && npm install --silent --offline "$project"/build/koch-*.tgz)
# These tests use koch from the folder in BUILD.
BUILD=$scratch/npm/node_modules/.bin bash tests/run.sh tests/language/
NPM_FOLDER=$scratch/npm CASES=npm bash tests/run.sh test_
