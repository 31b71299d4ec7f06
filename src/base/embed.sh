#!/bin/sh
# Prints the C source of embedded_files (see files.h) for the files named.
set -eu
echo '#include "base/files.h"'
n=0
for file; do
    echo "static const unsigned char file${n}[] = {"
    od -An -v -tu1 "$file" | sed 's/\([0-9][0-9]*\)/\1,/g'
    echo '0};'
    n=$((n + 1))
done
echo 'const EmbeddedFile embedded_files[] = {'
n=0
for file; do
    echo "{\"$file\", file$n, sizeof file$n - 1},"
    n=$((n + 1))
done
echo '{NULL, NULL, 0}};'
