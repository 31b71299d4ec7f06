#!/bin/sh
# run.sh FOLDER SECONDS [READER...]: fuzzes each reader, seeded from the project's own files.
# Mend what it finds, and keep the input in tests/fuzz/found, which 'make test' replays.
set -eu
folder=$1 seconds=$2
shift 2

seeds() {
    case $1 in
    koch) find stdlib examples tests/language -name '*.koch' ;;
    fractint) find examples tests/data -name '*.l' -o -name '*.ifs' ;;
    csv) find examples/britain-coarse.csv tests/data -name '*.csv' ;;
    esac
    find tests/fuzz/found -name "$1-*"
}

for reader in ${*:-koch fractint csv}; do
    corpus=$folder/corpus-$reader
    mkdir -p "$corpus"
    seeds "$reader" | while read -r file; do cp "$file" "$corpus/$(echo "$file" | tr / -)"; done
    FUZZ_READER=$reader "$folder/fuzzer" "$corpus" -dict=tests/fuzz/words.txt -max_len=2048 \
        -max_total_time="$seconds" -timeout=10 -artifact_prefix="$folder/$reader-" -verbosity=0 \
        -print_final_stats=1
done
