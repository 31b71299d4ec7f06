// Turns the rows of a canvas into pixels, over the background and the fields.
#include "raster/raster_parts.h"

#include <string.h>

bool field_rows(const Layer *layer, uint32_t *top, uint32_t *bottom) {
    if (layer->kind != LAYER_FIELD)
        return false;
    *top = (uint32_t)clamp(*top - layer->viewport.cell.y0, 0, layer->field->grid.height);
    *bottom = (uint32_t)clamp(*bottom - layer->viewport.cell.y0, 0, layer->field->grid.height);
    return *top < *bottom;
}

void draw_backdrop(const Raster *raster, RasterWorker *worker, Strip strip) {
    const Picture *picture = raster->picture;
    for (size_t i = 0; i < (size_t)picture->width * (strip.bottom - strip.top); i++)
        worker->backdrop[i] = picture->background;
    EACH (layer, picture->layers) {
        uint32_t top = strip.top, bottom = strip.bottom;
        if (!field_rows(layer, &top, &bottom))
            continue;
        layer->field->paint(layer->field, top, bottom, worker->field_pixels);
        const Colour *from = worker->field_pixels;
        for (uint32_t y = top; y < bottom; y++) {
            size_t row = (size_t)layer->viewport.cell.y0 + y - strip.top;
            Colour *to = worker->backdrop + row * picture->width + (size_t)layer->viewport.cell.x0;
            for (const Colour *end = from + layer->field->grid.width; from < end; from++, to++)
                if (*from)
                    *to = colour_alpha(*from) == 255 ? *from : colour_over(*from, *to);
        }
    }
}

// Four bytes are stored whatever the format, so there must be room after the last pixel.
static inline void store_pixel(uint8_t *to, Colour colour) {
    const uint8_t bytes[] = {colour_channel(colour, 0), colour_channel(colour, 1),
                             colour_channel(colour, 2), colour_alpha(colour)};
    memcpy(to, bytes, sizeof bytes);
}

ALWAYS_INLINE void shade_grey(const Mask *restrict masks, size_t count, uint32_t paper,
                              uint32_t ink, uint8_t *restrict to) {
    for (size_t x = 0; x < count; x++)
        to[x] = (uint8_t)((paper * SAMPLES + (ink - paper) * mask_count(masks[x]) + SAMPLES / 2) /
                          SAMPLES);
}

VECTOR_KERNEL(grey_kernel,
              (const Mask *masks, size_t count, uint32_t paper, uint32_t ink, uint8_t *to),
              shade_grey(masks, count, paper, ink, to));

void resolve_row(const Raster *raster, const Canvas *canvas, const Colour *backdrop, uint32_t y,
                 uint8_t *to) {
    size_t width = raster->picture->width;
    size_t step = raster->format;
    size_t start = raster->has_marks ? canvas_index(canvas, canvas->left, (int32_t)y) : 0;
    Colour background = raster->picture->background;
    if (!raster->has_marks) {
        for (size_t x = 0; x < width; x++)
            store_pixel(to + x * step, backdrop ? backdrop[x] : background);
    } else if (raster->format == PIXELS_GREY) {
        grey_kernel[canvas->job->vectors](canvas->masks + start, width, raster->shades[0][0],
                                          raster->shades[SAMPLES][0], to);
    } else if (!raster->coloured && !backdrop) {
        for (size_t x = 0; x < width; x++)
            memcpy(to + x * step, raster->shades[mask_count(canvas->masks[start + x])], 4);
    } else {
        for (size_t x = 0; x < width; x++) {
            Colour colour = backdrop ? backdrop[x] : background;
            size_t column = x - (size_t)canvas->left;
            if (column < (size_t)(canvas->right - canvas->left) && canvas->masks[start + column])
                colour = colour_over(canvas_colour(canvas, start + column, raster->ink), colour);
            store_pixel(to + x * step, colour);
        }
    }
}

void fill_shades(Raster *raster) {
    for (uint32_t covered = 0; covered <= SAMPLES; covered++) {
        uint32_t alpha = (colour_alpha(raster->ink) * covered + SAMPLES / 2) / SAMPLES;
        Colour ink = (raster->ink & ~0xFFU) | alpha;
        store_pixel(raster->shades[covered], colour_over(ink, raster->picture->background));
    }
}

// The two forms of a bare pixel differ only in the colour of a transparent background.
bool strip_is_blank(const Raster *raster, Strip strip) {
    uint8_t background[sizeof(Colour)];
    store_pixel(background, raster->picture->background);
    size_t step = raster->format;
    for (size_t row = 0; row < strip.bottom - strip.top; row++) {
        const uint8_t *first = strip.bytes + row * strip.row_size + 1;
        // If a row is all alike, its first pixel will do.
        bool is_even = memcmp(first, first + step, strip.row_size - 1 - step) == 0;
        const uint8_t *end = first + (is_even ? step : strip.row_size - 1);
        for (const uint8_t *pixel = first; pixel < end; pixel += step) {
            if (memcmp(pixel, background, raster->format) != 0 &&
                memcmp(pixel, raster->shades[0], raster->format) != 0)
                return false;
        }
    }
    return true;
}
