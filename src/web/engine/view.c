// Draws a script for the screen: at its size and density, and through the visitor's camera.
#include "base/diagnostics.h"
#include "import/fractint/fractint.h"
#include "page/refinement.h"
#include "raster/raster.h"
#include "web/engine/tasks.h"

#include <string.h>

// A picture worked out pixel by pixel is slow, so a draft this many times smaller is sent first.
enum { DRAFT = 4 };
// A figure whose segments are shorter than this on the screen stands for its limit curve.
static const double LIMIT_LIKE_PIXELS = 12;
// Beyond this zoom, too few of the chaos game's points fall into the view.
static const double CHAOS_ZOOM = 3;

static const Quality FOR_SCREEN = {.raster = true, .samples = 2, .has_samples = true};

typedef struct {
    Job *job;
    const Camera *camera;
    Scene home;  // What the script draws. The camera's coordinates refer to this.
    Scene shown; // What is drawn now: `home` itself, turned, or at a higher order.
    Point drift; // How far turning has moved the centre of the bounds.
} ScreenView;

static Viewport home_viewport(const ScreenView *view) {
    return scene_viewport(&view->home, (Box){0, 0, view->camera->width, view->camera->height});
}

static Viewport viewport_of(const ScreenView *view, double shrink) {
    const Camera *camera = view->camera;
    Viewport home = home_viewport(view);
    return (Viewport){
        {0, 0, ceil(camera->width / shrink), ceil(camera->height / shrink)},
        point_add(point_add(home.centre, view->drift),
                  point_scale((Point){camera->x, camera->y}, box_size(view->home.bounds))),
        home.scale * camera->zoom / shrink};
}

// Keeps the segments as short on the screen as they were, or as nearly so as can be drawn quickly.
static void raise_order(void *context) {
    ScreenView *view = context;
    double pixels = totals_mean_segment(&view->home.figure->totals) * home_viewport(view).scale;
    Refinement refinement;
    if (pixels > LIMIT_LIKE_PIXELS * view->camera->density ||
        !refinement_find(view->job, view->home.asked, &FOR_SCREEN, &refinement))
        return;
    double periods =
        round(log(view->camera->zoom) / log(refinement.shortening) / refinement.period);
    // If that many is too costly, a quarter fewer are tried each time.
    for (uint32_t left = (uint32_t)periods; left > 0; left = left * 3 / 4) {
        const Program *deeper = refinement_raised(&refinement, left * refinement.period);
        if (deeper) {
            view->shown = scene_open(view->job, deeper, &FOR_SCREEN);
            return;
        }
    }
}

static void attract_instead(void *context) {
    ScreenView *view = context;
    Program *program = NEW(view->job, Program, 1);
    *program = *view->home.program;
    program->settings.method = METHOD_ATTRACT;
    view->shown = scene_open(view->job, program, &FOR_SCREEN);
}

static void deepen(ScreenView *view) {
    const Program *program = view->home.program;
    const Figure *figure = view->home.figure;
    if (figure && !program->order_matters && !figure->morph)
        job_attempt(view->job, raise_order, view);
    else if (program->settings.method == METHOD_CHAOS && view->camera->zoom > CHAOS_ZOOM &&
             view->home.maps->contracts)
        job_attempt(view->job, attract_instead, view);
}

static void turn(ScreenView *view, const Quality *quality) {
    Point by = {view->camera->turn, view->camera->tilt};
    if ((by.x == 0 && by.y == 0) || !scene_is_spatial(&view->home))
        return;
    view->shown = scene_turned(view->job, &view->home, quality,
                               scene_pivot(view->job, &view->home, quality), by);
    view->drift = point_minus(box_centre(view->shown.bounds), box_centre(view->home.bounds));
}

// Each row of a strip starts with the byte of a PNG filter, which is dropped here.
static void keep_strip(void *pixels, Task *task, Strip strip) {
    (void)task;
    size_t size = strip.row_size - 1;
    for (size_t row = 0; row < strip.bottom - strip.top; row++)
        memcpy((uint8_t *)pixels + (strip.top + row) * size, strip.bytes + row * strip.row_size + 1,
               size);
}

static void describe(Json *json, const ScreenView *view, const Picture *picture,
                     const Viewport *viewport) {
    const Scene *scene = &view->shown;
    Box window = viewport_window(viewport, 0);
    event_number(json, "width", picture->width);
    event_number(json, "height", picture->height);
    event_number(json, "background", picture->background);
    event_number(json, "span", home_viewport(view).scale * box_size(view->home.bounds));
    event_number(json, "order", program_order(scene->program));
    json_string(json, "method", method_name(scene->program->settings.method));
    bool has_segments = scene->figure && !program_is_point_set(scene->program);
    json_string(json, "segments",
                has_segments ? number_grouped(scene->figure->totals.segments.value).text : "");
    json_bool(json, "anyOrder", scene->figure && figure_skips_detail(scene->figure));
    const Settings *settings = &scene->program->settings;
    const Settings *home = &view->home.program->settings;
    bool has_other_order = scene->program->order != view->home.program->order;
    json_bool(json, "deepened", has_other_order || settings->method != home->method);
    if (settings->step != home->step || settings->heading != home->heading)
        json_numbers(json, "placing", (double[]){settings->step, settings->heading}, 2,
                     EXACT_DIGITS);
    if (scene_is_spatial(scene) && view->camera->is_stage == 0)
        json_numbers(json, "view", scene->program->settings.view, 2, EXACT_DIGITS);
    const double corners[] = {window.x0, window.y0, window.x1, window.y1};
    json_numbers(json, "window", corners, COUNT_OF(corners), EXACT_DIGITS);
}

static void send_frame(const ScreenView *view, bool is_draft) {
    Job *job = view->job;
    MemoryMark mark = memory_mark(job);
    Viewport viewport = viewport_of(view, is_draft ? DRAFT : 1);
    Quality quality = FOR_SCREEN;
    // The pixels of a dense screen are too small to need antialiasing.
    if (is_draft || view->camera->density > 1.5)
        quality.samples = 1;
    Picture *picture = picture_new(job, viewport.cell.x1, viewport.cell.y1,
                                   view->shown.program->settings.background);
    picture_add_scene(picture, &view->shown, viewport, &quality, (Restyle){0});
    size_t size = (size_t)picture->width * picture->height * PIXELS_RGBA;
    uint8_t *pixels = memory_resize(job, NULL, size, 1);
    raster_run(picture, PIXELS_RGBA, keep_strip, pixels);
    Event event;
    Json *json = event_begin(&event, job, "frame");
    event_number(json, "shrink", is_draft ? DRAFT : 1);
    describe(json, view, picture, &viewport);
    event_send(&event, pixels, size);
    memory_release(job, mark);
}

static void send_entries(Job *job, const Source *source) {
    FractintEntries entries = fractint_entries(job, source);
    Event event;
    Json *json = event_begin(&event, job, "entries");
    json_open_array(json, "names");
    EACH (entry, entries)
        json_string(json, NULL,
                    string_printf(job, "%.*s", (int)entry->name.length, entry->name.bytes));
    json_close_array(json);
    event_send(&event, NULL, 0);
}

static void try_view(Call *call, const Program *program, bool walks) {
    Purpose purpose = purpose_for(program, &FOR_SCREEN);
    plan_dry_run(&call->job, program, &purpose, walks);
}

void task_view(Call *call, void *camera) {
    Job *job = &call->job;
    ScreenView view = {.job = job, .camera = camera};
    const char *name = input_operand(call);
    Document document = input_document(call, name);
    send_tokens(job, document.source);
    if (document.format == FORMAT_FRACTINT)
        send_entries(job, document.source);
    call->dry_run = try_view;
    call->format = format_named(slice_of("png"));
    const Program *settled = call_adopt_program(
        call, input_compile(call, input_script_from(call, name, &document), NULL));
    send_parameters(job, document.source, settled);

    Program *program = NEW(job, Program, 1);
    *program = *settled;
    program->settings.density = view.camera->density;
    program->settings.sheet = (Sheet){0};
    // The turtle's walk is played over a stage, so a stage is drawn flat and is never turned.
    bool is_stage = view.camera->is_stage != 0;
    Quality quality = FOR_SCREEN;
    quality.flattens = is_stage && program_has_lines(program);
    view.home = scene_open(job, program, &quality);
    view.shown = view.home;
    warn_if_blank(call, &view.home);
    warn_of_options_for_scene(call, &view.home);
    call_flush(call);
    // Once the camera has moved, a warning such as an empty window would be no fault of the script.
    job->muted = view.camera->zoom != 1 || view.camera->x != 0 || view.camera->y != 0;
    if (!is_stage)
        turn(&view, &quality);
    if (!is_stage && view.camera->zoom > 1 && !scene_is_spatial(&view.home))
        deepen(&view);
    if (!view.shown.figure || view.shown.solid)
        send_frame(&view, true);
    send_frame(&view, false);
}
