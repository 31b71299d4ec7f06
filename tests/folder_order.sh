#!/bin/sh
# Data flows down this list, so a folder may include only from itself and from those before it.
set -eu
order='base syntax import model rewrite turtle figure plane lint measure teach solid page raster plotter formats commands library cli web'

allowed=
status=0
for folder in $order; do
    allowed=$allowed${allowed:+|}$folder
    [ -d "src/$folder" ] || continue
    if grep -rn '^#include "[a-z]*/' "src/$folder" | grep -Ev "#include \"($allowed)/"; then
        echo "src/$folder may not include from a folder after it in: $order" >&2
        status=1
    fi
done
for folder in src/*/; do
    basename "$folder" | grep -Eqx "$allowed" || { echo "$folder has no place in $0" >&2; status=1; }
done
exit $status
