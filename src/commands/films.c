// Writes a film for `koch draw`, either as one file or as a file for each frame.
#include "commands/call.h"

// By default a trace or a turn lasts three seconds, and a growth or a zoom five.
enum { USUAL_FRAMES = 72, LONGER_FRAMES = 120, SMOOTH_FPS = 24 };

// A film with so few frames is a slide show, and is slow enough for each slide to be seen.
enum { FEW_FRAMES = 12 };
static const double SLOW_FPS = 1.5;

bool wants_single_frames(const Request *request) {
    return frame_number_in(request->output).length > 0;
}

size_t frames_wanted(const Request *request) {
    if (request->frames > 0)
        return request->frames;
    bool is_longer = request->animation == ANIMATION_GROW || request->animation == ANIMATION_ZOOM;
    return is_longer ? LONGER_FRAMES : USUAL_FRAMES;
}

void check_can_animate(Call *call) {
    const Format *format = call->format;
    bool holds_film = (format->write_film || format->video) && !is_plotted(call->request, format);
    if (!holds_film && !wants_single_frames(call->request))
        job_fail(&call->job, STATUS_USAGE, NOWHERE,
                 "only png, svg, gif, mp4 and webm can be animated" REMEDY(FILM_FORMAT) "%s",
                 format_is_text(format) ? "png" : format->name);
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

void write_film(Call *call, Film film) {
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

void draw_film(Call *call, const Scene *scene, const Quality *quality) {
    typedef Film (*FilmMaker)(Job * job, const Scene *scene, const Quality *quality, size_t frames);
    static const FilmMaker makers[] = {[ANIMATION_TRACE] = trace_film,
                                       [ANIMATION_TURN] = turntable_film,
                                       [ANIMATION_GROW] = growth_film,
                                       [ANIMATION_ZOOM] = zoom_film};
    FilmMaker make = makers[call->request->animation];
    write_film(call, make(&call->job, scene, quality, frames_wanted(call->request)));
}
