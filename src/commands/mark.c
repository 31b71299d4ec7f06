// koch mark: judges every student's answer to every exercise, and writes a gradebook.
#include "commands/gradebook.h"

#include "base/table.h"
#include "base/zip_files.h"
#include "commands/answer_choice.h"

// A longer answer is not remembered, so that the answers of a class take little memory.
enum { LONGEST_REMEMBERED = 16 << 10 };

// Many students hand in the same text, such as the starter, and it is only judged once.
typedef struct {
    Exercise exercise;
    ARRAY(Verdict) verdicts;
    Table verdict_by_answer; // The key is the file's name, a slash and the file's bytes.
} OpenExercise;

typedef struct {
    Call *call;
    Course course;
    OpenExercise *exercises;
    bool for_report;
} Marking;

typedef struct {
    Call *call;
    const Item *file;
    Text key; // It stays empty if the answer is too long.
} AnswerReading;

static void read_answer(void *context) {
    AnswerReading *reading = context;
    Job *job = &reading->call->job;
    Files *files = reading->call->files;
    Slice bytes = files->read(files, job, reading->file->path, NOWHERE);
    if (bytes.length > LONGEST_REMEMBERED)
        return;
    text_printf(job, &reading->key, "%s/", reading->file->name);
    text_add(job, &reading->key, bytes);
}

static Verdict judge_file(Marking *marking, OpenExercise *open, Student *student,
                          const Item *file) {
    Call *call = marking->call;
    Job *job = &call->job;
    FileFacts facts = call->files->examine(call->files, file->path);
    if (facts.kind != FILE_ORDINARY || facts.is_link)
        return (Verdict){.grade = GRADE_BROKEN,
                         .explanation = "It is a link, or is not an ordinary file."};
    AnswerReading reading = {.call = call, .file = file};
    MemoryMark mark = memory_mark(job);
    Failure failure;
    bool is_read = job_try(job, read_answer, &reading, &failure);
    Slice key = {reading.key.items, is_read ? reading.key.count : 0};
    size_t index = 0;
    bool is_known = key.length > 0 && table_find(&open->verdict_by_answer, key, &index);
    if (is_known || key.length == 0)
        memory_release(job, mark);
    if (is_known)
        return open->verdicts.items[index];
    if (!is_read)
        PUSH(job, student->warnings, string_printf(job, "%s", failure.message.text));
    JudgingOptions options = {.confined = true, .for_report = marking->for_report};
    Verdict verdict = exercise_judge(call, &marking->course, &open->exercise, file->path, options);
    // An error's message may have the student's path in it, so it must not go to another student.
    if (key.length > 0 && verdict.grade != GRADE_BROKEN) {
        table_put(job, &open->verdict_by_answer, key, open->verdicts.count);
        PUSH(job, open->verdicts, verdict);
    }
    return verdict;
}

static Submission mark_answer(Marking *marking, OpenExercise *open, Student *student,
                              const Folders *folders) {
    Call *call = marking->call;
    const Exercise *exercise = &open->exercise;
    Candidates candidates = find_candidates(&call->job, &marking->course, folders, exercise->name);
    const Item *file = choose_answer(call, &candidates, exercise->starter, &student->warnings);
    if (!file)
        return (Submission){
            .verdict = {.grade = GRADE_MISSING, .explanation = "There is no such file."}};
    return (Submission){.verdict = judge_file(marking, open, student, file),
                        .misnamed =
                            is_named_exactly(file->name, exercise->name) ? NULL : file->name};
}

static void mark_students(Marking *marking, Gradebook *book) {
    Call *call = marking->call;
    Job *job = &call->job;
    size_t count = book->exercises.count;
    marking->exercises = NEW(job, OpenExercise, count);
    for (size_t i = 0; i < count; i++)
        marking->exercises[i].exercise =
            exercise_open(call, &marking->course, book->exercises.items[i]);
    EACH (student, book->students) {
        double done = (double)(student - book->students.items) / (double)book->students.count;
        Folders folders =
            search_for_answers(call, &marking->course, student->items, &student->warnings);
        student->submissions = NEW(job, Submission, count);
        for (size_t i = 0; i < count; i++) {
            job_progress(job, "marking", done);
            student->submissions[i] =
                mark_answer(marking, &marking->exercises[i], student, &folders);
        }
    }
}

typedef enum { GRADEBOOK_TEXT, GRADEBOOK_CSV, GRADEBOOK_JSON, GRADEBOOK_HTML } GradebookForm;

static const Producer gradebook_writers[] = {
    [GRADEBOOK_TEXT] = gradebook_write_text,
    [GRADEBOOK_CSV] = gradebook_write_csv,
    [GRADEBOOK_JSON] = gradebook_write_json,
    [GRADEBOOK_HTML] = gradebook_write_html,
};

static GradebookForm choose_form(Call *call) {
    const Request *request = call->request;
    Slice extension = path_extension(request->output ? request->output : "");
    bool is_html = is_html_extension(extension);
    bool is_csv = slice_is_caseless(extension, "csv");
    if (request->json && (is_html || is_csv))
        job_fail(&call->job, STATUS_USAGE, NOWHERE,
                 "--json and the name '%s' contradict each other", request->output);
    if (request->json || slice_is_caseless(extension, "json"))
        return GRADEBOOK_JSON;
    if (is_html)
        return GRADEBOOK_HTML;
    if (is_csv)
        return GRADEBOOK_CSV;
    if (extension.length && !slice_is_caseless(extension, "txt"))
        job_fail(&call->job, STATUS_USAGE, NOWHERE,
                 "cannot tell a format from '%s'\n"
                 "end the name in .csv, which spreadsheets open, or in .html, .json or .txt",
                 request->output);
    return GRADEBOOK_TEXT;
}

// A zip of a course usually holds the course's folder, and not the course's files themselves.
static const char *course_folder(Call *call, const char *operand) {
    if (!is_zip_name(operand))
        return operand;
    Items items = items_in(call, operand, NULL);
    bool is_wrapped = items.count == 1 && strcmp(items.items[0].name, "solutions") != 0;
    return is_wrapped ? items.items[0].path : operand;
}

// These go straight to the front, since a job would keep only the first few of them.
static void say_warnings(Call *call, const Gradebook *book) {
    if (call->request->quiet)
        return;
    call_flush(call);
    EACH (warning, book->warnings)
        call_say(call, SEVERITY_WARNING, "%s", string_visible(&call->job, slice_of(*warning)));
    EACH (student, book->students) {
        EACH (warning, student->warnings) {
            const char *text = string_printf(&call->job, "%s: %s", student->name, *warning);
            call_say(call, SEVERITY_WARNING, "%s", string_visible(&call->job, slice_of(text)));
        }
    }
}

static void mark_class(Files *files, void *context) {
    Call *call = context;
    Job *job = &call->job;
    call->files = files;
    GradebookForm form = choose_form(call);
    Course course = course_open(job, files, course_folder(call, call->request->operands.items[0]));
    Marking marking = {.call = call, .course = course, .for_report = form == GRADEBOOK_HTML};
    Gradebook book = {.exercises = course.names};
    find_students(call, &course, &book);
    mark_students(&marking, &book);
    say_warnings(call, &book);
    if (book.students.count == 0)
        job_fail(job, STATUS_ERROR, NOWHERE,
                 "there is nobody to mark\ngive a folder or a zip for each student");
    write_to(call, call->request->output, false, gradebook_writers[form], &book);
}

void command_mark(Call *call, void *context) {
    (void)context;
    Job *job = &call->job;
    if (call->request->operands.count < 2)
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "'koch mark' takes a course, and then a folder or a zip for each student");
    warn_of_unused_options(call);
    // The time limit applies to each answer, and not to the whole command.
    job->limits.seconds = 0;
    with_zip_files(job, call->files, mark_class, call);
    call->files = &call->front->files;
}
