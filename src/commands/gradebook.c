// Writes the marks of a class as text, CSV, JSON or HTML.
#include "commands/gradebook.h"

#include "formats/html.h"

#define GRADE_SIGN(id, name, sign) sign,
static const char *const grade_signs[GRADE_COUNT] = {GRADES(GRADE_SIGN)};

static size_t score_of(const Gradebook *book, const Student *student) {
    size_t score = 0;
    for (size_t i = 0; i < book->exercises.count; i++)
        if (student->submissions[i].verdict.grade == GRADE_RIGHT)
            score++;
    return score;
}

static const char *visible(Output *output, const char *text) {
    return string_visible(output->job, slice_of(text));
}

// A column is headed by the number in front of the exercise's name, or else by its position.
static long exercise_number(const Gradebook *book, size_t index) {
    int64_t number = integer_read(book->exercises.items[index], NULL);
    return number > 0 && number < 1000 ? (long)number : (long)index + 1;
}

static const char *reason_of(Job *job, const Submission *submission) {
    if (!submission->misnamed)
        return submission->verdict.explanation;
    return string_printf(job, "%s It is misnamed '%s'.", submission->verdict.explanation,
                         string_visible(job, slice_of(submission->misnamed)));
}

// The teacher should look at these, since the fault may not lie in what the student understood.
static bool needs_attention(const Submission *submission) {
    Grade grade = submission->verdict.grade;
    return submission->misnamed || grade == GRADE_BROKEN || grade == GRADE_ENDLESS;
}

static bool has_details(const Submission *submission) {
    return needs_attention(submission) || submission->verdict.grade == GRADE_WRONG;
}

static void write_text_table(Output *output, const Gradebook *book) {
    enum { WIDEST_NAME = 40 };
    size_t width = 0;
    EACH (student, book->students)
        width = MAX(width, utf8_width(slice_of(student->name)));
    width = MIN(width, WIDEST_NAME);
    output_printf(output, "%*s", (int)width, "");
    for (size_t i = 0; i < book->exercises.count; i++)
        output_printf(output, " %2ld", exercise_number(book, i));
    output_string(output, "  right\n");
    EACH (student, book->students) {
        size_t padding = width - MIN(width, utf8_width(slice_of(student->name)));
        output_string(output, visible(output, student->name));
        output_printf(output, "%*s", (int)padding, "");
        for (size_t i = 0; i < book->exercises.count; i++)
            output_printf(output, " %2s", grade_signs[student->submissions[i].verdict.grade]);
        output_printf(output, " %6zu\n", score_of(book, student));
    }
    for (Grade grade = 0; grade < GRADE_COUNT; grade++)
        output_printf(output, "%s%s %s", grade ? "   " : "\n", grade_signs[grade],
                      grade_names[grade]);
    output_string(output, "\n");
}

void gradebook_write_text(Output *output, void *context) {
    const Gradebook *book = context;
    write_text_table(output, book);
    EACH (student, book->students) {
        if (student->is_late) {
            output_string(output, visible(output, student->name));
            output_string(output, ": handed in late.\n");
        }
        for (size_t i = 0; i < book->exercises.count; i++) {
            const Submission *submission = &student->submissions[i];
            if (!needs_attention(submission))
                continue;
            const char *line = string_printf(
                output->job, "%s, %s: %s\n", visible(output, student->name),
                visible(output, book->exercises.items[i]), reason_of(output->job, submission));
            output_string(output, line);
        }
    }
}

static const char *csv_cell(Job *job, const Submission *submission) {
    const char *grade = grade_names[submission->verdict.grade];
    if (!has_details(submission))
        return grade;
    return string_for_csv(job, string_printf(job, "%s: %s", grade, reason_of(job, submission)));
}

// The byte order mark in front tells spreadsheets that the file is in UTF-8.
void gradebook_write_csv(Output *output, void *context) {
    const Gradebook *book = context;
    Job *job = output->job;
    output_string(output, "\xEF\xBB\xBFstudent,right");
    EACH (name, book->exercises)
        output_printf(output, ",%.2000s", string_for_csv(job, *name));
    EACH (student, book->students) {
        output_printf(output, "\r\n%.2000s,%zu", string_for_csv(job, student->name),
                      score_of(book, student));
        for (size_t i = 0; i < book->exercises.count; i++) {
            output_string(output, ",");
            output_string(output, csv_cell(job, &student->submissions[i]));
        }
    }
    output_string(output, "\r\n");
}

static void write_json_student(Json *json, const Gradebook *book, const Student *student) {
    json_open_object(json, NULL);
    json_string(json, "student", student->name);
    json_integer(json, "right", (int64_t)score_of(book, student));
    if (student->is_late)
        json_bool(json, "late", true);
    if (student->warnings.count > 0) {
        json_open_array(json, "warnings");
        EACH (warning, student->warnings)
            json_string(json, NULL, *warning);
        json_close_array(json);
    }
    json_open_array(json, "answers");
    for (size_t i = 0; i < book->exercises.count; i++) {
        const Submission *submission = &student->submissions[i];
        const Verdict *verdict = &submission->verdict;
        json_open_object(json, NULL);
        verdict_write_json(json, book->exercises.items[i], verdict, verdict->explanation);
        if (submission->misnamed)
            json_string(json, "misnamed", submission->misnamed);
        json_close_object(json);
    }
    json_close_array(json);
    json_close_object(json);
}

void gradebook_write_json(Output *output, void *context) {
    const Gradebook *book = context;
    Json json = json_to(output, JSON_SPACED);
    json_open_array(&json, NULL);
    EACH (student, book->students) {
        json_new_line(&json);
        write_json_student(&json, book, student);
    }
    json_new_line(&json);
    json_close_array(&json);
    output_string(output, "\n");
}

// A cell links to the submission's section further down the page, if it has one.
static void write_html_cell(Output *output, const Gradebook *book, size_t row, size_t column) {
    const Submission *submission = &book->students.items[row].submissions[column];
    Grade grade = submission->verdict.grade;
    const char *style = grade_names[grade == GRADE_ENDLESS ? GRADE_BROKEN : grade];
    output_printf(output, "<td class=\"%s\" title=\"%s\">", style, grade_names[grade]);
    if (has_details(submission))
        output_printf(output, "<a href=\"#a%zu-%zu\">%s</a></td>", row, column, grade_signs[grade]);
    else
        output_printf(output, "%s</td>", grade_signs[grade]);
}

static void write_html_table(Output *output, const Gradebook *book) {
    output_string(output, "<table>\n<tr><th>student</th>");
    for (size_t i = 0; i < book->exercises.count; i++)
        output_printf(output, "<th>%ld</th>", exercise_number(book, i));
    output_string(output, "<th>right</th></tr>\n");
    for (size_t row = 0; row < book->students.count; row++) {
        const Student *student = &book->students.items[row];
        output_string(output, "<tr>");
        html_element(output, "td", visible(output, student->name));
        for (size_t column = 0; column < book->exercises.count; column++)
            write_html_cell(output, book, row, column);
        output_printf(output, "<td>%zu</td></tr>\n", score_of(book, student));
    }
    output_string(output, "</table>\n<p>");
    for (Grade grade = 0; grade < GRADE_COUNT; grade++)
        output_printf(output, "%s<b>%s</b> %s", grade ? ", " : "", grade_signs[grade],
                      grade_names[grade]);
    output_string(output, "</p>\n");
}

static void write_html_note(Output *output, const Student *student, const char *note) {
    const char *text = string_printf(output->job, "%s: %s.", student->name, note);
    html_element(output, "p", visible(output, text));
}

static void write_html_notes(Output *output, const Gradebook *book) {
    EACH (warning, book->warnings)
        html_element(output, "p", visible(output, string_printf(output->job, "%s.", *warning)));
    EACH (student, book->students) {
        if (student->is_late)
            write_html_note(output, student, "handed in late");
        EACH (warning, student->warnings)
            write_html_note(output, student, *warning);
    }
}

static void write_html_details(Output *output, const Gradebook *book, size_t row) {
    const Student *student = &book->students.items[row];
    bool has_heading = false;
    for (size_t column = 0; column < book->exercises.count; column++) {
        const Submission *submission = &student->submissions[column];
        if (!has_details(submission))
            continue;
        if (!has_heading)
            html_element(output, "h2", visible(output, student->name));
        has_heading = true;
        output_printf(output, "<section id=\"a%zu-%zu\"><div>\n", row, column);
        html_element(output, "h3", visible(output, book->exercises.items[column]));
        html_element(output, "p", reason_of(output->job, submission));
        if (submission->verdict.script)
            html_element(output, "pre", submission->verdict.script);
        if (submission->verdict.place.excerpt)
            html_element(output, "pre", submission->verdict.place.excerpt);
        output_string(output, "</div>\n");
        if (submission->verdict.image)
            output_string(output, submission->verdict.image);
        output_string(output, "</section>\n");
    }
}

void gradebook_write_html(Output *output, void *context) {
    const Gradebook *book = context;
    html_begin(output, "Marks");
    write_html_table(output, book);
    write_html_notes(output, book);
    for (size_t row = 0; row < book->students.count; row++)
        write_html_details(output, book, row);
    html_end(output);
}
