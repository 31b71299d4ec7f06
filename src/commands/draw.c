// koch draw: makes one picture, a sheet, a film, a mesh or a list, as the request asks.
#include "base/text.h"
#include "commands/call.h"
#include "lint/figure_mistakes.h"
#include "page/overlays.h"
#include "solid/plane_pieces.h"

// By default a trace or a turn lasts three seconds, and a growth or a zoom five.
enum { USUAL_FRAMES = 72, LONGER_FRAMES = 120, SMOOTH_FPS = 24 };

// A film with so few frames is a slide show, and is slow enough for each slide to be seen.
enum { FEW_FRAMES = 12 };
static const double SLOW_FPS = 1.5;

// A name such as "frame%03d.png" asks for a file for each frame.
static bool wants_single_frames(const Request *request) {
    return frame_number_in(request->output).length > 0;
}

static size_t frames_wanted(const Request *request) {
    if (request->frames > 0)
        return request->frames;
    bool is_longer = request->animation == ANIMATION_GROW || request->animation == ANIMATION_ZOOM;
    return is_longer ? LONGER_FRAMES : USUAL_FRAMES;
}

static Quality quality_for(const Call *call, const Format *format) {
    const Request *request = call->request;
    Quality quality = request->quality;
    quality.raster = format->raster;
    quality.plotted = is_plotted(request, format);
    quality.listed = format_has_coordinates(format);
    quality.omits_fills = format_is_table(format);
    quality.traced = request->animation == ANIMATION_TRACE;
    if (request_films_one_figure(request) && !wants_single_frames(request))
        quality.frames = frames_wanted(request);
    // Traces, overlays and lists are made of lines, even if the figure is solid.
    if (quality.traced || request->overlay || quality.listed)
        quality.flattens = true;
    return quality;
}

// Returns NULL if the scene cannot be a mesh.
static const Solid *solid_to_mesh(Call *call, const Scene *scene) {
    if (!scene->maps || !maps_have_plane_pieces(scene->maps))
        return scene->program->kind == KIND_ESCAPE ? NULL : scene->solid;
    if (call->request->thickness.amount == 0)
        job_fail(&call->job, STATUS_ERROR, NOWHERE,
                 "these maps are flat, so a mesh of them needs a thickness" REMEDY(EXTRUDE));
    return solid_of_plane_maps(&call->job, scene->maps);
}

static void try_drawing(Call *call, const Program *program, bool walks) {
    Quality quality = quality_for(call, call->format);
    Purpose purpose = purpose_for(program, &quality);
    if (program_has_lines(program))
        plan_dry_run(&call->job, program, &purpose, walks);
    if (call->format->mesh) {
        Scene scene = scene_open(&call->job, program, &quality);
        const Solid *solid = solid_to_mesh(call, &scene);
        if (solid)
            mesh_export_check(solid, call->format->mesh->dialect, call->request->thickness);
    }
}

static void try_series(Call *call, const Program *program, bool walks) {
    series_dry_run(call->series, program->order, walks);
}

static SeriesForm series_form(const Request *request) {
    if (request->overlay)
        return SERIES_OVERLAY;
    if (wants_single_frames(request))
        return SERIES_FILES;
    return request->animation == ANIMATION_SERIES ? SERIES_FILM : SERIES_SHEET;
}

bool warn_if_blank(Call *call, const Scene *scene) {
    const Program *program = scene->program;
    if (!scene->figure)
        return scene->solid && box_is_empty(scene->solid->seen);
    if (program_warn_if_blank(&call->job, program))
        return true;
    Box seen = scene->figure->totals.seen;
    figure_warn_of_mistakes(scene->figure, !format_has_coordinates(call->format));
    if (box_is_empty(seen)) {
        report_warning(&call->job, program->axiom.span,
                       "this script draws nothing at order %s" REMEDY(ORDER),
                       number_text(program_order(program), 9).text);
        return true;
    }
    if (boxes_overlap(box_grown(seen, scene->figure->totals.widest / 2), scene->bounds))
        return false;
    report_warning(&call->job, program->settings.places[KEYWORD_WINDOW],
                   "this window shows none of the figure\n"
                   "the figure lies within %.4g, %.4g, %.4g, %.4g",
                   seen.x0, seen.y0, seen.x1, seen.y1);
    return true;
}

typedef struct {
    const Format *format;
    const Scene *scene;
    ListOptions options;
} ListFile;

static void write_list_file(Output *output, void *context) {
    const ListFile *file = context;
    file->format->write_list(file->scene, &file->options, output);
}

static ListOptions list_options(Call *call, const Scene *scene) {
    const Request *request = call->request;
    const Settings *settings = &scene->program->settings;
    if (!scene->figure)
        job_fail(&call->job, STATUS_ERROR, NOWHERE,
                 "method %s draws only pixels, so there are no line segments to list\n"
                 "choose a picture, such as png or svg",
                 method_name(settings->method));
    double tolerance = request->quality.tolerance * settings->density / scene_scale(scene);
    return (ListOptions){tolerance, request->xyz};
}

static void draw_list(Call *call, const Scene *scene) {
    ListFile file = {call->format, scene, list_options(call, scene)};
    write_to(call, call->request->output, call->format->binary, write_list_file, &file);
}

typedef struct {
    const MeshFormat *format;
    MeshExport mesh;
} MeshFile;

static void write_mesh_file(Output *output, void *context) {
    const MeshFile *file = context;
    file->format->write(&file->mesh, output);
}

// The playground knows this note by its first words, and asks before it goes on (ui/downloads.ts).
static void note_large_mesh(Job *job, const MeshFile *file) {
    enum { LARGE_MEGABYTES = 10 };
    double megabytes = file->format->size(&file->mesh) / 1e6;
    if (megabytes >= LARGE_MEGABYTES)
        report_remark(job, "this mesh is large: %s triangles, and about %s MB",
                      number_grouped((double)file->mesh.triangles).text,
                      number_grouped(round(megabytes)).text);
}

static void draw_mesh(Call *call, const Scene *scene) {
    const Format *format = call->format;
    const Solid *solid = solid_to_mesh(call, scene);
    if (!solid)
        job_fail(&call->job, STATUS_ERROR, NOWHERE,
                 "a mesh is made of lines, polygons and dots, or of affine maps that contract, and "
                 "this figure "
                 "has none\nchoose a picture, such as png or svg");
    warn_of_mesh_size(call, scene->program);
    const char *title = picture_title(&call->job, scene->program);
    MeshFile file = {.format = format->mesh};
    file.mesh = mesh_export_open(solid, title, format->mesh->dialect, call->request->thickness);
    warn_of_mesh_thickness(call, scene, &file.mesh);
    note_large_mesh(&call->job, &file);
    write_to(call, call->request->output, format->binary, write_mesh_file, &file);
}

static void draw_picture(Call *call, const Scene *scene, const Quality *quality, bool expects_ink) {
    Picture *picture = picture_of(&call->job, scene, quality);
    picture->expects_ink = expects_ink;
    write_picture(call, call->request->output, call->format, picture);
}

static void draw_orbit(Call *call, const Scene *scene, const Quality *quality) {
    Points orbit = orbit_wanted(call, scene->program);
    if (format_has_coordinates(call->format)) {
        write_orbit(call, &orbit, !format_is_table(call->format));
        return;
    }
    Picture *picture = picture_of(&call->job, scene, quality);
    picture_add_orbit(picture, &picture->layers.items->viewport, &orbit);
    write_picture(call, call->request->output, call->format, picture);
}

static void write_single_frames(Call *call, const Film *film) {
    const char *pattern = call->request->output;
    Slice number = frame_number_in(pattern);
    int prefix_length = (int)(number.bytes - pattern);
    int digits = (int)integer_read(number.bytes + 1, NULL);
    for (size_t i = 0; i < film->count; i++) {
        MemoryMark mark = memory_mark(&call->job);
        const char *path = string_printf(&call->job, "%.*s%0*zu%s", prefix_length, pattern, digits,
                                         i, slice_end(number));
        write_picture(call, path, call->format, film->frame(film->context, i));
        memory_release(&call->job, mark);
    }
}

typedef struct {
    const Format *format;
    Film film;
} FilmFile;

static Picture *frame_on_sheet(void *context, size_t index) {
    const Film *film = context;
    Picture *picture = film->frame(film->context, index);
    picture_lay_on_sheet(picture);
    return picture;
}

static void write_film_file(Output *output, void *context) {
    const FilmFile *file = context;
    file->format->write_film(output->job, &file->film, output);
}

static void write_film(Call *call, Film film) {
    const Request *request = call->request;
    double usual_fps = film.count > FEW_FRAMES ? SMOOTH_FPS : SLOW_FPS;
    film.seconds = 1 / (request->fps > 0 ? request->fps : usual_fps);
    Film on_sheets = film;
    on_sheets.frame = frame_on_sheet;
    on_sheets.context = &film;
    if (wants_single_frames(request))
        write_single_frames(call, &film);
    else if (call->format->video)
        write_video(call, request->output, call->format, &on_sheets);
    else
        write_to(call, request->output, call->format->binary, write_film_file,
                 &(FilmFile){call->format, on_sheets});
}

static void draw_series(Call *call, const char *name) {
    const Request *request = call->request;
    const Format *format = call->format;
    Series *series = NEW(&call->job, Series, 1);
    *series = (Series){
        .job = &call->job, .form = series_form(request), .quality = quality_for(call, format)};
    read_variants(call, input_script(call, name), format_statements(call, format), series);
    call->series = series;
    call->dry_run = try_series;
    program_warn_if_blank(&call->job, call->program);
    series_frame(series);
    Scene highest_order = scene_open(&call->job, call->program, &series->quality);
    warn_of_options_for_scene(call, &highest_order);
    if (series->form == SERIES_OVERLAY)
        write_picture(call, request->output, format, series_overlay(series));
    else if (series->form == SERIES_SHEET)
        write_picture(call, request->output, format, series_sheet(series));
    else
        write_film(call, series_film(series));
}

static Film (*const film_makers[])(Job *, const Scene *, const Quality *,
                                   size_t) = {[ANIMATION_TRACE] = trace_film,
                                              [ANIMATION_TURN] = turntable_film,
                                              [ANIMATION_GROW] = growth_film,
                                              [ANIMATION_ZOOM] = zoom_film};

static void draw_one_figure(Call *call, const char *name) {
    Job *job = &call->job;
    const Request *request = call->request;
    const Format *format = call->format;
    Quality quality = quality_for(call, format);
    const Program *program = input_program(call, name, format_statements(call, format));
    Scene scene = scene_open(job, program, &quality);
    bool is_known_blank = warn_if_blank(call, &scene);
    warn_of_options_for_scene(call, &scene);
    size_t frames = frames_wanted(request);
    if (request->orbit)
        draw_orbit(call, &scene, &quality);
    else if (request_films_one_figure(request))
        write_film(call, film_makers[request->animation](job, &scene, &quality, frames));
    else if (format->kind == HOLDS_MESH)
        draw_mesh(call, &scene);
    else if (format_has_coordinates(format))
        draw_list(call, &scene);
    else
        draw_picture(call, &scene, &quality, !is_known_blank);
}

static void check_can_animate(Call *call) {
    const Format *format = call->format;
    bool holds_film = (format->write_film || format->video) && !is_plotted(call->request, format);
    if (!holds_film && !wants_single_frames(call->request))
        job_fail(&call->job, STATUS_USAGE, NOWHERE,
                 "only png, svg, gif, mp4 and webm can be animated" REMEDY(FILM_FORMAT) "%s",
                 format_is_text(format) ? "png" : format->name);
}

void draw_source(Call *call, const char *name) {
    const Request *request = call->request;
    call->format = format_for(call, request->output);
    call->dry_run = try_drawing;
    if (request->animation != ANIMATION_NONE)
        check_can_animate(call);
    // Without --stages or --vary, an overlay or a film shows the stages up to the script's order.
    if (request_has_series(request) || request->overlay || request->animation == ANIMATION_SERIES)
        draw_series(call, name);
    else
        draw_one_figure(call, name);
}

void command_draw(Call *call, void *context) {
    (void)context;
    draw_source(call, input_operand(call));
}

void draw_each_element(Call *call, ElementHandler handler, void *context) {
    request_require_one_figure(&call->job, call->request);
    call->format = format_named(slice_of("json"));
    call->dry_run = try_drawing;
    Quality quality = quality_for(call, call->format);
    Scene scene = scene_open(&call->job, input_program(call, input_operand(call), NULL), &quality);
    warn_if_blank(call, &scene);
    warn_of_options_for_scene(call, &scene);
    call_flush(call);
    drawing_each_element(&scene, list_options(call, &scene).tolerance, handler, context);
}
