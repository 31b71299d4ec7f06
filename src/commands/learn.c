// koch learn: installs a course, shows a student's progress, judges one answer, and gives hints.
#include "commands/marking.h"
#include "commands/options.h"
#include "commands/verdict_pictures.h"

typedef struct {
    Call *call;
    const Course *course;
    const char *name;
    Exercise exercise;
} ExerciseOpening;

static void open_exercise(void *context) {
    ExerciseOpening *opening = context;
    opening->exercise = exercise_open(opening->call, opening->course, opening->name);
}

// Judges the answer that lies in the course's folder. An error in the model fails the command only
// if messages are wanted, so that one bad exercise does not hide the progress on the others.
static Verdict judge_exercise(Call *call, const Course *course, const char *name,
                              bool with_messages) {
    static const char fault[] = "The course's own solution has a fault.";
    Job *job = &call->job;
    const Request *request = call->request;
    ExerciseOpening opening = {call, course, name, {0}};
    Failure failure;
    call_flush(call);
    job->muted = !with_messages;
    bool opened = job_try(job, open_exercise, &opening, &failure);
    job->muted = false;
    call->request = request; // A failure in model_compile leaves its own request in place.
    if (opened)
        return exercise_judge(
            call, course, &opening.exercise, course_answer(job, course, name),
            (JudgingOptions){.with_messages = with_messages, .with_figures = with_messages});
    if (with_messages || failure.status == STATUS_CANCELLED)
        job_rethrow(job, &failure);
    job->error_count = 0;
    return (Verdict){
        .grade = GRADE_BROKEN, .nudge = fault, .explanation = fault, .last_hint = fault};
}

static const char *next_exercise(Call *call, const Course *course) {
    EACH (name, course->names)
        if (judge_exercise(call, course, *name, false).grade != GRADE_RIGHT)
            return *name;
    job_fail(&call->job, STATUS_ERROR, NOWHERE,
             "every exercise is done\nname one to see it again, as in 'koch learn hint 3'");
}

static void write_json_verdict(Json *json, const char *name, const Verdict *verdict) {
    json_open_object(json, NULL);
    verdict_write_json(json, name, verdict, verdict->nudge);
    json_close_object(json);
}

// Results are gathered in a text, so that every message about the answers comes before them.
static void write_gathered(Call *call, Output *output, const Text *text) {
    output_flush(output);
    write_text_to(call, call->request->output, (Slice){text->items, text->count});
}

static void gather_progress_as_json(Call *call, const Course *course, Output *output) {
    Json json = json_to(output, JSON_SPACED);
    json_open_array(&json, NULL);
    EACH (name, course->names) {
        Verdict verdict = judge_exercise(call, course, *name, false);
        json_new_line(&json);
        write_json_verdict(&json, *name, &verdict);
    }
    json_new_line(&json);
    json_close_array(&json);
    output_string(output, "\n");
}

static void gather_progress_as_text(Call *call, const Course *course, Output *output) {
    Job *job = &call->job;
    const char *next = NULL;
    size_t done = 0;
    EACH (name, course->names) {
        const char *state = "    ";
        if (judge_exercise(call, course, *name, false).grade == GRADE_RIGHT) {
            state = "done";
            done++;
        } else if (!next) {
            state = "next";
            next = *name;
        }
        output_printf(output, "  %s  %.1000s\n", state, string_visible(job, slice_of(*name)));
    }
    if (!next) {
        output_printf(output, "\n%zu of %zu done. That is the whole course.\n", done, done);
        return;
    }
    output_printf(output, "\n%zu of %zu done. Next: %.2000s\n", done, course->names.count,
                  string_visible(job, slice_of(course_answer(job, course, next))));
    Verdict verdict = judge_exercise(call, course, next, true);
    output_printf(output, "%.2000s\n", verdict.nudge);
    if (verdict.place.excerpt)
        output_string(output, verdict.place.excerpt);
    output_string(output,
                  "Its task is in its comments. 'koch learn target' shows the picture to aim for,\n"
                  "and 'koch learn hint' helps.\n");
}

static void show_progress(Call *call, const char *folder) {
    Course course = course_open(&call->job, call->files, folder);
    Text text = {0};
    Output output = output_to_text(&call->job, &text);
    if (call->request->json)
        gather_progress_as_json(call, &course, &output);
    else
        gather_progress_as_text(call, &course, &output);
    write_gathered(call, &output, &text);
}

// An empty name is the current folder.
static bool is_folder(Call *call, const char *name) {
    return !*name || call->files->examine(call->files, name).kind == FILE_FOLDER;
}

// The exercise "03-star" answers to "03-star", to "star" and to "3".
static bool answers_to(const char *exercise, Slice name) {
    const char *title = exercise + strspn(exercise, "0123456789-");
    if (slice_is(name, exercise) || slice_is(name, title))
        return true;
    bool is_number = name.length && strspn(name.bytes, "0123456789") == name.length;
    return is_number && integer_read(exercise, NULL) == integer_read(name.bytes, NULL);
}

// Opens the course and returns the name of an exercise in it. `wanted` is an exercise's file, name
// or number. If it is a folder or empty, the exercise is the first there that is not yet done.
static const char *find_exercise(Call *call, const char *wanted, Course *course) {
    Job *job = &call->job;
    if (is_folder(call, wanted)) {
        *course = course_open(job, call->files, wanted);
        return next_exercise(call, course);
    }
    *course = course_open(job, call->files, path_beside(job, wanted, ""));
    Slice name = slice_of(path_name(wanted));
    if (slice_is(path_extension(wanted), "koch"))
        name.length -= strlen(".koch");
    Suggestion near = suggestion_for(name);
    EACH (exercise, course->names) {
        if (answers_to(*exercise, name))
            return *exercise;
        suggestion_offer(&near, slice_of(*exercise));
    }
    job_fail(job, STATUS_ERROR, NOWHERE, "the course has no exercise '%s'%s", wanted, near.hint);
}

// Draws the answer over the target, and then prints the verdict.
static void write_verdict(Call *call, const Verdict *verdict, Slice text) {
    const Request *request = call->request;
    const char *path = request->output;
    const Format *format = verdict_picture_format(request);
    bool is_for_a_person =
        is_standard_output(path) && call->front->screen.output_is_terminal && !request->json;
    if (format && !verdict->figures)
        report_warning(&call->job, NOWHERE,
                       "no picture is drawn, since the verdict is not about a fault in the figure");
    if (verdict->figures && (format || is_for_a_person))
        verdict_draw(call, verdict->figures, format ? format : format_default(true));
    // The verdict then goes to standard output, unless it would spoil a picture that is sent there.
    if (format)
        path = is_standard_output(path) && !format_is_text(format) ? "/dev/stderr" : NULL;
    write_text_to(call, path, text);
}

// Windows hides the ending that Notepad adds, so a student cannot see that there are two files.
static void warn_of_notepad_copy(Call *call, const char *answer) {
    if (file_exists(call->files, string_printf(&call->job, "%s.txt", answer)))
        report_warning(&call->job, NOWHERE,
                       "'%s' is judged, and not '%s.txt'\nsave your answer without the '.txt'",
                       answer, answer);
}

static void check_exercise(Call *call, const char *wanted) {
    Job *job = &call->job;
    Course course;
    const char *name = find_exercise(call, wanted, &course);
    warn_of_notepad_copy(call, course_answer(job, &course, name));
    Verdict verdict = judge_exercise(call, &course, name, true);
    bool is_right = verdict.grade == GRADE_RIGHT;
    Text text = {0};
    Output output = output_to_text(job, &text);
    if (call->request->json) {
        Json json = json_to(&output, JSON_SPACED);
        write_json_verdict(&json, name, &verdict);
    } else {
        output_printf(&output, "%.1000s: %s. %.2000s", string_visible(job, slice_of(name)),
                      is_right ? "done" : "not yet", verdict.nudge);
    }
    output_string(&output, "\n");
    if (verdict.place.excerpt && !call->request->json)
        output_string(&output, verdict.place.excerpt);
    output_flush(&output);
    write_verdict(call, &verdict, (Slice){text.items, text.count});
    call->status = is_right ? STATUS_OK : STATUS_DIFFERENT;
}

// Level n shows the first n written hints. The level after the last adds the verdict on the answer
// as it stands, with the model's values unless they are secret. `level_text` is NULL for level 1.
static void show_hints(Call *call, const char *wanted, const char *level_text) {
    Job *job = &call->job;
    Course course;
    const char *name = find_exercise(call, wanted, &course);
    const char *shown = string_visible(job, slice_of(name));
    Strings hints = course_hints(job, call->files, &course, name);
    if (hints.count == 0)
        PUSH(job, hints, "  This exercise has no hint.\n");
    size_t level = 1;
    if (level_text)
        level = (size_t)value_whole_number(job, "the level of a hint", level_text, 1,
                                           (double)hints.count + 1);
    Text text = {0};
    text_printf(job, &text, "%s\n", shown);
    for (size_t i = 0; i < MIN(level, hints.count); i++)
        text_printf(job, &text, "%s%s", i ? "\n" : "", hints.items[i]);
    if (level > hints.count)
        text_printf(job, &text, "\n  %s\n", judge_exercise(call, &course, name, false).last_hint);
    else
        text_printf(job, &text, "\nFor %s: koch learn hint %s%s %zu\n",
                    level < hints.count ? "another hint" : "the verdict in full",
                    string_visible(job, slice_of(course.folder)), shown, level + 1);
    write_text_to(call, call->request->output, (Slice){text.items, text.count});
}

static void draw_target(Call *call, const char *wanted) {
    Course course;
    const char *name = find_exercise(call, wanted, &course);
    draw_source(call, course_solution(&call->job, &course, name));
}

static void install(Call *call, const char *folder) {
    if (!folder)
        job_fail(&call->job, STATUS_USAGE, NOWHERE,
                 "'koch learn init' needs a folder to put the course in\nfor example: koch learn "
                 "init course");
    call_flush(call);
    size_t kept = course_install(&call->job, call->files, folder);
    if (call->request->quiet)
        return;
    if (kept)
        call_say(call, SEVERITY_NEWS,
                 "koch: %zu files were already there, and have not been changed", kept);
    call_say(call, SEVERITY_NEWS, "The course is in '%s'. Go there and run 'koch learn'.",
             string_visible(&call->job, slice_of(folder)));
}

typedef enum {
    LEARN_JUDGE, // No word names this one: the operand is a folder or an exercise.
    LEARN_INIT,
    LEARN_HINT,
    LEARN_TARGET,
    LEARN_PACK,
    LEARN_HANDOUT,
} LearnAction;

// Returns the operand at this index, or `otherwise` if there are not so many.
static const char *operand_or(const Call *call, size_t index, const char *otherwise) {
    const Strings *operands = &call->request->operands;
    return index < operands->count ? operands->items[index] : otherwise;
}

static LearnAction choose_action(Call *call) {
    const char *word = operand_or(call, 0, "");
    if (strcmp(word, "init") == 0)
        return LEARN_INIT;
    if (strcmp(word, "hint") == 0)
        return LEARN_HINT;
    if (strcmp(word, "target") == 0)
        return LEARN_TARGET;
    // A course may be in a folder that is called "pack" or "handout".
    if (call->request->operands.count == 1 && is_folder(call, word))
        return LEARN_JUDGE;
    if (strcmp(word, "pack") == 0)
        return LEARN_PACK;
    if (strcmp(word, "handout") == 0)
        return LEARN_HANDOUT;
    return LEARN_JUDGE;
}

static void check_arguments(Call *call, LearnAction action) {
    size_t most_operands = 2;
    if (action == LEARN_JUDGE)
        most_operands = 1;
    else if (action == LEARN_HINT)
        most_operands = 3;
    if (call->request->operands.count > most_operands)
        job_fail(
            &call->job, STATUS_USAGE, NOWHERE,
            "'koch learn' takes a folder or an exercise, 'init DIR', 'hint [EXERCISE [LEVEL]]', "
            "'target [EXERCISE]', 'pack DIR' or 'handout DIR'");
    if (action == LEARN_INIT)
        warn_no_effect(call, OPTION_OUTPUT, "the folder follows 'init'");
    if (action != LEARN_JUDGE)
        warn_no_effect(call, OPTION_JSON, "it is for checking exercises");
    bool draws_verdict = action == LEARN_JUDGE && verdict_picture_format(call->request) &&
                         !is_folder(call, operand_or(call, 0, ""));
    if (action != LEARN_TARGET && !draws_verdict)
        warn_of_unused_options(call);
}

static void judge_folder_or_exercise(Call *call, const char *name) {
    if (is_folder(call, name))
        show_progress(call, name);
    else
        check_exercise(call, name);
}

void command_learn(Call *call, void *context) {
    (void)context;
    LearnAction action = choose_action(call);
    check_arguments(call, action);
    // The time limit applies to each answer, and not to the whole command.
    if (action != LEARN_TARGET)
        call->job.limits.seconds = 0;
    switch (action) {
    case LEARN_JUDGE:
        judge_folder_or_exercise(call, operand_or(call, 0, ""));
        break;
    case LEARN_INIT:
        install(call, operand_or(call, 1, NULL));
        break;
    case LEARN_HINT:
        show_hints(call, operand_or(call, 1, ""), operand_or(call, 2, NULL));
        break;
    case LEARN_TARGET:
        draw_target(call, operand_or(call, 1, ""));
        break;
    case LEARN_PACK:
        learn_pack(call, operand_or(call, 1, ""));
        break;
    case LEARN_HANDOUT:
        learn_handout(call, operand_or(call, 1, ""));
        break;
    }
}
