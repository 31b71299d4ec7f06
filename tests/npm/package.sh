# The npm package, as tests/shipping.sh has installed it in NPM_FOLDER. 'koch' is the native command,
# with which it is compared.

packaged() { "$NPM_FOLDER/node_modules/.bin/koch" "$@"; }
tool() { "$BUILD/web/node_modules/.bin/$1" "${@:2}"; }
# Lets a program in this folder import the package.
link_package() { ln -s "$NPM_FOLDER/node_modules" .; }

test_package_has_no_native_parts_and_no_licence() {
    cd "$NPM_FOLDER/node_modules"
    equal "$(ls)" koch
    equal "$(jq -c '[.private, .license, .dependencies, .scripts]' koch/package.json)" '[true,null,null,null]'
    equal "$(find koch -type f ! -name '*.js' ! -name '*.json' ! -name '*.d.ts' ! -name '*.md' ! -name '*.txt')" ''
    equal "$(cat koch/*.js | count_lines -F "$PROJECT")" 0
}

test_package_draws_the_native_svg() {
    local source
    for source in snowflake dragon hilbert plant weed penrose sunflower coastline signal-plant \
        "$PROJECT/examples/britain.koch" "$PROJECT/examples/textbook.koch"; do
        packaged "$source" -o a.svg
        koch "$source" | cmp - a.svg
    done
}

test_package_pipes_binary_output_whole() {
    koch show plant | packaged -s 300 -f png | cat >a.png
    koch plant -s 300 -o b.png
    alike a.png b.png 0 0
    equal "$(packaged measure --json b.png | jq .dimension.box)" "$(value dimension.box b.png)"
    equal "$(packaged dragon -n 18 -f csv | { sleep 1; wc -l; })" $((2 ** 18 + 1))
    packaged dragon -n 24 -f csv | head -n 1 >out
}

test_package_reports_as_the_native_command_does() {
    local arguments status
    echo 'axiom F; angel 60' >é.koch
    for arguments in é.koch --nonsense 'dragon -n 40' 'é.koch -o é.koch -f svg -e x' 'help ratio' 'measure dragon'; do
        status=0
        koch $arguments >wanted 2>&1 || status=$?
        exits $status packaged $arguments
        cat err out | diff wanted -
    done
    exits 1 packaged dragon -o nowhere/a.svg
    holds err "cannot write 'nowhere/a.svg': no such file or directory"
}

test_package_says_what_it_lacks() {
    exits 2 packaged dragon --watch
    holds err 'leave out --watch'
    exits 0 packaged dragon -j 2
    holds err 'warning: --threads has no effect'
    exits 1 packaged dragon -o a.gif
    holds err 'only the native command'
    equal "$(ls -A | xargs)" 'err out'
}

test_package_never_damages_a_file() {
    echo 'axiom F' >a.koch
    exits 2 packaged a.koch -f svg -o ./a.koch
    equal "$(cat a.koch)" 'axiom F'
    echo old >a.csv
    chmod 600 a.csv
    exits 3 packaged dragon -n 25 --timeout 0.5 -o a.csv
    "$NPM_FOLDER/node_modules/.bin/koch" dragon -n 25 -o a.csv &
    eventually compgen -G '.koch-*'
    kill $!
    wait $! || true
    equal "$(cat a.csv; ls -A | xargs)" $'old\na.csv a.koch err out'
    ln -s a.csv link.csv
    packaged a.koch -o link.csv
    equal "$(stat -c %a a.csv; head -n 1 a.csv)" $'600\nx0,y0,x1,y1'
}

test_package_runs_a_course() {
    local first
    packaged learn init course -q
    koch learn init native -q
    diff -r course native
    first=$(cd course && ls [0-9]*.koch | head -n 1)
    mkdir -p class/{ann,bob}
    cp "course/$first" class/ann
    cp "$PROJECT/examples/exercises/solutions/$first" class/bob
    (cd class && zip -qr ../class.zip .)
    packaged mark course class/* -o a.csv
    koch mark course class/* -o b.csv
    cmp a.csv b.csv
    equal "$(packaged mark course class.zip --json)" "$(koch mark course class.zip --json)"
    cd course
    exits 4 packaged learn 1
    cp "../class/bob/$first" .
    exits 0 packaged learn 1
}

test_package_shows_a_figure_on_a_terminal() {
    on_terminal 'koch snowflake'
    mv out wanted
    on_terminal "'$NPM_FOLDER/node_modules/.bin/koch' snowflake"
    cmp wanted out
}

# Each line that logs says in a comment what it prints.
test_examples_of_the_packages_readme() {
    local readme=$NPM_FOLDER/node_modules/koch/README.md
    link_package
    sed -n '/^```sh/,/^```$/ { /^```/ !p }' "$readme" >commands
    PATH=$PWD/node_modules/.bin:$PATH bash -e commands
    sed -n '/^```js/,/^```$/ { /^```/ !p }' "$readme" >example.mjs
    node example.mjs | diff <(sed -n 's/.*console\.log.*; \/\/ //p' example.mjs) -
    pngcheck -q snowflake.png dragon.png
    xmllint --noout plant.svg curve.svg
}

test_module_gives_what_the_command_does() {
    link_package
    cp "$PROJECT/tests/npm/module.mjs" .
    node module.mjs
}

test_module_has_types_and_can_be_bundled() {
    link_package
    cat >a.mts <<'END'
import { load, type Mark } from "koch";
const marks: Mark[] = (await load()).marks("axiom FF", { order: 0 });
console.log(marks.length);
END
    tool tsc --strict --noEmit --module nodenext --target es2022 a.mts
    sed 's/order: 0/order: "0"/' a.mts >b.mts
    exits 2 tool tsc --strict --noEmit --module nodenext --target es2022 b.mts
    holds out "not assignable to type 'number'"
    # For a browser, esbuild refuses anything that imports a part of Node.
    tool esbuild a.mts --bundle --platform=browser --format=esm --outfile=bundle.mjs
    equal "$(node bundle.mjs)" 2
}
