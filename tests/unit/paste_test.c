// The paste reader must leave sound scripts alone, and change nothing in one that it does take
// over.
#include "scripts.h"
#include "support.h"

#include "import/paste.h"
#include "syntax/source.h"

enum { TRIALS = 600 };

static const Source *source_of(const char *text) {
    return source_decode(test_job(1), "test", slice_of(text));
}

Test(paste, leaves_generated_scripts_alone) {
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        const char *text = roll_script(test_job(1), (Kind)(seed % 4), seed);
        cr_assert_null(paste_read(test_job(1), source_of(text), false).script, "%s", text);
    }
}

Test(paste, a_line_of_prose_changes_no_figure) {
    Job *job = test_job(1);
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        MemoryMark mark = memory_mark(job);
        const char *text = roll_script(job, KIND_LSYSTEM, seed);
        if (!strstr(text, "heading "))
            text = string_printf(job, "%s\nheading 5\n", text);
        const char *noisy = string_printf(job, "Here is the plant that we grew today.\n%s", text);
        const Source *read = paste_read(job, source_of(noisy), false).script;
        cr_assert_not_null(read, "%s", text);
        const Program *wanted = program_with_order(job, compile_text(job, "%s", text)),
                      *got = program_with_order(job, compile_text(job, "%s", read->original));
        const Tally *a = figure_tally(figure_open(job, wanted)),
                    *b = figure_tally(figure_open(job, got));
        cr_assert(a->modules.low == b->modules.low && a->length == b->length &&
                      vector_distance(a->end, b->end) == 0,
                  "%s\nis read as\n%s", text, read->original);
        memory_release(job, mark);
    }
}
