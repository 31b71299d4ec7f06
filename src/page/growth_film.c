// Makes a film of a figure growing from order 0, through the orders between the whole ones.
//
// The figure is opened once for each frame beforehand, to plan the camera. There are three plans:
//
//   - A figure that stays in one place, as a Koch construction does, is seen by a still camera.
//   - A plant keeps its root at one point of the page, and the camera draws back from there. It
//     draws back more slowly than the plant grows, so that the plant is seen to get larger.
//   - Any other figure fills the page in every frame. Its bounds change smoothly with its order,
//     so the camera does too.
#include "page/series.h"

// A figure stays in one place if all its frames together are less than this many times its size.
static const double LOOSEST_FRAME = 1.3;
// A seedling fills at least this share of the page, and the share rises evenly to 1.
static const double FIRST_SHARE = 0.2;
// The camera keeps a side of a plant in view by zooming only if the grown plant reaches this share
// of its size beyond the root on that side. Otherwise a twig below the root would decide the zoom.
static const double LEAST_REACH = 0.1;

typedef struct {
    Job *job;
    Scene last;
    Quality quality;
    size_t frames;
    Box *cameras; // For each frame, what it shows, measured from the turtle's starting point.
} GrowthFilm;

// The curve t + t^2 - t^3 starts at an even pace, and slows to a halt at the end.
static double order_of_frame(const GrowthFilm *film, size_t index) {
    double time = (double)index / (double)(film->frames - 1);
    return program_order(film->last.program) * time * (1 + time - time * time);
}

// `widths auto` is decided once, by the grown figure, so that it cannot change during the film.
static Scene scene_of_frame(const GrowthFilm *film, size_t index) {
    const Scene *last = &film->last;
    Program *program = NEW(film->job, Program, 1);
    *program = *program_at_order(film->job, last->asked, order_of_frame(film, index));
    if (program->settings.widths == WIDTHS_AUTO && last->figure) {
        bool was_rescaled =
            last->figure->program->settings.width_unit != last->asked->settings.width_unit;
        program->settings.widths = was_rescaled ? WIDTHS_RELATIVE : WIDTHS_ABSOLUTE;
    }
    return scene_open(film->job, program, &film->quality);
}

// Returns where the turtle starts in the scene. A solid's coordinates are centred on its pivot.
static Point root_of(const Scene *scene) {
    const Solid *solid = scene->solid;
    if (!solid || scene->windowed)
        return (Point){0, 0};
    Vector seen = view_project(&solid->view, vector_scale(solid->pivot, -1));
    return point_scale((Point){seen.x, seen.y}, 1 / MAX(0.01, 1 - seen.z / solid->eye));
}

static bool is_blank(const Scene *scene) {
    return scene->figure && box_is_empty(scene->figure->totals.bounds);
}

static Box bounds_from_root(const Scene *scene) {
    if (is_blank(scene) && !scene->windowed)
        return EMPTY_BOX;
    return box_moved(scene->bounds, point_scale(root_of(scene), -1));
}

// Returns the least scale, about the root, at which the last frame's bounds would hold these.
static double scale_to_hold(Box bounds, Box last) {
    const double reaches[] = {-bounds.x0, -bounds.y0, bounds.x1, bounds.y1};
    const double last_reaches[] = {-last.x0, -last.y0, last.x1, last.y1};
    double scale = 0;
    for (size_t side = 0; side < COUNT_OF(reaches); side++)
        if (last_reaches[side] > LEAST_REACH * box_size(last))
            scale = MAX(scale, reaches[side] / last_reaches[side]);
    return scale;
}

static void follow_from_root(GrowthFilm *film, Box last) {
    double scale = 0;
    for (size_t i = 0; i < film->frames; i++) {
        double share = FIRST_SHARE + (1 - FIRST_SHARE) * (double)i / (double)(film->frames - 1);
        scale = MAX(scale, MIN(1, scale_to_hold(film->cameras[i], last) / share));
        Box camera = {last.x0 * scale, last.y0 * scale, last.x1 * scale, last.y1 * scale};
        film->cameras[i] = box_union(camera, film->cameras[i]);
    }
}

// A plant starts from a point, so a camera that fitted it from the first would hide its sprouting.
// Until the first whole order that draws something, the camera is the one for that order.
static void wait_for_first_drawing(GrowthFilm *film) {
    size_t first = 0;
    while (first + 1 < film->frames && !(box_size(film->cameras[first]) > 0))
        first++;
    double order = first ? ceil(order_of_frame(film, first)) : 0;
    while (first + 1 < film->frames && order_of_frame(film, first) < order)
        first++;
    for (size_t i = 0; i < first; i++)
        film->cameras[i] = box_union(film->cameras[i], film->cameras[first]);
}

static void plan_cameras(GrowthFilm *film) {
    Box all = EMPTY_BOX;
    bool keeps_its_size = true;
    Box last = bounds_from_root(&film->last);
    // The largest frames come first, since they are the ones that may be refused.
    for (size_t i = film->frames; i-- > 0;) {
        MemoryMark mark = memory_mark(film->job);
        Scene scene = scene_of_frame(film, i);
        film->cameras[i] = bounds_from_root(&scene);
        all = box_union(all, film->cameras[i]);
        keeps_its_size &= LOOSEST_FRAME * box_size(film->cameras[i]) > box_size(last) / 2;
        memory_release(film->job, mark);
        job_progress(film->job, "planning", 1 - (double)i / (double)film->frames);
    }
    wait_for_first_drawing(film);
    if (keeps_its_size && box_size(all) < LOOSEST_FRAME * box_size(last)) {
        for (size_t i = 0; i < film->frames; i++)
            film->cameras[i] = all;
    } else if (film->last.figure && film->last.figure->totals.depth > 0) {
        follow_from_root(film, last);
    }
}

static Picture *growth_frame(void *context, size_t index) {
    const GrowthFilm *film = context;
    Scene page = film->last, scene = scene_of_frame(film, index);
    page.bounds = film->cameras[film->frames - 1];
    Point size = scene_page_size(&page);
    Picture *picture = picture_new(film->job, size.x, size.y, page.program->settings.background);
    if (film->quality.raster)
        check_pixels(film->job, size.x, size.y);
    picture_describe(picture, scene.program);
    // The last scene gives the margins, so that they are the same in every frame.
    page.bounds = box_moved(film->cameras[index], root_of(&scene));
    if (box_size(page.bounds) > 0)
        picture_add_scene(picture, &scene, scene_viewport(&page, (Box){0, 0, size.x, size.y}),
                          &film->quality, (Restyle){0});
    job_progress(film->job, "animating", (double)index / (double)film->frames);
    return picture;
}

Film growth_film(Job *job, const Scene *scene, const Quality *quality, size_t frames) {
    const Program *program = scene->program;
    bool is_solid_attractor =
        scene->solid && program->kind == KIND_MAPS && depth_limit(program) != UINT32_MAX;
    if ((!scene->figure && !is_solid_attractor) || program->dataset)
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "only a figure of lines, or a solid that has an order, can grow smoothly" REMEDY(
                     FILM_OF_SERIES));
    if (is_blank(scene))
        job_fail(job, STATUS_ERROR, NOWHERE, "there is nothing to film");
    GrowthFilm *film = NEW(job, GrowthFilm, 1);
    *film = (GrowthFilm){job, *scene, *quality, frames, NEW(job, Box, frames)};
    plan_cameras(film);
    return (Film){.count = frames, .frame = growth_frame, .context = film};
}
