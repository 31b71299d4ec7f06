#!/bin/sh
# deb.sh BUILD VERSION: packs the tree that 'make deb' installed under BUILD/deb.
set -eu
cd "$1/deb"
root=debian/koch
architecture=$(dpkg --print-architecture)
name=${DEBFULLNAME:-The koch maintainers}

strip $root/usr/bin/koch
gzip -9n $root/usr/share/man/man*/*
: >debian/control # dpkg-shlibdeps wants one
depends=$(dpkg-shlibdeps -O $root/usr/bin/koch | sed 's/^shlibs:Depends=//')
size=$(du -sk $root | cut -f1)

install -d $root/DEBIAN
cat >$root/DEBIAN/control <<CONTROL
Package: koch
Version: $2
Architecture: $architecture
Maintainer: $name${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $size
Depends: $depends
Section: graphics
Priority: optional
Description: language for L-systems and fractal curves
 koch draws L-systems, Koch constructions, iterated maps and escape-time sets
 as SVG, PNG, PDF or PostScript, and measures their dimensions.
CONTROL
dpkg-deb --root-owner-group --build $root "../koch_$2_$architecture.deb"
