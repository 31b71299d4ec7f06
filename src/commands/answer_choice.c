// Chooses among the candidates for an exercise by their text, and never by their grades.
#include "commands/answer_choice.h"

#include "syntax/source.h"

typedef struct {
    Call *call;
    const Item *file;
    const Item *other; // If it is NULL, the file is compared with the starter.
    Slice starter;
    bool is_same;
} TextComparison;

static Slice trimmed_text(Job *job, Slice bytes) {
    return slice_trim(slice_of(source_decode(job, "", bytes)->text));
}

static Slice bytes_of(Call *call, const Item *file) {
    FileFacts facts = call->files->examine(call->files, file->path);
    if (facts.kind != FILE_ORDINARY || facts.is_link)
        job_fail(&call->job, STATUS_ERROR, NOWHERE, "'%s' is not an ordinary file", file->path);
    return call->files->read(call->files, &call->job, file->path, NOWHERE);
}

static void compare_texts(void *context) {
    TextComparison *texts = context;
    Job *job = &texts->call->job;
    Slice first = bytes_of(texts->call, texts->file);
    Slice second = texts->other ? bytes_of(texts->call, texts->other) : texts->starter;
    texts->is_same = slice_equals(first, second) ||
                     slice_equals(trimmed_text(job, first), trimmed_text(job, second));
}

// A file that cannot be read differs from every other, so it is either marked or warned of.
static bool is_same_text(TextComparison texts) {
    Job *job = &texts.call->job;
    MemoryMark mark = memory_mark(job);
    Failure failure;
    bool is_read = job_try(job, compare_texts, &texts, &failure);
    memory_release(job, mark);
    job_poll(job);
    return is_read && texts.is_same;
}

static bool is_starter(Call *call, const Item *file, Slice starter) {
    return starter.length > 0 &&
           is_same_text((TextComparison){.call = call, .file = file, .starter = starter});
}

// Names a candidate for a warning, with its upload if that is what tells it from the other.
static const char *describe(Job *job, const Candidate *candidate, const Candidate *other) {
    const Item *own = candidate->upload;
    const char *kind = "";
    if (own->is_late != other->upload->is_late)
        kind = own->is_late ? "the late upload " : "the on-time upload ";
    else if (own->upload != other->upload->upload && strcmp(candidate->name, other->name) == 0)
        kind = own->upload > other->upload->upload ? "the later upload " : "the earlier upload ";
    return string_printf(job, "%s'%s'", kind, candidate->name);
}

const Item *choose_answer(Call *call, const Candidates *candidates, Slice starter,
                          Strings *warnings) {
    if (candidates->count < 2)
        return candidates->count ? candidates->items[0].file : NULL;
    Job *job = &call->job;
    const Candidate *chosen = NULL;
    EACH (candidate, *candidates) {
        const Item *file = candidate->file;
        if (is_starter(call, file, starter))
            continue;
        if (!chosen)
            chosen = candidate;
        else if (!is_same_text((TextComparison){.call = call, .file = file, .other = chosen->file}))
            PUSH(job, *warnings,
                 string_printf(job, "%s is marked, and not %s, which is different",
                               describe(job, chosen, candidate), describe(job, candidate, chosen)));
    }
    return chosen ? chosen->file : candidates->items[0].file;
}
