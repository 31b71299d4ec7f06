// Prints a word, or spells out its modules for another program. In printing, threads format their
// batches at the same time, and write them out in turn.
#include "rewrite/rewriting.h"

#include "base/text.h"

// Significant digits of an argument. A model that keeps another notation's spellings is printed
// with only the digits of a float.
enum { ARGUMENT_DIGITS = 12, FLOAT_DIGITS = 7 };

typedef struct {
    Job *job;
    const Symbol *symbols;
    Output *output;
    const char **names; // For each symbol. One with an empty name is not printed.
    char *letters;      // For each symbol, if all are one byte with no arguments; otherwise NULL.
    int digits;
    Text texts[MOST_THREADS]; // Each thread's formatted batch.

    // These two are used only inside the pipeline's section 1.
    bool started;    // Whether a batch has been written.
    bool after_name; // Whether the last module written needs a space after it.
} WordPrinter;

// A translated model is shown as its own notation has it.
static const char *printed_name(Job *job, const Symbol *symbol) {
    return symbol->spelling ? symbol->spelling->foreign : string_visible(job, symbol->name);
}

static double printed_argument(const Symbol *symbol, double argument) {
    return symbol->spelling && symbol->spelling->negated ? -argument : argument;
}

static void format_letters(const char *restrict letters, const SymbolId *restrict symbols,
                           size_t count, char *restrict to) {
    for (size_t i = 0; i < count; i++)
        to[i] = letters[symbols[i]];
}

// Writes a module's arguments, if it has any, in parentheses. Returns the end of the text.
static char *put_arguments(char *at, const Symbol *symbol, const double *arguments, int digits) {
    if (symbol->arity == 0)
        return at;
    for (size_t i = 0; i < symbol->arity; i++) {
        *at++ = i ? ',' : '(';
        at = number_put(at, printed_argument(symbol, arguments[i]), digits);
    }
    *at++ = ')';
    return at;
}

static void format_modules(const WordPrinter *printer, Modules batch, Text *text) {
    bool after_name = false;
    for (size_t i = 0; i < batch.count; i++) {
        const Symbol *symbol = &printer->symbols[batch.symbols[i]];
        const char *name = printer->names[batch.symbols[i]];
        // Making a name visible can turn each of its bytes into three.
        size_t most_bytes = 3 * symbol->name.length + 4 + (size_t)symbol->arity * NUMBER_SIZE;
        RESERVE(printer->job, *text, text->count + most_bytes);
        if (*name) {
            char *at = text->items + text->count;
            if (i > 0 && (after_name || symbol->spaced))
                *at++ = ' ';
            while (*name)
                *at++ = *name++;
            at = put_arguments(at, symbol, batch.arguments, printer->digits);
            text->count = (size_t)(at - text->items);
            after_name = symbol->spaced;
        }
        if (symbol->arity)
            batch.arguments += symbol->arity;
    }
}

static void print_batch(void *context, Task *task, Modules batch) {
    WordPrinter *printer = context;
    if (batch.count == 0)
        return;
    Text text = printer->texts[task->worker];
    text.count = printer->letters ? batch.count : 0;
    RESERVE(printer->job, text, batch.count);
    if (printer->letters)
        format_letters(printer->letters, batch.symbols, batch.count, text.items);
    else
        format_modules(printer, batch, &text);
    printer->texts[task->worker] = text;
    section_enter(task, 1);
    if (printer->started && (printer->after_name || printer->symbols[batch.symbols[0]].spaced))
        output_string(printer->output, " ");
    output_bytes(printer->output, text.items, text.count);
    printer->started = true;
    printer->after_name = printer->symbols[batch.symbols[batch.count - 1]].spaced;
    section_leave(task, 1);
}

Count rewriting_print(const Rewriting *rewriting, Output *output) {
    Job *job = rewriting->job;
    const Program *program = rewriting->program;
    MemoryMark mark = memory_mark(job);
    WordPrinter printer = {.job = job,
                           .symbols = program->symbols,
                           .output = output,
                           .digits = program->axiom.span.source->spellings ? FLOAT_DIGITS
                                                                           : ARGUMENT_DIGITS,
                           .letters = NEW(job, char, program->symbol_count),
                           .names = NEW(job, const char *, program->symbol_count)};
    for (size_t i = 0; i < program->symbol_count; i++) {
        const Symbol *symbol = &program->symbols[i];
        printer.names[i] = printed_name(job, symbol);
        if (symbol->produced && (strlen(printer.names[i]) != 1 || symbol->arity))
            printer.letters = NULL;
        else if (printer.letters)
            printer.letters[i] = printer.names[i][0];
    }
    Count length = rewriting_run(rewriting, "expanding", MOST_THREADS, print_batch, &printer);
    output_string(output, "\n");
    memory_release(job, mark);
    return length;
}

typedef struct {
    const Symbol *symbols;
    const char **names;
    ModuleHandler handler;
    void *context;
} ModuleLister;

static void list_batch(void *context, Task *task, Modules batch) {
    (void)task;
    const ModuleLister *lister = context;
    double arguments[MOST_ARGUMENTS];
    for (size_t i = 0; i < batch.count; i++) {
        const Symbol *symbol = &lister->symbols[batch.symbols[i]];
        const char *name = lister->names[batch.symbols[i]];
        for (size_t k = 0; k < symbol->arity; k++)
            arguments[k] = printed_argument(symbol, *batch.arguments++);
        if (*name)
            lister->handler(lister->context, name, arguments, symbol->arity);
    }
}

Count rewriting_each_module(const Rewriting *rewriting, ModuleHandler handler, void *context) {
    Job *job = rewriting->job;
    const Program *program = rewriting->program;
    MemoryMark mark = memory_mark(job);
    ModuleLister lister = {program->symbols, NEW(job, const char *, program->symbol_count), handler,
                           context};
    for (size_t i = 0; i < program->symbol_count; i++)
        lister.names[i] = printed_name(job, &program->symbols[i]);
    Count length = rewriting_run(rewriting, "expanding", 1, list_batch, &lister);
    memory_release(job, mark);
    return length;
}
