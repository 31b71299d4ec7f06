// Takes any bytes through one reader and on to a picture and its measures, under small limits.
// FUZZ_READER is koch, fractint or csv.
#include "import/fractint.h"
#include "import/load.h"
#include "measure/measures.h"
#include "render/formats.h"
#include "syntax/source.h"
#include "turtle/generator.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

typedef struct {
    Job job;
    Slice input;
    const Program *program;
} Case;

static void discard(void *context, const char *bytes, size_t count) {
    (void)context;
    (void)bytes;
    (void)count;
}

static Script read_input(Case *self) {
    const char *reader = getenv("FUZZ_READER");
    Loader loader = {.job = &self->job, .safe = true};
    Document document = document_from_bytes(&loader, "input", NULL, self->input);
    if (reader && strcmp(reader, "csv") == 0)
        document.format = FORMAT_CSV;
    if (reader && strcmp(reader, "fractint") == 0)
        document.format = FORMAT_FRACTINT;
    FractintEntries entries = fractint_entries(&self->job, document.source);
    if (entries.count) {
        Slice name = entries.items[self->input.length % entries.count].name;
        loader.entry = string_printf(&self->job, "%.*s", (int)name.length, name.bytes);
    }
    return load_script(&loader, document);
}

static void compile(void *context) {
    Case *self = context;
    Job *job = &self->job;
    Script *script = NEW(job, Script, 1);
    *script = read_input(self);
    Script small =
        script_parse(job, source_decode(job, "options", slice_of("size 48; points 2000")));
    const Program *program = program_compile(job, script, &(Overrides){small.first, false, 0});
    generators_check(job, program);
    self->program = program_with_order(job, program);
}

static void draw(void *context) {
    Case *self = context;
    static const char *const others[] = {"svg", "pdf", "ps", "text"};
    const Format *chosen[] = {
        format_named(slice_of("png")),
        format_named(slice_of(others[self->input.length % COUNT_OF(others)]))};
    Output output = output_to(&self->job, discard, NULL);
    for (size_t i = 0; i < COUNT_OF(chosen); i++) {
        Quality quality = {.raster = chosen[i]->raster, .samples = 1};
        Subject subject = subject_open(&self->job, self->program, &quality);
        chosen[i]->write(picture_of(&self->job, &subject, &quality), &(Medium){.colour = true},
                         &output);
        if (subject.figure && i > 0)
            csv_write(&subject, 0, &output);
    }
}

static void measure(void *context) {
    Case *self = context;
    Output output = output_to(&self->job, discard, NULL);
    if (self->program->kind == KIND_LSYSTEM) {
        Rewriting rewriting =
            rewriting_open(&self->job, self->program, self->program->order, false);
        rewriting_print(&rewriting, &output);
    }
    if (self->program->kind == KIND_ESCAPE ||
        (self->program->kind == KIND_CONSTRUCTION && !program_has_lines(self->program)))
        return;
    Measures measures = measures_take(&self->job, self->program, self->input.length % 2);
    measures_write_json(&measures, &output);
    measures_write_text(&measures, &output);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Case self = {.input = {(const char *)bytes, size}};
    Failure failure;
    job_init(&self.job);
    self.job.limits = (Limits){
        .modules = 5000, .segments = 5000, .pixels = 1e4, .memory = 64 << 20, .seconds = 0.25};
    if (job_try(&self.job, compile, &self, &failure)) {
        job_try(&self.job, draw, &self, &failure);
        job_try(&self.job, measure, &self, &failure);
    }
    job_destroy(&self.job);
    return 0;
}
