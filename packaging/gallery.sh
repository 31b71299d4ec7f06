#!/bin/sh
# gallery.sh KOCH FOLDER: a page of every figure and example beside its script.
set -eu
koch=$1 folder=$2
mkdir -p "$folder"

escape() {
    sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g'
}

# figure SOURCE PICTURE, with the script on standard input
figure() {
    "$koch" "$1" -s 800 -o "$folder/$2.png" </dev/null
    printf '<section id="%s"><h3>%s</h3>\n' "$2" "$1"
    printf '<a href="%s.png"><img src="%s.png" alt="%s" loading="lazy"></a>\n<pre>' "$2" "$2" "$1"
    escape
    echo '</pre></section>'
}

{
    cat <<'HEAD'
<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The koch gallery</title>
<style>
body { font-family: sans-serif; max-width: 78rem; margin: 2rem auto; padding: 0 1rem; color: #222 }
section { display: flex; flex-wrap: wrap; gap: 0 2rem; align-items: center; border-top: 1px solid #ddd }
h3 { width: 100% }
img { width: 400px; max-width: 100%; max-height: 400px; object-fit: contain; margin-bottom: 1rem }
pre { flex: 1 1 30rem; overflow-x: auto; background: #f6f6f4; padding: 1rem; font-size: 0.8rem }
</style>
<h1>The koch gallery</h1>
<h2>Built-in figures</h2>
HEAD
    for name in $("$koch" list | cut -d' ' -f1); do
        figure "$name" "$name" <"stdlib/$name.koch"
    done
    echo '<h2>Examples</h2>'
    for file in examples/*.koch; do
        figure "$file" "example-$(basename "$file" .koch)" <"$file"
    done
    echo '</html>'
} >"$folder/index.html"
echo "The gallery is $folder/index.html"
