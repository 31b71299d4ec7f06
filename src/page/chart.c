#include "page/chart.h"

#include "base/diagnostics.h"
#include "base/text.h"
#include "page/font.h"
#include "page/scene.h"

#include <stdlib.h>
#include <string.h>

// In units in which the letters are LABEL_SIZE high. A panel's key goes below it.
static const double LABEL_SIZE = 15, PANEL_WIDTH = 700, PANEL_HEIGHT = 518, TITLE_BAND = 50,
                    KEY_ROW = 24, KEY_OUTDENT = 70, PADDING = 0.06;
// From a panel's edges to its frame.
static const Box INSET = {92, 10, 25, 88};
// Letters are enlarged to this many points, which journals ask for, while a panel keeps this room.
static const double SMALLEST_TYPE = 7;
static const Point SMALLEST_PANEL = {360, 250};
// The least room for a tick along each axis.
static const Point TICK_ROOM = {58, 36};
static const Colour GRID_COLOUR = 0xE0E0E0FF, TEXT_COLOUR = 0x222222FF;

typedef struct {
    Picture *picture;
    const Panel *panel;
    double zoom;
    Box frame;
    Box range; // along a log axis, in powers of ten
} Chart;

static Point on_axes(const Panel *panel, Point value) {
    return (Point){panel->log_x ? log10(value.x) : value.x,
                   panel->log_y ? log10(value.y) : value.y};
}

static Point place_of(const Chart *chart, Point at) {
    const Box *range = &chart->range;
    return (Point){chart->frame.x0 + (at.x - range->x0) / (range->x1 - range->x0) *
                                         (chart->frame.x1 - chart->frame.x0),
                   chart->frame.y1 - (at.y - range->y0) / (range->y1 - range->y0) *
                                         (chart->frame.y1 - chart->frame.y0)};
}

static Point on_page(const Chart *chart, Point at) {
    return point_scale(at, chart->zoom);
}

static void add_line(const Chart *chart, Point from, Point to, double width, Colour colour) {
    Segment line = {from, to};
    if (isfinite(from.x + from.y + to.x + to.y) && segment_clip(&line, box_grown(chart->frame, 1)))
        picture_add_line(chart->picture,
                         (Point[]){on_page(chart, line.from), on_page(chart, line.to)}, 2,
                         width * chart->zoom, colour);
}

// What is wider than its room is set smaller.
static void add_text_within(const Chart *chart, const char *text, Point at, Alignment alignment,
                            bool upright, double room) {
    double size = MIN(LABEL_SIZE, room / font_width(text));
    picture_add_label(chart->picture, (Label){text, on_page(chart, at), size * chart->zoom,
                                              alignment, upright, TEXT_COLOUR});
}

static void add_text(const Chart *chart, const char *text, Point at, Alignment alignment,
                     bool upright) {
    add_text_within(chart, text, at, alignment, upright,
                    upright ? chart->frame.y1 - chart->frame.y0 + INSET.y1 / 2
                            : chart->frame.x1 - chart->frame.x0 + KEY_OUTDENT);
}

static const char *with_minus(Job *job, const char *number) {
    return string_printf(job, "%s%s", *number == '-' ? "−" : "", number + (*number == '-'));
}

// An axis that reaches very large or small numbers has them all as powers of ten.
static const char *tick_text(const Chart *chart, double value, bool vertical) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    Job *job = chart->picture->job;
    bool is_log = vertical ? chart->panel->log_y : chart->panel->log_x;
    double low = vertical ? chart->range.y0 : chart->range.x0,
           high = vertical ? chart->range.y1 : chart->range.x1;
    double largest = is_log ? high : log10(MAX(fabs(low), fabs(high))),
           smallest = is_log ? low : largest;
    if (value == 0 || (largest < 5 && smallest > -4))
        return with_minus(job, number_text(value, 6).text);
    int power = (int)floor(log10(fabs(value)) + 1e-9);
    NumberText factor = number_text(value / pow(10, power), 4), digits = number_text(abs(power), 4);
    Text text = {0};
    if (strcmp(factor.text, "1") != 0)
        text_printf(job, &text, "%s×", with_minus(job, factor.text));
    text_printf(job, &text, "10%s", power < 0 ? "⁻" : "");
    for (const char *digit = digits.text; *digit; digit++)
        text_add(job, &text, slice_of(raised[*digit - '0']));
    return text.items;
}

static double most_ticks(const Chart *chart, bool vertical) {
    Box frame = chart->frame;
    return clamp(vertical ? (frame.y1 - frame.y0) / TICK_ROOM.y
                          : (frame.x1 - frame.x0) / TICK_ROOM.x,
                 3, 10);
}

static void add_tick(const Chart *chart, double value, bool vertical) {
    Point at = place_of(chart, on_axes(chart->panel, (Point){value, value}));
    if (vertical) {
        add_line(chart, (Point){chart->frame.x0, at.y}, (Point){chart->frame.x1, at.y}, 1,
                 GRID_COLOUR);
        add_text(chart, tick_text(chart, value, vertical), (Point){chart->frame.x0 - 8, at.y + 5},
                 ALIGN_RIGHT, false);
    } else {
        add_line(chart, (Point){at.x, chart->frame.y0}, (Point){at.x, chart->frame.y1}, 1,
                 GRID_COLOUR);
        add_text(chart, tick_text(chart, value, vertical), (Point){at.x, chart->frame.y1 + 22},
                 ALIGN_CENTRE, false);
    }
}

// At a step of 1, 2 or 5 times a power of ten.
static void add_even_ticks(const Chart *chart, double low, double high, bool vertical) {
    double least = (high - low) / most_ticks(chart, vertical), step = pow(10, floor(log10(least)));
    if (least > 5 * step)
        step *= 10;
    else if (least > step)
        step *= least > 2 * step ? 5 : 2;
    if (!vertical && chart->panel->whole_x)
        step = MAX(1, step);
    for (int i = 0; i <= 10; i++) {
        double value = (ceil(low / step) + i) * step;
        if (value <= high)
            add_tick(chart, value + 0.0, vertical);
    }
}

// On a log axis, at powers of ten, and at two and five times them where there is room.
static void add_ticks(const Chart *chart, double low, double high, bool vertical) {
    static const double multiples[] = {1, 2, 5};
    bool is_log = vertical ? chart->panel->log_y : chart->panel->log_x;
    if (!is_log || high - low < 0.8) {
        add_even_ticks(chart, is_log ? pow(10, low) : low, is_log ? pow(10, high) : high, vertical);
        return;
    }
    int step = 1 + (int)((high - low) / most_ticks(chart, vertical));
    for (int power = step * (int)floor(low / step); power <= high; power += step) {
        for (size_t i = 0;
             i < (3 * (high - low) < most_ticks(chart, vertical) ? COUNT_OF(multiples) : 1); i++) {
            double value = multiples[i] * pow(10, power);
            if (log10(value) >= low && log10(value) <= high)
                add_tick(chart, value, vertical);
        }
    }
}

static void add_marker(const Chart *chart, Point at, size_t index, Colour colour) {
    Box box = box_around(on_page(chart, at), 3.2 * chart->zoom);
    if (index % 2)
        picture_add_polygon(
            chart->picture,
            (Point[]){{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}}, 4,
            colour);
    else
        picture_add_dot(chart->picture, box_centre(box), 7.5 * chart->zoom, colour);
}

static void add_curve(const Chart *chart, const Curve *curve, size_t index) {
    size_t look = index + curve->skipped_colours;
    Colour colour = palette_at(palette_default(), (double)look);
    const Points *line = curve->joined ? &curve->points : &curve->trend;
    for (size_t i = 1; i < line->count; i++)
        add_line(chart, place_of(chart, on_axes(chart->panel, line->items[i - 1])),
                 place_of(chart, on_axes(chart->panel, line->items[i])), 1.5, colour);
    EACH (point, curve->points) {
        Point at = place_of(chart, on_axes(chart->panel, *point));
        if (isfinite(at.x + at.y))
            add_marker(chart, at, look, colour);
    }
    Point key = {chart->frame.x0 - KEY_OUTDENT,
                 chart->frame.y1 + INSET.y1 + KEY_ROW * (double)index};
    add_marker(chart, key, look, colour);
    add_text(chart, curve->name, (Point){key.x + 14, key.y + 5}, ALIGN_LEFT, false);
}

static Box range_of(const Panel *panel) {
    Box range = EMPTY_BOX;
    EACH (curve, panel->curves) {
        EACH (point, curve->points) {
            Point at = on_axes(panel, *point);
            if (isfinite(at.x + at.y))
                box_add(&range, at);
        }
    }
    if (box_is_empty(range))
        return range;
    Point size = {range.x1 - range.x0, range.y1 - range.y0}, middle = box_centre(range);
    Point pad = {size.x > 1e-6 * fabs(middle.x) ? PADDING * size.x : 0.1 + fabs(middle.x) / 100,
                 size.y > 1e-4 * (1 + fabs(middle.y)) ? PADDING * size.y
                                                      : 0.1 + fabs(middle.y) / 100};
    return (Box){range.x0 - pad.x, range.y0 - pad.y, range.x1 + pad.x, range.y1 + pad.y};
}

static void add_panel(const Chart *chart) {
    const Panel *panel = chart->panel;
    Job *job = chart->picture->job;
    add_ticks(chart, chart->range.x0, chart->range.x1, false);
    add_ticks(chart, chart->range.y0, chart->range.y1, true);
    add_line(chart, (Point){chart->frame.x0, chart->frame.y0},
             (Point){chart->frame.x0, chart->frame.y1}, 1.2, TEXT_COLOUR);
    add_line(chart, (Point){chart->frame.x0, chart->frame.y1},
             (Point){chart->frame.x1, chart->frame.y1}, 1.2, TEXT_COLOUR);
    for (size_t i = 0; i < panel->curves.count; i++)
        add_curve(chart, &panel->curves.items[i], i);
    Point middle = box_centre(chart->frame);
    add_text(chart, string_printf(job, "%s%s", panel->x_title, panel->log_x ? " (log scale)" : ""),
             (Point){middle.x, chart->frame.y1 + 50}, ALIGN_CENTRE, false);
    add_text(chart, string_printf(job, "%s%s", panel->y_title, panel->log_y ? " (log scale)" : ""),
             (Point){chart->frame.x0 - 70, middle.y}, ALIGN_CENTRE, true);
}

typedef struct {
    Point page; // in pixels
    double zoom;
    bool stacked;
} Layout;

static Point size_of_panels(Point panel, double count, double keys, bool stacked) {
    return (Point){panel.x * (stacked ? 1 : count),
                   TITLE_BAND + (panel.y + keys) * (stacked ? count : 1)};
}

static double zoom_to_fit(Point page, Point size) {
    return MIN(page.x / size.x, page.y / size.y);
}

// `keys` is the height of a panel's key.
static Layout lay_out(const Settings *settings, double count, double keys) {
    Point panel = {PANEL_WIDTH, PANEL_HEIGHT}, beside = size_of_panels(panel, count, keys, false);
    double side = page_side(settings, MAX(beside.x, beside.y));
    Layout layout = {{side, settings->size[1] > 0 ? settings->size[1] : side}, 0, false};
    layout.stacked = settings->size[1] > 0 &&
                     zoom_to_fit(layout.page, size_of_panels(panel, count, keys, true)) >
                         zoom_to_fit(layout.page, beside);
    Point size = size_of_panels(panel, count, keys, layout.stacked);
    layout.zoom = zoom_to_fit(layout.page, size);
    if (settings->sheet.real) {
        double legible = SMALLEST_TYPE / settings->sheet.pixel / LABEL_SIZE;
        double most =
            zoom_to_fit(layout.page, size_of_panels(SMALLEST_PANEL, count, keys, layout.stacked));
        layout.zoom = MAX(layout.zoom, MIN(legible, most));
    }
    if (settings->sheet.fits || !(settings->size[1] > 0)) {
        double width = MIN(layout.page.x / layout.zoom, size.x);
        panel.y = MAX(SMALLEST_PANEL.y, PANEL_HEIGHT * width / size.x);
        layout.page = (Point){
            width * layout.zoom,
            MIN(layout.page.y, layout.zoom * size_of_panels(panel, count, keys, layout.stacked).y)};
    }
    return layout;
}

Picture *chart_new(Job *job, const Program *program, const char *title, const Panel *panels,
                   size_t count) {
    double shown = 0, keys = 0;
    for (size_t i = 0; i < count; i++) {
        shown += !box_is_empty(range_of(&panels[i]));
        keys = MAX(keys, KEY_ROW * (double)panels[i].curves.count);
    }
    if (shown == 0)
        job_fail(
            job, STATUS_ERROR, NOWHERE,
            "there is nothing to plot\nadd --estimate, or see the table for what can be measured");
    Layout layout = lay_out(&program->settings, shown, keys);
    double type = layout.zoom * LABEL_SIZE * program->settings.sheet.pixel;
    if (program->settings.sheet.real && type < SMALLEST_TYPE - 1)
        report_warning(job, NOWHERE,
                       "at this size the chart's type is only %.1f pt\ngive a larger one, or a "
                       "height that lets panels stack, as in -s 85x160mm",
                       type);
    Chart chart = {.picture = picture_new(job, layout.page.x, layout.page.y, WHITE),
                   .zoom = layout.zoom};
    Point page = point_scale(layout.page, 1 / layout.zoom), corner = {0, TITLE_BAND};
    Point cell = {page.x / (layout.stacked ? 1 : shown),
                  (page.y - TITLE_BAND) / (layout.stacked ? shown : 1)};
    picture_describe(chart.picture, program);
    add_text_within(&chart, title ? title : chart.picture->title,
                    (Point){page.x / 2, TITLE_BAND - 18}, ALIGN_CENTRE, false, page.x - INSET.x1);
    for (chart.panel = panels; chart.panel < panels + count; chart.panel++) {
        chart.range = range_of(chart.panel);
        if (box_is_empty(chart.range))
            continue;
        chart.frame = (Box){corner.x + INSET.x0, corner.y + INSET.y0, corner.x + cell.x - INSET.x1,
                            corner.y + cell.y - INSET.y1 - keys};
        add_panel(&chart);
        corner = point_add(corner, layout.stacked ? (Point){0, cell.y} : (Point){cell.x, 0});
    }
    return chart.picture;
}

// Counts times the scale to this power: 1 makes them lengths.
static Curve curve_of_fit(Job *job, const Fit *fit, double power, const char *name) {
    Curve curve = {.name = name};
    EACH (reading, fit->readings) {
        double unit = pow(reading->scale, power);
        PUSH(job, curve.points, (Point){reading->scale, reading->count * unit});
        if (reading == fit->readings.items || reading == &LAST(fit->readings))
            PUSH(job, curve.trend,
                 (Point){reading->scale,
                         exp(fit->intercept + fit->slope * log(reading->scale)) * unit});
    }
    return curve;
}

static const char *name_of_fit(Job *job, const char *prefix, const char *method, const Fit *fit) {
    if (fit->doubt)
        return string_printf(job, "%s%s: these tell no dimension", prefix, method);
    return string_printf(job, "%s%s: D = %.3f (%.2f to %.2f), R² = %.4f", prefix, method,
                         fit->dimension, floor(100 * fit->low) / 100, ceil(100 * fit->high) / 100,
                         fit->r_squared);
}

void chart_add_estimate(Job *job, Panel panels[2], const Estimate *estimate, const char *source) {
    const char *prefix = source ? string_printf(job, "%s, ", source) : "";
    const Fit *divider = &estimate->divider;
    for (size_t i = 0; i < 2; i++) {
        panels[i].x_title = i ? "opening of the dividers" : "size of divider or box";
        panels[i].y_title = i ? "length" : "steps or boxes";
        panels[i].log_x = panels[i].log_y = true;
    }
    if (divider->readings.count && !source)
        PUSH(job, panels[0].curves,
             curve_of_fit(job, divider, 0, name_of_fit(job, prefix, "dividers", divider)));
    PUSH(job, panels[0].curves,
         curve_of_fit(
             job, &estimate->box, 0,
             name_of_fit(job, prefix, estimate->spatial ? "cubes" : "boxes", &estimate->box)));
    if (divider->readings.count == 0 || (divider->doubt && !divider->chosen))
        return;
    Curve lengths = curve_of_fit(
        job, divider, 1,
        string_printf(job, "%sslope 1 − D = %s", prefix,
                      with_minus(job, string_printf(job, "%.3f", 1 - divider->dimension))));
    lengths.skipped_colours = source ? panels[0].curves.count - 1 - panels[1].curves.count : 0;
    PUSH(job, panels[1].curves, lengths);
}
