// Compares a script's settings with the figure that it made, to find those that changed nothing.
#include "lint/figure_settings.h"

#include "figure/filters.h"
#include "figure/plan.h"

// Some checks walk the figure again. In a large figure they are skipped, and the setting is assumed
// to have an effect.
static bool is_quick_to_walk(const Figure *figure) {
    enum { MOST_WALKED = 100000 };
    return figure->size.segments <= MOST_WALKED && figure->size.work <= 10 * MOST_WALKED;
}

static Marks marks_of(Figure *figure) {
    MarkList list = mark_list(figure->job);
    figure_walk(figure, &EVERYTHING, &list.sink);
    return list.marks;
}

// The figure is walked again with no tropism, to see whether anything moves.
static bool is_bent_by_tropism(Figure *figure) {
    Job *job = figure->job;
    if (!is_quick_to_walk(figure) || figure->program->sets_tropism)
        return true;
    MemoryMark mark = memory_mark(job);
    Program unbent = *figure->program;
    unbent.settings.tropism[3] = 0;
    Marks with = marks_of(figure);
    Marks without = marks_of(figure_open(job, &unbent));
    double rounding = 1e-9 * box_size(figure->totals.bounds);
    bool moves = with.count != without.count;
    for (size_t i = 0; i < with.count && !moves; i++)
        moves = vector_distance(with.items[i].at, without.items[i].at) > rounding;
    memory_release(job, mark);
    return moves;
}

// Rounding a corner adds segments, so the figure has corners if rounding it gives more of them.
static bool has_corners(Figure *figure) {
    if (!is_quick_to_walk(figure))
        return true;
    SegmentList list = segment_list(figure->job, false);
    figure_walk(figure, &EVERYTHING, filter_round(figure->job, 0.5, 2, &list.sink));
    memory_free(figure->job, list.segments.items);
    return (double)list.segments.count > figure->size.segments;
}

static const char NO_LINES[] = "the figure has no lines";

static bool has_lines(const Figure *figure) {
    return figure->totals.segments.value > 0;
}

static void warn(const Figure *figure, Keyword keyword, const char *why) {
    warn_setting_has_no_effect(figure->job, figure->program, keyword, AUTHOR_SCRIPT, why);
}

static void warn_of_colours(const Figure *figure) {
    const Settings *settings = &figure->program->settings;
    // A gradient with no `palette` beside it always has an effect, as it brings a default palette.
    bool has_palette = settings->given[KEYWORD_PALETTE];
    if (!figure->totals.takes_colour && (has_palette || !settings->gradient))
        warn(figure, settings->gradient ? KEYWORD_GRADIENT : KEYWORD_COLOUR,
             "the turtle sets the colour of everything\nchange 'palette' instead");
    if (figure->totals.depth == 0 && has_palette && settings->gradient == GRADIENT_DEPTH)
        warn_setting_has_no_effect(figure->job, figure->program, KEYWORD_GRADIENT,
                                   AUTHOR_COMMAND_LINE,
                                   "the figure has no branches\ntry 'gradient path'");
}

static void warn_of_tropism(Figure *figure) {
    const Program *program = figure->program;
    bool has_tropism = program->settings.authors[KEYWORD_TROPISM] != AUTHOR_OTHER &&
                       program->kind == KIND_LSYSTEM && program->settings.tropism[3] != 0;
    if (has_tropism && !is_bent_by_tropism(figure))
        warn(figure, KEYWORD_TROPISM,
             "it turns the turtle at the end of a line, and here each line ends "
             "its branch or already lies along the tropism");
}

void figure_warn_of_settings(Figure *figure) {
    const Settings *settings = &figure->program->settings;
    if (!figure->totals.takes_width && !settings->sheet.has_own_pen)
        warn(figure, KEYWORD_WIDTH,
             has_lines(figure) ? "the figure's rules set the width of every line, with '!'"
                               : NO_LINES);
    warn_of_colours(figure);
    if (settings->round > 0 && !has_corners(figure))
        warn(
            figure, KEYWORD_ROUND,
            "the figure's only corners are where branches start or end, and those are not rounded");
    if (has_lines(figure)) {
        warn_of_tropism(figure);
    } else {
        warn(figure, KEYWORD_CAPS, NO_LINES);
        warn(figure, KEYWORD_TROPISM, NO_LINES);
    }
}
