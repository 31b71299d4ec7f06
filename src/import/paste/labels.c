// Recognises the labels that people put before an axiom, an angle or a rule, and splits a text into
// its key and its value.
#include "import/paste/parts.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_LABEL = 60, MOST_LABEL_WORDS = 4 };

// A key is reduced to its letters before it is compared with these patterns. The first match wins,
// so "start angle" is a heading and not an angle, and "angle variation" is neither.
static const struct {
    Role role;
    bool is_weak;
    const char *patterns;
} vocabulary[] = {
    {ROLE_FACTOR, false, "lengthfactor lengthscalefactor scalefactor stepsizescale lengthscale"},
    {ROLE_ORDER, false, "derivationlength"},
    {ROLE_OTHER, false,
     "*random* *variation* *variance* *jitter* *thickness* *width* *colour* *color* *position* "
     "numangle* *border *length* *height* *size* *scale* *factor turningangleincrement len step "
     "dist* min max description zoom speed margin"},
    {ROLE_HEADING, false,
     "heading start*rot* start*angle init*angle *heading *direction *orientation angleoffset "
     "offsetangle"},
    {ROLE_HEADING, true, "rotate"},
    {ROLE_LEFT_ANGLE, false, "leftangle angleleft langle"},
    {ROLE_RIGHT_ANGLE, false, "rightangle angleright rangle"},
    {ROLE_AXIOM, false,
     "*axiom axioms axiomstring axioma axiome premise omega ω startsymbol start*string start*word "
     "start*state start*sequence initialstring initialword initialstate initialsymbol "
     "initialcondition initiator"},
    {ROLE_AXIOM, true, "axiom* start initial init seed sentence base root atom"},
    {ROLE_RULE, false,
     "*rule *rules ruleset ruledict rulemap rulelist *production *productions grammar "
     "replacements substitutions transformations regla* regra* regel* règle* regol* regu*"},
    {ROLE_ANGLE, false,
     "*angle angles angle*deg* anglerad* angleincrement angleofrotation angletheta angledelta "
     "angleθ angleδ angleα *theta θ delta δ ϑ angul* ángul* angolo winkel"},
    {ROLE_ANGLE, true, "angle* alpha α φ ø degrees degree turn rotation ang"},
    {ROLE_ORDER, false,
     "*order *derivations numits *iter *iters *iteration* iterac* iteraz* itérat* *generations "
     "gens *depth recursion*"},
    {ROLE_ORDER, true,
     "generation itercount *rounds *reps *repetitions *loops *level *levels iterate expand "
     "generate* recurse develop evolve"},
    {ROLE_NAME, false, "name title"},
    {ROLE_ODDS, false, "prob probs probabilit* weight weights chance odds"},
    {ROLE_IGNORED, false, "ignore ignored ignoredsymbols ignorelist ignorechars"},
    {ROLE_DRAWN, false, "drawsymbols drawchars drawingsymbols"},
    {ROLE_ALPHABET, false,
     "variables variable constants constant alphabet symbols terminals nonterminals vars"},
};

static Role look_up(Slice key, bool *is_weak) {
    char letters[LONGEST_LABEL];
    size_t length = 0;
    for (size_t i = 0; i < key.length && length < LONGEST_LABEL; i++) {
        uint8_t byte = (uint8_t)key.bytes[i];
        if (byte == 0xE2) // This starts a subscript digit, which takes three bytes.
            i += 2;
        else if (isalpha(byte) || byte >= ASCII)
            letters[length++] = key.bytes[i];
    }
    // Rules are often numbered p1, p2 or r1, r2.
    bool is_numbered = length == 1 && key.length > 1 && !slice_has_any(key, "(<> .");
    if (is_numbered && is_one_of(*letters, "pPrR"))
        return ROLE_RULE;
    for (size_t i = 0; i < COUNT_OF(vocabulary) && length > 1; i++) {
        if (is_among((Slice){letters, length}, vocabulary[i].patterns)) {
            *is_weak = vocabulary[i].is_weak;
            return vocabulary[i].role;
        }
    }
    return ROLE_NONE;
}

// Removes words such as "const" or "the" from the start of a key, unless they are all of it.
static Slice past_declarator(Slice key) {
    const char *start = match_declarator(key.bytes, slice_end(key));
    return start && start < slice_end(key) ? slice_between(start, slice_end(key)) : key;
}

// The whole key is tried first, and then each name in it from the last. So the label is found in
// "Angle (degrees)", "config.plant.angle" and "axiom: String".
Role label_of(Slice key, bool *is_weak) {
    if (!key.length || slice_has_any(key, "+;\1"))
        return ROLE_NONE;
    // Of a whole sentence, only the last word can be a label.
    if (key.length > LONGEST_LABEL) {
        const char *last = slice_end(key);
        while (last > key.bytes && isalpha((uint8_t)last[-1]))
            last--;
        return look_up(slice_between(last, slice_end(key)), is_weak);
    }
    Role role = look_up(past_declarator(key), is_weak);
    const char *end = slice_end(key);
    while (!role && end > key.bytes) {
        const char *start = end;
        while (start > key.bytes && !is_one_of(start[-1], " \t.:()[]<>=,"))
            start--;
        role = look_up(slice_between(start, end), is_weak);
        end = start > key.bytes ? start - 1 : start;
    }
    return role;
}

static PasteNode without_key(Slice text) {
    return (PasteNode){.whole = text, .key = {text.bytes, 0}, .value = text};
}

static PasteNode make_labelled(Slice text, Slice key, const char *value) {
    PasteNode node = {
        .whole = text, .key = past_declarator(key), .value = trimmed_from(text, value)};
    node.label = label_of(key, &node.is_weak);
    // These letters are labels before a number, and are otherwise the symbols of rules.
    if (is_among(node.key, "n p") && is_number(without_remark(node.value))) {
        node.label = is_among(node.key, "n") ? ROLE_ORDER : ROLE_ODDS;
        node.is_weak = true;
    }
    return node;
}

static size_t count_words(Slice text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        if (text.bytes[i] != ' ' && (i == 0 || text.bytes[i - 1] == ' '))
            count++;
    return count;
}

// Splits the text at its first ':', '=', ":=" or "=>". In "angle: f32 = 25", it is the '='.
static PasteNode split_at_sign(Slice text) {
    const char *end = slice_end(text);
    const char *at = text.bytes;
    // A pair of colons is a part of a name, as in "std::f64".
    while (at < end && *at != '=' && (*at != ':' || at[1] == ':'))
        at += starts_with_text(slice_between(at, end), "::") ? 2 : 1;
    Slice key = slice_trim(slice_between(text.bytes, at));
    if (at == end || key.length > LONGEST_LABEL || has_arrow(key) ||
        count_words(past_declarator(key)) > MOST_LABEL_WORDS)
        return without_key(text);
    Slice sign = slice_between(at, end);
    bool is_long_sign = starts_with_text(sign, ":=") || starts_with_text(sign, "=>");
    PasteNode node = make_labelled(text, key, at + (is_long_sign ? 2 : 1));
    const char *after_type = node.value.bytes + strcspn(node.value.bytes, " \n");
    bool may_have_type = *at == ':' && node.label && node.label != ROLE_RULE && after_type < end;
    if (may_have_type && starts_with_text(trimmed_from(text, after_type), "= "))
        node.value = trimmed_from(text, strchr(after_type, '=') + 1);
    return node;
}

static const char *past_linking_word(Slice text) {
    static const char *const links[] = {"is ", "are ", "of "};
    for (size_t i = 0; i < COUNT_OF(links); i++)
        if (starts_with_text(text, links[i]))
            return text.bytes + strlen(links[i]);
    return text.bytes;
}

// Splits a text that has no sign after its label, such as "angle 60", "the axiom is F" or "an angle
// of 25°". The label is extended word by word, and the longest one before the value wins.
static PasteNode split_at_blank(Slice text) {
    const char *end = slice_end(text);
    const char *start = past_declarator(text).bytes;
    PasteNode best = without_key(text);
    for (const char *at = start; at <= end && at < start + LONGEST_LABEL; at++) {
        if (at < end && (isalpha((uint8_t)*at) || (uint8_t)*at >= ASCII || *at == '_'))
            continue;
        if (at < end && !isblank((uint8_t)*at))
            break;
        Slice key = slice_between(start, at);
        PasteNode own = make_labelled(text, key, past_linking_word(trimmed_from(text, at)));
        bool is_whole_label = look_up(key, &(bool){0}) == own.label;
        bool is_better = own.label && own.label != ROLE_OTHER && !(own.is_weak && best.label);
        if (is_whole_label && is_better)
            best = own;
        Slice next = {own.value.bytes, MIN(own.value.length, strcspn(own.value.bytes, " \t"))};
        if (best.label && is_turtle_word(next))
            break;
    }
    return best;
}

PasteNode split_label(Slice text) {
    if (starts_with_text(text, "@")) // A name such as @heading is koch's, not a label.
        return without_key(text);
    const char *after = text.bytes;
    while (after + IDEOGRAPH_BYTES < slice_end(text) && starts_ideograph(after))
        after += IDEOGRAPH_BYTES;
    if (after > text.bytes && isalnum((uint8_t)*after))
        return make_labelled(text, slice_between(text.bytes, after), after);
    PasteNode by_sign = split_at_sign(text);
    PasteNode by_blank = split_at_blank(text);
    // In "Rule X: F" the X is part of the key, but in "rule X => F" it starts the value.
    bool splits_rule =
        by_blank.label == ROLE_RULE && has_arrow(by_blank.value) && !has_arrow(by_sign.value);
    // In "axiom A(1) : x", the sign comes after the value has begun.
    bool is_late = by_blank.label && look_up(by_sign.key, &(bool){0}) == ROLE_NONE &&
                   by_blank.label != ROLE_RULE && slice_has_any(by_sign.key, "+-[");
    if (by_sign.label && !splits_rule && !is_late)
        return by_sign;
    return by_blank.label ? by_blank : by_sign;
}

bool starts_labelled(const char *at, const char *end) {
    Slice text = slice_between(at, MIN(end, at + (ptrdiff_t)2 * LONGEST_LABEL));
    PasteNode node = split_label(text);
    Slice value = node.value;
    if (is_among(node.key, "n") && slice_has_any(text, ":="))
        return match_number(value.bytes, slice_end(value));
    // In "F+F angle: 60" or "FXF angle: 60", the symbols must not be taken as part of the label.
    Slice first = leading_letters(past_declarator(text));
    bool starts_short = first.length < 3 && (uint8_t)*first.bytes < ASCII && node.key.length > 3;
    bool starts_with_symbols =
        starts_short || (node.key.length > first.length + 3 && is_turtle_word(first));
    if (!node.label || node.key.length < 2 || starts_with_symbols || slice_has_any(node.key, ",/"))
        return false;
    if (slice_has_any(slice_between(first.bytes, value.bytes), ":="))
        return look_up(node.key, &(bool){0}) != ROLE_NONE || node.label == ROLE_RULE;
    // With no sign after the label, the value must be of the right kind.
    if (node.label == ROLE_RULE)
        return has_arrow(slice_between(at, end));
    if (node.label == ROLE_AXIOM)
        return slice_find(node.key, "xiom") && value.length;
    return role_takes_number(node.label) && match_amount(value.bytes, slice_end(value));
}
