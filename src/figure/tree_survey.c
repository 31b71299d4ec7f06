// Finds a tree's bounds by branch and bound. A walk opens only the subtrees that could reach beyond
// all that has been drawn so far, or be wider or deeper. The first walks ignore small gains, so
// that the later ones start with nearly the whole box and open little.
#include "figure/tree.h"

typedef struct {
    double share; // The gain that it ignores, as a share of the figure's size.
    double most_steps;
    bool is_needed;
} SurveyWalk;

// A margin hides what the second walk misses, so a picture does without the last two if they are
// slow. Each list ends with zeros.
static const SurveyWalk WALKS[] = {{1.0 / 16, 1e7, true},
                                   {1.0 / 256, 1e7, true},
                                   {1e-4, 1e5, false},
                                   {1e-6, 1e5, false},
                                   {0, 0, false}};
// Long trunks take most of the time of any walk, so fewer walks are quicker.
static const SurveyWalk WALKS_OF_LONG_TRUNKS[] = {{1, 1e8, true}, {1e-6, 1e8, true}, {0, 0, false}};

typedef struct {
    TotalsSink found;
    double ignored_gain;
    bool has_ignored; // The walk has passed by a subtree that might have enlarged the box.
} TreeSurvey;

static bool may_add_to_totals(void *context, Turtle *turtle, const Subtree *subtree) {
    TreeSurvey *survey = context;
    const Totals *totals = &survey->found.totals;
    const Pose *pose = &turtle->pose;
    Box box = totals->bounds;
    double room = MIN(MIN(pose->at.x - box.x0, box.x1 - pose->at.x),
                      MIN(pose->at.y - box.y0, box.y1 - pose->at.y));
    double gain = subtree->radius - room;
    if (gain > survey->ignored_gain || subtree->widest > totals->widest)
        return true;
    survey->has_ignored |= gain > 0;
    return pose->pen.depth + subtree->facts->bound.depth > totals->depth;
}

bool tree_survey(Job *job, const Tree *tree, Totals *totals) {
    TreeSurvey survey = {.found = totals_sink(NULL), .has_ignored = true};
    TreeWalk walk = {.opens = may_add_to_totals, .context = &survey, .sink = &survey.found.sink};
    const SurveyWalk *next = tree->has_long_trunks ? WALKS_OF_LONG_TRUNKS : WALKS;
    for (; next->share > 0 && survey.has_ignored; next++) {
        survey.ignored_gain = next->share * tree->whole.size;
        survey.has_ignored = false;
        walk.most_steps = next->most_steps;
        if (tree_walk(job, tree, &walk) <= walk.most_steps)
            continue;
        if (next->is_needed)
            return false;
        break;
    }
    sink_finish(&survey.found.sink);
    *totals = survey.found.totals;
    totals->segments = count_of_estimate(tree->whole.segments);
    totals->length = tree->whole.length;
    totals->centroid = tree->whole.centroid;
    totals->takes_width |= tree->whole.takes_width;
    totals->broken = true;
    return !box_is_empty(totals->bounds);
}
