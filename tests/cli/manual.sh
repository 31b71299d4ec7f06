# The manual's examples are run, and the manual, the editors and the shells know every word.

source "$PROJECT/packaging/manual/examples.sh"

run_transcript() {
    typed_lines "$1" >commands
    printed_lines "$1" >wanted
    exits 0 bash -e -o pipefail commands
    lacks err warning
    [ ! -s wanted ] || diff wanted out
}

run_man_page() {
    local file
    extract_examples "$PROJECT/man/$1"
    for file in example-*; do
        cat "$file"
        if is_transcript "$file"; then
            run_transcript "$file"
        else
            exits 0 koch "$file" -s 100 -o a.png
            equal "$(cat err)" ''
            at_most 0.001 "$(image-tool ink a.png)"
            save_if_named "$file"
        fi
    done
}

test_examples_of_the_command_page() { run_man_page koch.1; }
test_examples_of_the_language_page() { run_man_page koch.5; }
test_examples_of_the_measuring_page() { run_man_page koch-measuring.7; }
test_examples_of_the_importing_page() { run_man_page koch-importing.7; }
test_examples_of_the_teachers_guide() { run_man_page koch-teaching.7; }
test_examples_of_the_programming_page() { run_man_page koch-programming.7; }
test_examples_of_the_tutorial() { run_man_page koch-tutorial.7; }

# Lines that start with make are left to .ci/run and tests/shipping.sh.
test_examples_of_the_readme() {
    ln -s "$BUILD" build
    awk '/^```$/ { on = 0 } on { print > file } /^```./ { on = 1; file = substr($0, 4) == "sh" ? "commands" : "plant.koch" }' "$PROJECT/README.md"
    grep -v '^\(sudo \)\?make' commands >runnable
    at_most 4 "$(wc -l <runnable)"
    exits 0 bash -e -o pipefail runnable
    lacks err warning
}

test_the_snowflake_stops_at_the_order_that_the_readme_and_the_tutorial_give() {
    local page order
    for page in README.md man/koch-tutorial.7; do
        order=$(listed $page 's/.*\(stops at\|works up to\) order \([0-9]*\).*/\2/p')
        exits 0 koch "$PROJECT/examples/02-rule.koch" -n "$order" -s 100 -o a.png
        exits 3 koch "$PROJECT/examples/02-rule.koch" -n $((order + 1)) -s 100 -o a.png
    done
}

test_the_index_of_examples_names_every_script() {
    local file
    for file in "$PROJECT"/examples/*.koch; do
        holds "$PROJECT/examples/README.md" "${file##*/}"
    done
}

test_the_manual_quotes_how_often_intervals_hold() {
    exits 0 bash "$PROJECT/tests/known_dimensions.sh" koch
    holds "$PROJECT/man/koch-measuring.7" "$(tail -n 1 out)"
    equal "$(awk '/missed/ { print $1 }' out)" levy
}

test_man_pages_are_clean() {
    exits 0 mandoc -T lint "$PROJECT"/man/*
    equal "$(cat out err)" ''
}

# names FILE WORD: the word stands whole there, so that --plotter does not pass for --plot.
names() { grep -Eq -- "(^|[^-a-z0-9])$2([^-a-z0-9]|$)" "$1" || fail "$1 does not name $2"; }

keywords() { listed src/syntax/keywords.h 's/^ *X([A-Z_]*, "\([a-z]*\)".*/\1/p'; }
turtle_words() { listed src/model/actions.h 's/^ *X([A-Z_0-9]*, "\(@[a-z0-9]*\)".*/\1/p'; }
long_options() { listed src/commands/request.h 's/^ *X([A-Z_]*, "\([a-z-]*\)".*/\1/p'; }
options_without_letters() { listed src/commands/request.h 's/^ *X([A-Z_]*, "\([a-z-]*\)", 0,.*/\1/p'; }

test_every_statement_has_an_example() {
    local word
    extract_examples "$PROJECT/man/koch.5"
    cat example-* >examples
    for word in $(keywords); do
        grep -Eiq "(^|; )$word\b" examples || fail "no example of $word"
    done
    for word in $(turtle_words); do
        grep -Eq "$word([^a-z0-9]|$)" examples || fail "no example of $word"
    done
}

# Each editor gives back the words that it takes for keywords.
test_every_statement_is_highlighted() {
    keywords >words
    vim -Nesu NONE -i NONE words -c 'syntax on' -c "source $BUILD/koch.vim" \
        -c 'call writefile(filter(getline(1, "$"), {i -> synIDattr(synID(i + 1, 1, 1), "name") == "kochKeyword"}), "out")' -c 'q!'
    diff words out
    jq -Rr --slurpfile grammar "$BUILD/koch.tmLanguage.json" \
        'select(test($grammar[0].patterns[] | select(.name == "keyword.control.koch").match))' words >out
    diff words out
}

test_every_option_is_documented_and_completed() {
    local option
    sed -n '/^\.TP/ { n; s/\\-/-/g; p; }' "$PROJECT"/man/* >tags
    for option in $(long_options); do
        equal "--$option has $(count_lines -F -- "\\fB--$option\\fR" tags) entry" "--$option has 1 entry"
        names "$BUILD/koch.zsh" "--$option"
        names "$BUILD/koch.fish" "-l $option"
    done
}

test_help_is_short_and_names_every_option() {
    local command option
    at_most "$(koch --help | wc -l)" 40
    for command in draw expand measure check list show convert compare learn mark; do
        koch $command --help >page
        names page "koch \[?$command"
        at_most "$(wc -l <page)" 40
        koch help $command | cmp - page
        cat page >>pages
    done
    for option in $(options_without_letters); do
        names pages "--$option"
    done
}

# In a shell of its own, since a user's does not stop at a command that fails.
bash_completes() {
    bash -c 'source "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _koch; echo "${COMPREPLY[*]}"' \
        "$BUILD/koch.bash" "$@"
}

test_shells_complete() {
    equal "$(bash_completes koch --method ch)" chaos
    equal "$(bash_completes koch -f p)" 'png pdf ps'
    equal "$(bash_completes koch --paper le)" 'letter legal'
    equal "$(bash_completes koch measure --thres)" --threshold
    equal "$(bash_completes koch snowf)" snowflake
    HOME=$PWD fish -c "source '$BUILD/koch.fish'; complete -C 'koch hilbert-'" >out
    holds out hilbert-3d
    HOME=$PWD fish -c "source '$BUILD/koch.fish'; complete -C 'koch --paper ta'" >out
    holds out tabloid
    zsh -n "$BUILD/koch.zsh"
}

test_editors_highlight() {
    printf 'axiom F # note\ncolour #abc\n' >a.koch
    vim -Nesu NONE -i NONE a.koch -c 'syntax on' -c "source $BUILD/koch.vim" \
        -c 'call writefile(map([[1, 1], [1, 11], [2, 9]], {_, at -> synIDattr(synID(at[0], at[1], 1), "name")}), "out")' -c 'q!'
    equal "$(tr '\n' ' ' <out)" 'kochKeyword kochComment kochColour '
    jq -e '[.patterns[] | .match as $pattern | select("axiom F" | test($pattern)).name] == ["keyword.control.koch"]' \
        "$BUILD/koch.tmLanguage.json"
}

test_every_figure_and_example_draws_without_complaint() {
    local source
    exits 0 koch check "$PROJECT"/stdlib/*.koch "$PROJECT"/examples/collection.*
    equal "$(cat err)" ''
    for source in $(koch list | cut -d' ' -f1 | grep .) "$PROJECT"/examples/*.koch; do
        exits 0 koch "$source" -s 120 -o a.png
        equal "$(cat err)" ''
        at_most 0.003 "$(image-tool ink a.png)" "$source"
    done
    koch show hilbert | cmp - "$PROJECT/stdlib/hilbert.koch"
}
