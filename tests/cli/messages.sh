# Messages name remedies (src/base/remedy.h), and leave options to the terminal's wording.

# These files read the command line, or serve commands that only a terminal has.
COMMAND_LINE_FILES='^src/library/|^src/web/engine/node.c|^src/(cli/|base/remedy\.c|teach/course\.c|commands/(compare|compile|expand|front|help|help_manual|input|learn|mark|measure|no_effect|option_table|options|orbit|pack|pictures|request|results|show|value_lists|variants)\.[ch])'

# Prints each string in the C files that spells an option or a command, after its file's name.
strings_that_spell_options() {
    local option="[ (\"'](--[a-z]{2}|-[Defjnoqs][ ,;\"])" command="'koch [-a-z]"
    grep -r --include='*.[chy]' --include='*.re' -vE '^ *//' "$@" |
        sed -E 's/\\"//g; s/"( *)"/\1/g' |
        awk -F'"' '{ split($1, at, ":"); for (i = 2; i < NF; i += 2) print at[1] ": \"" $i "\"" }' |
        grep -E "$option|$command"
}

test_only_the_command_line_spells_options_in_messages() {
    (cd "$PROJECT" && strings_that_spell_options src grammar) >all
    holds all 'src/base/remedy.c: "add --solid"'
    # Pasted text may itself be a command line, of another program, and video.c has ffmpeg's.
    grep -vE "$COMMAND_LINE_FILES" all | sed '/markup.c: "--axiom"/d; /^src.formats.video.c:/d' >others || true
    equal "$(cat others)" ''
}

test_every_remedy_in_messages_has_a_row_and_every_row_is_used() {
    listed src/base/remedy.c 's/^    {"\([A-Z_]*\)",.*/\1/p' | sort >rows
    # The formatter may break a line after the bracket.
    grep -rhozE 'REMEDY\(\s*[A-Z_]+' "$PROJECT/src" "$PROJECT/grammar" | tr -d ' \n' | tr '\0' '\n' |
        sed 's/.*(//' | sort -u >used
    diff rows used
}

test_messages_advise_the_edge_of_a_picture_with_too_few_scales() {
    koch snowflake -n 3 -e 'fill none' -s 48 -o small.png
    exits 0 koch measure small.png
    holds err 'too few scales'
    holds err 'add --edge'
    exits 0 koch measure small.png --edge
    lacks err 'add --edge'
}
