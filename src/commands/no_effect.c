// Warns of options, and of settings typed on the command line, that have no effect on the result.
// These are warnings and not errors, so that one command line can serve for many figures.
//
// An option's row in request.h lists what the option needs, and `require` tests each need here.
// A cause that is peculiar to one option is tested with `warn_unless` instead.
#include "base/text.h"
#include "commands/call.h"
#include "commands/options.h"
#include "lint/figure_settings.h"
#include "solid/extrusion.h"

void warn_no_effect(Call *call, Option option, const char *why) {
    if (call->request->given[option])
        report_warning(&call->job, NOWHERE, "%s has no effect here: %s", option_facts[option].name,
                       why);
}

static void warn_unless(Call *call, Option option, bool has_effect, const char *why) {
    if (!has_effect)
        warn_no_effect(call, option, why);
}

// Unless the needs are met, warns of each option that was given and has any of them.
static void require(Call *call, unsigned needs, bool are_met, const char *why) {
    for (Option option = 0; option < OPTION_COUNT; option++)
        if (option_facts[option].needs & needs)
            warn_unless(call, option, are_met, why);
}

#define KEYWORD_LIST(...) ((const Keyword[]){__VA_ARGS__, KEYWORD_COUNT})
#define PAINT_KEYWORDS                                                                             \
    KEYWORD_WIDTH, KEYWORD_WIDTHS, KEYWORD_CAPS, KEYWORD_COLOUR, KEYWORD_BACKGROUND,               \
        KEYWORD_PALETTE, KEYWORD_GRADIENT, KEYWORD_FILL
#define LIGHTING_KEYWORDS KEYWORD_LIGHT, KEYWORD_PERSPECTIVE, KEYWORD_GROUND

// Warns of each of these settings that was typed on the command line. A setting in a file is meant
// for every picture that the script may be drawn as, so it gets no warning.
static void warn_of_typed(Call *call, const Program *program, const Keyword *keywords,
                          const char *why) {
    for (; *keywords != KEYWORD_COUNT; keywords++)
        warn_setting_has_no_effect(&call->job, program, *keywords, AUTHOR_COMMAND_LINE, why);
}

static void warn_of_repeats(Call *call) {
    for (Option option = 0; option < OPTION_COUNT; option++)
        if (call->request->replaced[option])
            report_warning(&call->job, NOWHERE, "%s is given more than once, and the last one wins",
                           option_facts[option].name);
}

// The program is NULL if the command runs none.
static void warn_of_printing(Call *call, const Program *program) {
    const Format *format = program ? call->format : NULL;
    bool has_page = format && format_has_pages(format) && !format_is_text(format);
    require(call, NEEDS_PAGE, has_page, "it is for a picture on a page");
    if (has_page && !format->raster && drawn_as_strokes(&program->settings))
        warn_no_effect(call, OPTION_DPI, "lines in a vector file have no pixels");

    bool plotted = is_plotted(call->request, format);
    if (!plotted) {
        warn_no_effect(call, OPTION_PLOTTER, "it is for svg and pdf");
        warn_no_effect(call, OPTION_ONE_LINE, "it is for hpgl, gcode, svg and pdf");
        warn_no_effect(call, OPTION_PENS, "it is for hpgl, gcode and --plotter");
    }
    if (call->request->one_line)
        warn_no_effect(call, OPTION_PENS, "a drawing in one line uses only one pen");
    require(call, NEEDS_MACHINE, format && plotted && format->uses_machine, "it is for gcode");
}

// `koch compare` has two sources, and the options may be meant for the other.
void warn_of_cpfg_options(Call *call, Document document) {
    bool may_be_cpfg = document.format == FORMAT_CPFG || call->request->command == COMMAND_COMPARE;
    require(call, NEEDS_CPFG, may_be_cpfg, "it is for a cpfg model");
}

void warn_of_table_options(Call *call, bool reads_table) {
    bool may_be_data = reads_table || call->request->operands.count > 1;
    require(call, NEEDS_DATA, may_be_data, "it is for a table of points or values");
}

void warn_of_unused_options(Call *call) {
    Command command = call->request->command;
    const char *why =
        string_printf(&call->job, "'koch %s' does not use it", command_names[command]);
    warn_of_printing(call, NULL);
    warn_of_repeats(call);
    if (command == COMMAND_CONVERT) {
        require(call, NEEDS_SCRIPT_RUN, false, why);
    } else {
        warn_of_cpfg_options(call, (Document){0});
        warn_of_table_options(call, false);
        require(call, NEEDS_SCRIPT_READ | NEEDS_SCRIPT_RUN, false, why);
    }
    require(call, NEEDS_DRAWING_COMMAND, false, why);
}

// Of several sources, an option that does not suit one may be meant for another.
static bool has_other_sources(const Call *call) {
    return call->request->operands.count > 1;
}

void warn_of_scan_options(Call *call) {
    static const char why[] = "the source is a PNG picture, and not a script";
    if (has_other_sources(call))
        return;
    require(call, NEEDS_SCRIPT_READ | NEEDS_SCRIPT_RUN, false, why);
    require(call, NEEDS_FIGURE, false, why);
    require(call, NEEDS_CPFG | NEEDS_DATA, false, why);
}

static void warn_of_settings_for_format(Call *call, const Program *program) {
    const Request *request = call->request;
    const Format *format = call->format;
    if (format_is_table(format)) {
        warn_of_typed(call, program, KEYWORD_LIST(PAINT_KEYWORDS, LIGHTING_KEYWORDS, KEYWORD_STYLE),
                      "csv holds only the segments");
        if (request->quality.tolerance == 0)
            warn_of_typed(call, program, KEYWORD_LIST(KEYWORD_SIZE),
                          "csv gives coordinates in the figure's own units");
    } else if (format->kind == HOLDS_MARKS) {
        warn_of_typed(call, program, KEYWORD_LIST(LIGHTING_KEYWORDS, KEYWORD_STYLE, KEYWORD_CAPS),
                      "marks have only their points, colours and widths");
    } else if (format->mesh) {
        warn_of_typed(
            call, program,
            KEYWORD_LIST(LIGHTING_KEYWORDS, KEYWORD_VIEW, KEYWORD_WINDOW, KEYWORD_BACKGROUND),
            "a mesh holds the whole figure, and has no camera, light or background");
        if (!program->settings.sheet.real)
            warn_of_typed(call, program, KEYWORD_LIST(KEYWORD_SIZE),
                          "a mesh's size needs a unit" REMEDY(SIZE) "80mm");
    } else if (is_plotted(request, format)) {
        warn_of_typed(call, program, KEYWORD_LIST(KEYWORD_BACKGROUND, KEYWORD_CAPS, KEYWORD_WIDTHS),
                      "a plotter's pen and paper decide that");
        if (!program->settings.sheet.has_own_pen)
            warn_of_typed(call, program, KEYWORD_LIST(KEYWORD_WIDTH),
                          "a pen's width needs a unit, as in 'width 0.5mm'");
    } else if (format_is_text(format)) {
        warn_of_typed(call, program, KEYWORD_LIST(KEYWORD_BACKGROUND),
                      "a picture made of text keeps the terminal's background");
    }
}

static void warn_of_quality(Call *call, const Program *program) {
    const Format *format = call->format;
    Method method = program->settings.method;
    bool is_solid = program->settings.solid && !format_has_coordinates(format);
    bool has_lines = method == METHOD_LINES && !is_solid;
    require(call, NEEDS_LINES, has_lines, "it is for figures drawn as lines");
    if (has_lines) {
        warn_unless(call, OPTION_EXACT, format->raster || is_plotted(call->request, format),
                    "this format holds every segment anyway");
        warn_unless(call, OPTION_TOLERANCE, !format->raster,
                    "it is for vector files, csv and json");
    }
    bool is_lit = is_solid && !format->mesh;
    require(call, NEEDS_SAMPLING, method_repels(method) || method == METHOD_ESCAPE || is_lit,
            "it is for 'method repel', 'iterate' and 'style solid'");
}

static void warn_of_sheets_and_films(Call *call) {
    const Request *request = call->request;
    bool is_one_file = frame_number_in(request->output).length == 0;
    bool is_animated = request->animation != ANIMATION_NONE;
    bool is_sheet = request_has_series(request) && !request->overlay && !is_animated && is_one_file;
    require(call, NEEDS_FILM, is_animated && is_one_file, "it is for one film, with --animate");
    require(call, NEEDS_SHEET, is_sheet, "it is for a sheet, with --stages or --vary");
    require(call, NEEDS_ONE_FILMED, request_films_one_figure(request),
            "it is for --animate grow, zoom, trace and turn");
}

static void warn_when_drawing(Call *call, const Program *program) {
    warn_of_quality(call, program);
    warn_of_sheets_and_films(call);
    require(call, NEEDS_MESH, call->format->kind == HOLDS_MESH, "it is for meshes");
    require(call, NEEDS_TABLE, format_is_table(call->format), "it is for csv");
    warn_of_settings_for_format(call, program);
    if (program->kind == KIND_CONSTRUCTION)
        warn_of_typed(call, program, KEYWORD_LIST(KEYWORD_RATIO),
                      "each generator is scaled to fit the segment that it replaces");
    if (call->request->overlay)
        warn_of_typed(call, program,
                      KEYWORD_LIST(KEYWORD_COLOUR, KEYWORD_PALETTE, KEYWORD_GRADIENT, KEYWORD_FILL),
                      "an overlay has colours of its own");
}

static void warn_when_not_drawing(Call *call, const Program *program) {
    const Request *request = call->request;
    Command command = request->command;
    bool measures = command == COMMAND_MEASURE;
    // With no source, -e is the whole script, and may hold settings for drawing as a file would.
    bool amends_source = request->operands.count > 0 && command != COMMAND_CHECK;
    if (amends_source)
        warn_of_typed(call, program, KEYWORD_LIST(PAINT_KEYWORDS, KEYWORD_POINTS),
                      "the figure is not drawn");
    if (amends_source && command == COMMAND_EXPAND)
        warn_of_typed(call, program,
                      KEYWORD_LIST(KEYWORD_ANGLE, KEYWORD_HEADING, KEYWORD_STEP, KEYWORD_RATIO,
                                   KEYWORD_ROUND, KEYWORD_VIEW, KEYWORD_TROPISM, KEYWORD_WINDOW),
                      "it does not change the word");
    if (measures && program->kind != KIND_ESCAPE && (amends_source || request->window))
        warn_of_typed(call, program, KEYWORD_LIST(KEYWORD_WINDOW), "the whole figure is measured");
    if (measures && program->kind == KIND_CONSTRUCTION)
        warn_no_effect(call, OPTION_METHOD, "a construction is measured by its lines");
    if (!call->format) {
        bool is_for_results = measures && request->format && format_is_table(request->format);
        warn_no_effect(call, OPTION_SIZE, "no picture is drawn");
        warn_unless(call, OPTION_FORMAT, is_for_results, "no picture is drawn");
    }
    bool names_json = request->output && slice_is_caseless(path_extension(request->output), "json");
    if (names_json && !request->json && !call->format)
        report_warning(&call->job, NOWHERE, "'%s' gets plain text, whatever its name\nadd --json",
                       request->output);
    require(call, NEEDS_SCAN, has_other_sources(call), "it is for pictures");
}

static void warn_of_stages(Call *call, const Program *program) {
    const Request *request = call->request;
    if (request->has_order && request->scripts.count == 0)
        warn_of_typed(call, program, KEYWORD_LIST(KEYWORD_ORDER), "-n gives the order");
    bool iterates = program->kind == KIND_MAPS || program->kind == KIND_ESCAPE;
    bool rewrites = program->rule_count > 0 || program->applied;
    bool reads_order = program->settings.ratio != 1 || program->order_matters;
    bool changes_with_order = iterates || rewrites || reads_order;
    bool asks_for_axiom = request->has_order && request->order == 0;
    require(call, NEEDS_STAGES, changes_with_order || asks_for_axiom, "the script has no rules");
    bool is_chaos_game = is_chaos_game_without_stages(program) && request->command == COMMAND_DRAW;
    require(call, NEEDS_STAGES, !is_chaos_game, "the chaos game has no stages");
}

void warn_of_options_for_program(Call *call, const Program *program) {
    Command command = call->request->command;
    warn_of_repeats(call);
    warn_of_stages(call, program);
    warn_of_printing(call, program);
    if (call->format && (command == COMMAND_DRAW || command == COMMAND_LEARN))
        warn_when_drawing(call, program);
    else
        warn_when_not_drawing(call, program);
}

void warn_of_options_for_scene(Call *call, const Scene *scene) {
    const Figure *figure = scene->figure;
    const Program *program = scene->program;
    if (program->kind == KIND_ESCAPE && !scene->solid && !request_has_series(call->request))
        warn_of_typed(call, program, KEYWORD_LIST(KEYWORD_BACKGROUND),
                      "the picture of an 'iterate' script covers the whole page");
    if (!figure || box_is_empty(figure->totals.bounds))
        return;
    // For pixels and for solids, warn_of_quality has already warned of --tolerance.
    if (!figure_skips_detail(figure) && !call->format->raster && !scene->solid)
        warn_no_effect(
            call, OPTION_TOLERANCE,
            "koch cannot skip the small details of this figure; see 'Any order' in koch(1)");
    figure_warn_of_settings(scene->figure);
    bool has_rows = figure->totals.segments.value > 0 || program_is_point_set(program);
    if (!has_rows && format_is_table(call->format))
        report_warning(&call->job, NOWHERE,
                       "csv holds segments, and this figure has only polygons and dots\nthe format "
                       "json holds those too");
}

void warn_of_mesh_size(Call *call, const Program *program) {
    const double *size = program->settings.size;
    if (program->settings.sheet.real && size[1] > 0 && size[1] != size[0])
        report_warning(
            &call->job, NOWHERE,
            "a mesh has one size, that of its longest side, so the smaller number has no effect");
}

void warn_of_mesh_thickness(Call *call, const Scene *scene, const MeshExport *mesh) {
    bool has_surfaces = scene->figure && scene->figure->totals.fills > 0;
    bool has_slabs = has_surfaces && call->format->mesh->dialect.closes_sheets;
    warn_unless(call, OPTION_THICKNESS, mesh->extruded || has_slabs,
                "it is for flat figures, and for surfaces in stl");
    if (mesh->extruded && extrudes_inside(mesh->solid))
        warn_setting_has_no_effect(&call->job, scene->program, KEYWORD_WIDTH, AUTHOR_SCRIPT,
                                   "a closed curve becomes a slab, unless it has 'fill none'");
    bool is_for_printer = call->format->mesh->dialect.closes_sheets;
    if (is_for_printer && !mesh->extruded && solid_is_flat(mesh->solid))
        report_remark(&call->job, "this figure is flat, and was made of tubes and sheets, "
                                  "which are hard to print" REMEDY(EXTRUDE));
}
