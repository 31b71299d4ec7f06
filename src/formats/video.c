// Says how ffmpeg is to make GIF, MP4 and WebM files. koch gives it the frames as PNG files, one
// after another on its standard input.
#include "formats/formats.h"

#include "base/number.h"

// These formats have no smooth transparency, so each frame is laid over white.
#define ON_WHITE                                                                                   \
    "format=rgba,split[paper][ink];[paper]lutrgb=r=255:g=255:b=255:a=255[white];"                  \
    "[white][ink]overlay=format=rgb"
// Video players need colour to be stored at half the resolution, so the sides must be even.
#define FOR_PLAYERS                                                                                \
    ",crop=trunc(iw/2)*2:trunc(ih/2)*2:0:0,scale=out_color_matrix=bt709,format=yuv420p"
#define PLAYERS_COLOURS "-colorspace bt709 -color_primaries bt709 -color_trc bt709"

// One palette is chosen for the whole film, so colours do not flicker. Dithering by a fixed pattern
// leaves the still parts of a picture still, which keeps the file small.
const VideoFormat gif_format = {ON_WHITE ",split[all][frames];[all]palettegen[palette];"
                                         "[frames][palette]paletteuse=dither=bayer:bayer_scale=5",
                                "-loop 0 -f gif"};
const VideoFormat mp4_format = {ON_WHITE FOR_PLAYERS, PLAYERS_COLOURS
                                " -c:v libx264 -crf 18 -movflags +faststart -f mp4"};
const VideoFormat webm_format = {ON_WHITE FOR_PLAYERS, PLAYERS_COLOURS
                                 " -c:v libvpx-vp9 -crf 24 -b:v 0 -cpu-used 4 -f webm"};

static void add_words(Job *job, Strings *command, const char *words) {
    for (const char *at = words; *at; at += strspn(at, " ")) {
        int length = (int)strcspn(at, " ");
        PUSH(job, *command, string_printf(job, "%.*s", length, at));
        at += length;
    }
}

Strings video_command(Job *job, const VideoFormat *format, const Film *film) {
    Strings command = {0};
    add_words(job, &command, "ffmpeg -loglevel error -f image2pipe -c:v png -framerate");
    add_words(job, &command, number_text(1 / film->seconds, 9).text);
    add_words(job, &command, "-i pipe:0 -filter_complex");
    add_words(job, &command, format->filters);
    add_words(job, &command, format->options);
    add_words(job, &command, "-y");
    return command;
}

// The frames come at a steady rate, so the last is repeated for as long as the film rests on it.
void video_write_frames(Job *job, const Film *film, Output *output) {
    for (size_t i = 0; i < film->count; i++) {
        MemoryMark mark = memory_mark(job);
        Text png = {0};
        Output to_memory = output_to_text(job, &png);
        png_write(film->frame(film->context, i), &(Medium){0}, &to_memory);
        output_flush(&to_memory);
        size_t repeats = i + 1 < film->count ? 0 : (size_t)round(film_pause(film) / film->seconds);
        for (size_t copy = 0; copy <= repeats; copy++)
            output_bytes(output, png.items, png.count);
        memory_release(job, mark);
    }
}
