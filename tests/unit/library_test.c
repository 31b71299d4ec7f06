// libkoch, through koch.h alone. Every test runs in a Turkish locale, which has a decimal comma and
// its own idea of the letter I. The Makefile builds that locale, and names its folder in LOCPATH.
#include "library/koch.h"

#include <criterion/criterion.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static const char CURVE[] = "let turn = 60; axiom F; angle turn; F -> F+F--F+F; ratio 1/3";
// No shortcut applies to this, and at its order it would take many seconds.
static const char ENDLESS[] = "axiom F(1); F(x) -> F(random(0, 1)) +(x) F(x); order 29";

static void use_comma_locale(void) {
    cr_assert_not_null(setlocale(LC_ALL, "tr_TR"), "run this through make test");
}

TestSuite(library, .init = use_comma_locale, .timeout = 300);

static bool has_comma_locale(void) {
    char text[8];
    snprintf(text, sizeof text, "%.1f", 0.5);
    return strcmp(text, "0,5") == 0;
}

typedef struct {
    int errors, warnings;
    size_t line, column, length;
    char first[2048];
} Heard;

static void hear(void *context, const KochMessage *message) {
    Heard *heard = context;
    cr_assert(has_comma_locale());
    if (heard->errors + heard->warnings == 0) {
        heard->line = message->line;
        heard->column = message->column;
        heard->length = message->length;
        snprintf(heard->first, sizeof heard->first, "%s|%s|%s", message->file, message->text,
                 message->hint);
    }
    heard->errors += message->severity == KOCH_SEVERITY_ERROR;
    heard->warnings += message->severity == KOCH_SEVERITY_WARNING;
}

static KochStatus compile(KochProgram *program, const char *script) {
    return koch_compile(program, "dir/test.koch", script, strlen(script));
}

static KochProgram *compiled(const char *script) {
    KochProgram *program = koch_new();
    cr_assert_eq(compile(program, script), KOCH_OK, "%s", script);
    return program;
}

static KochMeasures measured(const KochProgram *program) {
    KochMeasures measures;
    cr_assert_eq(koch_measure(program, &measures), KOCH_OK);
    return measures;
}

Test(library, a_wrong_script_gives_a_message_with_its_place) {
    Heard heard = {0};
    KochProgram *program = compiled(CURVE);
    koch_on_message(program, hear, &heard);
    cr_assert_eq(compile(program, "axiom F\n  angel 60"), KOCH_ERROR);
    cr_assert_str_eq(heard.first, "dir/test.koch|unknown statement 'angel'|did you mean 'angle'?");
    cr_assert(heard.line == 2 && heard.column == 3 && heard.length == 5);
    KochBytes svg = {(char *)CURVE, 1};
    cr_assert_eq(koch_render(program, "svg", &svg), KOCH_MISUSE);
    cr_assert(!svg.bytes && svg.length == 0 && heard.errors == 2);
    koch_free(program);
}

Test(library, settings_change_the_figure_and_can_be_taken_back) {
    KochProgram *program = koch_new();
    cr_assert_eq(koch_set_order(program, 3), KOCH_OK);
    cr_assert_eq(compile(program, CURVE), KOCH_OK);
    KochMeasures curve = measured(program);
    cr_assert(curve.order == 3 && curve.segments == 64 && isnan(curve.area) && curve.z1 == 0);
    cr_assert_float_eq(curve.length, 64.0 / 27, 1e-12);
    cr_assert_float_eq(curve.y1, sqrt(3) / 6, 1e-12);
    cr_assert_float_eq(curve.growth_dimension, log(4) / log(3), 1e-6);
    cr_assert_eq(koch_set_order(program, 1), KOCH_OK);
    cr_assert_eq(koch_set_let(program, "turn", 10), KOCH_OK);
    cr_assert_eq(koch_set_let(program, "turn", 22.5), KOCH_OK);
    cr_assert_float_eq(measured(program).y1, sin(M_PI / 8) / 3, 1e-12);
    koch_reset(program);
    cr_assert_float_eq(measured(program).y1, sqrt(3) / 6, 1e-12);
    koch_free(program);
}

Test(library, a_wrong_setting_is_explained_and_changes_nothing) {
    Heard heard = {0};
    KochProgram *program = compiled("let n = 4; axiom F(1/n); order 0");
    koch_on_message(program, hear, &heard);
    cr_assert_eq(koch_set_let(program, "n", 2), KOCH_OK);
    const KochStatus refused[] = {koch_set_let(program, "n", 0),
                                  koch_set_let(program, "m", 1),
                                  koch_set_let(program, "n", NAN),
                                  koch_set_let(program, "n = 1; angle", 1),
                                  koch_set_let(program, NULL, 1),
                                  koch_set_order(program, -1),
                                  koch_set_seed(program, INT64_MAX),
                                  koch_set_size(program, 0, 0),
                                  koch_set_limits(program, -1, 0),
                                  koch_set_option(program, "output", "a.svg"),
                                  koch_set_option(program, "steps", NULL),
                                  koch_set_option(program, "paper", NULL),
                                  koch_set_option(program, "solid", "yes"),
                                  koch_set_option(program, "script", "angel 3"),
                                  koch_set_option(program, "colour", "red"),
                                  koch_set_option(program, NULL, NULL)};
    int count = (int)(sizeof refused / sizeof *refused);
    for (int i = 0; i < count; i++)
        cr_assert(refused[i] == KOCH_ERROR || refused[i] == KOCH_MISUSE, "setting %d", i);
    cr_assert_geq(heard.errors, count);
    cr_assert_eq(measured(program).length, 0.5);
    koch_free(program);
}

Test(library, checking_runs_the_rules) {
    KochProgram *program = compiled("axiom A(1); A(x) -> F(1/x) A(0); order 1");
    cr_assert_eq(koch_check(program), KOCH_OK);
    cr_assert_eq(koch_set_order(program, 2), KOCH_OK);
    cr_assert_eq(koch_check(program), KOCH_ERROR);
    koch_free(program);
}

// Returns NULL if each of the most deeply nested kinds of script is measured rightly.
static void *measure_nested_scripts(void *unused) {
    enum { LETS = 1990, BRACKETS = 490 };
    static char script[32 * LETS];
    char *end = script;
    for (int i = 0; i < LETS; i++)
        end += sprintf(end, "let a%d = a%d\n", i, i + 1);
    end += sprintf(end, "let a%d = 1; let h(n) = (n < 1 ? 0 : 1 + h(n - 1))\n", LETS);
    end += sprintf(end, "order 0; axiom F(a0) F(h(90000)) F(");
    memset(end, '(', BRACKETS);
    end[BRACKETS] = '1';
    memset(end + BRACKETS + 1, ')', BRACKETS + 1);
    KochProgram *program = compiled(script);
    bool is_right = measured(program).length == 90002;
    koch_free(program);
    return is_right ? unused : script;
}

Test(library, the_promised_stack_is_enough) {
#if defined(__SANITIZE_ADDRESS__)
    enum { STACK = 16 << 20 }; // ASan pads every frame.
#else
    enum { STACK = 4 << 20 };
#endif
    pthread_attr_t attributes;
    pthread_t thread;
    void *wrong;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK);
    pthread_create(&thread, &attributes, measure_nested_scripts, NULL);
    pthread_join(thread, &wrong);
    pthread_attr_destroy(&attributes);
    cr_assert_null(wrong);
}

Test(library, null_arguments_are_refused) {
    KochBytes bytes;
    KochProgram *program = compiled(CURVE);
    cr_assert_eq(compile(NULL, CURVE), KOCH_MISUSE);
    cr_assert_eq(koch_set_order(NULL, 1), KOCH_MISUSE);
    cr_assert_eq(koch_render(NULL, "svg", &bytes), KOCH_MISUSE);
    cr_assert_eq(koch_render(program, NULL, &bytes), KOCH_MISUSE);
    cr_assert_eq(koch_render(program, "bmp", &bytes), KOCH_MISUSE);
    cr_assert_eq(koch_render(program, "svg", NULL), KOCH_MISUSE);
    cr_assert_eq(koch_render_pixels(program, NULL), KOCH_MISUSE);
    cr_assert_eq(koch_measure(program, NULL), KOCH_MISUSE);
    cr_assert_eq(koch_walk_marks(program, NULL, NULL), KOCH_MISUSE);
    cr_assert_eq(koch_compile(program, NULL, NULL, 1), KOCH_MISUSE);
    koch_cancel(NULL);
    koch_free(NULL);
    koch_free(program);
}

Test(library, a_seed_keeps_its_figure) {
    KochProgram *program = compiled("axiom F(random(1, 2)); order 0");
    double lengths[3];
    for (int i = 0; i < 3; i++) {
        cr_assert_eq(koch_set_seed(program, i % 2), KOCH_OK);
        lengths[i] = measured(program).length;
    }
    cr_assert(lengths[0] == lengths[2] && lengths[0] != lengths[1]);
    koch_free(program);
}

typedef struct {
    char text[1024];
    size_t count, most;
    pthread_t thread;
} Walked;

static bool note_mark(void *context, const KochMark *mark) {
    Walked *walked = context;
    const double *last = mark->points + 3 * (mark->point_count - 1);
    size_t length = strlen(walked->text);
    snprintf(walked->text + length, sizeof walked->text - length, "%d %zu %g %g %g %g %08x %u; ",
             mark->type, mark->point_count, last[0], last[1], last[2], mark->width, mark->colour,
             mark->depth);
    return true;
}

Test(library, marks_have_their_points_and_pens) {
    Walked walked = {0};
    KochProgram *program = compiled(
        "axiom !(0.5) F [@colour(0, 0, 1) + F(2) @dot(3)] {. f . + f .}; order 0; colour red");
    cr_assert_eq(koch_walk_marks(program, note_mark, &walked), KOCH_OK);
    // The comma shows that the callback has the caller's locale.
    cr_assert_str_eq(walked.text, "0 2 1 0 0 0,5 ff0000ff 0; 0 2 1 2 0 0,5 0000ffff 1; "
                                  "2 1 1 2 0 3 0000ffff 1; 1 5 2 1 0 0 ff0000ff 0; ");
    koch_free(program);
}

static bool note_module(void *context, const KochModule *module) {
    Walked *walked = context;
    size_t length = strlen(walked->text);
    snprintf(walked->text + length, sizeof walked->text - length, "%s:%g ", module->symbol,
             module->argument_count ? module->arguments[module->argument_count - 1] : -1);
    return ++walked->count != walked->most;
}

Test(library, modules_come_in_order_until_the_callback_has_seen_enough) {
    Walked all = {0}, some = {.most = 2};
    KochProgram *program = compiled("symbol Bud; axiom Bud(1); Bud(x) -> F(x) + Bud(x/2); order 2");
    cr_assert_eq(koch_walk_modules(program, note_module, &all), KOCH_OK);
    cr_assert_str_eq(all.text, "F:1 +:-1 F:0,5 +:-1 Bud:0,25 ");
    cr_assert_eq(koch_walk_modules(program, note_module, &some), KOCH_OK);
    cr_assert_str_eq(some.text, "F:1 +:-1 ");
    koch_free(program);
}

static bool count_on_own_thread(void *context, const KochMark *mark) {
    Walked *walked = context;
    walked->count += mark->type == KOCH_LINE && pthread_equal(pthread_self(), walked->thread);
    return true;
}

Test(library, a_large_walk_stays_on_the_callers_thread) {
    Walked walked = {.thread = pthread_self()};
    KochProgram *program = compiled(ENDLESS);
    koch_set_order(program, 19);
    koch_set_option(program, "threads", "4");
    cr_assert_eq(koch_walk_marks(program, count_on_own_thread, &walked), KOCH_OK);
    cr_assert_eq(walked.count, 1 << 19);
    koch_free(program);
}

Test(library, pixels_are_rgba_from_the_top_down) {
    KochPixels pixels;
    KochProgram *program = compiled("axiom {. f(4) . + f . + f(4) .}; order 0; colour #ff800080;"
                                    "background none; window -1, -2, 3, 0.5");
    koch_set_size(program, 400, 250);
    cr_assert_eq(koch_render_pixels(program, &pixels), KOCH_OK);
    koch_free(program);
    cr_assert(pixels.width == 400 && pixels.height == 250);
    const size_t row = 4 * (size_t)pixels.width, right = row * 3 / 4;
    cr_assert_arr_eq(pixels.bytes + 25 * row + right, "\xff\x80\x00\x80", 4);
    cr_assert_eq(pixels.bytes[25 * row + 3], 0);
    cr_assert_eq(pixels.bytes[225 * row + right + 3], 0);
    koch_free_bytes(pixels.bytes);
}

static const char *read_leaf(void *count, const char *path, size_t *length) {
    static const char leaf[] = "F -> FFF";
    ++*(int *)count;
    *length = strlen(leaf);
    return strcmp(path, "dir/parts/leaf.koch") == 0 ? leaf : NULL;
}

Test(library, files_are_read_only_through_the_callback) {
    static const char script[] = "use \"parts/leaf.koch\"; axiom F; order 2";
    int reads = 0;
    KochProgram *program = koch_new();
    cr_assert_eq(compile(program, script), KOCH_ERROR);
    cr_assert_eq(compile(program, "use \"/dev/null\"; axiom F"), KOCH_ERROR);
    koch_on_read(program, read_leaf, &reads);
    cr_assert_eq(compile(program, "use \"/dev/null\"; axiom F"), KOCH_ERROR);
    cr_assert_eq(compile(program, script), KOCH_OK);
    reads = 0;
    cr_assert_eq(measured(program).segments, 9);
    cr_assert_eq(reads, 0);
    koch_free(program);
}

Test(library, limits_hold_and_count_the_result) {
    Heard heard = {0};
    KochBytes bytes;
    KochProgram *program = compiled(ENDLESS);
    koch_on_message(program, hear, &heard);
    cr_assert_eq(koch_set_limits(program, 0.25, 0), KOCH_OK);
    cr_assert_eq(koch_render(program, "png", &bytes), KOCH_LIMIT);
    cr_assert(strstr(heard.first, "limit of 0.25 s"), "%s", heard.first);
    // The command writes these 65,536 rows in well under a megabyte, since it does not keep them.
    cr_assert_eq(koch_set_limits(program, 0, 2 << 20), KOCH_OK);
    cr_assert_eq(compile(program, CURVE), KOCH_OK);
    koch_set_order(program, 8);
    cr_assert_eq(koch_render(program, "csv", &bytes), KOCH_LIMIT);
    koch_set_order(program, 6);
    cr_assert_eq(koch_render(program, "csv", &bytes), KOCH_OK);
    koch_free_bytes(bytes.bytes);
    koch_free(program);
}

static void *cancel_soon(void *program) {
    nanosleep(&(struct timespec){0, 100000000}, NULL);
    koch_cancel(program);
    return NULL;
}

Test(library, another_thread_can_cancel) {
    KochPixels pixels;
    pthread_t other;
    KochProgram *program = compiled(ENDLESS);
    pthread_create(&other, NULL, cancel_soon, program);
    cr_assert_eq(koch_render_pixels(program, &pixels), KOCH_CANCELLED);
    pthread_join(other, NULL);
    cr_assert_eq(koch_set_order(program, 2), KOCH_CANCELLED);
    koch_resume(program);
    cr_assert_eq(koch_set_order(program, 2), KOCH_OK);
    cr_assert_eq(measured(program).segments, 4);
    koch_free(program);
}

// Between them, these use each way of making a figure, each kind of format, and other notations.
static const struct {
    const char *script, *format;
} SAMPLES[] = {
    {"use dragon; order 16; size 300", "png"},
    {"use weed; order 7; size 300", "png"},
    {"use signal-plant; size 200", "svg"},
    {"use coastline; order 6; size 80.5mm; width 0.25mm", "pdf"},
    {"use tree-3d; order 3; size 100", "png"},
    {"use tree-3d; order 2", "glb"},
    {"use fern; size 60", "png"},
    {"use mandelbrot; size 60", "eps"},
    {"use penrose; order 2; size 5.5cm", "gcode"},
    {"use sunflower", "json"},
    {"AXIOM: F\nANGLE: 22.5\nITERATIONS: 2\nRULES: F -> F+F-F", "csv"},
    {"{\"type\": \"LineString\", \"coordinates\": [[0.5, 1.5], [2.25, 3], [4, 1.125]]}", "svg"},
};
enum { SAMPLE_COUNT = sizeof SAMPLES / sizeof *SAMPLES, THREAD_COUNT = 3 };

typedef struct {
    KochProgram *programs[SAMPLE_COUNT];
    KochBytes expected[SAMPLE_COUNT];
} Samples;

static bool renders_as(const KochProgram *program, size_t sample, KochBytes expected) {
    KochBytes bytes;
    bool is_same = koch_render(program, SAMPLES[sample].format, &bytes) == KOCH_OK &&
                   bytes.length == expected.length &&
                   memcmp(bytes.bytes, expected.bytes, bytes.length) == 0;
    koch_free_bytes(bytes.bytes);
    return is_same;
}

// Returns the script of the first sample that differs, or NULL.
static void *render_samples(void *context) {
    const Samples *samples = context;
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        KochProgram *own = koch_new();
        compile(own, SAMPLES[i].script);
        bool is_same = renders_as(own, i, samples->expected[i]) &&
                       renders_as(samples->programs[i], i, samples->expected[i]);
        koch_free(own);
        if (!is_same || !has_comma_locale())
            return (void *)SAMPLES[i].script;
    }
    return NULL;
}

Test(library, threads_in_any_locale_get_the_same_bytes) {
    Samples samples;
    setlocale(LC_ALL, "C");
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        samples.programs[i] = compiled(SAMPLES[i].script);
        koch_set_option(samples.programs[i], "threads", "3");
        cr_assert_eq(koch_render(samples.programs[i], SAMPLES[i].format, &samples.expected[i]),
                     KOCH_OK, "%s", SAMPLES[i].script);
    }
    use_comma_locale();
    pthread_t threads[THREAD_COUNT];
    for (size_t i = 0; i < THREAD_COUNT; i++)
        pthread_create(&threads[i], NULL, render_samples, &samples);
    for (size_t i = 0; i < THREAD_COUNT; i++) {
        void *different;
        pthread_join(threads[i], &different);
        cr_assert_null(different, "%s", (const char *)different);
    }
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        koch_free(samples.programs[i]);
        koch_free_bytes(samples.expected[i].bytes);
    }
}
