// Warns of rules that can never apply, of modules whose arguments suit no rule, and of weights that
// have nothing to compete with.
#include "base/number.h"
#include "base/text.h"
#include "lint/mistakes.h"
#include "syntax/fix_hints.h"

#include <ctype.h>

static const char *with_arguments(const Symbol *symbol) {
    return symbol->arity ? " with these arguments" : "";
}

// Returns whether it warned.
static bool warn_if_context_unseen(Job *job, const Program *program, const Word *context,
                                   Span place) {
    for (size_t i = 0; i < context->count; i++) {
        const Symbol *symbol = &program->symbols[context->symbols[i]];
        if (symbol->ignored || !symbol->produced) {
            report_warning(job, place,
                           "this rule can never apply: its context has '%.*s', which %s",
                           QUOTE(symbol->name),
                           symbol->ignored ? "contexts ignore" : "never appears in the word");
            return true;
        }
    }
    return false;
}

// Checks the modules of the predecessor after its first. Returns whether it warned.
static bool warn_if_rest_absent(Job *job, const Program *program, const Rule *rule) {
    for (size_t i = 0; i < rule->rest.count; i++) {
        const Symbol *symbol = &program->symbols[rule->rest.symbols[i]];
        if (!symbol->produced) {
            report_warning(job, rule->span,
                           "this rule can never apply: it replaces several modules, and '%.*s'%s "
                           "never appears in the word",
                           QUOTE(symbol->name), with_arguments(symbol));
            return true;
        }
    }
    return false;
}

static bool mentions_a_name(const Expr *expr) {
    for (const Expr *argument = expr->arguments.first; argument; argument = argument->next)
        if (mentions_a_name(argument))
            return true;
    return expr->kind == EXPR_NAME;
}

// A condition that mentions a let does not count, because it may be a switch for -D to turn on.
static bool is_always_false(const RuleEntry *entry) {
    const Expr *written = entry->statement->head.condition;
    const Formula *compiled = &entry->rule.condition;
    return written && formula_is_constant(compiled) && compiled->constant == 0 &&
           !mentions_a_name(written);
}

// A rule written with '=', such as "N = 3", may be meant as a setting.
static const char *absent_symbol_hint(Job *job, const Program *program, const RuleEntry *entry) {
    const Statement *statement = entry->statement;
    const char *own = keyword_for_foreign_word(program->symbols[entry->predecessor].name);
    Slice value = span_text(statement->word.span);
    if (own && statement->by_equals && value.length && isdigit((uint8_t)*value.bytes))
        return string_printf(job, "write '%s %.*s'", own, QUOTE(value));
    return string_printf(job,
                         "put it in the %s or on the right of a rule, and check its case and its "
                         "number of arguments",
                         program->kind == KIND_LSYSTEM ? "axiom" : "initiator");
}

// Gives at most one reason why the rule can never apply.
static void warn_if_unreachable(Job *job, const Program *program, const RuleEntry *entry) {
    const Symbol *symbol = &program->symbols[entry->predecessor];
    const Rule *rule = &entry->rule;
    if (!symbol->produced) {
        report_warning(
            job, rule->span, "this rule can never apply: '%.*s'%s never appears in the word\n%s",
            QUOTE(symbol->name), with_arguments(symbol), absent_symbol_hint(job, program, entry));
        return;
    }
    if (symbol->action == ACTION_CUT) {
        report_warning(
            job, rule->span,
            "this rule can never apply: '%%' cuts its branch and is removed before the next stage");
        return;
    }
    if (is_always_false(entry)) {
        report_warning(job, rule->span, "this rule can never apply: its condition is always false");
        return;
    }
    if (warn_if_rest_absent(job, program, rule))
        return;
    if (warn_if_context_unseen(job, program, &rule->left, rule->span))
        return;
    warn_if_context_unseen(job, program, &rule->right, rule->span);
}

void warn_of_unreachable_rules(Job *job, const Program *program) {
    EACH (entry, program->checked->entries)
        if (entry->statement->rank == 0)
            warn_if_unreachable(job, program, entry);
}

static bool is_used_without_arguments(const Program *program, Slice text) {
    const NameTable *names = program->checked->names;
    SymbolId id = names_find(names, text).newest;
    while (id != NO_SYMBOL && program->symbols[id].arity > 0)
        id = names->siblings.items[id];
    return id != NO_SYMBOL;
}

static void warn_if_bend_never_applied(Job *job, const Program *program, const Symbol *symbol) {
    if (action_has(symbol->action, TRAIT_BEND) && !is_used_without_arguments(program, symbol->name))
        report_warning(job, symbol->first_use,
                       "this only sets the strength of '%.*s', and nothing applies it\n"
                       "to turn after every line, add 'show F -> F %.*s'",
                       QUOTE(symbol->name), QUOTE(symbol->name));
}

static bool word_holds(const Word *word, SymbolId id) {
    for (size_t i = 0; i < word->count; i++)
        if (word->symbols[i] == id)
            return true;
    return false;
}

// Returns whether rules are ever tried on the symbol. One that only show rules make goes straight
// to the turtle.
static bool meets_rules(const Program *program, SymbolId id) {
    EACH (entry, program->checked->entries)
        if (entry->statement->keyword != KEYWORD_SHOW && word_holds(&entry->rule.successor, id))
            return true;
    return word_holds(&program->axiom, id);
}

static bool is_replaced(const Symbol *symbol) {
    return symbol->rules.count || symbol->shows.count || symbol->decompositions.count ||
           symbol->segment_class != NO_SYMBOL;
}

// Returns the most arguments, fewer than the symbol's own, that a rule for its name takes. If there
// is no such rule, it returns the most that the turtle reads.
static size_t arguments_wanted(const Program *program, const Symbol *symbol) {
    const NameTable *names = program->checked->names;
    size_t wanted = action_facts[symbol->action].most;
    SymbolId id = names_find(names, symbol->name).newest;
    for (; id != NO_SYMBOL; id = names->siblings.items[id]) {
        const Symbol *sibling = &program->symbols[id];
        if (is_replaced(sibling) && sibling->arity < symbol->arity)
            wanted = MAX(wanted, sibling->arity);
    }
    return wanted;
}

// Suggests giving a bare symbol as many arguments as a rule for its name takes.
static const char *missing_arguments_hint(Job *job, const Program *program, const Symbol *symbol) {
    const NameTable *names = program->checked->names;
    size_t count = 1;
    for (SymbolId id = names_find(names, symbol->name).newest; id != NO_SYMBOL;
         id = names->siblings.items[id])
        if (is_replaced(&program->symbols[id]))
            count = program->symbols[id].arity;
    Text hint = {0};
    text_printf(job, &hint, "write '%.*s(1", QUOTE(symbol->name));
    for (size_t i = 1; i < count; i++)
        text_add(job, &hint, slice_of(", 1"));
    text_add(job, &hint, slice_of(")', or other numbers, since a rule must match the arguments"));
    return hint.items;
}

static void warn_if_arguments_unmatched(Job *job, const Program *program, SymbolId id) {
    const Symbol *symbol = &program->symbols[id];
    // A generator replaces a segment whatever its arguments, and reads no more than the turtle
    // does.
    bool is_segment = program->kind == KIND_CONSTRUCTION && symbol->segment_class != NO_SYMBOL;
    bool has_surplus = is_segment && symbol->shows.count == 0 && symbol->action != ACTION_NONE &&
                       symbol->arity > action_facts[symbol->action].most;
    if (!symbol->produced || (is_replaced(symbol) && !has_surplus))
        return;
    Name name = names_find(program->checked->names, symbol->name);
    bool misses_rules = !has_surplus && name.rewritten && meets_rules(program, id);
    // A symbol with an action is let off, because its show rule may well hand it on to the turtle
    // with an argument, as `show F -> F(2)` does.
    bool misses_shows = name.shown && symbol->action == ACTION_NONE;
    const char *plural = symbol->arity == 1 ? "" : "s";
    uint8_t most_read = action_facts[symbol->action].most;
    bool has_unread = symbol->action != ACTION_NONE && symbol->arity > most_read;
    if (!misses_rules && !misses_shows && !has_unread)
        return;
    const char *problem = most_read ? "the turtle reads only one" : "the turtle reads none";
    const char *hint = "write decimals with a point";
    if (misses_rules || misses_shows) {
        problem = "none of its rules takes that many";
        hint = "a rule only matches modules with as many arguments as it names";
    }
    Span place = symbol->first_use;
    size_t wanted = arguments_wanted(program, symbol);
    if (misses_rules && symbol->arity == 0)
        hint = missing_arguments_hint(job, program, symbol);
    Mending mending = mend_decimal_commas(job, place, symbol->arity - MIN(wanted, symbol->arity));
    if (mending.text) {
        place = mending.place;
        hint = string_printf(job, "write '%s': decimals take a point", mending.text);
    }
    report_warning(job, place, "'%.*s' has %d argument%s here, and %s\n%s", QUOTE(symbol->name),
                   symbol->arity, plural, problem, hint);
}

void warn_of_unmatched_arguments(Job *job, const Program *program) {
    for (size_t id = 0; id < program->symbol_count; id++) {
        warn_if_bend_never_applied(job, program, &program->symbols[id]);
        warn_if_arguments_unmatched(job, program, (SymbolId)id);
    }
}

static bool in_same_group(const RuleEntry *a, const RuleEntry *b) {
    return a->predecessor == b->predecessor && a->rule.group == b->rule.group &&
           a->statement->keyword == b->statement->keyword;
}

// The entries are sorted, so only a rule's two neighbours need be looked at. Either may be NULL.
static bool has_lone_weight(const RuleEntry *entry, const RuleEntry *before,
                            const RuleEntry *after) {
    const Rule *rule = &entry->rule;
    bool is_certain = formula_is_constant(&rule->weight) && rule->weight.constant == 1;
    if (!rule->weighted || is_certain)
        return false;
    if (before && in_same_group(before, entry))
        return false;
    return !(after && in_same_group(after, entry) && after->rule.weighted);
}

// A lone weight between 0 and 1 was probably meant as the chance that the rule applies at all.
static const char *lone_weight_hint(Job *job, const RuleEntry *entry, const RuleEntry *after) {
    double weight = entry->rule.weight.constant;
    bool is_probability = weight > 0 && weight < 1;
    bool is_plain_rule = entry->statement->keyword == KEYWORD_RULE && !entry->rule.has_context;
    bool has_later_rule = after && after->predecessor == entry->predecessor;
    if (!is_probability || !is_plain_rule || has_later_rule)
        return "";
    Slice symbol = span_text(entry->statement->head.predecessor.span);
    return string_printf(job, "\nadd '%.*s -> %.*s : %s' for the other times", QUOTE(symbol),
                         QUOTE(symbol), number_text(1 - weight, 6).text);
}

void warn_of_lone_weights(Job *job, const Program *program) {
    size_t count = program->checked->entries.count;
    for (size_t i = 0; i < count; i++) {
        const RuleEntry *entry = &program->checked->entries.items[i];
        const RuleEntry *before = i > 0 ? entry - 1 : NULL;
        const RuleEntry *after = i + 1 < count ? entry + 1 : NULL;
        if (author_of(entry->statement) != AUTHOR_OTHER && has_lone_weight(entry, before, after))
            report_warning(
                job, entry->statement->weight->span,
                "this rule always applies, since no other weighted rule competes with it%s",
                lone_weight_hint(job, entry, after));
    }
}
