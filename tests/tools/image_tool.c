// Answers questions about PNG files, read with libpng, for the shell tests.
//     size FILE                  width and height
//     pixel FILE X Y             rrggbbaa
//     ink FILE                   the mean darkness on white, from 0 to 1
//     differ A B                 the mean and the worst difference over 4 by 4 blocks, from 0 to 1
//     distance A B DARKNESS      the Hausdorff distance between A's ink and B's pixels that dark
#include <math.h>
#include <png.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = 4, FARTHEST = 6 };

typedef struct {
    long width, height;
    uint8_t *pixels;
} Image;

static Image read_image(const char *path) {
    png_image png = {.version = PNG_IMAGE_VERSION};
    uint8_t *pixels = png_image_begin_read_from_file(&png, path)
                          ? calloc((size_t)png.width * png.height, 4)
                          : NULL;
    png.format = PNG_FORMAT_RGBA;
    if (!pixels || !png_image_finish_read(&png, NULL, pixels, 0, NULL)) {
        fprintf(stderr, "%s: %s\n", path, png.message);
        exit(1);
    }
    return (Image){png.width, png.height, pixels};
}

static double channel_darkness(const Image *image, long x, long y, int channel) {
    if (x < 0 || y < 0 || x >= image->width || y >= image->height)
        return 0;
    const uint8_t *pixel = image->pixels + 4 * (y * image->width + x);
    return (255 - pixel[channel]) * pixel[3] / (255.0 * 255.0);
}

static double darkness(const Image *image, long x, long y) {
    return (channel_darkness(image, x, y, 0) + channel_darkness(image, x, y, 1) +
            channel_darkness(image, x, y, 2)) /
           3;
}

static void print_ink(const Image *image) {
    double sum = 0;
    for (long i = 0; i < image->width * image->height; i++)
        sum += darkness(image, i % image->width, i / image->width);
    printf("%.6f\n", sum / (double)(image->width * image->height));
}

static void print_difference(const Image *a, const Image *b) {
    double sum = 0, worst = 0, count = 0;
    for (long y = 0; y < a->height; y += BLOCK) {
        for (long x = 0; x < a->width * 3; x++) {
            double difference = 0;
            for (long i = 0; i < (long)BLOCK * BLOCK; i++)
                difference += channel_darkness(a, x / 3 + i % BLOCK, y + i / BLOCK, (int)(x % 3)) -
                              channel_darkness(b, x / 3 + i % BLOCK, y + i / BLOCK, (int)(x % 3));
            difference = fabs(difference) / (BLOCK * BLOCK);
            sum += difference;
            worst = fmax(worst, difference);
            count++;
        }
    }
    printf("%.5f %.5f\n", sum / count, worst);
}

static double distance_to_ink(const Image *image, double threshold, long x, long y) {
    double nearest = FARTHEST;
    for (long dy = -FARTHEST; dy <= FARTHEST; dy++)
        for (long dx = -FARTHEST; dx <= FARTHEST; dx++)
            if (darkness(image, x + dx, y + dy) >= threshold)
                nearest = fmin(nearest, hypot((double)dx, (double)dy));
    return nearest;
}

static double one_way_distance(const Image *from, double own, const Image *to, double theirs) {
    double worst = 0;
    for (long y = 0; y < from->height; y++)
        for (long x = 0; x < from->width; x++)
            if (darkness(from, x, y) >= own && darkness(to, x, y) < theirs)
                worst = fmax(worst, distance_to_ink(to, theirs, x, y));
    return worst;
}

static bool compare_images(const Image *a, const Image *b, const char *dark) {
    if (a->width != b->width || a->height != b->height) {
        fprintf(stderr, "the sizes differ: %ld by %ld, and %ld by %ld\n", a->width, a->height,
                b->width, b->height);
        return false;
    }
    if (dark)
        printf("%.2f\n", fmax(one_way_distance(a, 0.25, b, strtod(dark, NULL)),
                              one_way_distance(b, strtod(dark, NULL), a, 0.25)));
    else
        print_difference(a, b);
    return true;
}

int main(int count, char *arguments[]) {
    if (count < 3)
        return 2;
    Image image = read_image(arguments[2]);
    bool done = true;
    if (strcmp(arguments[1], "size") == 0) {
        printf("%ld %ld\n", image.width, image.height);
    } else if (strcmp(arguments[1], "ink") == 0) {
        print_ink(&image);
    } else if (strcmp(arguments[1], "pixel") == 0) {
        const uint8_t *pixel = image.pixels + 4 * (strtol(arguments[4], NULL, 10) * image.width +
                                                   strtol(arguments[3], NULL, 10));
        printf("%02x%02x%02x%02x\n", pixel[0], pixel[1], pixel[2], pixel[3]);
    } else {
        Image other = read_image(arguments[3]);
        done = compare_images(&image, &other, arguments[4]);
        free(other.pixels);
    }
    free(image.pixels);
    return done ? 0 : 1;
}
