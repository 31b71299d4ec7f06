// Chooses a figure's default line width and its colours, and lights flat polygons.
#include "figure/style.h"

// The least default widths in pixels: for a curve, for a plant, and for a figure that fills an
// area.
static const double THINNEST_CURVE = 1, THINNEST_STEM = 0.625, THINNEST_FILLER = 0.375;

// The limits on the default width of a point's dot, in pixels.
static const double SMALLEST_DOT = 1, LARGEST_DOT = 6;

// By default, a line is this share as wide as the distance between neighbouring lines.
static const double INK_SHARE = 0.42;

// Up to this dimension, a line's nearest neighbour is the next segment. Above it, other strands
// come nearer, and their spacing is about the figure's area divided by its length.
static const double CROWDED_DIMENSION = 1.2;

// A default width is rounded to eighths of a pixel, which every back end draws exactly.
static const double WIDTH_STEPS = 8;

// A figure whose depth is at most this share of its size is flat, apart from rounding.
static const double FLAT_SHARE = 1e-9;

// No one width suits every order. At a pixel and a half, a fine curve runs together into a blot; at
// a hairline, a coarse one is faint. So the default follows how crowded the lines are, and leaves a
// little more than a line's width of paper between them. Once they are too crowded for that, a
// curve or a plant keeps some weight, while a figure that fills an area is drawn as lightly as will
// show, so that its texture survives. The constants were chosen by eye, on the built-in figures.
static double default_width(const Totals *totals, double scale) {
    Box box = totals->seen;
    double segment = totals_mean_segment(totals);
    double segments_across = box_size(box) / segment;
    if (!(segments_across > 2))
        return USUAL_WIDTH;
    double dimension = log(totals->segments.value) / log(segments_across);
    if (dimension < 1)
        return USUAL_WIDTH;
    double thinnest = clamp(THINNEST_CURVE - (dimension - CROWDED_DIMENSION),
                            totals->depth ? THINNEST_STEM : THINNEST_FILLER, THINNEST_CURVE);
    double spacing = (box.x1 - box.x0) * (box.y1 - box.y0) / totals->length;
    double gap = dimension > CROWDED_DIMENSION ? MIN(segment, spacing) : segment;
    return round(WIDTH_STEPS * clamp(INK_SHARE * gap * scale, thinnest, USUAL_WIDTH)) / WIDTH_STEPS;
}

// A morph has all the lines of its later order from the start, though some are only points. So its
// width goes from that of one whole order to that of the next, each at the size that it is shown.
static double default_width_of(const Figure *figure, double scale) {
    const Morph *morph = figure->morph;
    if (!morph)
        return default_width(&figure->totals, scale);
    double pixels = box_size(figure->totals.seen) * scale;
    double early = default_width(&morph->early, pixels / box_size(morph->early.seen));
    double late = default_width(&morph->late, pixels / box_size(morph->late.seen));
    return early + (late - early) * morph->fraction;
}

// The more points there are, the smaller their dots, so that they do not run together.
static double default_dot_width(const Totals *totals, double scale) {
    double spacing = box_size(totals->seen) * scale / sqrt(totals->fills);
    double width =
        spacing > 0 ? clamp(INK_SHARE * spacing, SMALLEST_DOT, LARGEST_DOT) : LARGEST_DOT;
    return round(WIDTH_STEPS * width) / WIDTH_STEPS;
}

static bool has_ink_opacity(const Program *program) {
    for (size_t i = 0; i < program->symbol_count; i++)
        if (program->symbols[i].action == ACTION_COLOUR && program->symbols[i].arity > 3)
            return true;
    return false;
}

Style style_of(const Figure *figure, double scale, Colour colour, double width) {
    const Settings *settings = &figure->program->settings;
    const Totals *totals = &figure->totals;
    bool is_plotted = settings->sheet.pen != 0;
    bool is_point_set = program_is_point_set(figure->program);
    bool has_depth = totals_relief(totals) > FLAT_SHARE * box_size(totals->seen);
    bool has_lit_polygons = totals->fills > 0 && has_depth && !is_plotted && !is_point_set;
    Style style = {.colour = colour ? colour : settings->colour,
                   .palette = settings->palette,
                   .gradient = settings->gradient,
                   .shaded = has_lit_polygons,
                   .has_ink_opacity = has_ink_opacity(figure->program),
                   .flat_caps = settings->flat_caps && !is_plotted,
                   .is_dust =
                       figure->totals.length * scale < HAIRLINE * figure->totals.segments.value,
                   .depth = totals->depth};
    style.width = width > 0 ? width : settings->width * settings->density;
    if (!(style.width > 0) && is_point_set)
        style.width = settings->density * default_dot_width(totals, scale / settings->density);
    if (!(style.width > 0))
        style.width = settings->density * default_width_of(figure, scale / settings->density);
    bool varies_colour = settings->gradient || program_changes_ink(figure->program);
    style.plain = !style.shaded && (colour || !varies_colour);
    Colour *shades = NEW(figure->job, Colour, GRADIENT_STEPS + 1);
    for (int i = 0; i <= GRADIENT_STEPS && style.gradient; i++)
        shades[i] = palette_along(style.palette, (double)i / GRADIENT_STEPS);
    style.shades = shades;
    return style;
}

// The light comes from above and to the left of the viewer. It falls on whichever side of the
// polygon faces the viewer.
Colour polygon_lit(const Vector *corners, size_t count, Colour colour) {
    static const Vector light = {-0.48, 0.64, 0.6};
    static const double AMBIENT = 0.5, DIFFUSE = 0.6;
    Vector normal = {0, 0, 0};
    for (size_t i = 2; i < count; i++) {
        Vector triangle_normal = vector_cross(vector_minus(corners[i - 1], corners[0]),
                                              vector_minus(corners[i], corners[0]));
        normal = vector_mix(normal, 1, triangle_normal, 1);
    }
    double facing =
        vector_dot(normal, light) / copysign(sqrt(vector_dot(normal, normal)), normal.z);
    double brightness = (AMBIENT + DIFFUSE * clamp(facing, 0, 1)) / 255;
    return colour_of(colour_channel(colour, 0) * brightness, colour_channel(colour, 1) * brightness,
                     colour_channel(colour, 2) * brightness, colour_alpha(colour) / 255.0);
}
