// Reads --stages and --vary into the programs of a series.
#include "base/text.h"
#include "cli/call.h"

#include <stdlib.h>

static void check_count(Job *job, double count) {
    if (count > MOST_FRAMES)
        job_fail(job, STATUS_LIMIT, NOWHERE, "that is %s pictures, and the limit is %s",
                 number_grouped(count).text, number_grouped(MOST_FRAMES).text);
}

// "A..B" goes in steps of 1, and "A..B:COUNT" takes that many, both ends included.
static void add_range(Job *job, const char *option, char *text, Strings *values) {
    char *second = strstr(text, ".."), *count_text = strchr(second, ':');
    *second = '\0';
    if (count_text)
        *count_text++ = '\0';
    double from = value_number(job, option, text, -1e15, 1e15, false),
           to = value_number(job, option, second + 2, -1e15, 1e15, false);
    if (!count_text && (from != floor(from) || to != floor(to)))
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "%s needs to know how many values to take from that range\nadd a count, as in "
                 "%g..%g:10",
                 option, from, to);
    double count = count_text ? value_number(job, "the count of a range", count_text, 2, 1e9, true)
                              : fabs(to - from) + 1;
    check_count(job, count);
    for (size_t i = 0; i < (size_t)count; i++)
        PUSH(job, *values,
             string_printf(
                 job, "%s",
                 number_text(from + (to - from) * (double)i / MAX(1, count - 1), 15).text));
}

// Commas inside parentheses belong to an expression.
static Strings read_values(Job *job, const char *option, const char *list) {
    Strings values = {0};
    for (const char *start = list, *end = list; end == list || end[-1]; start = ++end) {
        for (int depth = 0; *end && (*end != ',' || depth); end++)
            depth += (*end == '(') - (*end == ')');
        char *text = string_printf(job, "%.*s", (int)(end - start), start);
        if (!*text || strpbrk(text, ";#\n"))
            job_fail(job, STATUS_USAGE, NOWHERE,
                     "%s takes values between commas, or a range such as 0..5, not '%s'", option,
                     list);
        if (strstr(text, ".."))
            add_range(job, option, text, &values);
        else
            PUSH(job, values, text);
        check_count(job, (double)values.count);
    }
    return values;
}

// One number n means 0..n, and so does the script's own order if --stages is not given.
static void read_stages(Call *call, const Program *program, const char *list, Series *series) {
    Job *job = &call->job;
    if (!list && !program_has_lines(program) && program->kind != KIND_ESCAPE &&
        !program->overrides.has_order)
        list = "8";
    if (!list)
        list = string_printf(job, "%u", program_with_order(job, program)->order);
    if (strpbrk(list, "-:") && !strstr(list, ".."))
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "--stages takes orders between commas, or a range such as 0..5, not '%s'", list);
    Strings orders = read_values(
        job, "--stages",
        strchr(list, ',') || strstr(list, "..") ? list : string_printf(job, "0..%s", list));
    series->of_orders = true;
    EACH (text, orders) {
        uint32_t order = value_order(job, "--stages", *text);
        PUSH(job, series->variants,
             (Variant){program_at_order(job, program, order),
                       string_printf(job, "order %u", order)});
    }
}

// Every value gets the first one's default order, so that nothing else changes between them.
static void read_vary(Call *call, const Script *script, const char *extra, Series *series) {
    Job *job = &call->job;
    const char *vary = call->options->vary, *equals = strchr(vary, '=');
    if (!equals || strcspn(vary, ";#\n") < (size_t)(equals - vary))
        job_fail(job, STATUS_USAGE, NOWHERE, "--vary takes NAME=A,B,C or NAME=A..B:COUNT, not '%s'",
                 vary);
    int name_length = (int)(equals - vary);
    Strings values = read_values(job, "--vary", equals + 1);
    EACH (value, values) {
        const Program *program = input_compile(
            call, script,
            string_printf(job, "%s\nlet %.*s = %s", extra ? extra : "", name_length, vary, *value));
        if (series->variants.count == 0)
            program = program_with_order(job, program);
        else if (!program->settings.given[KEYWORD_ORDER] && program_has_lines(program))
            program = program_at_order(job, program, series->variants.items->program->order);
        char *end;
        double number = strtod(*value, &end);
        bool shorten = !*end && number != floor(number);
        PUSH(job, series->variants,
             (Variant){program, string_printf(job, "%.*s = %s", name_length, vary,
                                              shorten ? number_text(number, 5).text : *value)});
    }
}

void read_variants(Call *call, const Script *script, const char *extra, Series *series) {
    if (call->options->vary)
        read_vary(call, script, extra, series);
    else
        read_stages(call, input_compile(call, script, extra), call->options->stages, series);
    const Program *highest = series->variants.items->program;
    EACH (variant, series->variants)
        highest = variant->program->order > highest->order ? variant->program : highest;
    call_settle(call, highest);
}
