// Searches a student's folders for the files whose names suit the exercises, and ranks them.
#include "commands/handed_in.h"

// The most folders that are searched for one student, and the most names that a warning lists.
enum { MOST_FOLDERS = 50, MOST_NAMES_SHOWN = 5 };

static NameMatch match_of_item(const Course *course, const Item *item, const char *exercise) {
    NameMatch match = item->is_folder ? MATCH_NONE : match_name(item->name, exercise);
    if (match == MATCH_NONE || match == MATCH_EXACT)
        return match;
    bool suits_another_better = best_match(course, item->name) > match;
    return suits_another_better ? MATCH_NONE : match;
}

// Each pass adds the files with one quality of match, and finds the next best quality.
static void add_candidates(Job *job, const Course *course, const Folder *folder,
                           const char *exercise, Candidates *candidates) {
    for (NameMatch wanted = MATCH_EXACT; wanted != MATCH_NONE;) {
        NameMatch next = MATCH_NONE;
        EACH (item, folder->items) {
            NameMatch match = match_of_item(course, item, exercise);
            if (match == wanted)
                PUSH(job, *candidates,
                     (Candidate){item, string_printf(job, "%s%s", folder->name, item->name),
                                 folder->outermost ? folder->outermost : item});
            else if (match < wanted)
                next = MAX(next, match);
        }
        wanted = next;
    }
}

Candidates find_candidates(Job *job, const Course *course, const Folders *folders,
                           const char *exercise) {
    Candidates candidates = {0};
    EACH (folder, *folders)
        add_candidates(job, course, folder, exercise, &candidates);
    return candidates;
}

// How surely a folder holds answers. The examples are for the exercise "03-star".
typedef enum {
    EVIDENCE_NONE,
    EVIDENCE_NUMBER, // ex3.txt
    EVIDENCE_TITLE,  // star.txt
    EVIDENCE_SCRIPT, // ex3.koch
} AnswerEvidence;

static AnswerEvidence evidence_of_file(const Course *course, const char *file) {
    NameMatch match = best_match(course, file);
    if (match == MATCH_NONE)
        return EVIDENCE_NONE;
    if (strstr(file, ".koch"))
        return EVIDENCE_SCRIPT;
    return match == MATCH_NUMBER ? EVIDENCE_NUMBER : EVIDENCE_TITLE;
}

static AnswerEvidence evidence_in(const Course *course, const Items *items) {
    AnswerEvidence best = EVIDENCE_NONE;
    EACH (item, *items)
        if (!item->is_folder && best < EVIDENCE_SCRIPT)
            best = MAX(best, evidence_of_file(course, item->name));
    return best;
}

bool has_answers(const Course *course, const Items *items) {
    return evidence_in(course, items) >= EVIDENCE_TITLE;
}

typedef struct {
    Call *call;
    const char *folder;
    Strings names;
} Listing;

static void list_folder(void *context) {
    Listing *listing = context;
    listing->names = folder_names(&listing->call->job, listing->call->files, listing->folder);
}

// A link to a folder counts as a file, so that it is never entered.
Items items_in(Call *call, const char *folder, Strings *faults) {
    Job *job = &call->job;
    Listing listing = {.call = call, .folder = folder_prefix(job, folder)};
    Failure failure;
    if (!job_try(job, list_folder, &listing, &failure) && faults)
        PUSH(job, *faults, string_printf(job, "%s", failure.message.text));
    job_poll(job);
    Items items = {0};
    EACH (name, listing.names) {
        const char *path = string_printf(job, "%s%s", listing.folder, *name);
        FileFacts facts = call->files->examine(call->files, path);
        bool is_folder = facts.kind == FILE_FOLDER && !facts.is_link;
        PUSH(job, items, (Item){.name = *name, .path = path, .is_folder = is_folder});
    }
    return items;
}

// A student may hand in a whole copy of the course, whose models and hints are not their answers.
static bool is_worth_searching(const Item *item) {
    return item->is_folder && strcmp(item->name, "solutions") != 0 &&
           strcmp(item->name, "hints") != 0;
}

// Lists the folders breadth first, starting with the student's own items.
static Folders folders_within(Call *call, Items items, Strings *warnings) {
    Job *job = &call->job;
    Folders folders = {0};
    PUSH(job, folders, (Folder){"", items, NULL});
    for (size_t i = 0; i < folders.count; i++) {
        Folder outer = folders.items[i];
        EACH (item, outer.items) {
            if (!is_worth_searching(item))
                continue;
            if (folders.count > MOST_FOLDERS) {
                PUSH(job, *warnings,
                     string_printf(job, "only the first %d folders were searched", MOST_FOLDERS));
                return folders;
            }
            Folder inner = {string_printf(job, "%s%s/", outer.name, item->name),
                            items_in(call, item->path, warnings),
                            outer.outermost ? outer.outermost : item};
            PUSH(job, folders, inner);
        }
    }
    return folders;
}

static void warn_of_no_answer(Job *job, const Folders *folders, Strings *warnings) {
    Text names = {0};
    size_t count = 0;
    EACH (folder, *folders)
        EACH (item, folder->items) {
            if (is_worth_searching(item))
                continue;
            if (count < MOST_NAMES_SHOWN)
                text_printf(job, &names, "%s'%s%s'", count > 0 ? ", " : "", folder->name,
                            item->name);
            count++;
        }
    if (count > MOST_NAMES_SHOWN)
        text_printf(job, &names, " and %zu more", count - MOST_NAMES_SHOWN);
    if (count > 0)
        PUSH(job, *warnings, string_printf(job, "no answer was recognised among %s", names.items));
    else if (warnings->count == 0) // A zip that cannot be opened is explanation enough.
        PUSH(job, *warnings, "no files were handed in");
}

Folders search_for_answers(Call *call, const Course *course, Items items, Strings *warnings) {
    Job *job = &call->job;
    Folders folders = folders_within(call, items, warnings);
    Folders ranked = {0};
    for (AnswerEvidence evidence = EVIDENCE_SCRIPT; evidence > EVIDENCE_NONE; evidence--)
        EACH (folder, folders)
            if (evidence_in(course, &folder->items) == evidence)
                PUSH(job, ranked, *folder);
    if (ranked.count == 0)
        warn_of_no_answer(job, &folders, warnings);
    return ranked;
}
