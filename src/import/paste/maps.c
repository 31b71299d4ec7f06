// Finds the affine maps of an iterated function system in a paste. They are written in three ways:
//
//     by name      {a: 0.5, b: 0, c: 0, d: 0.5, e: 1, f: 0}, or a list for each of the six names
//     by place     several like groups of six or seven numbers, which may be nested as a matrix is
//     as formulas  x = 0.5 * x + 1; y = 0.5 * y
//
// The odds may be a seventh number, a list of their own, or thresholds for a random number.
#include "import/paste/maps.h"

#include "base/number.h"

#include <ctype.h>

static void mark_odds_used(MapFinder *finder) {
    EACH_NODE (node, finder->paste) {
        bool may_be_odds = slice_has_any(node->whole, "<%") || amount_value(node->value) < 1;
        if (may_be_odds && slice_has_any(node->whole, ".%</"))
            mark_used(finder, node->whole);
    }
}

// The odds are the fractions or percentages that are left in the text, if there is one for each
// map. Numbers that follow a '<' are thresholds, so each has the odds before it added in.
static void find_odds(MapFinder *finder, size_t count) {
    Numbers fractions = {0}, thresholds = {0};
    for (Slice rest = slice_of(finder->rest); rest.length;) {
        const char *start = rest.bytes;
        Linear value;
        if (!isdigit((uint8_t)*start) && *start != '.') {
            bool is_threshold = take_token(&rest).bytes[0] == '<';
            Slice number = trimmed_from(rest, rest.bytes + starts_with_text(rest, "="));
            if (is_threshold && take_linear(&number, &value) && value.constant > 0 &&
                value.constant <= 100)
                PUSH(finder->paste->job, thresholds, value.constant);
            rest = slice_trim(rest);
        } else if (!take_linear(&rest, &value)) {
            rest = trimmed_from(slice_of(start), start + 1);
        } else if (starts_with_text(rest, "%") || (value.constant > 0 && value.constant < 1)) {
            PUSH(finder->paste->job, fractions, value.constant);
        }
    }
    if (thresholds.count == count - 1)
        PUSH(finder->paste->job, thresholds, LAST(thresholds) < 1 ? 1 : 100);
    for (size_t i = thresholds.count; i-- > 1;)
        thresholds.items[i] -= thresholds.items[i - 1];
    if (thresholds.count == count && adds_up_to_one(thresholds.items, count, 1))
        finder->odds = thresholds;
    else if (fractions.count == count && adds_up_to_one(fractions.items, count, 1))
        finder->odds = fractions;
    if (finder->odds.count)
        mark_odds_used(finder);
}

static const Source *write_maps(const MapFinder *finder, size_t count) {
    const Source *source = finder->paste->source;
    Translation out = {.job = finder->paste->job, .source = source};
    translation_add(&out, finder->odds.count ? "method chaos\n" : "", source->text);
    for (size_t map = 0; map < count; map++) {
        for (size_t i = 0; i < COEFFICIENTS; i++)
            text_printf(out.job, &out.text, i ? ", %s" : "map affine(%s",
                        number_text(finder->coefficients.items[map * COEFFICIENTS + i], 15).text);
        text_printf(out.job, &out.text, ")");
        if (finder->odds.count)
            text_printf(out.job, &out.text, " : %s", number_text(finder->odds.items[map], 12).text);
        translation_add(&out, "\n", source->text);
    }
    return translation_finish(&out, source->text + source->length);
}

const Source *paste_find_maps(Paste *paste) {
    MapFinder finder = {.paste = paste, .rest = string_printf(paste->job, "%s", paste->text)};
    if (!find_map_numbers(&finder) && !find_map_formulas(&finder))
        return NULL;
    size_t count = finder.coefficients.count / COEFFICIENTS;
    if (!finder.odds.count)
        find_odds(&finder, count);
    // The note names whatever still has a digit in it.
    EACH_NODE (node, paste) {
        Slice left = {finder.rest + (node->value.bytes - paste->text), node->value.length};
        node->role = slice_has_any(left, "0123456789") ? ROLE_NONE : ROLE_ABSORBED;
    }
    text_printf(paste->job, &paste->assumed, "%zu maps %s%s", count, finder.layout,
                finder.odds.count ? ", with odds" : "");
    return write_maps(&finder, count);
}
