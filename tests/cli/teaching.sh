# Sheets, films, compare and the course.

test_a_sheet_has_every_stage() {
    koch koch-curve --stages 0..3 -o a.svg
    equal "$(grep -c '<path' a.svg) $(grep -c '>order [0-3]<' a.svg)" '4 4'
    koch koch-curve --stages 1,3 --overlay -o a.svg
    equal "$(grep -o ' d="M[0-9. ]*' a.svg | uniq -c | awk '{ print $1 }')" 2
    koch koch-curve --vary angle=60..80:3 -n 1 -o a.svg
    holds a.svg '>angle = 70<'
}

# Without a ratio this curve triples at each order, yet its ends must stay put.
test_frames_are_steady() {
    koch -e 'axiom F; angle 60; F -> F+F--F+F' --stages 0..3 -o 'f%02d.svg'
    equal "$(echo f*)" 'f00.svg f01.svg f02.svg f03.svg'
    equal "$(cat f* | grep -o 'viewBox="[0-9 ]*\| d="M[0-9. ]*' | sort -u | wc -l)" 2
}

test_films_hold_their_frames() {
    koch koch-curve --vary angle=60..80:5 --animate -s 100 -o a.png
    equal "$(grep -ao 'acTL\|fcTL' a.png | uniq -c | tr -s ' \n' ' ')" ' 1 acTL 5 fcTL '
    koch koch-curve --vary angle=60..80:5 -s 100 -o f%d.png
    alike a.png f0.png 0 0
    koch hilbert -n 2 --animate trace --frames 6 -s 100 -o a.svg
    equal "$(xmllint --xpath 'count(//*[@repeatCount="indefinite"])' a.svg)" 6
    rsvg-convert a.svg -o last.png
    koch hilbert -n 2 --animate trace --frames 6 -s 100 -o f%d.png
    alike last.png f5.png 0.01 0.1
    at_most "2 * $(image-tool ink f1.png)" "$(image-tool ink f5.png)"
}

test_the_plot_has_axes_and_a_fit() {
    koch measure "$PROJECT/examples/britain.csv" --plot a.svg >out
    holds a.svg 'size of divider or box'
    holds a.svg 'dividers: D = 1.2'
    holds out 'R^2 = 0.99'
}

test_the_report_shows_its_working() {
    koch measure square-koch -D rise=1/6 -n 2 >out
    holds out 'N = 5 parts: 3 of ratio 1/3, 2 of ratio 1/6'
    holds out '3 * (1/3)^D + 2 * (1/6)^D = 1'
    grep -Eq '^ +2 +25 +1.777778' out
}

# judged ANSWER MODEL DIFFERENCE [ORDER]
judged() {
    echo "$1" >answer.koch
    echo "$2" >model.koch
    exits "$([ "$3" = none ] && echo 0 || echo 4)" koch compare answer.koch model.koch --json
    equal "$(jq -r .difference out)" "$3"
    [ -z "${4:-}" ] || equal "$(jq .order out)" "$4"
}

test_compare_sees_through_notation() {
    local model='axiom F--F--F; angle 60; F -> F+F--F+F; order 3'
    judged 'use snowflake' "$model" none
    judged 'draw A; axiom fA++A++A; heading 33; step 7; angle 60; A -> A-A++A-A' "$model" none
    judged 'axiom X----X----X; angle 30; X -> X++X----X++X; show X -> FFF|F|F' "$model" none
    judged 'axiom FX; X -> X+YF+; Y -> -FX-Y' 'angle 45; generator -F++ @reverse F; order 8' none
    judged 'map (z + 3i)/2; map (z + 3)/2; map z/2' 'map z/2; map (z + 1)/2; map (z + i)/2' none
}

test_compare_says_how_figures_differ() {
    local model='axiom X; angle 25; X -> F[+X]F[-X]X; F -> FF; order 4'
    judged 'axiom X; angle 25; X -> F[-X]F[+X]X; F -> FF' "$model" mirror 2
    judged 'axiom X; angle 30; X -> F[+X]F[-X]X; F -> FF' "$model" angle 2
    judged 'axiom X; angle 25; X -> F[+X]FX; F -> FF' "$model" missing 2
    judged 'axiom X; angle 25; X -> F[+X][-X]F[-X]X; F -> FF' "$model" extra 2
    judged 'axiom Y; angle 25; Y -> X; X -> F[+X]F[-X]X; F -> FF' "$model" order 1
    judged 'axiom X; X -> XX' "$model" blank 1
    judged 'generator F+F(2)-F' 'generator F+F-F' proportion 1
    exits 4 koch compare answer.koch model.koch -o a.svg
    equal "$(grep -c '<path' a.svg)" 2
}

test_every_solution_passes_and_every_starter_fails() {
    local file
    koch learn init course
    cd course
    koch learn >out
    holds out '0 of 20 done. Next: 01-square.koch'
    for file in [0-9]*.koch; do
        exits 4 koch compare "$file" "solutions/$file"
        lacks err warning
        koch learn hint >out
        holds out "$(head -n 1 "hints/${file%.koch}.txt")"
        sed 's|"\.\./|"|' "solutions/$file" >"$file"
    done
    koch learn >out
    holds out '20 of 20 done'
}

test_plausible_wrong_answers_fail() {
    local number edit model
    koch learn init course
    while read -r number edit; do
        model=$(echo course/solutions/"$number"-*)
        sed "$edit" "$model" >course/solutions/answer
        differ course/solutions/answer "$model"
        exits 4 koch compare course/solutions/answer "$model"
    done <<'EDITS'
01 s/F+F+F+F/F+F+F/
02 s/144/72/
03 s/F+F-F/F-F+F/
04 s/--/-/
05 s/F--F--F/F++F++F/
06 s|1/2|2|g
07 s/^let guess.*/let guess = 1 + order\/3/
08 s/^let guess.*/let guess = 8\/5/
09 s/log(4)/log(3)/
10 s/FfF/FffF/
11 s/F-F-F-F/F+F+F+F/
12 s/+F-- @reverse F/+@reverse F-- @reverse F/
13 s/-AF+BFB+FA-/-BF+AFA+FB-/
14 s/F\[-X\]X/[-X]FX/
15 s|s / 2|s * 0.6|
16 s/: 3/: 1\/3/
17 s/-0.3/0/
18 s/B < A/A > B/
19 s|(z + i)/2|z/3 + i|
20 s/1.25/1.3/
EDITS
}

test_learn_never_overwrites_and_stores_nothing() {
    koch learn init course
    echo 'axiom F(' >course/01-square.koch
    rm course/02-star.koch
    koch learn init course
    equal "$(cat course/01-square.koch)" 'axiom F('
    find course -type f | sort | xargs cksum >before
    exits 0 koch learn course
    holds err '01-square.koch:1:'
    koch learn target course/05-snowflake.koch -f csv >out
    equal "$(wc -l <out)" 193
    find course -type f | sort | xargs cksum | cmp - before
}

test_a_teachers_own_course() {
    mkdir -p mine/solutions
    echo 'axiom F+F' | tee mine/solutions/{2-corner,10-other}.koch >mine/10-other.koch
    echo 'axiom F' >mine/2-corner.koch
    koch learn mine >out
    holds out '1 of 2 done. Next: mine/2-corner.koch'
    koch learn hint mine >out
    holds out 'no hint'
    exits 1 koch learn
}
