// A picture is a page and a stack of layers on it. It is what every format is given to write, so
// the layout is the same in all of them.
//
// scene.h, series.h and chart.h make pictures. A format goes through the layers from first to last,
// and has each one's marks sent to a sink of its own with layer_paint. A figure's layer does not
// hold its marks. It holds the figure, which is walked each time that the layer is painted, so a
// picture of a billion segments takes little memory.
//
// Page coordinates are pixels, with y downwards. The pen of a mark on the page holds its final
// colour, and its width in pixels.
#ifndef KOCH_PAGE_PICTURE_H
#define KOCH_PAGE_PICTURE_H

#include "figure/figure.h"
#include "page/proxy.h"
#include "plane/field.h"

// Says which part of the plane is shown in which rectangle of the page.
typedef struct {
    Box cell;     // The rectangle of the page.
    Point centre; // The point of the plane that is in the middle of the cell.
    double scale; // The pixels for each unit of the plane.
} Viewport;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Alignment;

typedef struct {
    const char *text;
    Point at; // A point of its baseline, at the end or the middle that `alignment` says.
    double size;
    Alignment alignment;
    bool upright; // It is turned to read upwards.
    Colour colour;
} Label;

typedef enum {
    LAYER_FIGURE, // A figure, which is walked when it is painted.
    LAYER_MARKS,  // Marks that are already in page coordinates.
    LAYER_FIELD,  // Pixels that fill the viewport's cell.
    LAYER_LABEL,
    LAYER_INSIDE // The fill of a figure of shapes that is one loop. Only raster pictures have it.
} LayerKind;

typedef struct {
    LayerKind kind;
    Viewport viewport;
    bool clipped; // Nothing may show outside the viewport's cell.
    Style style;

    // These are for LAYER_FIGURE and LAYER_INSIDE.
    Figure *figure;
    const Mixtures *mixtures; // This is NULL if no proxy has to mix colours.
    uint32_t
        first_identity; // This is added to its shapes' numbers, to tell them from other layers'.
    double tolerance;   // Anything smaller than this many pixels may be simplified.
    bool is_raster;
    bool is_decimated;    // Its segments are small enough for runs of them to be merged.
    unsigned round_steps; // The segments in each rounded corner, or 0 for sharp corners.

    // Each of these is for the kind of layer that has its name.
    Marks marks;
    Field *field;
    Label label;
} Layer;

typedef struct {
    Job *job;
    uint32_t width, height;
    Colour background;
    Sheet sheet;
    double density;            // The pixels on the page for each pixel of the `width` setting.
    const char *title, *about; // These go in the file's metadata. `about` may be NULL.
    const char *recipe;        // The order and the seed, as in "order 4, seed 1".
    // The mean length in pixels of the finest figure's segments. It tells a vector format how many
    // decimals to write.
    double detail;
    uint32_t shapes;  // The number of shapes in all its figures.
    bool expects_ink; // The rasteriser warns if every pixel comes out as the background.
    ARRAY(Layer) layers;
} Picture;

// Rounded corners and flat caps depend on a segment's neighbours, so a layer that has either cannot
// be drawn in unrelated pieces.
static inline bool layer_needs_whole_paths(const Layer *layer) {
    return layer->round_steps || layer->style.flat_caps;
}

// These fail the job if it would pass --max-pixels or --max-segments.
void check_pixels(Job *job, double width, double height);
void check_segments(Job *job, double written);

bool picture_has(const Picture *picture, LayerKind kind);
Picture *picture_new(Job *job, double width, double height, Colour background);
// Copies the program's title, order, seed, sheet and density into the picture.
void picture_describe(Picture *picture, const Program *program);
// Returns the script's title, or else the name of its file.
const char *picture_title(Job *job, const Program *program);
// Each of these four adds one layer, and takes page coordinates.
void picture_add_label(Picture *picture, Label label);
void picture_add_line(Picture *picture, const Point *points, size_t count, double width,
                      Colour colour);
void picture_add_polygon(Picture *picture, const Point *points, size_t count, Colour colour);
void picture_add_dot(Picture *picture, Point at, double width, Colour colour);

// Returns a page that holds only this field layer, for vector formats to embed as an image.
Picture picture_of_field(const Picture *picture, const Layer *layer, Colour background);

// Sends a layer of marks or a figure to a sink, in page coordinates, and finishes the sink.
void layer_paint(Job *job, const Layer *layer, Sink *sink);

// Some rows of the page. The last three members are as in a Focus, but the box is on the page.
typedef struct {
    double top, bottom;
    bool (*hides)(void *context, Box box);
    void *context;
    double most_subtrees;
} PageRows;

// Does the same, but may leave out what cannot show in the rows. The figure must have a tree or
// node radii. Returns what figure_walk_window() does.
double layer_paint_rows(Job *job, const Layer *layer, const PageRows *rows, Sink *sink);
// Paints a streamed figure on several threads, each of which has one of the sinks. The order of the
// marks is lost.
void layer_paint_apart(Job *job, const Layer *layer, Sink *const *sinks, unsigned count);

// Returns the map from the plane to the page.
Similarity viewport_map(const Viewport *viewport);
// Returns the part of the plane that shows, widened by `margin` pixels.
Box viewport_window(const Viewport *viewport, double margin);

// Returns a sink that takes a figure's marks to the page. Finishing frees it. See to_page.c.
Sink *filter_to_page(Job *job, const Viewport *viewport, const Style *style, Sink *page);

// Returns a sink for marks on the page that cuts lines off square at their ends. Finishing frees
// it. Lines of no length show only if `is_dust` is set. See caps.c.
Sink *filter_flat_caps(Job *job, bool is_dust, Sink *page);

// Returns a copy with far things first, in which every segment is a path of its own. See depth.c.
Marks marks_sorted_by_depth(Job *job, const Marks *marks);

// Adds the margin or the paper around a finished picture. Fails the job if the picture does not
// fit. See margins.c.
void picture_lay_on_sheet(Picture *picture);
// Returns the picture's size in points. A pixel is `unit` points unless the sheet says otherwise.
Point picture_in_points(const Picture *picture, double unit);

#endif
