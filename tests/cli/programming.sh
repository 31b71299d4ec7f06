# JSON for other programs, and the library's examples and symbols.

# marks FILTER ARGUMENTS...: what jq makes of a figure's marks.
marks() { koch -f json "${@:2}" | jq -c ".marks | $1"; }

test_json_has_the_segments_of_csv() {
    local source
    for source in 'hilbert -n 3' 'plant -n 3' 'coastline -n 4' 'snowflake -n 1.5' 'hilbert-3d -n 2'; do
        marks '.[] | select(.type == "line").points | flatten' $source -q | tr -d '[]' >json
        koch $source -f csv --xyz -e 'view 0, 0' -q | tail -n +2 | sed 's/.*/[&]/' | jq -c . | tr -d '[]' >csv
        at_most 10 "$(wc -l <csv)"
        diff csv json
    done
}

test_json_has_polygons_and_dots_with_their_pens() {
    koch -e 'axiom !(0.25) [@colour(0, 0, 1, 0.5) f(2) @dot(3)] [{.f.+f.}]; order 0; colour red' -o a.json
    equal "$(jq -c '.marks[0]' a.json)" '{"type":"dot","points":[[2,0,0]],"colour":"#0000ff80","width":3,"depth":1}'
    equal "$(jq -c '.marks[1] | .points |= unique' a.json)" \
        '{"type":"polygon","points":[[0,0,0],[1,0,0],[1,1,0]],"colour":"#ff0000","width":0,"depth":1}'
    equal "$(marks 'map(.type)' snowflake -n 0)" '["polygon","line","line","line"]'
    equal "$(marks '[first, last] | map(.colour)' -e 'axiom F[F[F]]; gradient depth; palette red, blue')" \
        '["#ff0000","#0000ff"]'
}

# The line is 5 pixels wide in a window that has 100 pixels to the unit.
test_json_gives_widths_in_the_figures_units() {
    equal "$(marks '.[0].width' -e 'axiom F; width 5' --window 0,-1,2,1 -s 200)" 0.05
}

test_json_of_a_3d_figure_is_not_turned_by_its_view() {
    equal "$(marks 'map(.points | map(map(fabs)))' -e 'axiom F&F&F&F; view 30, 20; fill red' | jq -c '.[0], .[2]')" \
        '[[0,0,0],[1,0,0],[1,0,1],[0,0,1]]
[[1,0,0],[1,0,1]]'
}

test_json_of_a_window_holds_whole_marks() {
    equal "$(marks 'map(.points[0][0])' -e 'axiom FFFFF; width 0.01' --window 1.5,-1,2.5,1)" '[1,2]'
    at_most "$(marks length dragon -n 40 --window 0.5,0.5,0.50001,0.50001)" 1000
}

test_json_is_streamed_and_limited() {
    koch dragon -n 24 -f json --max-memory 8M | head -n 100000 >out || true
    equal "$(wc -l <out)" 100000
    exits 3 koch sunflower -f json --max-segments 100
    exits 1 koch fern -f json
    exits 2 koch dragon --stages 3 -f json
}

test_json_keeps_the_users_text() {
    equal "$(koch -e 'axiom F; title "a\\b <é>"' -f json | jq -r .title)" 'a\b <é>'
    equal "$(koch expand -e 'axiom F\é; order 0' --json -q | jq -r 'map(.symbol) | join(" ")')" 'F \ é'
}

test_expanded_json_is_the_printed_word() {
    local source spell='map(.symbol + (.arguments | if length > 0 then "(" + join(",") + ")" else "" end)) | add'
    for source in 'plant -n 5' 'signal-plant -n 12' 'algae -n 22'; do
        equal "$(koch expand $source --json | jq -r "$spell" | cksum)" "$(koch expand $source | tr -d ' ' | cksum)"
    done
    equal "$(koch expand -e 'axiom A; A -> ; order 1' --json -q)" '[]'
}

test_an_orbit_as_json() {
    equal "$(koch mandelbrot --orbit 1,0 -f json | jq -c 'map(.x)[:3]')" '[0,1,2]'
    equal "$(koch expand mandelbrot --orbit 1,0 --json | jq -c '.[2]')" '{"n":2,"x":2,"y":0,"size":2}'
}

test_format_json_gives_a_report_as_json() {
    exits 0 koch expand algae -o a.json
    holds err 'add --json'
    equal "$(koch measure koch-curve -n 1 -f json | jq .segments)" 4
    equal "$(koch compare dragon dragon -f json)" "$(koch compare dragon dragon --json)"
}

test_check_gives_the_messages_of_every_source_as_json() {
    printf 'axiom F\nlet é = 1; angel 60\n' >a.koch
    printf 'axiom F\nG -> GG\nF -> FF\n' >b.koch
    exits 1 koch check --json a.koch b.koch c.koch dragon
    equal "$(cat err)" ''
    equal "$(jq -c '.[] | [.severity, .file, .line, .column, .length]' out)" '["error","a.koch",2,12,5]
["warning","b.koch",2,1,7]
["error","c.koch",0,0,0]'
    equal "$(koch check --json dragon)" '[]'
    equal "$(koch check --json -q b.koch)" '[]'
}

test_the_library_shows_only_the_functions_of_its_header() {
    listed src/library/koch.h 's/^[A-Za-z].*[ *]\(koch_[a-z_]*\)(.*/\1/p' | sort >declared
    at_most "$(wc -l <declared)" 24
    # A sanitizer adds symbols of its own, which start with two underscores.
    nm -D --defined-only "$BUILD/libkoch.so" | awk '$3 !~ /^__/ { print $3 }' | sort | diff declared -
    nm -g --defined-only "$BUILD/libkoch.a" | awk 'NF == 3 && $3 !~ /^__/ { print $3 }' | sort | diff declared -
    mandoc -T ascii "$BUILD/koch.3" | sed 's/.\x08//g' >page
    holds page $(cat declared)
    equal "$(mandoc -T lint "$BUILD/koch.3")" ''
}

# The C library has no other ways to print, to exit, or to open a file that koch would use.
test_the_library_cannot_print_exit_or_open_files() {
    nm -Du "$BUILD/libkoch.so" | sed 's/.* //; s/@.*//' >used
    holds used malloc
    equal "$(count_lines -Ex '(__)?(f?printf|f?puts|fwrite|write|stdout|stderr|_?exit|f?open(64)?|getenv|setlocale)(_chk)?' used)" 0
}

# build_with_library SOURCE: makes the program 'example'.
build_with_library() {
    ${CC:-cc} ${SANITIZED:+-fsanitize=address,undefined} -Wall -Wextra -Werror -I"$PROJECT/src/library" "$1" \
        -L"$BUILD" -Wl,-rpath,"$BUILD" -lkoch -o example
}

test_the_example_in_the_header() {
    listed src/library/koch.h '/^\/\/     #include/,/^\/\/     }/ s/^\/\/ *//p' >star.c
    build_with_library star.c
    ./example >a.svg
    echo 'axiom F--F--F; angle 60; F -> F+F--F+F' >star
    koch star -n 4 | cmp - a.svg
}

test_the_example_in_c() {
    build_with_library "$PROJECT/examples/programs/tree.c"
    exits 0 ./example
    equal "$(cat err)" '256 twigs'
    pngcheck -q out
    at_most 0.005 "$(image-tool ink out)"
}

# Python was not built with ASan, so under the sanitizers it must be given that library first.
python_with_library() {
    ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 LD_PRELOAD=${SANITIZED:+$(${CC:-cc} -print-file-name=libasan.so)} \
        KOCH_LIBRARY=$BUILD/libkoch.so PYTHONPATH=$PROJECT/examples/programs python3 -B "$@"
}

test_the_example_in_python() {
    python_with_library -m koch >a.svg
    koch -e 'use snowflake' -n 3 | cmp - a.svg
    exits 1 python_with_library -c 'from koch import Figure
print(Figure("let n = 1; axiom F(n)F; F -> FF", order=2, n=2.5).measure()["length"])
Figure("axiom F; angel 60")'
    equal "$(cat out)" 6.5
    holds err "ValueError: <script>:1:10: error: unknown statement 'angel'"
}
