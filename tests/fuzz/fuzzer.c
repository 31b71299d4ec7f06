// Feeds any bytes to one reader, and makes one picture, word, verdict or set of measures of them.
// FUZZ_READER is koch, paste, fractint, cpfg, csv, geojson, png, key or zip. The first two differ
// in their seeds and dictionaries.
//
// A hash of the input chooses the output, so a finding can be replayed. It also picks a few inputs
// to be tried thoroughly; the rest get a low order, a tiny page and tiny limits.
#include "base/text.h"
#include "figure/generator.h"
#include "formats/formats.h"
#include "import/fractint/fractint.h"
#include "import/load.h"
#include "lint/lint.h"
#include "marking.h"
#include "measure/measures.h"
#include "syntax/source.h"
#include "teach/compare.h"

#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

// Measuring an L-system is slow, since it probes high orders whatever the script's own order is. So
// only one input in GROWTH_EVERY has its growth measured.
enum { THOROUGH_EVERY = 1024, GROWTH_EVERY = 48, QUICK_ORDER = 3 };

static const Limits QUICK = {
    .modules = 300, .segments = 300, .pixels = 1e3, .memory = 2 << 20, .seconds = 0.005};
static const Limits THOROUGH = {
    .modules = 5000, .segments = 5000, .pixels = 1e4, .memory = 64 << 20, .seconds = 0.25};
static const Limits JUDGING = {
    .modules = 5000, .segments = 5000, .pixels = 1e4, .memory = 8 << 20, .seconds = 0.05};

typedef struct {
    Job job;
    Slice input;
    RandomKey chance;
    bool thorough;
} Case;

static size_t choose(Case *self, size_t count) {
    self->chance = random_derive(self->chance, 0);
    return self->chance % count;
}

static void discard(void *context, const char *bytes, size_t count) {
    (void)context;
    (void)bytes;
    (void)count;
}

// A cpfg model is several files, so the input is split at form feeds. The first part is the rule
// file, and the others are named a, b, c and so on. File a is the view, and f has the colours.
typedef struct {
    Files files;
    Slice whole;
} Folder;

static Slice part_of(Slice whole, size_t number) {
    for (;; number--) {
        const char *end = whole.length ? memchr(whole.bytes, '\f', whole.length) : NULL;
        if (number == 0)
            return end ? slice_between(whole.bytes, end) : whole;
        whole = end ? slice_between(end + 1, slice_end(whole)) : slice_of("");
    }
}

static FileFacts examine_part(Files *files, const char *path) {
    (void)files;
    return (FileFacts){.kind = *path >= 'a' && *path <= 'f' ? FILE_ORDINARY : FILE_MISSING};
}

static Slice read_part(Files *files, Job *job, const char *path, Span blame) {
    if (!file_exists(files, path))
        job_fail(job, STATUS_ERROR, blame, "there is no such file");
    return part_of(((const Folder *)files)->whole, (size_t)(*path - 'a') + 1);
}

static Script read_model(Case *self) {
    Folder folder = {{.examine = examine_part, .read = read_part}, self->input};
    Loader loader = {
        .job = &self->job, .files = &folder.files, .view_file = "a", .colour_file = "f"};
    Document document = document_from_bytes(&loader, "input", NULL, part_of(self->input, 0));
    document.format = FORMAT_CPFG;
    return load_script(&loader, document);
}

static Script read_input(Case *self) {
    const char *reader = getenv("FUZZ_READER");
    if (reader && strcmp(reader, "cpfg") == 0)
        return read_model(self);
    Loader loader = {.job = &self->job, .safe = true};
    Document document = document_from_bytes(&loader, "input", NULL, self->input);
    if (reader && strcmp(reader, "csv") == 0)
        document.format = FORMAT_CSV;
    if (reader && strcmp(reader, "fractint") == 0)
        document.format = FORMAT_FRACTINT;
    if (reader && strcmp(reader, "geojson") == 0)
        document.format = FORMAT_GEOJSON;
    // Text that does not parse would go to the paste reader, which is slow and is fuzzed
    // separately.
    if (reader && strcmp(reader, "koch") == 0 && document.format == FORMAT_KOCH) {
        script_parse(&self->job, document.source);
        stop_if_errors(&self->job);
    }
    FractintEntries entries = fractint_entries(&self->job, document.source);
    if (entries.count) {
        Slice name = entries.items[choose(self, entries.count)].name;
        loader.entry = string_printf(&self->job, "%.*s", (int)name.length, name.bytes);
    }
    return load_script(&loader, document);
}

// Compiles the input with settings that keep it quick. Without a window, an escape-time set would
// first have to be searched for.
static const Program *compile(Case *self) {
    Job *job = &self->job;
    Script *script = NEW(job, Script, 1);
    *script = read_input(self);
    Text options = {0};
    text_add(job, &options,
             slice_of(self->thorough ? "size 48; points 2000" : "size 8; points 50"));
    for (const Statement *statement = script->first; statement; statement = statement->next)
        if (statement->keyword == KEYWORD_ITERATE && !self->thorough)
            text_add(job, &options, slice_of("; window -2, -2, 2, 2"));
    Script small = script_parse(job, source_decode(job, "options", slice_of(options.items)));
    const Program *program = lint_compile(job, script, &(Overrides){.statements = small.first});
    generators_check(job, program);
    if (self->thorough)
        return program_with_order(job, program);
    bool low = program->settings.given[KEYWORD_ORDER] && program->order <= QUICK_ORDER;
    return low ? program : program_at_order(job, program, QUICK_ORDER);
}

static void draw(Case *self, const Program *program, Output *output) {
    static const char *const names[] = {"png", "svg", "pdf", "ps", "text", "csv", "json"};
    const Format *format = format_named(slice_of(names[choose(self, COUNT_OF(names))]));
    Quality quality = {.raster = format->raster, .samples = 1};
    Scene scene = scene_open(&self->job, program, &quality);
    if (format->write)
        format->write(picture_of(&self->job, &scene, &quality), &(Medium){.colour = true}, output);
    else if (scene.figure)
        format->write_list(&scene, &(ListOptions){0}, output);
}

static void measure(Case *self, const Program *program, Output *output) {
    Measures measures = measures_take(&self->job, program, self->thorough && choose(self, 2));
    measures_estimate(&self->job, &measures, &(Readings){0});
    if (choose(self, 2))
        measures_write_json(&measures, output);
    else
        measures_write_text(&measures, output);
}

static void expand(Case *self, const Program *program, Output *output) {
    Rewriting rewriting = word_open(&self->job, program, program->order, false, REWRITER_SHARED);
    rewriting_print(&rewriting, output);
}

// Corrects the checksums of a PNG, or almost every mutated file would be refused at its first
// chunk.
static Slice with_checksums(Case *self) {
    uint8_t *bytes = NEW(&self->job, uint8_t, self->input.length + 1);
    memcpy(bytes, self->input.bytes, self->input.length);
    for (size_t at = 8, length; at + 12 <= self->input.length; at += length + 12) {
        length = png_get_uint_32(bytes + at);
        if (length > self->input.length - at - 12)
            break;
        png_save_uint_32(bytes + at + 8 + length,
                         (png_uint_32)crc32(0, bytes + at + 4, (uInt)length + 4));
    }
    return (Slice){(const char *)bytes, self->input.length};
}

static void measure_picture(Case *self) {
    Job *job = &self->job;
    job->limits.pixels = THOROUGH.pixels;
    Scan scan = scan_read(job, "input", with_checksums(self), (Threshold){0});
    Measures measures = measures_of_scan(job, NULL, &scan, choose(self, 2));
    measures_estimate(job, &measures, &(Readings){0});
}

// An escape-time key holds thousands of escape times, for which no input has room. This inserts
// them after the number that counts them.
static Slice with_escape_times(Job *job, Slice key) {
    enum { TIMES = ESCAPE_SIDE * ESCAPE_SIDE };
    Text text = {0};
    text_add(job, &text, key);
    const char *count = string_printf(job, " %d\n", TIMES);
    bool has_count = key.length > 0 && strstr(text.items, count);
    for (int i = 0; has_count && i < TIMES; i++)
        text_add(job, &text, slice_of(i % 5 ? " 2" : " -1"));
    return (Slice){text.items, text.count};
}

// The answers are fixed, so that every mutation goes to the key. A digit after the key chooses one,
// so that a key keeps the answer that gets furthest with it.
static const char *answer_for(Slice key) {
    enum { MOST_ANSWERS = 16, LONGEST_ANSWER = 128 };
    static char answers[MOST_ANSWERS][LONGEST_ANSWER];
    static size_t count;
    if (count == 0) {
        FILE *file = fopen("tests/fuzz/keys/answers.txt", "r");
        while (file && count < MOST_ANSWERS && fgets(answers[count], LONGEST_ANSWER, file))
            count++;
        if (count == 0)
            abort();
        fclose(file);
    }
    size_t digit = key.length > 0 ? (size_t)(key.bytes[key.length - 1] - '0') : 0;
    return answers[digit % count];
}

// Any key that is accepted must also be safe to judge an answer by.
static void judge_by_key(Case *self) {
    Job *job = &self->job;
    job->limits = self->thorough ? THOROUGH : JUDGING;
    Key key = key_read(job, source_decode(job, "key", with_escape_times(job, self->input)));
    Script script =
        script_parse(job, source_decode(job, "answer", slice_of(answer_for(self->input))));
    compare_with_key(job, program_compile(job, &script, &(Overrides){0}), &key, true);
}

static void run(void *context) {
    Case *self = context;
    const char *reader = getenv("FUZZ_READER");
    if (reader && strcmp(reader, "png") == 0) {
        measure_picture(self);
        return;
    }
    if (reader && strcmp(reader, "key") == 0) {
        judge_by_key(self);
        return;
    }
    if (reader && strcmp(reader, "zip") == 0) {
        mark_zip(&self->job, self->input);
        return;
    }
    const Program *program = compile(self);
    Output output = output_to(&self->job, discard, NULL);
    bool measurable = program->kind == KIND_MAPS || program_has_lines(program);
    bool slow_to_measure = program->kind == KIND_LSYSTEM && !self->thorough;
    if (program->kind == KIND_LSYSTEM && choose(self, 8) == 0)
        expand(self, program, &output);
    else if (measurable && choose(self, slow_to_measure ? GROWTH_EVERY : 3) == 0)
        measure(self, program, &output);
    else
        draw(self, program, &output);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Case self = {.input = {(const char *)bytes, size}};
    Failure failure;
    self.chance = random_key_of(self.input);
    self.thorough = choose(&self, THOROUGH_EVERY) == 0;
    job_init(&self.job);
    self.job.limits = self.thorough ? THOROUGH : QUICK;
    job_try(&self.job, run, &self, &failure);
    job_destroy(&self.job);
    return 0;
}
