#!/bin/sh
# need.sh check GROUP...     names what is missing, and fails if anything is
# need.sh install GROUP...   installs what is missing, with apt where there is apt
set -eu

# The grammar needs 3.6, and macOS comes with 2.3.
bison_will_do() {
    bison --version | awk 'NR == 1 { split($NF, v, "."); new = v[1] * 100 + v[2] >= 306 } END { exit !new }'
}

# A line for each need: its group, its Debian package, and a command that succeeds if it is there.
needs() {
    cat <<'TABLE'
build gcc               command -v ${CC:-cc}
build libc6-dev         echo '#include <stdio.h>' | ${CC:-cc} -E -
build re2c              command -v re2c
build bison             bison_will_do
build pkg-config        command -v pkg-config
build libpng-dev        pkg-config --exists libpng
build zlib1g-dev        pkg-config --exists zlib
build libminizip-dev    pkg-config --exists minizip
build libcjson-dev      pkg-config --exists libcjson
build libgeos-dev       command -v geos-config
build libstb-dev        test -f "${STB:-/usr/include}/stb/stb_truetype.h"
build libharfbuzz-bin   command -v hb-subset
build fonts-dejavu-core test -f "${FONT:-/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf}"
test  admesh            command -v admesh
test  assimp-utils      command -v assimp
test  hp2xx             command -v hp2xx
test  libcriterion-dev  pkg-config --exists criterion
test  librsvg2-bin      command -v rsvg-convert
test  ghostscript       command -v gs
test  poppler-utils     command -v pdffonts
test  pngcheck          command -v pngcheck
test  libxml2-utils     command -v xmllint
test  mandoc            command -v mandoc
test  zip               command -v zip
test  python3           command -v python3
test  jq                command -v jq
test  bsdutils          command -v script
test  zsh               command -v zsh
test  fish              command -v fish
test  vim               command -v vim
test  locales           test -f /usr/share/i18n/locales/tr_TR
test  strace            command -v strace
films ffmpeg            command -v ffmpeg
print prusa-slicer      command -v prusa-slicer
print admesh            command -v admesh
lint  clang             command -v clang
lint  clang-format      command -v clang-format
lint  clang-tidy        command -v clang-tidy
lint  mypy              command -v mypy
fuzz  clang             command -v clang
fuzz  python3           command -v python3
fuzz  libclang-rt-dev   ls "$(clang -print-runtime-dir)"/libclang_rt.fuzzer*
bench contextfree       command -v cfdg
bench povray            command -v povray
bench nodejs            command -v node
bench npm               command -v npm
manual mandoc           command -v mandoc
manual ghostscript      command -v gs
manual jq               command -v jq
web   mandoc            command -v mandoc
web   emscripten        command -v emcc
web   nodejs            command -v node
web   npm               command -v npm
browser chromium        command -v ${CHROMIUM:-chromium}
browser unzip           command -v unzip
macos clang             command -v clang
macos npm               command -v npm
deb   dpkg-dev          command -v dpkg-shlibdeps
ship  lintian           command -v lintian
TABLE
}

missing() {
    needs | while read -r group package probe; do
        case " $* " in
        *" $group "*) (eval "$probe") </dev/null >/dev/null 2>&1 || printf '%s ' "$package" ;;
        esac
    done
}

action=$1
shift
packages=$(missing "$@")
[ -n "$packages" ] || exit 0

sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
if [ "$action" = install ] && command -v apt-get >/dev/null && command -v ${sudo:-true} >/dev/null; then
    echo "Installing: $packages"
    $sudo apt-get update -qq || echo 'The package lists could not all be updated; trying anyway.' >&2
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
    packages=$(missing "$@")
    [ -n "$packages" ] || exit 0
fi

echo "Missing, by their names in Debian: $packages" >&2
if command -v bison >/dev/null && ! bison_will_do; then
    echo "$(command -v bison) is too old: it is $(bison --version | sed 1q), and koch needs 3.6 or later." >&2
fi
if [ "$(uname)" = Darwin ]; then
    echo 'With Homebrew, these two lines get what the build needs, but for stb_truetype.h:' >&2
    echo '  brew install bison re2c pkg-config libpng minizip cjson geos harfbuzz font-dejavu' >&2
    echo '  export PATH="$(brew --prefix bison)/bin:$PATH"' >&2
    echo 'Put that header in a folder stb/, and run: make STB=THE_FOLDER_ABOVE_IT' >&2
elif [ "$action" = check ] && command -v apt-get >/dev/null; then
    echo "'make demo' installs them, and so does: sudo apt-get install $packages" >&2
else
    echo "Install them with your system's package manager, then run make again." >&2
fi
exit 1
