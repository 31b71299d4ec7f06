#!/usr/bin/env bash
# run.sh [WORD]: runs the language cases and the test_ functions of tests/cli, or those whose
# name holds WORD. Each runs in an empty folder, and fails at its first failing command. It also
# fails if a command fails inside $(...), or if a sanitizer reports anything.
# JOBS of them run at a time, by default one for each core. CASES names a folder to use in place of cli.
set -u
PROJECT=$(cd "$(dirname "$0")/.." && pwd)
BUILD=${BUILD:-$PROJECT/build}
PATH=$BUILD:$PATH
unset NO_COLOR CLICOLOR_FORCE COLUMNS LINES KOCH_VECTORS MAKEFLAGS
export LC_ALL=C.UTF-8
source "$PROJECT/tests/sanitizers.sh"

fail() {
    echo "$*" >&2
    return 1
}

equal() { [ "$1" = "$2" ] || fail "got '$1', not '$2'"; }
value() { koch measure --json "${@:2}" | jq -c ".$1"; }
skip() { exit 77; }

# count_lines GREP-ARGUMENTS...: finding no line is an answer, but a missing file is a failure.
count_lines() { grep -c "$@" || [ $? = 1 ]; }

# grep finds empty text anywhere, and takes text of several lines as a choice among them.
is_one_line() { [[ -n $1 && $1 != *$'\n'* ]] || fail "'$1' is not one line of text"; }

holds() {
    local text
    for text in "$2" "${@:3}"; do
        is_one_line "$text" || return
        grep -qF -- "$text" "$1" || fail "no '$text' in: $(head -c 600 "$1")" || return
    done
}

lacks() {
    is_one_line "$2" || return
    [ "$(count_lines -F -- "$2" "$1")" = 0 ] || fail "'$2' is in: $(head -c 600 "$1")"
}

# awk would take null, nan or inf for a variable, which is 0.
is_arithmetic() {
    local pattern='^([-+*/^(). 0-9]|[0-9][eE]|sqrt)+$'
    [[ $1 =~ $pattern ]] || fail "'$1' is no number"
}

# at_most A B [WHAT] and near A B SLACK take arithmetic as well as numbers.
at_most() {
    is_arithmetic "$1" && is_arithmetic "$2" || return
    awk "BEGIN { exit !($1 <= $2) }" || fail "$1 is more than $2 (${3:-})"
}

near() {
    at_most "($1) - ($2)" "$3" "$1 against $2" && at_most "($2) - ($1)" "$3" "$1 against $2"
}

# listed FILE SED-SCRIPT: what the script prints of a file of the project. A loop over nothing would
# check nothing, so that is a failure.
listed() { sed -n "$2" "$PROJECT/$1" | grep . || fail "'$2' finds nothing in $1"; }

# exits STATUS COMMAND...: its output is left in the files out and err.
exits() {
    local status=0
    "${@:2}" >out 2>err || status=$?
    [ $status = "$1" ] || fail "'${*:2}' exits $status, not $1: $(head -c 600 err; head -c 300 out)"
}

# alike A B MEAN WORST: two pictures differ by no more than that.
alike() {
    local difference
    difference=$(image-tool differ "$1" "$2")
    at_most "${difference% *}" "$3" "mean difference of $1 and $2"
    at_most "${difference#* }" "$4" "worst difference of $1 and $2"
}

# Runs a shell command on a terminal of 60 by 20, leaving what it shows in the file out.
on_terminal() { TERM=xterm script -qec "stty cols 60 rows 20; $1" /dev/null </dev/null >out; }

# Waits up to twenty seconds for a command to succeed.
eventually() {
    for _ in {1..400}; do
        "$@" 2>/dev/null && return
        sleep 0.05
    done
    "$@"
}

for file in "$PROJECT/tests/${CASES:-cli}"/*.sh; do
    source "$file"
done

# The shell drops the status of a command inside $(...), so it is noted in a file. A writer whose
# reader has seen enough, as in 'koch | head', has not failed.
note_failure() {
    local status=$? broken_pipe=141
    [ $status = $broken_pipe ] ||
        echo "${BASH_SOURCE[1]##*/}:${BASH_LINENO[0]}: '$BASH_COMMAND' exits $status" >>"$REPORTS/commands"
}

# run_one FOLDER TEST: leaves the test's log and its status in the folder.
run_one() {
    local status
    REPORTS=$1/reports
    mkdir -p "$1/work" "$REPORTS"
    keep_sanitizer_reports "$REPORTS"
    (
        set -e -o errtrace -o pipefail
        trap note_failure ERR
        cd "$1/work"
        case $2 in
        test_*) "$2" ;;
        *.txt) pasted_case "$PROJECT/$2" ;;
        *) language_case "$PROJECT/$2" ;;
        esac
    ) </dev/null >"$1/log" 2>&1
    status=$?
    has_no_reports "$REPORTS" >>"$1/log" || status=1
    echo $status >"$1/status"
}

if [ "${1:-}" = --one ]; then
    run_one "$2" "$3"
    exit
fi

# A second function of one name would silently replace the first.
twice=$(cat "$PROJECT"/tests/{run.sh,cli/*.sh} | grep -o '^[a-z_0-9]*()' | sort | uniq -d)
[ -z "$twice" ] || fail "defined twice: $twice" || exit

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The long tests go first, so that the cores finish together.
mapfile -t tests < <(cd "$PROJECT" && { compgen -A function test_; ls tests/language/*/*.koch tests/pasted/*.txt; } |
    grep -F -- "${1:-}")
# Through xargs, since what a shell runs with & ignores Ctrl-C, and so would koch under test.
for i in "${!tests[@]}"; do
    printf '%s\0' "$scratch/$i" "${tests[i]}"
done | xargs -0 -r -n2 -P"${JOBS:-$(nproc)}" bash "$PROJECT/tests/run.sh" --one

passed=0 failed=0 skipped=0
for i in "${!tests[@]}"; do
    case $(cat "$scratch/$i/status") in
    0) passed=$((passed + 1)) ;;
    77)
        skipped=$((skipped + 1))
        echo "skipped: ${tests[i]}"
        ;;
    *)
        failed=$((failed + 1))
        echo "FAILED: ${tests[i]}"
        tail -n 30 "$scratch/$i/log" | sed 's/^/    /'
        ;;
    esac
done
echo "$passed passed, $failed failed, $skipped skipped"
[ $failed = 0 ] && [ $passed -gt 0 ]
