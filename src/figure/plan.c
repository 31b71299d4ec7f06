// Opens a figure on its cheapest path, and adds whatever lets a picture skip its unseen parts.
#include "figure/plan.h"

#include "base/diagnostics.h"
#include "figure/applied_maps.h"
#include "figure/construction.h"
#include "figure/filters.h"
#include "figure/plan_limits.h"
#include "figure/shared_totals.h"

// A walk of this many modules takes well under a second.
enum { QUICK_WALK = 20000000 };

static void take_totals_from_shape(Figure *figure) {
    Totals totals = figure->whole.shape ? figure->whole.shape->totals : EMPTY_TOTALS;
    totals.seen = totals.bounds;
    totals.end = figure->whole.end;
    if (figure->rewriting.derivation)
        totals.modules = figure->rewriting.derivation->nodes.items->modules;
    figure->size = (Forecast){.exact = true, .reliable = true};
    figure_accept_totals(figure, totals);
}

static void open_lsystem(Figure *figure, Path first) {
    Job *job = figure->job;
    static const Rewriter rewriter_of[] = {[PATH_SHAPES] = REWRITER_SHARED,
                                           [PATH_SHARED] = REWRITER_SHARED,
                                           [PATH_STREAMED] = REWRITER_STREAMED,
                                           [PATH_HELD] = REWRITER_HELD};
    static const Path path_of[] = {[REWRITER_SHARED] = PATH_SHARED,
                                   [REWRITER_STREAMED] = PATH_STREAMED,
                                   [REWRITER_HELD] = PATH_HELD};
    Rewriter cheapest = rewriter_of[first];
    figure->rewriting = word_open(job, figure->program, figure->program->order, true, cheapest);
    figure->size = figure->rewriting.size;
    figure->path = path_of[figure->rewriting.rewriter];
    const Derivation *derivation = figure->rewriting.derivation;
    if (!derivation)
        return;
    if (first == PATH_SHAPES && shapes_of_word(job, derivation, &figure->whole)) {
        figure->path = PATH_SHAPES;
        return;
    }
    if (!job_takes_shortcut(job, SHORTCUT_SHARED_TOTALS, figure->size.work))
        return;
    Totals totals;
    if (totals_by_sharing(job, derivation, figure_view(figure), &totals))
        figure_accept_totals(figure, totals);
}

static void open_construction(Figure *figure, Path first) {
    const Program *program = figure->program;
    if (first == PATH_SHAPES && construction_shapes(figure->job, program, &figure->whole)) {
        figure->path = PATH_SHAPES;
        return;
    }
    figure->path = PATH_STREAMED;
    figure->size = construction_forecast(figure->job, program);
}

// A dataset is already in memory, so walking it for its totals costs little.
static void open_dataset(Figure *figure) {
    figure->path = PATH_STREAMED;
    figure->size = (Forecast){
        .work = (double)figure->program->dataset->points.count, .exact = true, .reliable = true};
    figure_totals(figure);
}

static void open_morph(Figure *figure) {
    figure->path = PATH_MORPH;
    figure->morph = morph_open(figure->job, figure->program, figure_view(figure));
    figure->size =
        (Forecast){.work = (double)figure->morph->marks.count, .exact = true, .reliable = true};
    figure_accept_totals(figure, figure->morph->totals);
}

// A morph rounds its own corners, so the picture must not round them again.
static const Program *with_rounding_in_morph(Job *job, const Program *program) {
    if (program->fraction == 0 || program->applied || program->settings.round == 0)
        return program;
    Program *copy = NEW(job, Program, 1);
    *copy = *program;
    copy->settings.morph_round = program->settings.round;
    copy->settings.round = 0;
    return copy;
}

// Returns a copy of a program that has maps in place of generators. In the copy, the maps have been
// applied to the initiator, and the result is the outline to draw.
static const Program *with_maps_applied(Job *job, const Program *program) {
    Program *plain = NEW(job, Program, 1);
    *plain = *program;
    plain->applied = NULL;
    plain->fraction = 0;
    SegmentList start = segment_list(job, true);
    figure_walk(figure_open(job, plain), &EVERYTHING, &start.sink);
    Segments *outline = NEW(job, Segments, 1);
    *outline = maps_applied(job, program->applied, start.segments, program_order(program));
    if (outline->count == 0)
        job_fail(job, STATUS_ERROR, program->axiom.span,
                 "the maps leave nothing of this initiator\nthe initiator must draw a line, and "
                 "the maps must give finite values along it");
    plain->outline = outline;
    plain->fraction = program->fraction;
    return plain;
}

static Figure *figure_new(Job *job, const Program *program) {
    Figure *figure = NEW(job, Figure, 1);
    *figure = (Figure){.job = job,
                       .program = program,
                       .view = view_from(program->settings.view[0], program->settings.view[1])};
    return figure;
}

static Figure *open_on_cheapest_path(Job *job, const Program *program, Path first) {
    bool is_morph = program->fraction > 0 && !program->applied;
    if (program->applied)
        program = with_maps_applied(job, program);
    Figure *figure = figure_new(job, program);
    if (program->dataset)
        open_dataset(figure);
    else if (is_morph)
        open_morph(figure);
    else if (program->kind == KIND_LSYSTEM)
        open_lsystem(figure, first);
    else
        open_construction(figure, first);
    if (figure->path == PATH_SHAPES)
        take_totals_from_shape(figure);
    return figure;
}

static void find_descendant_bounds(Figure *figure) {
    Job *job = figure->job;
    const Program *program = figure->program;
    const char *obstacle = NULL;
    const DescendantBounds *descendant_bounds = descendant_bounds_of(job, program, &obstacle);
    if (obstacle && figure->size.work > QUICK_WALK)
        report_remark(
            job, "koch must compute every segment of this construction, however small, because %s",
            obstacle);
    if (!descendant_bounds)
        return;
    // A gradient along the path needs exact counts, so estimates are accepted for one only if a
    // full walk would pass the limit.
    bool wants_exact_counts =
        descendant_bounds->counts_vary && program->settings.gradient == GRADIENT_PATH;
    if (wants_exact_counts && figure->size.work <= job->limits.modules)
        return;
    Totals totals;
    if (construction_survey(job, program, descendant_bounds, &totals)) {
        figure->descendant_bounds = descendant_bounds;
        figure_accept_totals(figure, totals);
    }
}

static bool may_skip_detail(const Purpose *purpose) {
    bool has_tolerance = purpose->use == USE_PIXELS || purpose->tolerance > 0 || purpose->plotted;
    return has_tolerance && !purpose->traced && purpose->first == PATH_SHAPES;
}

// Returns NULL if the tree is too small to gain by it, or else sets `obstacle` too.
static Figure *open_as_tree(Job *job, Tree *tree, const Purpose *purpose, const char **obstacle) {
    const Program *program = tree->program;
    *obstacle = tree_find_ink(job, tree);
    if (*obstacle)
        return NULL;
    bool is_asked_for = purpose->tolerance > 0 && program->has_chance;
    if (!is_asked_for && !job_takes_shortcut(job, SHORTCUT_SUBTREES, tree->whole.segments))
        return NULL;
    // Long trunks are walked in full, and they hold most of such a tree's lines.
    bool is_hopeless = tree->has_long_trunks && tree->whole.segments > job->limits.modules;
    Totals totals;
    if (is_hopeless || !tree_survey(job, tree, &totals)) {
        *obstacle = "its branches do not shrink enough";
        return NULL;
    }
    Figure *figure = figure_new(job, program);
    figure->path = PATH_STREAMED;
    figure->size = (Forecast){.work = tree->whole.segments, .reliable = true};
    // Such a tree may be quicker to walk whole, for which its word must be opened.
    if (tree->has_long_trunks)
        open_lsystem(figure, PATH_STREAMED);
    figure_accept_totals(figure, totals);
    figure->tree = tree;
    if (tree->has_long_trunks && purpose->use == USE_PIXELS && !plan_pruning_pays(figure, purpose))
        figure->tree = NULL;
    return figure;
}

static bool branches_may_shrink(const Program *program) {
    for (size_t i = 0; i < program->symbol_count; i++) {
        const Symbol *symbol = &program->symbols[i];
        bool has_rule_with_arguments = symbol->rules.count && symbol->arity;
        if (symbol->produced && (has_rule_with_arguments || symbol->action == ACTION_SCALE))
            return true;
    }
    return false;
}

// Where subtrees recur at a few sizes, shared shapes draw them faster than a walk of the tree does.
static Figure *open_for_purpose(Job *job, const Program *program, const Purpose *purpose) {
    if (!may_skip_detail(purpose) || !program_has_branches(program) || program->fraction > 0)
        return open_on_cheapest_path(job, program, purpose->first);
    const char *obstacle = NULL;
    Tree *tree = tree_bound(job, program, &obstacle);
    bool subtrees_recur =
        tree && !program->has_chance && (!tree->factors_differ || tree->has_long_trunks);
    Figure *plain = subtrees_recur ? figure_open(job, program) : NULL;
    if (plain && plain->path == PATH_SHAPES)
        return plain;
    Figure *figure = tree ? open_as_tree(job, tree, purpose, &obstacle) : NULL;
    if (figure)
        return figure;
    figure = plain ? plain : figure_open(job, program);
    bool skips_outside = figure->rewriting.derivation && program->settings.given[KEYWORD_WINDOW];
    bool is_slow = figure->path != PATH_SHAPES && !skips_outside && figure->size.work > QUICK_WALK;
    if (obstacle && is_slow && branches_may_shrink(program))
        report_remark(job, "koch must compute every branch of this tree, however small, because %s",
                      obstacle);
    return figure;
}

// Gives a large figure without shapes node radii or descendant bounds, so that a picture of it can
// skip what will not be seen.
static void allow_pruning(Figure *figure, const Purpose *purpose) {
    if (figure->path == PATH_SHAPES || figure->morph || purpose->first != PATH_SHAPES)
        return;
    if (!use_is_picture(purpose->use) || purpose->traced)
        return;
    bool is_asked_for = purpose->tolerance > 0;
    if (!is_asked_for && !job_takes_shortcut(figure->job, SHORTCUT_PRUNING, figure->size.work))
        return;
    if (figure->rewriting.derivation && figure->has_totals)
        figure->node_radii = node_radii_of(figure->job, figure->rewriting.derivation);
    if (may_skip_detail(purpose))
        find_descendant_bounds(figure);
}

// A figure that must be walked for its totals is checked twice: by its forecast before the walk,
// and by its true size after. A walk of more than `longest_walk` modules is not made.
static Figure *plan(Job *job, const Program *program, const Purpose *purpose, double longest_walk) {
    if (use_is_picture(purpose->use))
        program = with_rounding_in_morph(job, program);
    Figure *figure = open_for_purpose(job, program, purpose);
    allow_pruning(figure, purpose);
    // The limit of a trace is the tightest, and no option lifts it, so it is the one to report.
    if (purpose->traced && figure->has_totals)
        plan_check_trace(figure);
    plan_check_cost(figure, purpose);
    if (!figure->has_totals && figure->size.work <= longest_walk) {
        figure_totals(figure);
        plan_check_cost(figure, purpose);
    }
    if (purpose->traced)
        plan_check_trace(figure);
    return figure;
}

Figure *plan_figure(Job *job, const Program *program, const Purpose *purpose) {
    return plan(job, program, purpose, INFINITY);
}

Figure *plan_dry_run(Job *job, const Program *program, const Purpose *purpose, bool walks) {
    return plan(job, program, purpose, walks ? QUICK_WALK : -1);
}

Rewriting plan_word(Job *job, const Program *program, uint32_t order) {
    Rewriting rewriting = word_open(job, program, order, false, REWRITER_SHARED);
    forecast_check(job, &rewriting.size);
    return rewriting;
}

// Printing every stage costs as much as all the stages' words together. Opening a held word
// rewrites it, so the forecast is checked before that, and the exact size after.
Rewriting plan_stages(Job *job, const Program *program) {
    Forecast size = forecast_word(job, program, program->order, false);
    size.work = size.all_stages;
    forecast_check(job, &size);
    Rewriting last = plan_word(job, program, program->order);
    if (last.rewriter == REWRITER_HELD)
        size = last.size;
    size.work = size.all_stages;
    forecast_check(job, &size);
    last.size.longest_stage = size.partial ? INFINITY : size.longest_stage;
    return last;
}

Figure *figure_open(Job *job, const Program *program) {
    return open_on_cheapest_path(job, program, PATH_SHAPES);
}
