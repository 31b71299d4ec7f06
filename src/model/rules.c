// Compiles rules of every kind and generators, and files them under their symbols in the order
// in which they are tried.
#include "base/text.h"
#include "model/checker.h"
#include "syntax/logo.h"

#include <ctype.h>
#include <stdlib.h>

// Finding a line's number takes a pass over the source, and no more warnings than this are shown.
enum { MOST_HIDDEN_NAMED = 20 };

static Formula compile_formula(Checker *checker, Scope *scope, const Expr *expr) {
    scope_forget_locals(scope);
    Operand value = expr ? compile_real(&checker->compiler, scope, expr) : constant(1);
    if (value.kind != OPERAND_CONSTANT)
        emit_outcome(&checker->compiler.emitter, value, 0, expr->span);
    return (Formula){value.number,
                     finish_code(checker, FIRST_ARGUMENT_REGISTER + scope->input_count)};
}

static void explain_long_predecessor(Checker *checker, const Statement *statement) {
    const Phrase *phrase = &statement->head.predecessor;
    Slice text = span_text(phrase->first->span);
    Suggestion near = keyword_suggest(text);
    Keyword keyword;
    if (keyword_find(text, &keyword))
        report_error(checker->job, phrase->span, "'%.*s' takes no arrow\nfor example: %s",
                     QUOTE(text), keyword_facts[keyword].example);
    else if (phrase->first->next && slice_is(span_text(phrase->first->next->span), "if"))
        report_error(checker->job, phrase->first->next->span,
                     "a condition starts with a colon\nwrite ':'");
    else if (is_logo_word(text))
        report_error(checker->job, phrase->span,
                     "'%.*s' is several symbols, and not a name\nadd 'use logo' to make it a word",
                     QUOTE(text));
    else if (near.best.length)
        report_error(checker->job, phrase->span, "unknown statement '%.*s'%s", QUOTE(text),
                     near.hint);
    else
        report_error(checker->job, phrase->span,
                     "'%.*s' is several symbols, and not a name\n"
                     "declare a long name with 'symbol %.*s', or give a constant with 'let'; for "
                     "several modules in a row, part them with spaces, as in F A -> B",
                     QUOTE(span_original(phrase->span)), QUOTE(text));
}

// Letters that touch are far more often a name that was never declared, or a misspelt keyword.
static bool may_be_long(Checker *checker, const Statement *statement) {
    if (statement->keyword == KEYWORD_GENERATOR || statement->by_equals)
        return false;
    for (const Run *run = statement->head.predecessor.first; run; run = run->next) {
        bool after_letter = false;
        for (Span rest = run->span, place; rest.start < rest.end;) {
            take_name(checker, &rest, &place);
            uint8_t first = (uint8_t)*span_text(place).bytes;
            if (after_letter && (isalnum(first) || first == '_' || first > INT8_MAX))
                return false;
            after_letter = isalpha(first) || first > INT8_MAX;
        }
    }
    return true;
}

static bool may_be_replaced(Checker *checker, const Statement *statement, const Symbol *symbol) {
    Action action = symbol->action;
    Span place = statement->head.predecessor.span;
    bool is_segment = action == ACTION_NONE || action == ACTION_DRAW || action == ACTION_MOVE;
    if (statement->keyword != KEYWORD_GENERATOR)
        return true;
    if (symbol->arity)
        report_error(checker->job, place,
                     "a class of segment takes no arguments\nits length is called 'length'");
    else if (!is_segment)
        report_error(checker->job, place,
                     "'%.*s' is never replaced, so it cannot have a generator\n"
                     "name the class with another letter",
                     QUOTE(symbol->name));
    return is_segment && !symbol->arity;
}

static SymbolId compile_predecessor(Checker *checker, const Statement *statement, Word *rest) {
    if (!statement->head.predecessor.first)
        return symbol_for(checker, name_of(checker, slice_of("F")), 0, statement->span);
    Word word = compile_pattern(checker, &statement->head.predecessor);
    if (word.count != 1 && !may_be_long(checker, statement)) {
        explain_long_predecessor(checker, statement);
        return NO_SYMBOL;
    }
    *rest = (Word){.symbols = word.symbols + 1, .count = word.count - 1, .span = word.span};
    const Symbol *symbol = &checker->symbols.items[word.symbols[0]];
    Name *name = name_of(checker, symbol->name);
    name->shown |= statement->keyword == KEYWORD_SHOW;
    name->rewritten |= statement->keyword != KEYWORD_SHOW;
    return may_be_replaced(checker, statement, symbol) ? word.symbols[0] : NO_SYMBOL;
}

static void mark_in_context(Checker *checker, const Word *context) {
    for (size_t i = 0; i < context->count; i++)
        name_of(checker, checker->symbols.items[context->symbols[i]].name)->in_context = true;
}

static void compile_contexts(Checker *checker, const Statement *statement, Rule *rule) {
    Program *program = checker->program;
    rule->left = compile_pattern(checker, &statement->head.left);
    rule->right = compile_pattern(checker, &statement->head.right);
    mark_in_context(checker, &rule->rest);
    mark_in_context(checker, &rule->left);
    mark_in_context(checker, &rule->right);
    rule->has_context = rule->rest.count || rule->left.count || rule->right.count;
    program->has_context |= rule->has_context;
    program->has_long_rules |= rule->rest.count && statement->keyword == KEYWORD_RULE;
    program->shows_have_context |= rule->has_context && statement->keyword == KEYWORD_SHOW;
    if (rule->has_context && program->kind == KIND_CONSTRUCTION)
        report_error(checker->job, statement->span,
                     "in a Koch construction, a show rule takes one module and no context");
    for (size_t i = 0; i < rule->right.count && program->settings.looks_along_word; i++)
        if (checker->symbols.items[rule->right.symbols[i]].action == ACTION_PUSH)
            report_error(checker->job, rule->right.span,
                         "with 'lookahead word', a right context does not see brackets");
    for (size_t i = 0; i < rule->left.count; i++)
        if (checker->symbols.items[rule->left.symbols[i]].action == ACTION_PUSH)
            report_error(checker->job, rule->left.span,
                         "a left context cannot hold brackets\n"
                         "it is read towards the root, and branches are skipped");
}

typedef ARRAY(uint32_t) Counts;

// Each use of chance is numbered: the successor's from 0, the others by the rule's place among
// its symbol's, so that two conditions draw apart and editing another rule changes nothing.
static void compile_rule(Checker *checker, const Statement *statement, Counts *rules_seen) {
    checker->parameters.count = 0;
    RuleEntry entry = {.statement = statement, .position = checker->entries.count};
    entry.predecessor = compile_predecessor(checker, statement, &entry.rule.rest);
    if (entry.predecessor == NO_SYMBOL)
        return;
    Rule *rule = &entry.rule;
    compile_contexts(checker, statement, rule);
    if (statement->keyword == KEYWORD_GENERATOR)
        PUSH(checker->job, checker->parameters,
             slice_of(let_find(&checker->compiler, slice_of("length")) ? "" : "length"));
    Scope scope = {.inputs = checker->parameters.items,
                   .input_count = checker->parameters.count,
                   .in_rule = true};
    while (rules_seen->count <= entry.predecessor)
        PUSH(checker->job, *rules_seen, 0);
    uint32_t place = rules_seen->items[entry.predecessor]++;
    scope.local_draws = (1U << 31) + (place << 18);
    scope_take_locals(&checker->compiler, &scope, statement->locals);
    rule->successor =
        compile_word(checker, &scope, &statement->word,
                     statement->keyword == KEYWORD_RULE || statement->keyword == KEYWORD_DECOMPOSE);
    scope.draws = (1U << 30) + (place << 10);
    rule->condition = compile_formula(checker, &scope, statement->head.condition);
    rule->weight = compile_formula(checker, &scope, statement->weight);
    rule->weighted = statement->weight != NULL;
    rule->group = 2 * statement->rank + !rule->has_context;
    rule->span = statement->span;
    checker->program->has_chance |= rule->weighted && !checker->winners[KEYWORD_CHOOSE];
    if (statement->weight && !rule->weight.code.result_count && rule->weight.constant < 0)
        report_error(checker->job, statement->weight->span,
                     "a weight cannot be negative, and this is %g", rule->weight.constant);
    PUSH(checker->job, checker->entries, entry);
}

static size_t set_number(const RuleEntry *entry) {
    Keyword keyword = entry->statement->keyword;
    return 3 * (size_t)entry->predecessor + (keyword == KEYWORD_SHOW) +
           2 * (size_t)(keyword == KEYWORD_DECOMPOSE);
}

static RuleSet *set_of(Checker *checker, const RuleEntry *entry) {
    Symbol *symbol = &checker->symbols.items[entry->predecessor];
    RuleSet *const sets[] = {&symbol->rules, &symbol->shows, &symbol->decompositions};
    return sets[set_number(entry) % COUNT_OF(sets)];
}

static int compare_entries(const void *first, const void *second) {
    const RuleEntry *a = first, *b = second;
    if (set_number(a) != set_number(b))
        return set_number(a) < set_number(b) ? -1 : 1;
    if (a->rule.group != b->rule.group)
        return a->rule.group < b->rule.group ? -1 : 1;
    return a->position < b->position ? -1 : 1;
}

static Slice left_side_of(Checker *checker, const RuleEntry *entry) {
    const Rule *rule = &entry->rule;
    size_t heading[] = {set_number(entry), rule->group, rule->rest.count, rule->left.count};
    Text key = {0};
    text_add(checker->job, &key, (Slice){(const char *)heading, sizeof heading});
    text_add(checker->job, &key,
             (Slice){(const char *)rule->rest.symbols, rule->rest.count * sizeof(SymbolId)});
    text_add(checker->job, &key,
             (Slice){(const char *)rule->left.symbols, rule->left.count * sizeof(SymbolId)});
    text_add(checker->job, &key,
             (Slice){(const char *)rule->right.symbols, rule->right.count * sizeof(SymbolId)});
    return (Slice){key.items, key.count};
}

// A rule with no condition hides later ones with the same left side, unless both have weights.
static void check_hidden(Checker *checker, Table *unconditional, const RuleEntry *entry) {
    const Statement *statement = entry->statement;
    Slice left_side = left_side_of(checker, entry);
    size_t number;
    if (!table_find(unconditional, left_side, &number)) {
        if (!statement->head.condition)
            table_put(checker->job, unconditional, left_side,
                      (size_t)(entry - checker->entries.items));
        return;
    }
    const Statement *earlier = checker->entries.items[number].statement;
    if (!earlier->weight && !statement->weight && !statement->head.condition) {
        report_error(checker->job, statement->span,
                     "'%.*s' already has a %s\n"
                     "to choose between them at random, end each with a weight, as in ': 0.5'",
                     QUOTE(checker->symbols.items[entry->predecessor].name),
                     statement->keyword == KEYWORD_GENERATOR ? "generator" : "rule");
        report_note(checker->job, earlier->span, "the first one is here");
    } else if ((!earlier->weight || !statement->weight) && statement->rank == 0 &&
               !statement->span.source->spellings && checker->hidden_rules++ < MOST_HIDDEN_NAMED) {
        report_warning(checker->job, statement->span,
                       "this rule can never apply: the one on line %zu always matches first\n%s",
                       span_line(earlier->span),
                       statement->head.condition ? "put rules with conditions first"
                                                 : "give both a weight");
    }
}

static bool is_timeless(const Rule *rule) {
    return !rule->has_context && !rule->condition.code.uses_stage &&
           !rule->condition.code.uses_chance;
}

static bool is_ticket(const Rule *rule, const Rule *first) {
    return rule->weighted && rule->group == first->group && !rule->has_context &&
           !rule->condition.code.result_count && rule->condition.constant != 0 &&
           !rule->weight.code.result_count && rule->weight.constant > 0 &&
           isfinite(rule->weights_so_far);
}

static void note_dependencies(Program *program, const RuleEntry *entry) {
    const Code *codes[] = {&entry->rule.successor.code, &entry->rule.condition.code,
                           &entry->rule.weight.code};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        if (entry->statement->keyword == KEYWORD_SHOW)
            program->shows_vary |=
                codes[i]->uses_stage || codes[i]->uses_chance || entry->rule.weighted;
        if (entry->statement->keyword == KEYWORD_GENERATOR)
            program->uses_length |= codes[i]->uses_arguments;
    }
}

static void file_rules(Checker *checker) {
    Rule *rules = ARENA_NEW(&checker->arena, Rule, checker->entries.count);
    Table unconditional = {0};
    checker->program->rules = rules;
    checker->program->rule_count = checker->entries.count;
    EACH (entry, checker->entries) {
        RuleSet *set = set_of(checker, entry);
        check_hidden(checker, &unconditional, entry);
        note_dependencies(checker->program, entry);
        if (set->count++ == 0)
            *set = (RuleSet){rules, 1, true, true};
        *rules = entry->rule;
        rules->weights_so_far =
            (set->count > 1 ? rules[-1].weights_so_far : 0) + rules->weight.constant;
        set->is_lottery &= is_ticket(rules, set->rules) && !checker->winners[KEYWORD_CHOOSE];
        rules++;
        set->timeless &= is_timeless(&entry->rule);
        checker->program->most_rules = MAX(checker->program->most_rules, set->count);
    }
}

void compile_rules(Checker *checker) {
    Counts rules_seen = {0}; // by symbol
    EACH_STATEMENT(statement, checker) {
        if (keyword_is_rule(statement->keyword))
            compile_rule(checker, statement, &rules_seen);
    }
    memory_free(checker->job, rules_seen.items);
    if (checker->entries.count)
        qsort(checker->entries.items, checker->entries.count, sizeof(RuleEntry), compare_entries);
    file_rules(checker);
}
