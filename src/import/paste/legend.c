// Searches the text around a system for what its symbols do. A sentence, a table and a program all
// say that in the same order, with a symbol first and then some words:
//
//     A and B mean draw forward.       '[': ['push', 'left']       case '+': turtle.right(60)
//
// So there is no grammar. Symbols that stand alone are collected as the subjects of a clause, and
// words such as "draw", "left" and "without" then say what they do. The next subject ends the
// clause.
#include "import/paste/parts.h"

#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

// A clause ends after this many bytes, since a program has no full stops.
enum { MOST_SUBJECTS = 16, LONGEST_CLAUSE = 200 };

// A number outside this range of degrees is more likely a length or an about-turn than the angle.
enum { SMALLEST_TURN = 2, HALF_TURN = 180 };

typedef struct {
    char subjects[MOST_SUBJECTS + 1];
    const char *start, *end;
    bool is_open;   // A verb has been read, or the subject is quoted or starts its line.
    bool has_words; // Something other than more subjects has been read.
    bool negates;   // The next action is denied, as in "without drawing".
    bool pen_up, turns, scales;
    StatedMeaning meaning;
} LegendClause;

// Converts a pointer into Paste.legend to the same place in Paste.text.
static const char *in_text(const Paste *paste, const char *at) {
    return paste->text + (at - paste->legend);
}

static void add_angle(Paste *paste, Slice amount) {
    EACH_NODE (node, paste)
        if (!node->role && node->value.bytes == amount.bytes && is_amount(node->value))
            node->role = ROLE_ABSORBED;
    paste_add(paste,
              (PasteNode){.whole = amount, .value = amount, .role = ROLE_ANGLE, .is_weak = true});
}

// The nodes that a clause has been read from are not skipped text, unless they hold other numbers.
static void absorb_clause(Paste *paste, const LegendClause *clause) {
    const char *start = in_text(paste, clause->start);
    const char *end = in_text(paste, clause->end);
    EACH_NODE (node, paste) {
        bool overlaps = slice_end(node->whole) > start && node->whole.bytes < end;
        bool has_other_number =
            !clause->meaning.degrees.length && slice_has_any(node->value, "23456789");
        if (!node->role && overlaps && !has_other_number)
            node->role = ROLE_ABSORBED;
    }
}

// Returns what the clause says of one of its subjects.
static StatedMeaning meaning_of(const LegendClause *clause, const char *subject) {
    StatedMeaning meaning = clause->meaning;
    bool is_letter = isalnum((uint8_t)*subject);
    bool steps = meaning.advances || meaning.draws;
    meaning.moves = steps && clause->pen_up;
    meaning.draws &= !meaning.moves;
    meaning.advances &= !meaning.moves && !meaning.draws;
    // A text that says that a letter does nothing differs from koch only if that letter is G.
    meaning.is_idle &= !steps && *subject == 'G';
    if (meaning.degrees.length && !meaning.turn)
        meaning.turn = '+';
    // In "+ and - turn right and left", the second sign has the second direction.
    if (meaning.turn && strchr("+-", *subject) && strpbrk(clause->subjects, "+-") != subject)
        meaning.turn = meaning.turn == '+' ? '-' : '+';
    // "Left" does not mean a turn in "draw the left edge", or in "roll left".
    if ((is_letter && steps) || !(clause->turns || strchr("+-[]", *subject)))
        meaning.turn = 0;
    bool may_branch = is_letter ? !steps : is_one_of(*subject, "()<>{}");
    may_branch &= meaning.pushes != meaning.pops;
    meaning.pushes = *subject == '[' || (meaning.pushes && may_branch);
    meaning.pops = *subject == ']' || (meaning.pops && may_branch);
    return meaning;
}

static void record_meaning(Paste *paste, char symbol, StatedMeaning meaning) {
    StatedMeaning *known = &paste->meanings[(uint8_t)symbol];
    if (!meaning.degrees.length && meaning.turn == known->turn)
        meaning.degrees = known->degrees;
    *known = meaning;
}

static void mark_unread(Paste *paste, const LegendClause *clause) {
    Slice text = {in_text(paste, clause->start), strcspn(clause->start, "\n")};
    paste_add(paste, (PasteNode){.whole = text, .value = text, .role = ROLE_UNREAD});
    paste->is_foreign = true;
}

static void end_clause(Paste *paste, LegendClause *clause) {
    for (const char *subject = clause->subjects; *subject; subject++) {
        StatedMeaning meaning = meaning_of(clause, subject);
        bool steps = meaning.draws || meaning.moves || meaning.advances;
        bool branches = meaning.pushes || meaning.pops;
        if (steps || branches || meaning.turn || meaning.is_idle) {
            record_meaning(paste, *subject, meaning);
            absorb_clause(paste, clause);
        } else if (*subject == '+' && clause->turns && paste->is_code) {
            paste_assume(paste,
                         "'+' turns left, though a program's rotate may turn right on a screen");
        } else if (*subject == 'G' && clause->has_words && !paste->is_code) {
            // Texts disagree on whether G draws, so what is said of it matters in any language.
            paste_assume(paste, "G draws, since what the text says of it was not understood");
        }
        // koch cannot tell by how much such a symbol changes the step or the angle.
        bool is_other_sign = !isalnum((uint8_t)*subject) && !strchr("+-[]", *subject);
        if (clause->scales && is_other_sign && !paste->tool)
            mark_unread(paste, clause);
    }
    *clause = (LegendClause){0};
}

static void read_action(const Paste *paste, LegendClause *clause, Slice word) {
    StatedMeaning *meaning = &clause->meaning;
    bool draws = is_among(word, "draw* line lineto") ||
                 (paste->is_code && is_among(word, "forward fd") && !meaning->advances);
    bool advances = is_among(word, "forward* move moves advance* translate");
    bool turns = is_among(word, "turn* rotate* left right");
    if (clause->negates && (draws || advances || turns)) {
        clause->pen_up |= draws;
        clause->negates = draws;
        return;
    }
    clause->negates |= is_among(word, "not no without ignore* neither never");
    clause->pen_up |= is_among(word, "penup pu up jump* skip* invisibl*");
    meaning->is_idle |= is_among(word, "nothing");
    meaning->draws &= !is_among(word, "nothing");
    clause->turns |= turns && (paste->is_code || !is_among(word, "left right"));
    clause->scales |=
        is_among(word, "multipl* divide* scale* shrink* shorten* swap* increment* decrement*");
    if (is_among(word, "roll* pitch* width thickness color* colour* around"))
        clause->turns = clause->scales = clause->is_open = false;
    meaning->draws |= draws;
    meaning->advances |= advances;
    meaning->pushes |= is_among(word, "push* save* store*");
    meaning->pops |= is_among(word, "pop* restore*");
    if (!meaning->turn && clause->turns && (slice_is(word, "L") || slice_is(word, "R")))
        meaning->turn = *word.bytes == 'L' ? '+' : '-';
    else if (!meaning->turn &&
             is_among(word, "left lt anticlockwise counterclockwise counter anti"))
        meaning->turn = '+';
    else if (!meaning->turn && is_among(word, "right rt clockwise"))
        meaning->turn = '-';
}

// Returns whether the token is a symbol of the system that stands alone. In a program it must be
// in quotes or start its line, since "a + b" says nothing about '+'.
static bool is_subject(const Paste *paste, Slice token, bool *is_marked) {
    const char *before = token.bytes;
    while (before > paste->legend && isblank((uint8_t)before[-1]))
        before--;
    char after = *slice_end(token);
    bool starts_line = before == paste->legend || before[-1] == '\n';
    bool is_quoted = !starts_line && is_one_of(after, "\"'") && token.bytes[-1] == after;
    bool is_escaped = !starts_line && token.bytes[-1] == '\\' && after == ' '; // This is Lisp's \F.
    bool is_apart =
        (starts_line || is_one_of(token.bytes[-1], " \t(")) && is_one_of(after, " \t\n,:=)\1");
    char next = *after_blanks(slice_end(token));
    bool heads_line = starts_line && is_apart && (!paste->is_code || is_one_of(next, ":\1"));
    // In a sentence, a digit is usually a number, and a small letter is usually a word.
    bool is_digit = isdigit((uint8_t)*token.bytes) && next == ':';
    bool is_likely =
        is_digit || isupper((uint8_t)*token.bytes) || is_one_of(*token.bytes, "+-[]fg");
    bool in_sentence = is_apart && is_likely && !paste->is_code;
    *is_marked = is_quoted || is_escaped || heads_line;
    bool is_character = token.length == 1 && (uint8_t)*token.bytes < ASCII;
    return is_character && (*is_marked || in_sentence) && paste_words_contain(paste, token);
}

// Reads a number of degrees. In a clause about a turn, a number needs no unit, and its sign may
// give the direction, as in "rotate(-60)". Returns the end of what was read, or NULL.
static const char *read_degrees(Paste *paste, LegendClause *clause, Slice text, bool follows_label,
                                bool wants_angle) {
    StatedMeaning *meaning = &clause->meaning;
    bool steps = meaning->draws || meaning->advances;
    bool in_turn = (clause->turns || meaning->turn) && !meaning->degrees.length && !steps;
    const char *end = match_amount(text.bytes, slice_end(text));
    bool is_radians = end && is_among(slice_between(text.bytes, end), "*pi* *π* *tau* *rad*");
    if (!in_turn && !follows_label && !(is_radians && wants_angle))
        end = match_degrees(text.bytes, slice_end(text));
    if (!end || is_one_of(*end, "*/") ||
        (text.bytes > paste->legend && isalnum((uint8_t)text.bytes[-1])))
        return NULL;
    Slice amount = {in_text(paste, text.bytes), (size_t)(end - text.bytes)};
    bool is_negative = *amount.bytes == '-';
    if (is_negative)
        amount = trimmed_from(amount, amount.bytes + 1);
    if (amount_value(amount) < SMALLEST_TURN || amount_value(amount) >= HALF_TURN)
        return end;
    if (in_turn || meaning->turn)
        meaning->degrees = amount;
    else
        add_angle(paste, amount);
    if (is_negative && in_turn)
        meaning->turn = meaning->turn == '-' ? '+' : '-';
    return end;
}

static void read_token(Paste *paste, LegendClause *clause, Slice token, Slice rest) {
    bool is_marked = false;
    bool ends_sentence = *token.bytes == '.' && (!rest.length || isspace((uint8_t)*rest.bytes));
    bool ends_line =
        *token.bytes == '\n' && (*rest.bytes == '\n' || (!paste->is_code && clause->has_words));
    if (ends_sentence || ends_line ||
        (clause->start && token.bytes > clause->start + LONGEST_CLAUSE))
        end_clause(paste, clause);
    if (is_subject(paste, token, &is_marked)) {
        if (clause->has_words)
            end_clause(paste, clause);
        clause->subjects[MIN(strlen(clause->subjects), MOST_SUBJECTS - 1)] = *token.bytes;
        clause->start = token.bytes;
        clause->end = slice_end(token);
        clause->is_open |= is_marked;
    } else if (*clause->subjects) {
        // These only join subjects, as in "A and B" or in c == 'A' || c == 'B'.
        bool joins = is_among(token, "and or both case") || token.length < 2 ||
                     starts_with_text(slice_trim(rest), "==");
        clause->is_open |= !clause->has_words && is_one_of(*token.bytes, ":=>\1");
        clause->is_open |=
            is_among(token, "mean* is are as represent* denote* stand* correspond* does do");
        clause->is_open |= !clause->has_words && is_among(token, "draw* move moves turn turns");
        clause->has_words |= !joins;
        clause->end = slice_end(token);
        if (clause->is_open)
            read_action(paste, clause, token);
    }
}

// A turn whose size is the same for every symbol becomes the angle. If the angle is given with a
// label, that wins, since a legend is often written for some other figure.
static void settle_turns(Paste *paste, bool has_angle) {
    Slice first = {0};
    bool differ = false;
    for (size_t i = 0; i < ASCII; i++) {
        StatedMeaning *meaning = &paste->meanings[i];
        if (!meaning->degrees.length)
            continue;
        if (!first.length)
            first = meaning->degrees;
        differ |= amount_value(first) != amount_value(meaning->degrees);
    }
    if (first.length && !has_angle)
        add_angle(paste, first);
    for (size_t i = 0; i < ASCII && (!differ || has_angle); i++)
        paste->meanings[i].degrees.length = 0;
}

// Inkscape's extension has an angle for each side. Its letters A to F draw, and G to L move.
static void read_inkscape_angles(Paste *paste) {
    const PasteNode *left = paste_find(paste, ROLE_LEFT_ANGLE);
    const PasteNode *right = paste_find(paste, ROLE_RIGHT_ANGLE);
    if (left)
        paste->meanings['+'] = (StatedMeaning){.turn = '+', .degrees = left->value};
    EACH_NODE (node, paste)
        if (left && right && node->role == ROLE_ANGLE)
            node->role = ROLE_NONE;
    if (right)
        paste->meanings['-'] = (StatedMeaning){.turn = '-', .degrees = right->value};
    for (size_t letter = 'A'; letter <= 'L' && left && right && !paste->is_code; letter++)
        paste->meanings[letter] = (StatedMeaning){.draws = letter <= 'F', .moves = letter > 'F'};
}

// Returns whether a number after this token can no longer be the value of a label before it. The
// value of a function such as `angle() { return 60; }` may be on the next line.
static bool ends_label(Slice token, Slice rest) {
    rest = slice_trim(rest);
    if (slice_is(token, "("))
        return !starts_with_text(rest, ")");
    if (slice_is(token, "\n"))
        return !starts_with_text(rest, "return ");
    return slice_has_any(token, ";.[*/");
}

// The search is made in a copy of the text, in which blank lines replace what has been read.
static void copy_unread_text(Paste *paste) {
    paste->legend = NEW(paste->job, char, paste->source->length + 1);
    memcpy(paste->legend, paste->text, paste->source->length);
    for (char *at = strchr(paste->legend, '#'); at && !paste->is_foreign; at = strchr(at + 1, '#'))
        memset(at, ' ', strcspn(at, "\n"));
    EACH_NODE (node, paste) {
        bool is_sentence = node->role == ROLE_AXIOM && node->is_guess;
        if (!node->role || node->role == ROLE_ABSORBED || is_sentence || !node->whole.length)
            continue;
        // The code before a string may have other arguments in it, such as the angle.
        bool key_has_number = node->kind == NODE_STRING && slice_has_any(node->key, "0123456789");
        Slice read = key_has_number ? node->value : node->whole;
        memset(paste->legend + (read.bytes - paste->text), '\n', read.length);
    }
}

void paste_read_legend(Paste *paste) {
    size_t length = paste->source->length;
    bool has_angle = paste_find(paste, ROLE_ANGLE);
    copy_unread_text(paste);
    read_inkscape_angles(paste);
    bool has_sides = paste->meanings['+'].degrees.length || paste->meanings['-'].degrees.length;
    bool wants_angle = !has_angle && paste_needs_angle(paste);
    LegendClause clause = {0};
    bool follows_label = false; // The word "angle" has come, but its number has not.
    for (Slice text = {paste->legend, length}; (text = slice_trim(text)).length;) {
        const char *end =
            read_degrees(paste, &clause, text, follows_label && !has_angle, wants_angle);
        Slice token = take_token(&text);
        bool is_weak = false;
        bool is_label = label_of(token, &is_weak) == ROLE_ANGLE && !is_weak && !clause.turns;
        follows_label = is_label || (follows_label && !end && !ends_label(token, text));
        if (end)
            text = slice_between(end, paste->legend + length);
        else
            read_token(paste, &clause, token, text);
    }
    end_clause(paste, &clause);
    settle_turns(paste, has_angle && !has_sides);
}
