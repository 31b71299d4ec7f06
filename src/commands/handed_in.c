// Matches the names of a student's files with the exercises, and searches folders for them.
#include "commands/handed_in.h"

#include <ctype.h>

// The most folders that are searched for one student, and the most names that a warning lists.
enum { MOST_FOLDERS = 50, MOST_NAMES_SHOWN = 5 };

// How surely a file is meant for an exercise. The examples are for the exercise "03-star". Matches
// by title rank from MATCH_TITLE upwards: the longer title wins, and then the one with its number.
typedef size_t NameMatch;
enum {
    MATCH_NONE,
    MATCH_NUMBER,            // ex3.koch
    MATCH_TITLE,             // star.koch, 05-star.koch, 03-Star (1).txt
    MATCH_NOTEPAD = 1 << 30, // 03-star.koch.txt
    MATCH_EXACT,             // 03-star.koch
};

typedef struct {
    uint32_t code;   // In lower case, if it is in ASCII.
    bool has_accent; // An accent follows as a character of its own, as macOS writes it.
} Letter;

static Letter take_letter(Slice *text) {
    uint32_t code = utf8_take(text);
    Letter letter = {.code = code < 0x80 ? (uint32_t)tolower((int)code) : code};
    for (Slice rest = *text; rest.length > 0 && is_zero_width(utf8_take(&rest)); *text = rest)
        letter.has_accent = true;
    return letter;
}

// Without Unicode's tables, a letter with a separate accent passes for any that is beyond ASCII.
static bool is_same_letter(Letter a, Letter b) {
    if (a.has_accent == b.has_accent)
        return a.code == b.code;
    return (a.has_accent ? b.code : a.code) >= 0x80;
}

// Returns the number of letters in the title if the text starts with all its words, or else 0.
static size_t letters_matched(const char *text, const char *title) {
    Slice rest = slice_of(text);
    size_t count = 0;
    for (Slice wanted = slice_of(title); wanted.length > 0; count++)
        if (rest.length == 0 || !is_same_letter(take_letter(&rest), take_letter(&wanted)))
            return 0;
    return isalpha((uint8_t)*rest.bytes) ? 0 : count;
}

static const char *after_number(const char *name) {
    name += strspn(name, "0123456789");
    return name + strspn(name, "-_. ");
}

// A picture or a table is no answer. But some editors add ".txt" to a script's name, and a system
// may be written in JSON.
static bool is_picture_or_table(const char *file) {
    Slice extension = path_extension(file);
    return format_named(extension) && !slice_is_caseless(extension, "txt") &&
           !slice_is_caseless(extension, "json");
}

static bool is_joined(const char *text, const char *start, const char *end) {
    return strncmp(text, start, strlen(start)) == 0 && strcmp(text + strlen(start), end) == 0;
}

static NameMatch match_name(const char *file, const char *exercise) {
    if (is_joined(file, exercise, ".koch"))
        return MATCH_EXACT;
    if (is_joined(file, exercise, ".koch.txt"))
        return MATCH_NOTEPAD;
    if (is_picture_or_table(file))
        return MATCH_NONE;
    const char *digits = file + strcspn(file, "0123456789");
    bool both_have_numbers = isdigit((uint8_t)*exercise) && *digits;
    bool has_number =
        both_have_numbers && integer_read(digits, NULL) == integer_read(exercise, NULL);
    const char *title = after_number(exercise);
    size_t letters =
        MAX(letters_matched(file, title), letters_matched(after_number(digits), title));
    bool is_untitled_match = *title == '\0' && has_number && digits == file;
    if (letters > 0 || is_untitled_match)
        return MATCH_TITLE + 2 * letters + has_number;
    return has_number ? MATCH_NUMBER : MATCH_NONE;
}

// Returns how well the file matches the exercise that it matches best.
static NameMatch best_match(const Course *course, const char *file) {
    NameMatch best = MATCH_NONE;
    EACH (exercise, course->names) {
        NameMatch match = match_name(file, *exercise);
        if (match > best)
            best = match;
    }
    return best;
}

bool is_named_exactly(const char *file, const char *exercise) {
    return match_name(file, exercise) >= MATCH_NOTEPAD;
}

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
        EACH (item, folder->items)
            if (!is_worth_searching(item) && count++ < MOST_NAMES_SHOWN)
                text_printf(job, &names, "%s'%s%s'", count > 1 ? ", " : "", folder->name,
                            item->name);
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
