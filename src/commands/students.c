// Finds the students for `koch mark` among its operands, and gives each a name of their own.
#include "commands/gradebook.h"

#include "base/table.h"
#include "base/zip_files.h"
#include "teach/platform_name.h"

#include <stdlib.h>

// Zipping a class's folder, or unzipping a download, wraps it in a further folder each time.
enum { MOST_WRAPPERS = 3 };

typedef struct {
    Call *call;
    const Course *course;
    Gradebook *book;
    Table student_by_id; // The key is a platform's name and number for a student.
    Table zip_by_owner;  // Gives the index of the first student whose zip has this owner.
    Items loose_files;   // These are neither folders nor zips, and are not from a platform.
    bool has_zips;       // Some student is a zip that is not from a platform.
} ClassSearch;

// Canvas's downloads hold no folders, so a real folder with a name like Canvas's is the teacher's
// own.
static bool is_from_platform(const Item *item, PlatformName *name) {
    if (!platform_name_read(item->name, name))
        return false;
    return !item->is_folder || is_zip_name(item->name) || *name->file == '\0';
}

// When a student uploads a name again, Canvas makes "1-square.koch" into "1-square-1.koch".
static const char *without_repeat_number(Job *job, const Course *course, const char *file) {
    const char *dash = strrchr(file, '-');
    size_t digits = dash ? strspn(dash + 1, "0123456789") : 0;
    if (digits == 0)
        return file;
    const char *plain = string_printf(job, "%.*s%s", (int)(dash - file), file, dash + 1 + digits);
    const char *result = file;
    EACH (exercise, course->names) {
        if (is_named_exactly(file, *exercise))
            return file;
        if (is_named_exactly(plain, *exercise))
            result = plain;
    }
    return result;
}

static Student *student_with_id(ClassSearch *search, const PlatformName *name) {
    Job *job = &search->call->job;
    Student student = {
        .name = string_printf(job, "%.*s", (int)name->student.length, name->student.bytes),
        .id = string_printf(job, "%.*s", (int)name->id.length, name->id.bytes)};
    Slice key = slice_of(string_printf(job, "%s/%s", student.name, student.id));
    size_t index = search->book->students.count;
    if (!table_find(&search->student_by_id, key, &index)) {
        table_put(job, &search->student_by_id, key, index);
        PUSH(job, search->book->students, student);
    }
    return &search->book->students.items[index];
}

static void add_upload(ClassSearch *search, Item item, const PlatformName *name) {
    Job *job = &search->call->job;
    Student *student = student_with_id(search, name);
    student->is_late |= name->is_late;
    if (item.is_folder && *name->file == '\0') {
        Items inside = items_in(search->call, item.path, &student->warnings);
        EACH (inner, inside)
            PUSH(job, student->items, *inner);
        return;
    }
    item.upload = name->upload;
    item.is_late = name->is_late;
    item.name = item.upload ? without_repeat_number(job, search->course, name->file) : name->file;
    PUSH(job, student->items, item);
}

// A browser saves a second "ada.zip" as "ada (1).zip" or "ada(1).zip".
static const char *without_copy_number(Job *job, const char *stem) {
    const char *end = strrchr(stem, '(');
    size_t digits = end ? strspn(end + 1, "0123456789") : 0;
    if (digits == 0 || end == stem || strcmp(end + 1 + digits, ")") != 0)
        return stem;
    if (end[-1] == ' ')
        end--;
    return string_printf(job, "%.*s", (int)(end - stem), stem);
}

// The playground zips the answers in a folder with the student's name, which is still there if the
// zip is renamed. A copy of the whole course has the course's name instead.
static const char *owner_of_zip(ClassSearch *search, const Student *student) {
    const Item *only = student->items.count == 1 ? student->items.items : NULL;
    bool is_wrapped = only && only->is_folder && !is_zip_name(only->name);
    Items inside = is_wrapped ? items_in(search->call, only->path, NULL) : (Items){0};
    bool is_course = false;
    EACH (item, inside)
        is_course |= strcmp(item->name, "solutions") == 0;
    if (is_wrapped && !is_course && has_answers(search->course, &inside))
        return only->name;
    return without_copy_number(&search->call->job, student->name);
}

// The folder inside a zip may not be named after a person. So where the two names differ, both are
// shown. For the same reason, two zips with one owner get a warning, but are not joined.
static void name_by_zip(ClassSearch *search, Student *student, const char *zip) {
    Job *job = &search->call->job;
    student->name = string_printf(job, "%.*s", (int)(strlen(zip) - strlen(".zip")), zip);
    const char *owner = owner_of_zip(search, student);
    bool names_agree = strcmp(student->name, owner) == 0 ||
                       strcmp(without_copy_number(job, student->name), owner) == 0;
    if (!names_agree)
        student->name = string_printf(job, "%s (%s)", owner, zip);
    search->has_zips = true;
    size_t first = 0;
    if (table_find(&search->zip_by_owner, slice_of(owner), &first))
        PUSH(job, student->warnings,
             string_printf(job, "'%s' may be from the same student as '%s', and each has a row",
                           student->path, search->book->students.items[first].path));
    else
        table_put(job, &search->zip_by_owner, slice_of(owner), search->book->students.count);
}

// Takes an item that belongs to one student.
static void add_item(ClassSearch *search, const Item *item) {
    Job *job = &search->call->job;
    PlatformName name;
    if (is_from_platform(item, &name)) {
        add_upload(search, *item, &name);
    } else if (item->is_folder) {
        Student student = {.name = item->name, .path = item->path};
        student.items = items_in(search->call, item->path, &student.warnings);
        if (is_zip_name(item->name))
            name_by_zip(search, &student, item->name);
        PUSH(job, search->book->students, student);
    } else {
        PUSH(job, search->loose_files, *item);
    }
}

// Where students hand in a zip each, another file is the work of one who sent the wrong thing.
// Among folders, or in a platform's download, it is the teacher's own.
static void add_loose_file(ClassSearch *search, const Item *file) {
    Job *job = &search->call->job;
    if (!search->has_zips) {
        PUSH(job, search->book->warnings,
             string_printf(job, "'%s' is not a folder or a zip, and is not marked", file->path));
        return;
    }
    const char *dot = strrchr(file->name, '.');
    size_t length = dot && dot > file->name ? (size_t)(dot - file->name) : strlen(file->name);
    Student student = {.name = string_printf(job, "%.*s", (int)length, file->name),
                       .path = file->path};
    PUSH(job, student.items, *file);
    PUSH(job, search->book->students, student);
}

// A student's own file may happen to be named like a platform's, so most of the items must be.
static bool is_download(const Items *items) {
    size_t count = 0;
    PlatformName name;
    EACH (item, *items)
        count += is_from_platform(item, &name);
    return 2 * count > items->count;
}

static bool has_folder(const Items *items) {
    EACH (item, *items)
        if (item->is_folder)
            return true;
    return false;
}

static bool has_several_students(ClassSearch *search, const Items *items) {
    if (has_answers(search->course, items))
        return false;
    size_t count = 0;
    EACH (item, *items) {
        if (!item->is_folder || count > 1)
            continue;
        Strings warnings = {0};
        Items alone = {0};
        PUSH(&search->call->job, alone, *item);
        Folders answers = search_for_answers(search->call, search->course, alone, &warnings);
        count += answers.count > 0 || is_zip_name(item->name);
    }
    return count > 1;
}

// Returns the items of the class that an operand holds, which are none if it is one student's. A
// platform's download is a class wherever it is, but other folders only in the sole operand.
static Items class_in(ClassSearch *search, const Item *operand, bool is_sole) {
    Items top = items_in(search->call, operand->path, NULL);
    Items items = top;
    for (int depth = 0; depth <= MOST_WRAPPERS; depth++) {
        bool may_be_wrapped_class = is_sole && depth > 0;
        if (is_download(&items) || (may_be_wrapped_class && has_several_students(search, &items)))
            return items;
        if (items.count != 1 || !items.items[0].is_folder)
            break;
        items = items_in(search->call, items.items[0].path, NULL);
    }
    bool is_class = is_sole && has_folder(&top) && !has_answers(search->course, &top);
    return is_class ? top : (Items){0};
}

static void add_operand(ClassSearch *search, const char *operand, bool is_sole) {
    Call *call = search->call;
    char *path = string_printf(&call->job, "%s", operand);
    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/'; length--)
        path[length - 1] = '\0';
    FileFacts facts = call->files->examine(call->files, path);
    if (facts.kind == FILE_MISSING) {
        PUSH(&call->job, search->book->warnings,
             string_printf(&call->job, "'%s' does not exist, and is not marked", path));
        return;
    }
    Item item = {.name = path_name(path), .path = path, .is_folder = facts.kind == FILE_FOLDER};
    PlatformName name;
    bool may_be_class = item.is_folder && !is_from_platform(&item, &name);
    Items class = may_be_class ? class_in(search, &item, is_sole) : (Items){0};
    if (class.count == 0)
        add_item(search, &item);
    EACH (inner, class)
        add_item(search, inner);
}

// Namesakes from a platform all get their numbers. Any other student whose name is taken is called
// by their whole path.
static void tell_namesakes_apart(Job *job, Gradebook *book) {
    Table counts = {0};
    EACH (student, book->students) {
        size_t count = 0;
        table_find(&counts, slice_of(student->name), &count);
        table_put(job, &counts, slice_of(student->name), count + 1);
    }
    Table taken = {0};
    EACH (student, book->students) {
        size_t count = 0;
        table_find(&counts, slice_of(student->name), &count);
        if (count > 1 && student->id && *student->id)
            student->name = string_printf(job, "%s (%s)", student->name, student->id);
        else if (student->path && table_find(&taken, slice_of(student->name), &count))
            student->name = student->path;
        const char *name = student->name;
        for (size_t number = 2; table_find(&taken, slice_of(student->name), &count); number++)
            student->name = string_printf(job, "%s (%zu)", name, number);
        table_put(job, &taken, slice_of(student->name), 0);
    }
}

static int latest_upload_first(const void *first, const void *second) {
    const Item *a = first;
    const Item *b = second;
    if (a->upload != b->upload)
        return a->upload > b->upload ? -1 : 1;
    return strcmp(a->path, b->path);
}

void find_students(Call *call, const Course *course, Gradebook *book) {
    ClassSearch search = {.call = call, .course = course, .book = book};
    const Strings *operands = &call->request->operands;
    for (size_t i = 1; i < operands->count; i++)
        add_operand(&search, operands->items[i], operands->count == 2);
    EACH (file, search.loose_files)
        add_loose_file(&search, file);
    EACH (student, book->students)
        if (student->id && student->items.count > 0)
            qsort(student->items.items, student->items.count, sizeof(Item), latest_upload_first);
    tell_namesakes_apart(&call->job, book);
}
