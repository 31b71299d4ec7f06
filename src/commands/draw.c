// koch draw: finds whether the request is for one picture, a sheet, a film, a mesh or a list, and
// makes it. Films are written by films.c, and meshes by meshes.c.
#include "base/text.h"
#include "commands/call.h"
#include "lint/figure_mistakes.h"
#include "page/overlays.h"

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

static void try_drawing(Call *call, const Program *program, bool walks) {
    Quality quality = quality_for(call, call->format);
    Purpose purpose = purpose_for(program, &quality);
    if (program_has_lines(program))
        plan_dry_run(&call->job, program, &purpose, walks);
    if (call->format->mesh)
        try_mesh(call, program, &quality);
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

static void draw_one_figure(Call *call, const char *name) {
    Job *job = &call->job;
    const Request *request = call->request;
    const Format *format = call->format;
    Quality quality = quality_for(call, format);
    const Program *program = input_program(call, name, format_statements(call, format));
    Scene scene = scene_open(job, program, &quality);
    bool is_known_blank = warn_if_blank(call, &scene);
    warn_of_options_for_scene(call, &scene);
    if (request->orbit)
        draw_orbit(call, &scene, &quality);
    else if (request_films_one_figure(request))
        draw_film(call, &scene, &quality);
    else if (format->kind == HOLDS_MESH)
        draw_mesh(call, &scene);
    else if (format_has_coordinates(format))
        draw_list(call, &scene);
    else
        draw_picture(call, &scene, &quality, !is_known_blank);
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
