# The course: learning, packing and marking.

# Each answer of tests/data/answers.txt gets its verdict in the course in this folder.
try_answers() {
    local number verdict script file
    while IFS='|' read -r number verdict script; do
        file=$(echo "$number"-*.koch)
        echo "$script" >"$file"
        koch learn -q "$number" >out 2>&1 || [ $? = 4 ]
        if [ "$verdict" = done ]; then
            grep -q ': done' out || echo "$number fails: $script: $(cat out)"
        else
            grep -q ": not yet.*$verdict" out || echo "$number is not '$verdict': $script: $(cat out)"
        fi
    done < <(grep -v '^#' "$PROJECT/tests/data/answers.txt" | grep -v "${1:-^#}") >faults
    equal "$(cat faults)" ''
}

test_right_answers_pass_and_near_misses_fail() {
    koch learn init course
    cd course
    try_answers
}

test_a_packed_course_judges_the_same_without_the_rules() {
    koch learn init course
    koch learn pack course -o packed
    cat packed/solutions/* >solutions
    equal "$(count_lines -E -- '->|generator|map |let ' solutions)" 0
    exits 1 koch learn pack course -o packed
    koch learn target course/05-snowflake.koch -e 'colour black' -o a.png
    koch learn target packed/05-snowflake.koch -o b.png
    alike a.png b.png 0.002 0.2
    cd packed
    koch learn target 19 -o a.png
    at_most 0.05 "$(image-tool ink a.png)"
    try_answers 'use "'
    head -c 300 solutions/04-koch-curve.key >cut && mv cut solutions/04-koch-curve.key
    exits 1 koch learn 4
    holds err 'is damaged'
}

solve() { sed 's|"\.\./|"|' "$1/solutions/$3" >"$2/$3"; }

work_through_course() {
    local file
    koch learn >out
    holds out '0 of 20 done. Next: 01-square.koch'
    for file in [0-9]*.koch; do
        exits 4 koch learn "$file"
        lacks err warning
        koch learn hint >out
        holds out "$(head -n 1 "hints/${file%.koch}.txt")"
        solve . . "$file"
    done
    koch learn >out
    holds out '20 of 20 done'
}

test_every_solution_passes_and_every_starter_fails() {
    koch learn init course
    cd course
    work_through_course
}

test_values_only_come_with_the_last_hint() {
    koch learn init course
    cd course
    exits 4 koch learn 2
    mv out said
    koch learn hint 2 2 >>said
    koch learn --json >>said
    lacks said 144
    holds said 'koch learn hint 02-star 3'
    koch learn hint 2 3 >out
    holds out 144
    equal "$(koch learn --json | jq -r 'length, .[1].grade, .[1].difference' | paste -sd' ')" '20 wrong angle'
}

test_learn_watches_the_answers() {
    koch learn init course
    cd course
    koch learn 1 --watch >out 2>err &
    trap "kill $!" EXIT
    eventually holds err watching
    solve . . 01-square.koch
    eventually holds out '01-square: done'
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
    echo 'axiom F(' >mine/solutions/30-faulty.koch
    koch learn mine >out
    holds out '1 of 3 done'
    exits 1 koch learn mine/30-faulty.koch
    holds err 'solutions/30-faulty.koch:1:'
    koch learn hint mine >out
    holds out 'no hint'
    exits 1 koch learn
}

write_class() {
    local file
    koch learn init course
    mkdir -p class/{ada,'=1+1','<b>o',nested/course,nobody}
    for file in course/[0-9]*.koch; do
        solve course class/ada "${file#course/}"
    done
    cp class/ada/* class/nested/course
    cd 'class/=1+1'
    cp ../../course/01-square.koch .
    iconv -t UTF-16 ../ada/02-star.koch >02-star.koch
    echo 'axiom F(' >03-rewriting.koch
    cp ../ada/04-koch-curve.koch 'Exercise 4.txt'
    echo 'use "../../course/solutions/05-snowflake.koch"' >05-snowflake.koch
    ln -s ../ada/06-ratios.koch .
    printf '{\\rtf1 x}' >10-cantor.koch
    mkfifo 11-islands.koch
    echo "axiom A(0); A(n) -> $(printf 'A(n + random(0, 1))%.0s' {1..300}); show A(n) -> ; order 9" >12-dragon.koch
    echo 'axiom F; angle 50; F -> F+F--F+F # </pre><script>' >'../<b>o/04-koch-curve.koch'
    cd ../..
}

test_a_class_is_marked_whatever_it_hands_in() {
    write_class
    exits 0 koch mark course class --json
    equal "$(jq -c 'map({(.student): .right}) | add' out)" '{"<b>o":0,"=1+1":2,"ada":20,"nested":20,"nobody":0}'
    equal "$(jq -r '.[1].answers[:12][].grade' out | paste -sd' ')" \
        'untouched right broken right wrong broken missing missing missing broken broken wrong'
    equal "$(jq -r '.[1].answers[3].misnamed' out)" 'Exercise 4.txt'
    holds out RTF
    koch mark course class/* --json | cmp - out
    cp class/ada/01-square.koch 'class/=1+1/01-square (1).koch'
    cp class/ada/13-hilbert.koch 'class/=1+1/hilbert v7.koch'
    equal "$(koch mark course 'class/=1+1' --json | jq -r '.[0].answers[0, 6, 12].grade' | paste -sd' ')" 'right missing right'
    echo 'use "../secret.koch"' >class/ada/01-square.koch
    echo 'axiom F+F+F+F' >class/secret.koch
    echo 'axiom F; F < F -> FFFFFFFFFF; F -> FF; order 30' >class/ada/02-star.koch
    exits 0 koch mark course class/ada
    holds out "ada, 01-square: Line 1: 'secret.koch' is not a file of the course"
    grep -q '^ada  !  e  +' out
}

test_the_gradebook_and_the_report_keep_names_as_text() {
    write_class
    koch mark course class -o grades.csv
    equal "$(sed -n 3p grades.csv | cut -d, -f1-4)" "\"'=1+1\",2,untouched,right"
    koch mark course class -o report.html
    equal "$(xmllint --xpath 'concat(count(//script | //h2/*), " ", //h2[1], " ", count(//section[1]/img))' report.html)" '0 <b>o 1'
    xmllint --xpath 'string(//img/@src)' report.html | cut -d, -f2 | base64 -d >a.png
    pngcheck -q a.png
    holds report.html 'but the target turns left by 60 degrees'
    exits 2 koch mark course class -o grades.xlsx
}

test_a_handout_has_every_task_and_target() {
    koch learn init course
    koch learn handout course -o a.html
    equal "$(xmllint --xpath 'concat(count(//section), " ", count(//img))' a.html)" '20 20'
    holds a.html 'L &#60; X -&#62; ...'
    lacks a.html 'angle 144'
}

test_files_that_a_course_does_not_read_are_pointed_out() {
    koch learn init course
    echo 'Turn left.' >course/hints/01-first.md
    mv course/05-snowflake.koch course/05-snowflake.koch.txt
    exits 0 koch learn pack course -o packed
    holds err "not be shown 'course/hints/01-first.md'" "must be 'course/05-snowflake.koch'"
    equal "$(count_lines warning err)" 2
    cp course/solutions/05-snowflake.koch course/answers.txt
    echo '# judge: mirror' >course/05-snowflake.koch
    printf 'first\n--\nsecond\n' >course/hints/05-snowflake.txt
    exits 0 koch learn pack course -o again
    holds err "exactly '---' divides the hints in 'course/hints/05-snowflake.txt'"
    holds err "'course/answers.txt', which is a copy of a model" "line in 'course/05-snowflake.koch' has no effect"
    cd course
    echo 'axiom F' >05-snowflake.koch
    koch learn 5 2>err || true
    holds err "and not '05-snowflake.koch.txt'"
}
