// Makes a film that dives from the whole figure to its window, at a steady rate of magnification.
//
// Where higher orders add detail to the same figure, the order rises on the way, so that the lines
// on the page stay as short as they were. It passes through the orders between the whole ones for
// as long as those are cheap, and by then a whole step is too fine to see.
#include "page/series.h"

#include "base/diagnostics.h"
#include "page/refinement.h"

// Lines of this many pixels are as good as infinitely fine.
static const double FINE_PIXELS = 0.7;
// Until its lines are that fine, the order rises this many times as fast as the zoom needs, unless
// that would leave only a grey patch.
static const double CATCHING_UP = 2;
// The most lines that a figure between two orders may have here.
static const double MOST_MORPHED = 300000;

typedef struct {
    Job *job;
    const Program *program; // It has the window in which the film ends.
    Quality quality;
    size_t frames;
    Point page;
    Box first, last; // The first and last windows, both with the page's proportions.
    bool is_refined; // The order rises.
    Refinement refinement;
} ZoomFilm;

static Box with_proportions(Box box, Point page) {
    double unit = MAX((box.x1 - box.x0) / page.x, (box.y1 - box.y0) / page.y) / 2;
    Point centre = box_centre(box);
    return (Box){centre.x - unit * page.x, centre.y - unit * page.y, centre.x + unit * page.x,
                 centre.y + unit * page.y};
}

static Program *changeable(const ZoomFilm *film) {
    Program *program = NEW(film->job, Program, 1);
    *program = *film->program;
    return program;
}

static Box whole_bounds(const ZoomFilm *film) {
    Program *program = changeable(film);
    program->settings.given[KEYWORD_WINDOW] = false;
    return scene_open(film->job, program, &film->quality).bounds;
}

// Returns how far the order has risen above the whole part of the first, which may be by a
// fraction.
static double rise_at(const ZoomFilm *film, double zoom) {
    const Refinement *refinement = &film->refinement;
    double segment_pixels =
        totals_mean_segment(&refinement->totals) * film->page.x / (film->first.x1 - film->first.x0);
    double to_be_fine = log(segment_pixels * zoom / FINE_PIXELS) / log(refinement->shortening);
    double pace = refinement->fills_area ? 1 : CATCHING_UP;
    double rise = film->program->fraction +
                  MAX(0, MIN(to_be_fine, pace * log(zoom) / log(refinement->shortening)));
    double segments =
        refinement->totals.segments.value * pow(refinement->multiplication, ceil(rise));
    bool can_morph = segments <= MOST_MORPHED && refinement->period == 1 && !refinement->anchor;
    return can_morph ? rise : refinement->period * ceil(rise / refinement->period - 1e-9);
}

static bool can_end_raised(const ZoomFilm *film) {
    double deepest = box_size(film->first) / box_size(film->last);
    const Program *raised = refinement_raised(&film->refinement, rise_at(film, deepest));
    return raised && !refinement_loses_sight(&film->refinement, raised, film->last);
}

static Program *program_at_zoom(const ZoomFilm *film, double zoom) {
    Program *raised =
        film->is_refined ? refinement_raised(&film->refinement, rise_at(film, zoom)) : NULL;
    return raised ? raised : changeable(film);
}

// The size shrinks geometrically, and the centre moves in step with it. So one point stays still on
// the page, and the camera heads straight for it.
static Box window_of_frame(const ZoomFilm *film, size_t index) {
    double time = (double)index / (double)(film->frames - 1);
    double first = box_size(film->first), last = box_size(film->last);
    double eased = time * time * (3 - 2 * time);
    double size = first * pow(last / first, eased);
    double remaining = first == last ? 1 - eased : (size - last) / (first - last);
    Box a = film->last, b = film->first;
    return (Box){a.x0 + remaining * (b.x0 - a.x0), a.y0 + remaining * (b.y0 - a.y0),
                 a.x1 + remaining * (b.x1 - a.x1), a.y1 + remaining * (b.y1 - a.y1)};
}

static Picture *zoom_frame(void *context, size_t index) {
    const ZoomFilm *film = context;
    Box window = window_of_frame(film, index);
    Program *program = program_at_zoom(film, box_size(film->first) / box_size(window));
    program->settings.window = window;
    program->settings.size[0] = film->page.x;
    program->settings.size[1] = film->page.y;
    Scene scene = scene_open(film->job, program, &film->quality);
    job_progress(film->job, "animating", (double)index / (double)film->frames);
    return picture_of(film->job, &scene, &film->quality);
}

Film zoom_film(Job *job, const Scene *scene, const Quality *quality, size_t frames) {
    static const double MARGIN = 0.04;
    if (!scene->windowed)
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "a zoom needs a window to end in" REMEDY(STATEMENT) "window 0.4, 0, 0.5, 0.1");
    ZoomFilm *film = NEW(job, ZoomFilm, 1);
    *film = (ZoomFilm){.job = job,
                       .program = scene->asked,
                       .quality = *quality,
                       .frames = frames,
                       .page = scene_page_size(scene)};
    Box whole = whole_bounds(film);
    film->first = with_proportions(box_grown(whole, MARGIN * box_size(whole)), film->page);
    film->last = with_proportions(scene->bounds, film->page);
    film->is_refined =
        refinement_find(job, film->program, quality, &film->refinement) && can_end_raised(film);
    if (scene->figure && !film->is_refined)
        report_remark(
            job,
            "the order cannot rise during this zoom, so it stays at %s: a higher one "
            "would not show this place in more detail, or would be too slow" REMEDY(ORDER),
            number_text(program_order(film->program), 9).text);
    return (Film){.count = frames, .frame = zoom_frame, .context = film};
}
