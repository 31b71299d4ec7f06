#!/bin/sh
# deb.sh BUILD VERSION: packs the tree that 'make deb' installed under BUILD/deb.
set -eu
install -m 644 packaging/copyright "$1/deb/debian/koch/usr/share/doc/koch"
cd "$1/deb"
umask 022
root=debian/koch
architecture=$(dpkg --print-architecture)
# Debian requires an address. Mail to .invalid goes nowhere, by RFC 2606.
case ${DEBEMAIL:-} in
*'<'*) maintainer=$DEBEMAIL ;;
*) maintainer="${DEBFULLNAME:-The koch maintainers} <${DEBEMAIL:-no-address@koch.invalid}>" ;;
esac

strip --remove-section=.comment $root/usr/bin/koch $root/usr/lib/*/libkoch.so.*
strip --strip-debug --remove-section=.comment $root/usr/lib/*/libkoch.a
gzip -9n $root/usr/share/man/man*/*
gzip -9n >$root/usr/share/doc/koch/changelog.gz <<CHANGELOG
koch ($2) unstable; urgency=medium

  * Package koch $2.

 -- $maintainer  $(date -uR -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
CHANGELOG
install -d $root/DEBIAN
abi=$(basename $root/usr/lib/*/libkoch.so.* | sed 's/.*\.//')
echo "libkoch $abi koch (>= $2)" >$root/DEBIAN/shlibs
echo 'activate-noawait ldconfig' >$root/DEBIAN/triggers
: >debian/control # dpkg-shlibdeps wants one
depends=$(dpkg-shlibdeps -O $root/usr/bin/koch | sed 's/^shlibs:Depends=//')
# GEOS is loaded only when it is needed, so dpkg-shlibdeps does not see it.
depends="$depends, libgeos-c1v5"
size=$(du -sk $root | cut -f1)

(cd $root && find usr -type f -exec md5sum {} + | sort -k2 >DEBIAN/md5sums)
cat >$root/DEBIAN/control <<CONTROL
Package: koch
Version: $2
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $size
Depends: $depends
Section: graphics
Priority: optional
Description: language for L-systems and fractal curves
 koch draws L-systems, Koch constructions, iterated maps and escape-time sets
 as SVG, PNG, PDF or PostScript, and measures their dimensions.
 The package also holds the C library libkoch, with its header.
CONTROL
dpkg-deb --root-owner-group --build $root "../koch_$2_$architecture.deb"
