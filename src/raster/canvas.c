// Paints round-ended strokes and polygons on a canvas, and merges one canvas with another.
#include "raster/canvas.h"

#include <string.h>

const uint8_t sample_columns[SAMPLES] = {3,  22, 9,  29, 17, 2, 24, 8,  13, 31, 18,
                                         23, 5,  28, 10, 15, 1, 20, 26, 6,  12, 30,
                                         21, 4,  16, 25, 11, 0, 7,  19, 27, 14};

// No sample is farther than this from the middle of its pixel.
static const double PIXEL_RADIUS = 0.7072;

size_t canvas_bytes_per_pixel(CanvasKind kind) {
    size_t bytes = kind == CANVAS_PLAIN ? sizeof(Mask) : sizeof(ColouredPixel);
    if (kind == CANVAS_TRANSLUCENT)
        bytes += sizeof(uint32_t);
    return bytes;
}

Canvas canvas_new(Job *job, int32_t left, int32_t right, uint32_t most_rows, CanvasKind kind) {
    size_t stride = (size_t)(right - left) + 2 * (size_t)STAMP_SIDE;
    size_t pixels = stride * (most_rows + 2 * STAMP_SIDE);
    Canvas canvas = {.job = job, .left = left, .right = right, .stride = stride, .clip = NO_CLIP};
    // The arrays share one block, so that more of it can be in large pages. A gap after each keeps
    // a pixel's members from competing for one set of the processor's cache.
    size_t array = pixels + 5 * (size_t)CACHE_LINE / sizeof(Mask);
    canvas.masks = memory_new(job, array, canvas_bytes_per_pixel(kind));
    if (kind != CANVAS_PLAIN) {
        canvas.colours = canvas.masks + array;
        canvas.under_masks = canvas.masks + 2 * array;
        canvas.under_colours = canvas.masks + 3 * array;
    }
    if (kind == CANVAS_TRANSLUCENT)
        canvas.groups = canvas.masks + 4 * array;
    return canvas;
}

Canvas canvas_for_underpainting(const Canvas *like) {
    Canvas canvas = canvas_new(like->job, like->left, like->right,
                               (uint32_t)(like->bottom - like->top), CANVAS_COLOURED);
    canvas.top = like->top;
    canvas.bottom = like->bottom;
    canvas.paints_under = true;
    return canvas;
}

void canvas_free(Canvas *canvas) {
    memory_free(canvas->job, canvas->masks);
    memory_free(canvas->job, canvas->toggles.items);
}

void canvas_clear(Canvas *canvas, uint32_t top, uint32_t bottom) {
    // A new canvas is on no rows yet, and its memory is already zero.
    size_t used = 0;
    if (canvas->bottom)
        used = canvas->stride * (size_t)(canvas->bottom - canvas->top + 2 * STAMP_SIDE);
    memset(canvas->masks, 0, used * sizeof(Mask));
    if (canvas->colours) {
        memset(canvas->colours, 0, used * sizeof(Colour));
        memset(canvas->under_masks, 0, used * sizeof(Mask));
    }
    canvas->top = (int32_t)top;
    canvas->bottom = (int32_t)bottom;
}

ALWAYS_INLINE ColouredPixel pixel_at(const Canvas *canvas, size_t index) {
    return (ColouredPixel){canvas->masks[index], canvas->colours[index], canvas->under_masks[index],
                           canvas->under_colours[index]};
}

// Each level weighs as much as its samples times its alpha. Where both cover a sample, the lower
// level counts only as far as it shows through the upper one.
static Colour mix_translucent(ColouredPixel pixel) {
    uint32_t alpha = colour_alpha(pixel.colour);
    uint32_t showing =
        mask_count(pixel.under_mask) * 255 - mask_count(pixel.under_mask & pixel.mask) * alpha;
    uint32_t upper = mask_count(pixel.mask) * alpha * 255;
    uint32_t total = upper + showing * colour_alpha(pixel.under_colour);
    uint32_t share = total ? (upper * 256 + total / 2) / total : 0;
    uint32_t mean_alpha = total / (mask_count(pixel.mask | pixel.under_mask) * 255);
    return (MIX_OPAQUE(pixel.under_colour, pixel.colour, share) & ~0xFFU) | mean_alpha;
}

// Returns the one colour that stands for both of a pixel's levels.
ALWAYS_INLINE Colour mean_colour(ColouredPixel pixel) {
    Mask both = pixel.mask | pixel.under_mask;
    bool is_opaque = colour_alpha(pixel.colour) == 255;
    if (pixel.mask == 0)
        return pixel.under_colour;
    if (pixel.under_mask == 0 || (both == pixel.mask && is_opaque))
        return pixel.colour;
    if (!is_opaque || colour_alpha(pixel.under_colour) != 255)
        return mix_translucent(pixel);
    uint32_t share = (mask_count(pixel.mask) * 512 / mask_count(both) + 1) / 2;
    return MIX_OPAQUE(pixel.under_colour, pixel.colour, share);
}

void canvas_merge_down(Canvas *canvas, size_t index, Mask hidden) {
    ColouredPixel pixel = pixel_at(canvas, index);
    pixel.mask &= ~hidden;
    pixel.under_mask &= ~hidden;
    canvas->under_colours[index] = mean_colour(pixel);
    canvas->under_masks[index] = pixel.mask | pixel.under_mask;
    canvas->masks[index] = 0;
}

Colour canvas_colour(const Canvas *canvas, size_t index, Colour ink) {
    Mask mask = canvas->masks[index];
    if (canvas->colours && mask) {
        ink = mean_colour(pixel_at(canvas, index));
        mask |= canvas->under_masks[index];
    }
    return (ink & ~0xFFU) | (colour_alpha(ink) * mask_count(mask) + SAMPLES / 2) / SAMPLES;
}

// The rows or columns from `first` up to, but not including, `end`.
typedef struct {
    int32_t first, end;
} PixelRange;

// Returns the pixels that the interval from `low` to `high` touches, limited to those from `first`
// up to `end`.
static PixelRange pixels_touched(double low, double high, int32_t first, int32_t end) {
    return (PixelRange){(int32_t)clamp(low, first, end), (int32_t)clamp(high + 1, first, end)};
}

static PixelRange rows_touched(const Canvas *canvas, double low, double high) {
    return pixels_touched(low, high, (int32_t)clamp(canvas->clip.y0, canvas->top, canvas->bottom),
                          (int32_t)clamp(canvas->clip.y1, canvas->top, canvas->bottom));
}

ALWAYS_INLINE PixelRange columns_touched(const Canvas *canvas, double low, double high) {
    return pixels_touched(low, high, (int32_t)clamp(canvas->clip.x0, canvas->left, canvas->right),
                          (int32_t)clamp(canvas->clip.x1, canvas->left, canvas->right));
}

// The samples' places within a pixel and their bits, laid out for vector code.
typedef struct {
    float x[SAMPLES], y[SAMPLES];
    Mask bits[SAMPLES];
} SamplePoints;

// Returns the samples of one pixel that lie within `radius` of a segment. The segment begins at
// `start`, measured from the pixel's corner, and runs by `along`. `inverse_square` is one over its
// squared length. The loop has no branches, so that it becomes vector code.
ALWAYS_INLINE Mask capsule_mask(const SamplePoints *samples, Point start, Point along,
                                double inverse_square, double radius) {
    float x0 = (float)start.x, y0 = (float)start.y;
    float dx = (float)along.x, dy = (float)along.y;
    float inverse = (float)inverse_square;
    float square = (float)(radius * radius);
    Mask mask = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        float x = samples->x[i] - x0, y = samples->y[i] - y0;
        float t = (x * dx + y * dy) * inverse;
        t = t > 0 ? t : 0;
        t = t < 1 ? t : 1;
        x -= t * dx;
        y -= t * dy;
        mask |= samples->bits[i] & (x * x + y * y <= square ? FULL_MASK : 0);
    }
    return mask;
}

// Returns the columns of row `y` that the capsule may touch.
ALWAYS_INLINE PixelRange capsule_columns(const Canvas *canvas, Segment segment, double radius,
                                         int32_t y) {
    Point along = point_minus(segment.to, segment.from);
    double enter = 0, leave = 1;
    if (fabs(along.y) > 1) {
        enter = clamp((y - radius - segment.from.y) / along.y, 0, 1);
        leave = clamp((y + 1 + radius - segment.from.y) / along.y, 0, 1);
    }
    double a = segment.from.x + along.x * enter, b = segment.from.x + along.x * leave;
    return columns_touched(canvas, MIN(a, b) - radius, MAX(a, b) + radius);
}

ALWAYS_INLINE Mask paintable_samples(const Canvas *canvas, size_t index) {
    if (!canvas->paints_under)
        return FULL_MASK;
    return ~(canvas->masks[index] | canvas->under_masks[index]);
}

// A pixel's samples are tested one by one only near the capsule's edge. Elsewhere the distance of
// the pixel's middle from the segment shows that it is wholly inside or wholly outside.
ALWAYS_INLINE void paint_capsule(Canvas *canvas, Segment segment, double radius, Colour colour,
                                 const Shader *shader) {
    SamplePoints samples;
    for (int i = 0; i < SAMPLES; i++) {
        samples.x[i] = ((float)sample_columns[i] + 0.5F) / SAMPLES;
        samples.y[i] = ((float)i + 0.5F) / SAMPLES;
        samples.bits[i] = 1U << i;
    }
    Point along = point_minus(segment.to, segment.from);
    double inverse_square = 1 / (point_dot(along, along) + 1e-20);
    double outer = (radius + PIXEL_RADIUS) * (radius + PIXEL_RADIUS);
    double inner = (radius - PIXEL_RADIUS) * fabs(radius - PIXEL_RADIUS);
    PixelRange rows = rows_touched(canvas, MIN(segment.from.y, segment.to.y) - radius,
                                   MAX(segment.from.y, segment.to.y) + radius);
    for (int32_t y = rows.first; y < rows.end; y++) {
        PixelRange columns = capsule_columns(canvas, segment, radius, y);
        for (int32_t x = columns.first; x < columns.end; x++) {
            Point start = point_minus(segment.from, (Point){x, y});
            Point offset = point_minus((Point){0.5, 0.5}, start);
            double nearest = clamp(point_dot(offset, along) * inverse_square, 0, 1);
            offset = point_minus(offset, point_scale(along, nearest));
            double square = point_dot(offset, offset);
            if (square <= outer) {
                Mask mask = square < inner
                                ? FULL_MASK
                                : capsule_mask(&samples, start, along, inverse_square, radius);
                size_t index = canvas_index(canvas, x, y);
                if (shader && (mask & paintable_samples(canvas, index)))
                    colour = shader->colour_at(shader->context, offset);
                canvas_paint(canvas, index, mask, colour);
            }
        }
    }
}

VECTOR_KERNEL(capsule_kernel, (Canvas * canvas, Segment segment, double radius, Colour colour),
              paint_capsule(canvas, segment, radius, colour, NULL));
VECTOR_KERNEL(shaded_kernel,
              (Canvas * canvas, Segment segment, double radius, const Shader *shader),
              paint_capsule(canvas, segment, radius, 0, shader));

void canvas_shaded_capsule(Canvas *canvas, Segment segment, double radius, const Shader *shader) {
    if (radius > STAMP_SIDE)
        job_poll(canvas->job);
    shaded_kernel[canvas->job->vectors](canvas, segment, radius, shader);
}

void canvas_capsule(Canvas *canvas, Segment segment, double radius, Colour colour) {
    if (radius > STAMP_SIDE)
        job_poll(canvas->job);
    capsule_kernel[canvas->job->vectors](canvas, segment, radius, colour);
}

// Polygons are filled by parity. Each sample of a row of pixels lies on a scan line of its own.
// Where an edge crosses a scan line, that sample's bit is toggled in the first pixel whose sample
// is to the right of the crossing. A running exclusive or along the row then gives the inside:
//
//     edges        /       \      (for one scan line)
//     toggles   0 0 1 0 0 0 1 0
//     inside    0 0 1 1 1 1 0 0
//
// Each row of `toggles` has one spare column, for crossings to the right of `columns`.
static void toggle_edge(Mask *toggles, PixelRange rows, PixelRange columns, Point a, Point b) {
    if (a.y > b.y)
        SWAP(a, b);
    double top = (double)rows.first * SAMPLES, bottom = (double)rows.end * SAMPLES;
    if (b.y * SAMPLES < top || a.y * SAMPLES > bottom)
        return;
    int32_t first = (int32_t)ceil(clamp(a.y * SAMPLES - 0.5, top, bottom));
    int32_t end = (int32_t)ceil(clamp(b.y * SAMPLES - 0.5, top, bottom));
    double slope = first < end ? (b.x - a.x) / (b.y - a.y) : 0;
    size_t stride = (size_t)(columns.end - columns.first) + 1;
    for (int32_t line = first; line < end; line++) {
        double x = a.x + ((line + 0.5) / SAMPLES - a.y) * slope -
                   (sample_columns[line % SAMPLES] + 0.5) / SAMPLES;
        int32_t column = (int32_t)clamp(x + 1, columns.first, columns.end);
        size_t row = (size_t)(line / SAMPLES - rows.first);
        toggles[row * stride + (size_t)(column - columns.first)] ^= 1U << line % SAMPLES;
    }
}

static void clear_toggles(Canvas *canvas, PixelRange rows, PixelRange columns) {
    size_t size = (size_t)(rows.end - rows.first) * (size_t)(columns.end - columns.first + 1);
    RESERVE(canvas->job, canvas->toggles, size);
    memset(canvas->toggles.items, 0, size * sizeof(Mask));
}

static void paint_toggled(Canvas *canvas, PixelRange rows, PixelRange columns, Colour colour) {
    const Mask *toggle = canvas->toggles.items;
    for (int32_t y = rows.first; y < rows.end; y++) {
        Mask inside = 0;
        for (int32_t x = columns.first; x < columns.end; x++) {
            inside ^= *toggle++;
            canvas_paint(canvas, canvas_index(canvas, x, y), inside, colour);
        }
        toggle++; // Skip the spare column.
    }
}

static void fill_rows(Canvas *canvas, const Point *corners, size_t count, PixelRange rows,
                      PixelRange columns, Colour colour) {
    clear_toggles(canvas, rows, columns);
    for (size_t i = 0; i < count; i++)
        toggle_edge(canvas->toggles.items, rows, columns, corners[i],
                    corners[i + 1 < count ? i + 1 : 0]);
    paint_toggled(canvas, rows, columns, colour);
}

void canvas_outline_begin(Canvas *canvas) {
    clear_toggles(canvas, (PixelRange){canvas->top, canvas->bottom},
                  (PixelRange){canvas->left, canvas->right});
}

void canvas_outline_add(Canvas *canvas, Point from, Point to) {
    toggle_edge(canvas->toggles.items, (PixelRange){canvas->top, canvas->bottom},
                (PixelRange){canvas->left, canvas->right}, from, to);
}

void canvas_outline_fill(Canvas *canvas, Colour colour) {
    paint_toggled(canvas, (PixelRange){canvas->top, canvas->bottom},
                  (PixelRange){canvas->left, canvas->right}, colour);
}

void canvas_polygon(Canvas *canvas, const Point *corners, size_t count, Colour colour) {
    // Filling a few rows at a time bounds the memory that the toggles take.
    enum { ROWS_AT_ONCE = 128 };
    Box box = box_of_points(corners, count);
    PixelRange rows = rows_touched(canvas, box.y0, box.y1);
    PixelRange columns = columns_touched(canvas, box.x0, box.x1);
    for (int32_t y = rows.first; y < rows.end; y += ROWS_AT_ONCE)
        fill_rows(canvas, corners, count, (PixelRange){y, MIN(y + ROWS_AT_ONCE, rows.end)}, columns,
                  colour);
    if (box_size(box) > ROWS_AT_ONCE)
        job_poll(canvas->job);
}

void canvas_merge(Canvas *canvas, const Canvas *other, uint32_t top, uint32_t bottom) {
    size_t end = canvas_index(canvas, canvas->left, (int32_t)bottom);
    for (size_t i = canvas_index(canvas, canvas->left, (int32_t)top); i < end; i++)
        if (other->masks[i])
            canvas->masks[i] |= other->masks[i];
}

void canvas_lay_over(Canvas *canvas, const Canvas *upper) {
    size_t end = canvas_index(upper, upper->left, upper->bottom);
    for (size_t i = canvas_index(upper, upper->left, upper->top); i < end; i++) {
        if (upper->masks[i])
            canvas_paint(canvas, i, upper->masks[i] | upper->under_masks[i],
                         mean_colour(pixel_at(upper, i)));
    }
}

static bool pixel_hides(const Canvas *canvas, size_t index, Colour colour) {
    Mask mask = canvas->masks[index];
    if (!canvas->colours)
        return mask == FULL_MASK;
    if (canvas->paints_under)
        return (mask | canvas->under_masks[index]) == FULL_MASK;
    bool is_same_group = !canvas->groups || canvas->groups[index] == canvas->group;
    return mask == FULL_MASK && canvas->colours[index] == colour && is_same_group;
}

bool canvas_hides(const Canvas *canvas, Box box, Colour colour) {
    PixelRange rows = rows_touched(canvas, box.y0, box.y1);
    PixelRange columns = columns_touched(canvas, box.x0, box.x1);
    for (int32_t y = rows.first; y < rows.end; y++)
        for (int32_t x = columns.first; x < columns.end; x++)
            if (!pixel_hides(canvas, canvas_index(canvas, x, y), colour))
                return false;
    return true;
}
