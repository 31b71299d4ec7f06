// Chooses the kind of comparison that suits a key, and names the kinds of difference.
#include "teach/compare.h"

#include "teach/judge.h"

const char *difference_name(Difference difference) {
#define DIFFERENCE_NAME(id, name) name,
    static const char *const names[] = {DIFFERENCES(DIFFERENCE_NAME)};
    return names[difference];
}

// Whether the model's figure depends on the seed. Weighted rules that all draw the same do not
// count.
static bool varies_by_chance(const Key *key) {
    if (!key->has_chance || key->stages.count <= 1)
        return false;
    return key->alternatives.count != 1 || key->spread.count > 0;
}

// Compares the answer with a model that always draws the same figure. The answer's alternatives are
// counted too, because a rule that is seldom chosen may not show in one sample.
static Comparison compare_fixed_figures(const Judge *judge, const Program *answer) {
    const Outlines *stages = &judge->key->stages;
    Comparison comparison = compare_figures(judge, stages, false);
    if (comparison.difference || !answer->has_chance || stages->count <= 1)
        return comparison;
    if (alternatives_of(judge->job, answer, (uint32_t)stages->count - 1, false).count > 1)
        comparison_conclude(&comparison, DIFFERENCE_CHANCE,
                            "the answer leaves something to chance, and should not", NULL);
    return comparison;
}

// The answer is given the model's seed, unless only its final picture is judged.
static Comparison compare_drawings(Job *job, const Program *answer, const Key *key) {
    Judge judge = {.job = job, .answer = answer, .key = key};
    if (!key->criteria.final)
        judge.answer = program_with_seed(job, answer, key->seed);
    if (key->kind == KEY_WORDS)
        return compare_expanded_words(&judge);
    bool by_maps = key->kind == KEY_MAPS || answer->kind == KIND_MAPS;
    bool only_one_escapes = (key->kind == KEY_ESCAPE) != (answer->kind == KIND_ESCAPE);
    if (only_one_escapes || (by_maps && key->copies.count == 0))
        job_fail(job, STATUS_ERROR, NOWHERE,
                 "'%s' cannot be compared with the other script\n"
                 "compare takes two figures of lines, two systems of contracting affine maps, or "
                 "two 'iterate' sets",
                 answer->script->source->name);
    if (key->kind == KEY_ESCAPE)
        return compare_escapes(&judge);
    if (by_maps)
        return compare_figures(&judge, &key->copies, true);
    if (varies_by_chance(key))
        return compare_chances(&judge);
    return compare_fixed_figures(&judge, answer);
}

// A student sees the answer beside the target, and so is told if it is right but turned or
// mirrored.
static const char *agreement_text(const Comparison *comparison, const Key *key, bool in_course) {
    if (key->kind == KEY_WORDS)
        return "the words are the same";
    if (!in_course || varies_by_chance(key) ||
        outlines_coincide(&comparison->answer, &comparison->model, false))
        return "the figures are the same";
    return comparison->alignment.flipped ? "the figures are the same, apart from being mirrored"
                                         : "the figures are the same, apart from being turned";
}

Comparison compare_with_key(Job *job, const Program *answer, const Key *key, bool in_course) {
    refuse_fraction(job, answer, "figures are compared stage by stage");
    Comparison comparison = {.order = key->order, .alignment = NO_CHANGE};
    bool by_figure = key->criteria.numbers.count == 0 || key->criteria.figure;
    compare_modules(job, answer, key, in_course, &comparison);
    compare_numbers(job, answer, key, &comparison);
    if (!comparison.difference && by_figure)
        comparison = compare_drawings(job, answer, key);
    if (!comparison.difference && (by_figure || key->criteria.order))
        compare_orders(job, answer, key, in_course, &comparison);
    if (!comparison.difference)
        comparison_conclude(&comparison, DIFFERENCE_NONE,
                            by_figure ? agreement_text(&comparison, key, in_course)
                                      : "the numbers are right",
                            NULL);
    return comparison;
}
