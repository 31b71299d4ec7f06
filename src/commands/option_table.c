// Makes the array option_facts from the rows in request.h, and has the functions that read and
// check each kind of value.
#include "base/number.h"
#include "base/paper.h"
#include "base/text.h"
#include "commands/options.h"

#include <ctype.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static double number_in_range(Job *job, const char *option, const char *text, double low,
                              double high, bool whole) {
    const char *end;
    double value = number_read(text, &end);
    bool is_number = end != text && !*end;
    bool in_range = value >= low && value <= high;
    if (!is_number || !in_range || (whole && value != floor(value)))
        job_fail(job, STATUS_USAGE, NOWHERE, "%s takes a %snumber from %s to %s, not '%s'", option,
                 whole ? "whole " : "", number_text(low, 12).text, number_text(high, 12).text,
                 text);
    return value;
}

double value_number(Job *job, const char *option, const char *text, double low, double high) {
    return number_in_range(job, option, text, low, high, false);
}

double value_whole_number(Job *job, const char *option, const char *text, double low, double high) {
    return number_in_range(job, option, text, low, high, true);
}

double value_order(Job *job, const char *option, const char *text) {
    const char *end;
    double order = number_read(text, &end);
    if (!*end && order > HIGHEST_ORDER)
        job_fail(job, STATUS_LIMIT, NOWHERE, "order %s is past the limit of %s", text,
                 number_grouped(HIGHEST_ORDER).text);
    return value_number(job, option, text, 0, HIGHEST_ORDER);
}

Strings option_choices(Job *job, const OptionFacts *option) {
    if (option->list_choices)
        return option->list_choices(job);
    Strings words = {0};
    for (size_t i = 0; i < MOST_CHOICES && option->choices[i]; i++)
        PUSH(job, words, option->choices[i]);
    return words;
}

const char *list_alternatives(Job *job, Strings words, const char *before, const char *after) {
    Text text = {0};
    for (size_t i = 0; i < words.count; i++) {
        if (i > 0)
            text_add(job, &text, slice_of(i + 1 < words.count ? ", " : " or "));
        text_printf(job, &text, "%s%s%s", before, words.items[i], after);
    }
    return text.count ? text.items : "";
}

static Strings format_choices(Job *job) {
    Strings names = {0};
    for (const Format *format = formats; format->name; format++)
        PUSH(job, names, format->name);
    return names;
}

static Strings paper_choices(Job *job) {
    Strings names = {0};
    for (size_t i = 0; i < PAPER_COUNT; i++)
        PUSH(job, names, papers[i].name);
    return names;
}

static const char *listed_choices(const OptionUse *use) {
    return list_alternatives(use->job, option_choices(use->job, use->option), "", "");
}

// The general kinds of value, which are stored in the field that the option's row names.

static void *field_of(const OptionUse *use) {
    return (char *)use->request + use->option->offset;
}

static void read_switch(const OptionUse *use) {
    bool *field = field_of(use);
    *field = true;
}

static void read_text(const OptionUse *use) {
    const char **field = field_of(use);
    *field = use->text;
}

static void read_list(const OptionUse *use) {
    Strings *field = field_of(use);
    PUSH(use->job, *field, use->text);
}

static void read_number(const OptionUse *use) {
    double *field = field_of(use);
    *field = value_number(use->job, use->spelling, use->text, use->option->low, use->option->high);
}

static void read_whole(const OptionUse *use) {
    unsigned *field = field_of(use);
    *field = (unsigned)value_whole_number(use->job, use->spelling, use->text, use->option->low,
                                          use->option->high);
}

// Reads an amount such as "500", "2G" or "4GiB".
static void read_amount(const OptionUse *use) {
    static const char suffixes[] = "KMGT";
    const char *end;
    double value = number_read(use->text, &end);
    const char *suffix = *end ? strchr(suffixes, toupper((uint8_t)*end)) : NULL;
    Slice unit = slice_of(suffix ? end + 1 : end);
    bool in_range = value > 0 && value < 1e18;
    bool has_known_unit =
        unit.length == 0 || slice_is_caseless(unit, "B") || slice_is_caseless(unit, "iB");
    if (!in_range || !has_known_unit)
        job_fail(use->job, STATUS_USAGE, NOWHERE, "%s takes an amount such as 500M or 2G, not '%s'",
                 use->spelling, use->text);
    double power = suffix ? (double)(suffix - suffixes + 1) : 0;
    double *field = field_of(use);
    *field = value * pow(use->option->thousand, power);
}

// Every unit of length has a name of two letters: mm, cm, in or pt.
enum { UNIT_NAME_LENGTH = 2 };

// Takes a number off the front of the text, and its unit if it has one. The amount is NaN if there
// is no number.
static Length take_length(Job *job, const char **text) {
    size_t digits = strspn(*text, "0123456789.");
    const char *end;
    double amount = number_read(string_printf(job, "%.*s", (int)digits, *text), &end);
    if (digits == 0 || *end)
        amount = NAN;
    *text += digits;

    const char *name = *text + strspn(*text, " ");
    double unit = unit_in_points((Slice){name, strnlen(name, UNIT_NAME_LENGTH)});
    if (unit <= 0)
        return (Length){.amount = amount};
    *text = name + UNIT_NAME_LENGTH;
    return (Length){.amount = amount * unit, .real = true};
}

static Length length_of(const OptionUse *use) {
    const char *rest = use->text;
    Length length = take_length(use->job, &rest);
    if (*rest || !(length.amount <= LONGEST_SIDE))
        job_fail(use->job, STATUS_USAGE, NOWHERE,
                 "%s takes a length, such as 15mm, 0.5in or 20, not '%s'", use->spelling,
                 use->text);
    return length;
}

static void read_length(const OptionUse *use) {
    Length *field = field_of(use);
    *field = length_of(use);
}

// A line break is hard to type in a shell, so a backslash and an n stand for one.
static void read_gcode(const OptionUse *use) {
    char *lines = string_printf(use->job, "%s", use->text);
    size_t length = 0;
    for (const char *at = use->text; *at; at++) {
        char character = *at;
        if (at[0] == '\\' && at[1] == 'n') {
            character = '\n';
            at++;
        }
        if (character != '\n' && (character < ' ' || character > '}'))
            job_fail(use->job, STATUS_USAGE, NOWHERE, "%s takes lines of G-code, in plain ASCII",
                     use->spelling);
        lines[length++] = character;
    }
    while (length > 0 && strchr(" \n", lines[length - 1]))
        length--;
    lines[length] = '\0';
    if (length == 0)
        job_fail(use->job, STATUS_USAGE, NOWHERE,
                 "%s takes lines of G-code, such as 'M3 S1000', and is empty", use->spelling);
    const char **field = field_of(use);
    *field = lines;
}

// The readers of single options.

static void read_format(const OptionUse *use) {
    use->request->format = format_named(slice_of(use->text));
    if (!use->request->format)
        job_fail(use->job, STATUS_USAGE, NOWHERE, "-f takes %s, not '%s'", listed_choices(use),
                 use->text);
}

// Returns the length in bytes of the sign between a width and a height, or 0 if there is none.
static size_t separator_length(const char *text) {
    if (strncmp(text, "×", strlen("×")) == 0)
        return strlen("×");
    return *text && strchr("xX,", *text) ? 1 : 0;
}

// Reads "1200", "1920x1080" or "200x100mm". In the last, the unit serves both sides.
static void read_size(const OptionUse *use) {
    Job *job = use->job;
    const char *text = use->text;
    const char *rest = text;
    Length width = take_length(job, &rest);
    Length height = width;
    size_t separator = separator_length(rest);
    if (separator) {
        rest += separator;
        height = take_length(job, &rest);
    }
    if (height.real && !width.real) {
        if (strchr(text, ','))
            job_fail(job, STATUS_USAGE, NOWHERE,
                     "-s %s could be one length or two\n"
                     "write a decimal point, as in 8.5cm, or an x, as in 8x5cm",
                     text);
        width.amount *= unit_in_points((Slice){rest - UNIT_NAME_LENGTH, UNIT_NAME_LENGTH});
    }
    bool in_whole_pixels = !width.real && !strchr(text, '.');
    bool is_large_enough = width.amount >= 1 && height.amount >= 1;
    if (*rest || !(height.real || in_whole_pixels) || !is_large_enough)
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "-s takes a size in pixels, such as 1200 or 1920x1080, or in mm, cm, in or pt, "
                 "such as 200mm or 6x4in, and at least 1pt; not '%s'",
                 text);
    const char *unit = height.real ? "pt" : "";
    if (separator)
        use->request->size =
            string_printf(job, "size %.17g%s, %.17g%s", width.amount, unit, height.amount, unit);
    else
        use->request->size = string_printf(job, "size %.17g%s", width.amount, unit);
}

// A window's numbers may be expressions, so they are checked only when the script is compiled.
static void read_window(const OptionUse *use) {
    use->request->window = string_printf(use->job, "window %s", use->text);
}

static void read_method(const OptionUse *use) {
    static const Method choices[] = {METHOD_LINES, METHOD_ATTRACT, METHOD_CHAOS,
                                     METHOD_REPEL, METHOD_DOMAINS, METHOD_NEAREST};
    const char *text = use->text;
    Suggestion near = suggestion_for(slice_of(text));
    if (strcmp(text, "nearest") == 0 || strcmp(text, "repel-nearest") == 0)
        text = method_name(METHOD_NEAREST);
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        Method method = choices[i];
        if (slice_is_caseless(slice_of(text), method_name(method))) {
            use->request->method = string_printf(use->job, "method %s", method_name(method));
            return;
        }
        suggestion_offer(&near, slice_of(method_name(method)));
    }
    job_fail(use->job, STATUS_USAGE, NOWHERE, "--method takes %s, not '%s'%s", listed_choices(use),
             text, near.hint);
}

static void read_paper(const OptionUse *use) {
    const Paper *paper = paper_named(slice_of(use->text));
    if (!paper)
        job_fail(use->job, STATUS_USAGE, NOWHERE,
                 "--paper takes a5 to a0, letter, legal or tabloid, not '%s'\n"
                 "for another page, give its size, as in -s 300x200mm --margin 10mm",
                 use->text);
    use->request->paper = point_scale(paper->millimetres, POINTS_PER_MM);
}

static void read_thickness(const OptionUse *use) {
    use->request->thickness = length_of(use);
    if (use->request->thickness.amount == 0)
        job_fail(use->job, STATUS_USAGE, NOWHERE, "--thickness must be more than 0");
}

// A bare --animate does not undo an earlier one that named a kind of film.
static void read_animation(const OptionUse *use) {
    Request *request = use->request;
    static const char *const names[] = {[ANIMATION_TRACE] = "trace",
                                        [ANIMATION_TURN] = "turn",
                                        [ANIMATION_GROW] = "grow",
                                        [ANIMATION_ZOOM] = "zoom"};
    if (request->animation == ANIMATION_NONE)
        request->animation = ANIMATION_SERIES;
    for (Animation kind = 0; use->text && kind < COUNT_OF(names); kind++)
        if (names[kind] && strcmp(use->text, names[kind]) == 0)
            request->animation = kind;
}

static void read_data_kind(const OptionUse *use) {
    for (DataKind kind = DATA_CURVE; kind <= DATA_SERIES; kind++) {
        if (strcmp(use->text, data_kind_name(kind)) == 0) {
            use->request->data_kind = kind;
            return;
        }
    }
    job_fail(use->job, STATUS_USAGE, NOWHERE, "--as takes curve, points or series, not '%s'",
             use->text);
}

// Reads "dark", "light", a level, or a word and a level, as in "light,200".
static void read_threshold(const OptionUse *use) {
    Threshold *threshold = &use->request->threshold;
    *threshold = (Threshold){INK_EITHER, 0};
    const char *level = use->text;
    Slice word = {level, strcspn(level, ",")};
    if (slice_is(word, "dark") || slice_is(word, "light")) {
        threshold->shade = slice_is(word, "dark") ? INK_DARK : INK_LIGHT;
        if (!level[word.length])
            return;
        level += word.length + 1;
    }
    threshold->level =
        (int)value_whole_number(use->job, "--threshold, besides dark or light,", level, 1, 255);
}

static void read_order(const OptionUse *use) {
    use->request->order = value_order(use->job, use->spelling, use->text);
    use->request->has_order = true;
}

// A random seed is printed even under -q, or else the figure could never be drawn again.
static void read_seed(const OptionUse *use) {
    use->request->has_random_seed = strcmp(use->text, "random") == 0;
    if (!use->request->has_random_seed) {
        double seed = value_whole_number(use->job, "--seed", use->text, -1e15, 1e15);
        use->request->seed = string_printf(use->job, "seed %.0f", seed);
        return;
    }
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    RandomKey key = random_derive((RandomKey)now.tv_sec, (uint64_t)now.tv_nsec);
    key = random_derive(key, (uint64_t)getpid());
    use->request->seed = string_printf(use->job, "seed %u", (unsigned)(key % 1000000000));
}

// Gives the offset of a field of Request, and does not compile unless the field has that type.
// NOLINTNEXTLINE(bugprone-macro-parentheses): a type cannot stand in parentheses.
#define FIELD(type, field) .offset = _Generic((Request){0}.field, type : offsetof(Request, field))

#define READER(function, what) .read = (function), .value_name = (what)
#define SWITCH(field) READER(read_switch, NULL), FIELD(bool, field)
#define TEXT(field, what) READER(read_text, what), FIELD(const char *, field)
#define PATH(field) TEXT(field, "file"), .is_path = true
#define LIST(field, what) READER(read_list, what), FIELD(Strings, field), .repeats = true
#define NUMBER(field, what, least, most)                                                           \
    READER(read_number, what), FIELD(double, field), .low = (least), .high = (most)
#define WHOLE(field, what, least, most)                                                            \
    READER(read_whole, what), FIELD(unsigned, field), .low = (least), .high = (most)
#define AMOUNT(field, what, k) READER(read_amount, what), FIELD(double, field), .thousand = (k)
#define LENGTH(field) READER(read_length, "length"), FIELD(Length, field)
#define GCODE(field) READER(read_gcode, "lines"), FIELD(const char *, field)

#define OPTION_FACTS(id, long_name, short_name, takers, words, ...)                                \
    {.name = "--" long_name,                                                                       \
     .letter = (short_name),                                                                       \
     .commands = (takers),                                                                         \
     .summary = (words),                                                                           \
     __VA_ARGS__},
const OptionFacts option_facts[OPTION_COUNT] = {OPTIONS(OPTION_FACTS)};
