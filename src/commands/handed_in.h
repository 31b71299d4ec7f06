// What students hand in: files, and folders, which may be zips. This finds the answers among them.
// Students rename files and nest folders, so the search is forgiving.
#ifndef KOCH_COMMANDS_HANDED_IN_H
#define KOCH_COMMANDS_HANDED_IN_H

#include "commands/answer_names.h"
#include "commands/call.h"

typedef struct {
    const char *name; // As the student gave it, without anything that a platform added.
    const char *path;
    bool is_folder;
    bool is_late; // This and the next are as in a PlatformName.
    int64_t upload;
} Item;

typedef ARRAY(Item) Items;

typedef struct {
    const char *name; // Its path among what the student handed in, with a slash unless it is empty.
    Items items;
    const Item *outermost; // The student's own item that it is in, or NULL for the top folder.
} Folder;

typedef ARRAY(Folder) Folders;

// A file whose name suits an exercise.
typedef struct {
    const Item *file;
    const char *name;   // Its path among what the student handed in.
    const Item *upload; // The student's own item that it is in, which may be the file itself.
} Candidate;

typedef ARRAY(Candidate) Candidates;

// Returns what is in a folder. If that is a zip that cannot be opened, it returns nothing, and adds
// the reason to `faults`, unless that is NULL.
Items items_in(Call *call, const char *folder, Strings *faults);

// Says whether any of the files seems to be an answer. It does not look inside the folders.
bool has_answers(const Course *course, const Items *items);
// Searches one student's items, and returns every folder that may hold an answer. Those with the
// surest signs of answers come first, and then the outermost. Whatever the teacher should know of
// the search is added to `warnings`.
Folders search_for_answers(Call *call, const Course *course, Items items, Strings *warnings);
// Returns the candidates for an exercise, folder by folder, with the best names first in each.
Candidates find_candidates(Job *job, const Course *course, const Folders *folders,
                           const char *exercise);

#endif
