// The table of remedies, with the words that each front uses for them.
#include "base/remedy.h"

#include <stdio.h>
#include <string.h>

#define NO_ADVICE ""
#define AS_PLAIN NULL
#define VALUE "{}"

struct Remedy {
    const char *name;
    const char *wordings[WORDING_COUNT]; // Plain, for the terminal, and for the playground.
};

static const Remedy remedies[] = {
    // Limits. Those of the playground are fixed.
    {"MAX_MEMORY",
     {"the limit on memory can be raised", "--max-memory raises the limit", NO_ADVICE}},
    {"MAX_MODULES",
     {"the limit on modules can be raised", "--max-modules raises the limit", NO_ADVICE}},
    {"MAX_SEGMENTS",
     {"the limit on segments can be raised", "--max-segments raises the limit", NO_ADVICE}},
    {"MAX_TRIANGLES",
     {"the limit on triangles can be raised", "--max-triangles raises the limit", NO_ADVICE}},
    {"MAX_PIXELS",
     {"the limit on pixels can be raised", "--max-pixels raises the limit", NO_ADVICE}},
    {"TIMEOUT", {"the limit on time can be raised", "--timeout raises the limit", NO_ADVICE}},
    {"SAFE",
     {"koch was given no way to read files", "--safe forbids reading other files", NO_ADVICE}},
    // Settings that a script can hold too.
    {"STATEMENT", {"for example, add '{}' to the script", "for example, add -e '{}'", AS_PLAIN}},
    {"ORDER", {"try another 'order'", "try another order with -n", AS_PLAIN}},
    {"EARLY_STAGE", {NO_ADVICE, "use -n to stop it sooner", "to see a stage, open How it grows"}},
    {"SIZE",
     {"add a size such as 'size {}' to the script", "give a size such as -s {}",
      "write a size such as 'size {}' in the script, or type {} as the Size under Download"}},
    {"LARGER_SIZE", {"give a larger 'size'", "make it larger with -s", AS_PLAIN}},
    {"CHART_SIZE",
     {"make the chart larger, or tall enough for its panels to stack",
      "make it larger, or tall enough for its panels to stack, as in -s 85x160mm", NO_ADVICE}},
    {"RANDOM_SEED",
     {"for another figure, give 'seed' another number",
      "for a new figure each time, run with --seed random",
      "for a new figure, press Another seed under Adjust"}},
    {"ANGLE_RANGE",
     {NO_ADVICE, "--vary angle=A..B:COUNT draws a range",
      "to try others, move its slider under Adjust"}},
    {"DOMAINS", {"'method domains' shows where", "--method domains shows where", AS_PLAIN}},
    // Output.
    {"THICKNESS",
     {"give a thickness such as {}", "give one such as --thickness {}",
      "type a Thickness such as {}"}},
    {"EXTRUDE",
     {"a size and a thickness make one solid that lies flat",
      "for one solid that lies flat, add -s 80mm --thickness 3mm",
      "for one solid that lies flat, type 80mm as the Size and 3mm as the Thickness"}},
    {"PAPER",
     {"give a smaller size or a larger paper, or turn the paper sideways",
      "give a smaller size or another --paper, or try --landscape",
      "type a smaller Size, choose another Paper, or try Landscape"}},
    {"CHOOSE_PAPER",
     {"remove this line", "remove this line, and give an option such as --paper a4",
      "remove this line, and choose a Paper under Download"}},
    {"MARGIN",
     {"give a smaller margin", "give a smaller --margin", "type a larger Size, or choose a Paper"}},
    {"PENS",
     {"the number of pens can be chosen", "--pens chooses how many",
      "type another number under Pens"}},
    {"TOLERANCE",
     {"a PNG can have a far higher order, and so can a vector file with a tolerance of 0.5",
      "a PNG can have a far higher order, and so can a vector file with --tolerance 0.5",
      "a PNG can have a far higher order"}},
    {"MORE_TOLERANCE",
     {"raise the tolerance, or draw a PNG", "raise --tolerance, or draw a PNG",
      "lower the order, or download a PNG"}},
    {"NOT_EXACT",
     {"if it need not be exact, a PNG can have a far higher order",
      "without --exact, a PNG can have a far higher order, and so can a vector file with "
      "--tolerance 0.5",
      NO_ADVICE}},
    {"EXACT",
     {"{}an exact drawing keeps every segment", "{}--exact keeps every segment", NO_ADVICE}},
    {"FEWER_FRAMES",
     {"ask for fewer frames, or make the film a PNG",
      "ask for fewer --frames, or make the film a PNG", NO_ADVICE}},
    {"FILM_FORMAT",
     {"choose one of those, or write each frame to a file of its own",
      "write -o film.png, -o film.svg, or single frames with -o frame%03d.{}", NO_ADVICE}},
    {"FILM_OF_SERIES",
     {"animate its stages instead", "give --animate alone, which plays its stages", NO_ADVICE}},
    {"NO_OVERLAY",
     {"draw them side by side instead", "leave out --overlay to draw them side by side",
      NO_ADVICE}},
    {"SOLID", {"add 'style solid' to the script", "add --solid", AS_PLAIN}},
    // Reading.
    {"CONVERT",
     {NO_ADVICE, "'koch convert' prints it as a script",
      "to see it as a script, press Make it a script under Adjust"}},
    {"LANGUAGE", {NO_ADVICE, "'koch help language' explains scripts", NO_ADVICE}},
    {"LIST_FIGURES", {NO_ADVICE, "'koch list' names the figures", "the Gallery shows the figures"}},
    {"ENTRY",
     {"choose one, such as {}", "choose one, as in --entry {}",
      "choose one as the Entry under Adjust"}},
    {"LIST_ENTRIES", {NO_ADVICE, "'koch list {}' lists them", NO_ADVICE}},
    {"FEATURE",
     {"choose one feature by a name, id or property that only it has",
      "choose one feature with --entry, by a name, id or property that only it has", NO_ADVICE}},
    {"AS_CURVE",
     {"to join the rows in their order, read the table as a curve",
      "to join the rows in their order, say --as curve",
      "to join the rows in their order, set Read the table as to 'a curve'"}},
    {"AS_POINTS",
     {"to leave the points unjoined, read the table as points",
      "to leave the points unjoined, say --as points",
      "to leave the points unjoined, set Read the table as to 'points'"}},
    {"AS_SERIES",
     {"if y is a value at the time x, read the table as a series",
      "if y is a value at the time x, say --as series",
      "if y is a value at the time x, set Read the table as to 'a series'"}},
    {"AS_CURVE_OR_POINTS",
     {"if the columns are x and y, read the table as a curve or as points",
      "if the columns are x and y, say --as curve or --as points",
      "if the columns are x and y, set Read the table as to 'a curve' or 'points'"}},
    {"VIEW_FILE",
     {"supply its view file", "name the view file with --view-file",
      "drop the view file onto the page together with the model"}},
    {"COLOUR_FILE",
     {"supply its colour file", "name its own with --colour-file",
      "drop its colour file onto the page together with the model"}},
    {"MEASURE_PICTURE",
     {"it can only be measured",
      "'koch measure' finds its dimension; a picture to write goes after -o",
      "drop it onto the page to measure it"}},
    // Measuring.
    {"WORD", {NO_ADVICE, "'koch expand' shows the word", "How it grows shows the word"}},
    {"ESTIMATE",
     {"ask for an estimate of the dimension",
      "add --estimate, or see the table for what can be measured", NO_ADVICE}},
    {"WIDER_DIVIDERS", {"open the dividers wider", "give wider --dividers", NO_ADVICE}},
    {"COUNTED",
     {"try another threshold between ink and paper",
      "see what was counted with -o counted.png, and choose a --threshold",
      "press What was counted to see what is taken for ink"}},
    {"EDGE",
     {"measure the outline of the ink instead", "add --edge to measure the outline of the ink",
      NO_ADVICE}},
    {"NO_EDGE", {"measure the ink, and not its outline", "leave out --edge", NO_ADVICE}},
};

const Remedy *remedy_find(const char *text, const char **start, const char **value) {
    for (const char *mark = strstr(text, REMEDY_MARK); mark; mark = strstr(mark + 1, REMEDY_MARK)) {
        const char *name = mark + 1;
        for (size_t i = 0; i < sizeof remedies / sizeof *remedies; i++) {
            size_t length = strlen(remedies[i].name);
            if (strncmp(name, remedies[i].name, length) == 0 && name[length] == ':') {
                *start = mark;
                *value = name + length + 1;
                return &remedies[i];
            }
        }
    }
    *start = *value = text + strlen(text);
    return NULL;
}

void remedy_word(const Remedy *remedy, const char *value, Wording wording, char *text,
                 size_t size) {
    const char *words = remedy->wordings[wording];
    if (words == AS_PLAIN)
        words = remedy->wordings[WORDING_PLAIN];
    size_t length = 0;
    for (const char *gap = strstr(words, VALUE); gap && length < size; gap = strstr(words, VALUE)) {
        length += (size_t)snprintf(text + length, size - length, "%.*s%s", (int)(gap - words),
                                   words, value);
        words = gap + strlen(VALUE);
    }
    if (length < size)
        snprintf(text + length, size - length, "%s", words);
}
