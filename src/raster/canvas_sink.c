// The sink that paints marks on a canvas.
#include "raster/stamps.h"

typedef struct {
    Sink sink;
    Canvas *canvas;
    Stamps *stamps;
    Point at;       // Where the last mark was.
    Points corners; // Those of the polygon being received.
    Colour colour;  // That of the current transparency group.
} CanvasSink;

// Stamps ignore the clip, so a stroke near the edge of the clip is painted directly.
ALWAYS_INLINE void stroke(const CanvasSink *self, Segment segment, const Pen *pen) {
    Canvas *canvas = self->canvas;
    if (isinf(canvas->clip.x0) || box_holds(box_grown(canvas->clip, -STAMP_SIDE), segment.to)) {
        stamps_stroke(self->stamps, canvas, segment, pen->width / 2, pen->colour);
        return;
    }
    stamps_flush(self->stamps);
    canvas_capsule(canvas, segment, pen->width / 2, pen->colour);
}

static void take(Sink *sink, const Mark *marks, size_t count) {
    CanvasSink *self = (CanvasSink *)sink;
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        Point at = mark_point(mark);
        if (mark->pen.colour != self->colour && mark->verb != MARK_MOVE) {
            self->colour = mark->pen.colour;
            if (self->canvas->groups)
                stamps_flush(self->stamps);
            self->canvas->group++;
        }
        if (mark->verb == MARK_LINE || mark->verb == MARK_DOT)
            stroke(self, (Segment){mark->verb == MARK_LINE ? self->at : at, at}, &mark->pen);
        else if (mark->verb != MARK_MOVE)
            PUSH(self->canvas->job, self->corners, at);
        if (mark->verb == MARK_FILL) {
            stamps_flush(self->stamps);
            canvas_polygon(self->canvas, self->corners.items, self->corners.count,
                           mark->pen.colour);
            self->corners.count = 0;
        }
        self->at = at;
    }
    stamps_flush(self->stamps);
}

Sink *canvas_sink(Canvas *canvas, Stamps *stamps) {
    CanvasSink *self = NEW(canvas->job, CanvasSink, 1);
    *self = (CanvasSink){.sink = {take, NULL}, .canvas = canvas, .stamps = stamps};
    return &self->sink;
}
