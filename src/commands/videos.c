// Writes films and pictures in the formats that are left to ffmpeg.
#include "commands/call.h"

typedef struct {
    const Front *front;
    const Format *format;
    const Film *film;
} VideoFile;

static void write_frames(Output *output, void *context) {
    const VideoFile *file = context;
    video_write_frames(output->job, file->film, output);
}

static void write_video_file(Output *output, void *context) {
    const VideoFile *file = context;
    Strings command = video_command(output->job, file->format->video, file->film);
    const Front *front = file->front;
    if (!front->run_program)
        job_fail(output->job, STATUS_ERROR, NOWHERE,
                 "%s files are made by the program ffmpeg, which only the native command can run\n"
                 "choose png for an animated PNG, which browsers play",
                 file->format->name);
    if (!front->run_program(command, write_frames, context, output))
        job_fail(output->job, STATUS_ERROR, NOWHERE,
                 "%s files are made by the program ffmpeg, which cannot be found\n"
                 "install ffmpeg, or end the name in .png for an animated PNG, which browsers play",
                 file->format->name);
}

void write_video(Call *call, const char *path, const Format *format, const Film *film) {
    write_to(call, path, format->binary, write_video_file, &(VideoFile){call->front, format, film});
}

static Picture *only_frame(void *picture, size_t index) {
    (void)index;
    return picture;
}

void write_still_video(Call *call, const char *path, const Format *format, Picture *picture) {
    Film film = {.count = 1, .seconds = 1, .frame = only_frame, .context = picture, .loops = true};
    write_video(call, path, format, &film);
}
