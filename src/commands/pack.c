// koch learn pack: makes a copy of a course for students, without the answers. In the copy, each
// model is replaced by a script that only traces the target, and by a key to judge answers with.
#include "commands/marking.h"
#include "figure/plan.h"
#include "measure/hausdorff.h"

// A target that is made of dots is thinned to about this many, which keeps its script small.
enum { MOST_DOTS = 12000 };
// Coordinates are written with this many significant digits.
enum { DIGITS = 8 };

// Copies the ordinary files of one folder, and none of the folders in it.
static void copy_files(Call *call, const char *from, const char *to) {
    Job *job = &call->job;
    Strings names = folder_names(job, call->files, from);
    EACH (name, names) {
        const char *path = string_printf(job, "%s%s", from, *name);
        const char *copy = string_printf(job, "%s%s", to, *name);
        if (call->files->examine(call->files, path).kind != FILE_ORDINARY)
            continue;
        folders_make(job, call->files, copy);
        write_text_to(call, copy, call->files->read(call->files, job, path, NOWHERE));
    }
}

typedef struct {
    const Program *model;
    const Key *key;
    Segments segments;
} PackedTarget;

static void write_target(Output *output, void *context) {
    const PackedTarget *target = context;
    const Settings *settings = &target->model->settings;
    bool dotted = target->key->kind == KEY_MAPS || target->key->kind == KEY_ESCAPE;
    size_t stride = dotted ? target->segments.count / MOST_DOTS + 1 : 1;
    output_printf(output, "# The picture to aim for.\ncolour #%08x\nbackground #%08x\n%s",
                  settings->colour, settings->background, dotted ? "width 3\n" : "");
    output_string(output, target->segments.count ? "initiator\n" : "axiom f\n");
    Point at = {NAN, NAN};
    for (size_t i = 0; i < target->segments.count; i += stride) {
        Segment segment = target->segments.items[i];
        if (segment.from.x != at.x || segment.from.y != at.y)
            output_printf(output, "... @at(%s, %s)\n", number_text(segment.from.x, DIGITS).text,
                          number_text(segment.from.y, DIGITS).text);
        output_printf(output, "... @to(%s, %s)\n", number_text(segment.to.x, DIGITS).text,
                      number_text(segment.to.y, DIGITS).text);
        at = segment.to;
    }
}

static void write_key(Output *output, void *key) {
    key_write(key, output);
}

static void pack_model(Call *call, const Course *course, const Course *packed, const char *name,
                       const Key *key) {
    Job *job = &call->job;
    const Program *model = program_with_order(job, model_compile(call, course, name, NULL));
    PackedTarget target = {.model = model, .key = key};
    if (key->kind == KEY_ESCAPE)
        target.segments = escape_dots(job, &key->times, key->region);
    else
        target.segments = hausdorff_segments(job, model);
    bool needs_picture = key->kind != KEY_WORDS && key->criteria.numbers.count == 0;
    if (needs_picture && target.segments.count == 0)
        report_warning(job, NOWHERE,
                       "the target of '%s' is blank, or too large to pack\nlower its order", name);
    const char *path = course_solution(job, packed, name);
    folders_make(job, call->files, path);
    write_to(call, path, false, write_target, &target);
    write_to(call, course_key(job, packed, name), false, write_key, (void *)key);
}

static void pack_exercise(Call *call, const Course *course, const Course *packed,
                          const Exercise *exercise) {
    Strings models = course_models(&call->job, call->files, course, exercise->name);
    for (size_t i = 0; i < models.count; i++)
        pack_model(call, course, packed, models.items[i], &exercise->keys.items[i]);
}

static void check_folder_is_new(Call *call, const char *path) {
    Job *job = &call->job;
    FileFacts facts = call->files->examine(call->files, path);
    if (!facts.has_name)
        return;
    if (facts.kind != FILE_FOLDER || folder_names(job, call->files, path).count > 0)
        job_fail(job, STATUS_ERROR, NOWHERE,
                 "'%s' is there already, and might hold someone's work\nname a new folder", path);
}

static const char *text_of_file(Call *call, const char *path) {
    Slice bytes = call->files->read(call->files, &call->job, path, NOWHERE);
    return string_printf(&call->job, "%.*s", (int)bytes.length, bytes.bytes);
}

static void check_starter(Call *call, const Course *course, const Exercise *exercise) {
    Job *job = &call->job;
    const char *path = course_answer(job, course, exercise->name);
    Grade grade = exercise_judge(call, course, exercise, path, (JudgingOptions){0}).grade;
    if (grade == GRADE_RIGHT)
        report_warning(job, NOWHERE, "the starter of '%s' is already a right answer",
                       exercise->name);
    if (grade == GRADE_MISSING)
        report_warning(job, NOWHERE,
                       "the starter of '%s' is missing\n"
                       "a starter has the same name as its model, so this one must be '%s'",
                       exercise->name, path);
    else if (has_judge_line(text_of_file(call, path)))
        report_warning(job, NOWHERE, "the '# judge:' line in '%s' has no effect\nmove it to '%s'",
                       path, course_solution(job, course, exercise->name));
}

// A starter that equals its model has had its own warning.
static void check_for_copies_of_model(Call *call, const Course *course, const char *exercise) {
    Job *job = &call->job;
    Files *files = call->files;
    Slice model = files->read(files, job, course_solution(job, course, exercise), NOWHERE);
    Strings names = folder_names(job, files, course->folder);
    EACH (name, names) {
        const char *path = string_printf(job, "%s%s", course->folder, *name);
        bool is_starter = strcmp(path, course_answer(job, course, exercise)) == 0;
        if (is_starter || files->examine(files, path).kind != FILE_ORDINARY)
            continue;
        MemoryMark mark = memory_mark(job);
        bool is_copy = slice_equals(files->read(files, job, path, NOWHERE), model);
        memory_release(job, mark);
        if (is_copy)
            report_warning(job, NOWHERE, "students will get '%s', which is a copy of a model",
                           path);
    }
}

static bool is_hint_file(Job *job, const Course *course, const char *path) {
    EACH (name, course->names)
        if (strcmp(path, course_hint(job, course, *name)) == 0)
            return true;
    return false;
}

static void check_dividers(Call *call, const char *path) {
    for (const char *line = text_of_file(call, path); *line; line += strspn(line, "\r\n")) {
        size_t length = strcspn(line, "\r\n");
        if (length > 1 && length != strlen("---") && strspn(line, "-") == length) {
            report_warning(&call->job, NOWHERE,
                           "only a line of exactly '---' divides the hints in '%s'", path);
            return;
        }
        line += length;
    }
}

static void check_hints(Call *call, const Course *course) {
    Job *job = &call->job;
    const char *folder = string_printf(job, "%shints/", course->folder);
    Strings names = folder_names(job, call->files, folder);
    EACH (name, names) {
        const char *path = string_printf(job, "%s%s", folder, *name);
        if (is_hint_file(job, course, path))
            check_dividers(call, path);
        else
            report_warning(job, NOWHERE,
                           "students will not be shown '%s'\n"
                           "a file of hints has its exercise's name, and ends in '.txt'",
                           path);
    }
}

void learn_pack(Call *call, const char *folder) {
    Job *job = &call->job;
    const char *out = call->request->output;
    if (!out || !*out)
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "'koch learn pack' needs a new folder for the students' copy\nname it with -o");
    Course course = course_open(job, call->files, folder);
    Course packed = {.folder = folder_prefix(job, out)};
    check_folder_is_new(call, out);
    // Every model is tried before anything is written.
    ARRAY(Exercise) exercises = {0};
    EACH (name, course.names) {
        PUSH(job, exercises, exercise_open(call, &course, *name));
        check_starter(call, &course, &LAST(exercises));
        check_for_copies_of_model(call, &course, *name);
    }
    check_hints(call, &course);
    EACH (exercise, exercises)
        pack_exercise(call, &course, &packed, exercise);
    copy_files(call, course.folder, packed.folder);
    copy_files(call, string_printf(job, "%shints/", course.folder),
               string_printf(job, "%shints/", packed.folder));
    if (!call->request->quiet)
        call_say(call, SEVERITY_NEWS, "The students' copy is in '%s'.", out);
}
