# Text as people paste or mistype it. Each NAME.txt in tests/pasted stands beside NAME.koch, which is
# what it means, and may say:
#   # expect says: REGEX        drawing the text prints a message that matches, case aside
#   # expect silent             it prints none

drawing_of() { grep -v '^<title>\|^<metadata>' "$1"; }

# An embedded image holds the title too, so only its pixels can be compared.
same_drawing() {
    if grep -q '<image' "$1"; then
        rsvg-convert "$1" -o first.png
        rsvg-convert "$2" -o second.png
        alike first.png second.png 0 0
    else
        cmp <(drawing_of "$1") <(drawing_of "$2")
    fi
}

pasted_case() {
    local model=${1%.txt}.koch pattern
    cp "$1" pasted
    koch pasted -s 200 -o a.svg 2>said || [ $? = 1 ]
    sed '/^    /d' said >messages
    while read -r pattern; do
        grep -Piqz -- "$pattern" messages || fail "no /$pattern/ in: $(cat said)"
    done < <(sed -n 's/^# expect says: //p' "$model")
    ! grep -q '^# expect silent' "$model" || equal "$(cat said)" ''
    grep -q '^[^#]' "$model" || return 0
    at_most "$(count_lines ': note: ' said)" 1
    exits 0 koch compare -q pasted "$model"
    koch convert -q pasted >converted.koch
    koch converted.koch -s 200 -o b.svg 2>err
    lacks err 'is read as'
    same_drawing a.svg b.svg
    grep -q '^map ' "$model" || equal "$(koch -q pasted -f csv | wc -l)" "$(koch -q "$model" -f csv | wc -l)"
}

test_widths_that_would_swallow_a_figure_are_relative() {
    local tree='axiom A(1, 10); order 6; A(l, w) -> !(w)F(l)[+(30)A(0.8*l, 0.7*w)][-(30)A(0.8*l, 0.7*w)]'
    exits 0 koch -e "$tree" -s 200 -o a.png
    holds err 'taken as relative'
    at_most "$(image-tool ink a.png)" 0.1
    exits 0 koch -e "$tree; widths relative" -s 200 -o b.png
    equal "$(cat err)" ''
    cmp a.png b.png
    koch -e "$tree; widths absolute" -s 200 -o a.png
    at_most 0.3 "$(image-tool ink a.png)"
}

test_letters_are_only_assumed_to_draw_where_nothing_does() {
    echo 'axiom A; order 2; A -> A+B; B -> A-B' >blank.koch
    equal "$(value segments -q blank.koch) $(value segments blank.koch -e 'draw B')" '4 2'
    equal "$(value segments -e 'use "blank.koch"; draw A')" 2
}

test_a_refused_paste_can_be_finished_from_its_message() {
    printf 'rules = {"X": "F[+X]-X", "F": "FF"}\nangle = 33\nangle = 44\n' >part.txt
    exits 1 koch part.txt -f csv
    equal "$(count_lines 'error:' err)" 1
    sed '1,/hint:/d; s/# MISSING: the axiom.*/axiom X/; s/# CHOOSE ONE: angle 44/angle 44/' err >whole.koch
    koch -e 'axiom X; heading 90; angle 44; X -> F[+X]-X; F -> FF' -n 3 -f csv >wanted
    koch whole.koch -n 3 -f csv | cmp - wanted
}

test_the_script_of_a_refused_paste_always_parses() {
    printf 'axiom = "F"\nrules = {"F": "F+G--F+F", "G": "F)+(G"}\n' >part.txt
    exits 1 koch part.txt -f csv
    sed '1,/hint:/d' err >draft.koch
    holds draft.koch '# NOT READ: G -> '
    exits 0 koch check draft.koch
}

test_a_refused_paste_that_is_too_long_to_quote_has_a_plain_hint() {
    local symbol
    for symbol in {A..T}; do
        echo "rules[\"$symbol\"] = \"$(printf 'F+A-B%.0s' {1..25})CDEGHIJKLMNOPQRST\""
    done >long.txt
    exits 1 koch check long.txt
    equal "$(tail -1 err)" '  hint: write it as a script; koch-importing(7) says what koch can read'
}

test_sines_and_cosines_in_pasted_maps_have_their_values() {
    local call
    for call in 'Math.Cos(Math.PI / 3)' 'Math.Sin(Math.PI / 6)' 'cosd(60)' 'sind(30)'; do
        printf 'x1 = 0.5 * %s * x;\ny1 = 0.5 * y;\nx1 = 0.5 * x + 1;\ny1 = 0.5 * y;\n' "$call" >maps.txt
        koch convert -q maps.txt >maps.koch
        equal "$(head -1 maps.koch)" 'map affine(0.25, 0, 0, 0.5, 0, 0)'
    done
}

test_a_call_in_a_pasted_map_is_not_taken_for_its_argument() {
    local call
    for call in '0.5 * shrink(1)' 'tan(0.5)'; do
        printf 'const maps = [\n[%s, 0, 0, 0.5, 0, 0],\n' "$call" >maps.txt
        printf '[0.5, 0, 0, 0.5, 1, 1],\n[0.5, 0, 0, 0.5, 0, 1]];\n' >>maps.txt
        exits 1 koch check maps.txt
    done
}

test_a_negative_pasted_angle_keeps_its_decimal_comma() {
    printf 'axiom: "F"\nF -> F+F\nangle: -22,5\n' >comma.txt
    koch -e 'axiom F; F -> F+F; angle -22.5' -n 2 -f csv >wanted
    koch -q comma.txt -n 2 -f csv | cmp - wanted
}

test_an_accented_letter_in_a_list_of_drawing_symbols_makes_no_other_draw() {
    echo '{"axiom": "FC", "rules": {"F": "F+CF"}, "angle": 60, "drawSymbols": "Fé"}' >list.txt
    equal "$(value segments -q list.txt -n 1)" 2
    exits 0 koch convert list.txt
    holds err 'skipped text on line 1'
}
