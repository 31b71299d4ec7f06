# Makes koch(3) from koch.h, so that the library is described once.
#
# A comment of the form "== Title ==" starts a section. Other comments are paragraphs, in which
# indented lines are examples. A declaration is shown first, and the comment above it follows.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    return text
}

function with_code_in_bold(text) {
    while (sub(/`/, "\\fB", text))
        sub(/`/, "\\fR", text)
    return text
}

function start_section(title) {
    print ".SH " title
    after_heading = 1
}

# A heading starts a paragraph by itself.
function start_paragraph(macro) {
    if (!after_heading)
        print macro
    after_heading = 0
}

# Prints the comment that has been gathered, starting each paragraph with `macro`.
function print_comment(macro,    i, line, is_example, in_example, starts) {
    starts = 1
    for (i = 1; i <= comment_lines; i++) {
        line = comment[i]
        is_example = line ~ /^    / || (line == "" && in_example && comment[i + 1] ~ /^    /)
        if (in_example && !is_example)
            print ".EE"
        if (line == "" && !is_example)
            starts = 1
        else if (starts) {
            start_paragraph(macro)
            starts = 0
        }
        if (is_example && !in_example)
            print ".EX"
        in_example = is_example
        if (is_example)
            print escaped(line)
        else if (line != "")
            print_sentences(with_code_in_bold(escaped(line)))
    }
    if (in_example)
        print ".EE"
    comment_lines = 0
    split("", comment)
}

# In roff, each sentence starts a line, and a line has at most 80 bytes.
function print_sentences(text,    words, count, i, line) {
    count = split(text, words, " ")
    for (i = 1; i <= count; i++) {
        if (line != "" && (line ~ /\.$/ || length(line words[i]) > 78)) {
            print line
            line = ""
        }
        line = line (line == "" ? "" : " ") words[i]
    }
    print line
}

function end_block(    i) {
    if (code_lines == 0) {
        print_comment(".PP")
        return
    }
    start_paragraph(".PP")
    print ".EX"
    for (i = 1; i <= code_lines; i++)
        print "\\fB" escaped(code[i]) "\\fR"
    print ".EE"
    code_lines = 0
    print_comment(".IP")
}

BEGIN {
    print ".TH KOCH 3 2026-12-24 koch"
    print ".SH NAME\nkoch \\- draw and measure L-systems from C and other languages"
    start_section("DESCRIPTION")
}
/^#|^extern "C"|^}$/ { next }
/^\/\/ == / {
    start_section(toupper(substr($0, 7, length($0) - 9)))
    next
}
/^\/\// {
    comment[++comment_lines] = substr($0, 4)
    next
}
/^$/ {
    end_block()
    next
}
{ code[++code_lines] = $0 }
END { print ".SH SEE ALSO\n\\fBkoch\\fR(1), \\fBkoch\\fR(5), \\fBkoch\\-programming\\fR(7)" }
