#!/bin/sh
# typeface.sh FONT SCRATCH: prints the C source of typeface_bytes (see font.h). It keeps the scripts
# that need no shaping, and drops the hints: Latin, Greek, Cyrillic, punctuation and mathematics.
set -eu
hb-subset --no-hinting --notdef-outline --drop-tables+=GPOS,GSUB,GDEF,MATH --output-file="$2" \
    --unicodes=20-52F,1D00-1DBF,1E00-23FF,2423,25A0-25FF,2605,2606,27C0-27FF,2A00-2AFF,FB00-FB06,FFFD,2400-2421 "$1"
echo '#include "page/font.h"'
echo 'const unsigned char typeface_bytes[] = {'
od -An -v -tu1 "$2" | sed 's/\([0-9][0-9]*\)/\1,/g'
echo '};'
