// A text can parse and still not be the script that its author meant. A script that drew a figure
// must keep it, so the list is short: plain misreadings, and what the model would refuse anyway.
#include "import/paste_parts.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const Statement *axiom;
    bool has_angle, declares, other_kind;
    bool turns, draws;
} Facts;

static void note_word(Facts *facts, const Phrase *word) {
    for (const Run *run = word->first; run; run = run->next) {
        Slice text = span_text(run->span);
        facts->turns |= slice_has_any(text, "+-&^\\/");
        facts->draws |= slice_has_any(text, "FG{@");
    }
}

static Facts facts_of(const Script *script) {
    Facts facts = {0};
    for (const Statement *statement = script->first; statement; statement = statement->next) {
        Keyword keyword = statement->keyword;
        facts.axiom = keyword == KEYWORD_AXIOM ? statement : facts.axiom;
        facts.has_angle |= keyword == KEYWORD_ANGLE;
        facts.declares |= keyword == KEYWORD_SYMBOL || keyword == KEYWORD_USE;
        facts.draws |= keyword == KEYWORD_DRAW || keyword == KEYWORD_USE ||
                       keyword == KEYWORD_SHOW || keyword == KEYWORD_DECOMPOSE;
        facts.other_kind |=
            keyword == KEYWORD_GENERATOR || keyword == KEYWORD_MAP || keyword == KEYWORD_ITERATE;
        if (keyword == KEYWORD_AXIOM || keyword == KEYWORD_RULE)
            note_word(&facts, &statement->word);
    }
    return facts;
}

static bool is_quoted(const Phrase *word) {
    Slice text = span_text(word->span);
    return text.length > 2 && *text.bytes == '\'' && slice_end(text)[-1] == '\'' &&
           !memchr(text.bytes + 1, '\'', text.length - 2);
}

// "axiom F+F, angle 72", "F -> F+F, 50°" and "C {initial word}"
static bool has_trailer(const Phrase *word) {
    Slice text = span_text(word->span);
    for (const char *at = text.bytes; at < slice_end(text); at++) {
        Slice rest = slice_trim(slice_between(at + 1, slice_end(text)));
        if (*at == ',' && rest.length &&
            (starts_labelled(rest.bytes, slice_end(rest)) ||
             match_degrees(rest.bytes, slice_end(rest))))
            return true;
        if (*at == '{' && at > text.bytes && at[-1] == ' ' && slice_end(text)[-1] == '}' &&
            !is_turtle_word(rest) && !slice_has_any(rest, "+-.["))
            return true;
    }
    return false;
}

static bool same_head(const Statement *a, const Statement *b) {
    return b->keyword == KEYWORD_RULE &&
           slice_equals(span_text(a->head.predecessor.span), span_text(b->head.predecessor.span)) &&
           slice_equals(span_text(a->head.left.span), span_text(b->head.left.span)) &&
           slice_equals(span_text(a->head.right.span), span_text(b->head.right.span));
}

static bool is_constant(const Expr *expr) {
    bool is_fraction = expr && expr->kind == EXPR_CALL && slice_is(expr->name, "/");
    if (is_fraction)
        return is_constant(expr->arguments.first) && is_constant(expr->arguments.last);
    return expr && expr->kind == EXPR_NUMBER && expr->number > 0;
}

// A condition of 1 is a way to say "always".
static bool are_odds(const Expr *first, const Expr *second) {
    return is_constant(second) && !(first->number == 1 && second->number == 1);
}

// Two rules for one symbol with numbers for conditions, or with nothing to choose between them.
static bool has_stray_odds(const Statement *rule) {
    if (rule->weight || (rule->head.condition && !is_constant(rule->head.condition)))
        return false;
    for (const Statement *other = rule->next; other; other = other->next)
        if (same_head(rule, other) && !other->weight &&
            (rule->head.condition ? are_odds(rule->head.condition, other->head.condition)
                                  : !other->head.condition))
            return true;
    return false;
}

// "F A -> B" and "+ - -> *", but not a rule after a bullet, a number or a label.
static bool is_row_of_modules(const Statement *rule) {
    const Run *first = rule->head.predecessor.first;
    for (const Run *run = first; run; run = run->next) {
        Slice text = span_text(run->span);
        bool has_odds = run->arguments.first && run->arguments.first->kind != EXPR_NAME;
        if (has_odds || (text.length > 1 && *text.bytes != '@' && *text.bytes != '['))
            return false;
    }
    uint8_t head = (uint8_t)*span_text(first->span).bytes;
    return !rule->by_equals &&
           (isalpha(head) || head == '@' || head == '[' ||
            (head < ASCII && ispunct(head) && first->next && !first->next->next &&
             slice_has_any(span_text(first->next->span), "+-&^")));
}

static bool is_misread_rule(const Statement *rule, const Facts *facts) {
    const Run *head = rule->head.predecessor.first;
    Slice name = span_text(head->span), word = span_text(rule->word.span), symbol;
    if (head->arguments.first && head->arguments.first->kind != EXPR_NAME)
        return true;
    if (!facts->declares && !is_row_of_modules(rule) &&
        (head->next || (name.length > 1 && (uint8_t)name.bytes[1] < ASCII)))
        return true;
    bool is_amount = word.length && match_amount(word.bytes, slice_end(word)) == slice_end(word);
    if (rule->by_equals && is_amount &&
        (field_of(name, &symbol) == FIELD_ANGLE || match_degrees(word.bytes, slice_end(word))))
        return true;
    return (rule->by_equals && !facts->declares &&
            (is_quoted(&rule->word) || describes_turtle(word))) ||
           has_stray_odds(rule);
}

// "#define delta 35", where nothing else says "delta".
static bool is_idle_angle(const Statement *let) {
    Slice symbol;
    if (*span_text(let->span).bytes != '#' || field_of(let->name, &symbol) != FIELD_ANGLE)
        return false;
    size_t uses = 0;
    for (const char *at = let->span.source->text; *at; at++)
        uses += strncmp(at, let->name.bytes, let->name.length) == 0;
    return uses == 1;
}

Doubt script_doubt(const Script *script) {
    Facts facts = facts_of(script);
    if (facts.other_kind)
        return DOUBT_NONE;
    if (!script->first)
        return DOUBT_MISREAD;
    bool has_rules = false;
    for (const Statement *statement = script->first; statement; statement = statement->next) {
        Keyword keyword = statement->keyword;
        has_rules |= keyword == KEYWORD_RULE;
        if ((keyword == KEYWORD_RULE && is_misread_rule(statement, &facts)) ||
            (keyword == KEYWORD_AXIOM && is_quoted(&statement->word)) ||
            (keyword == KEYWORD_LET && !facts.has_angle && is_idle_angle(statement)) ||
            ((keyword == KEYWORD_RULE || keyword == KEYWORD_AXIOM) && !facts.declares &&
             has_trailer(&statement->word)))
            return DOUBT_MISREAD;
    }
    if (has_rules && !facts.axiom && !facts.declares)
        return DOUBT_MISREAD;
    return facts.axiom && facts.turns && !facts.draws ? DOUBT_BLANK : DOUBT_NONE;
}
