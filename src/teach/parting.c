// Lays an answer on its target, and follows its turtle to where the two part.
#include "teach/parting.h"

#include "teach/walk.h"

// A closed target is tried from fewer corners the more lines it has, so that the product of the two
// is at most this. A wrong answer must not run into the time limit while its message is made.
enum { MOST_STARTS_TIMES_LINES = 40000 };
// For the same reason, a target of more lines than this is not followed at all.
enum { MOST_LINES = 40000 };

// One walk that is laid on the figure of another.
typedef struct {
    Job *job;
    const Walk *own, *other;
    Similarity map, back; // From the first to the second, and its inverse.
} Overlay;

// Records what the target does at the parting's place, for a turtle that arrives along `heading`.
// Of the target's lines from there that the answer never draws, it takes the one whose direction is
// nearest to the turtle's own.
static void look_at_target(const Overlay *overlay, Point heading, Parting *parting) {
    Ways ways = walk_ways_from(overlay->other, similarity_apply(&overlay->map, parting->place));
    parting->target = ways.count > 1 ? TARGET_LACKS_LINE : TARGET_ENDS;
    EACH (way, ways) {
        Point direction = similarity_turn(&overlay->back, *way);
        if (walk_reach(overlay->own, parting->place, direction) > 0)
            continue;
        double turn = turn_between(heading, direction);
        bool is_nearer = fabs(turn - parting->turn) < fabs(parting->target_turn - parting->turn);
        if (parting->target != TARGET_TURNS || is_nearer) {
            parting->target = TARGET_TURNS;
            parting->target_turn = turn;
        }
    }
}

// Returns the segment of a line that goes on from a point of it, or else its last.
static size_t segment_after(const Walk *walk, const WalkLine *line, Point point) {
    double passed = point_distance(line->from, point) + walk->tolerance;
    size_t segment = line->first;
    while (segment < line->last &&
           point_distance(line->from, walk->outline->drawn.items[segment].to) < passed)
        segment++;
    return segment;
}

// Describes both turtle and target at a point of one of the turtle's lines, other than its start.
static Parting parting_on_line(const Overlay *overlay, size_t index, Point place) {
    const Walk *own = overlay->own;
    const WalkLine *line = &own->lines.items[index];
    Parting parting = {.found = true,
                       .place = place,
                       .line = index + 1,
                       .is_partway = !walk_points_meet(own, place, line->to),
                       .segment = segment_after(own, line, place)};
    if (parting.is_partway) {
        parting.turtle = TURTLE_TURNS;
    } else if (index + 1 == own->lines.count) {
        parting.turtle = TURTLE_STOPS;
    } else if (!walk_line_follows_on(own, line + 1)) {
        parting.turtle = TURTLE_JUMPS;
    } else {
        parting.turn = turn_between(walk_line_direction(line), walk_line_direction(line + 1));
        parting.segment = line[1].first;
    }
    look_at_target(overlay, walk_line_direction(line), &parting);
    return parting;
}

// Describes a line that is off the target from its start, and does not follow on from the last.
static Parting parting_after_jump(const Overlay *overlay, size_t index) {
    const WalkLine *lines = overlay->own->lines.items;
    Parting parting = {.found = true,
                       .place = lines[index].from,
                       .line = index,
                       .turtle = TURTLE_JUMPS,
                       .target = TARGET_LACKS_LINE,
                       .segment = lines[index].first};
    for (size_t number = index; number > 0; number--) {
        if (!walk_points_meet(overlay->own, lines[number - 1].to, parting.place))
            continue;
        Point heading = walk_line_direction(&lines[number - 1]);
        parting.returns_to = number;
        parting.turtle = TURTLE_TURNS;
        parting.turn = turn_between(heading, walk_line_direction(&lines[index]));
        look_at_target(overlay, heading, &parting);
        break;
    }
    return parting;
}

static Parting parting_at_departure(const Overlay *overlay, Departure departure) {
    const WalkLine *line = &overlay->own->lines.items[departure.line];
    if (departure.share > 0)
        return parting_on_line(overlay, departure.line,
                               point_between(line->from, line->to, departure.share));
    if (departure.line == 0)
        return (Parting){0};
    if (walk_line_follows_on(overlay->own, line))
        return parting_on_line(overlay, departure.line - 1, line[-1].to);
    return parting_after_jump(overlay, departure.line);
}

static bool is_on_line_past_start(const Walk *walk, Segment line, Point point) {
    return !walk_points_meet(walk, point, line.from) &&
           segment_distance(line, point) <= walk->tolerance;
}

// Finds the first point of a line from which the target has a way that the answer never draws.
// That can only be at the line's end, or at an end of one of the target's lines.
static Parting omission_on_line(const Overlay *overlay, size_t index) {
    const Walk *own = overlay->own;
    Segment line = {own->lines.items[index].from, own->lines.items[index].to};
    Parting first = parting_on_line(overlay, index, line.to);
    double length = point_distance(line.from, line.to) * point_length(overlay->map.axis);
    Segments near =
        walk_lines_near(overlay->other, similarity_apply(&overlay->map, line.to), length);
    for (size_t i = 0; i < 2 * near.count; i++) {
        Segment other = near.items[i / 2];
        Point end = similarity_apply(&overlay->back, i % 2 ? other.to : other.from);
        bool is_earlier = point_distance(line.from, end) < point_distance(line.from, first.place);
        if (!is_earlier || !is_on_line_past_start(own, line, end))
            continue;
        Parting parting = parting_on_line(overlay, index, end);
        if (parting.target == TARGET_TURNS)
            first = parting;
    }
    first.found = first.target == TARGET_TURNS;
    if (first.turtle == TURTLE_TURNS)
        first.target = TARGET_BRANCHES;
    return first;
}

// `undrawn` is where the target's own walk leaves the answer's figure.
static Parting parting_at_omission(const Overlay *overlay, Departure undrawn) {
    for (size_t i = 0; i < overlay->own->lines.count; i++) {
        job_poll(overlay->job);
        Parting parting = omission_on_line(overlay, i);
        if (parting.found)
            return parting;
    }
    const WalkLine *line = &overlay->other->lines.items[undrawn.line];
    Point place = point_between(line->from, line->to, undrawn.share);
    return (Parting){.found = true,
                     .place = similarity_apply(&overlay->back, place),
                     .line = overlay->own->lines.count,
                     .turtle = TURTLE_STOPS,
                     .target = TARGET_HAS_MORE,
                     .segment = LAST(overlay->own->lines).last};
}

// The search for the way to lay the answer on the target.
typedef struct {
    Overlay best;
    Departure departure;
    double angle_error; // By how much the two turn differently at the departure.
    bool may_mirror;
} StartSearch;

static double angle_error_at(const Overlay *overlay, Departure departure) {
    enum { NO_TURNS_TO_COMPARE = 360 };
    if (departure.line == overlay->own->lines.count)
        return NO_TURNS_TO_COMPARE;
    Parting parting = parting_at_departure(overlay, departure);
    return parting.target == TARGET_TURNS ? fabs(parting.turn - parting.target_turn)
                                          : NO_TURNS_TO_COMPARE;
}

// Lays one segment on the other. Of two starts that lead equally far, the better is the one whose
// last turn is more nearly right, and then the earlier.
static void try_start(StartSearch *search, Segment own, Segment target) {
    for (int flipped = 0; flipped <= (int)search->may_mirror; flipped++) {
        Overlay overlay = search->best;
        overlay.map = map_between(own, target, flipped);
        overlay.back = similarity_inverse(&overlay.map);
        Departure departure = walk_departure(overlay.job, overlay.own, &overlay.map, overlay.other);
        double gain = departure.distance - search->departure.distance;
        if (gain < -overlay.other->tolerance)
            continue;
        double error = angle_error_at(&overlay, departure);
        if (gain > overlay.other->tolerance || error < search->angle_error - SAME_ANGLE)
            *search = (StartSearch){overlay, departure, error, search->may_mirror};
    }
}

// The scale is in doubt, since FF may stand for one step of the target or for two. So both the
// first steps and the whole lines are laid on each other.
static void try_line(StartSearch *search, const WalkLine *line, bool backwards) {
    const Walk *own = search->best.own;
    const WalkLine *first = own->lines.items;
    Segment step = search->best.other->outline->drawn.items[backwards ? line->last : line->first];
    Segment whole = {line->from, line->to};
    if (backwards) {
        SWAP(step.from, step.to);
        SWAP(whole.from, whole.to);
    }
    try_start(search, own->outline->drawn.items[first->first], step);
    if (first->first != first->last || line->first != line->last)
        try_start(search, (Segment){first->from, first->to}, whole);
}

// Tries both ends of the target, and its corners if it is closed. Any start but the first would
// turn the answer round, so under the criterion `upright` no other is tried.
static void try_starts(StartSearch *search, const Walk *target, const Criteria *criteria) {
    try_line(search, target->lines.items, false);
    if (criteria->upright)
        return;
    try_line(search, &LAST(target->lines), true);
    if (!walk_points_meet(target, LAST(target->lines).to, target->lines.items[0].from))
        return;
    size_t starts = MIN(target->lines.count, MOST_STARTS_TIMES_LINES / target->lines.count);
    for (size_t i = 0; i < starts; i++) {
        try_line(search, &target->lines.items[i], false);
        try_line(search, &target->lines.items[i], true);
    }
}

// Says what is wrong with a jump: its length, where it lands, or the direction after it.
static TargetMove target_at_jump(const Overlay *overlay, const Parting *parting) {
    const Walk *other = overlay->other;
    const WalkLine *last = &overlay->own->lines.items[parting->line - 1];
    Point heading = similarity_turn(&overlay->map, walk_line_direction(last));
    Point end = similarity_apply(&overlay->map, last->to);
    Point landing = similarity_apply(&overlay->map, parting->place);
    double gap = walk_gap(other, end, heading);
    double excess = point_distance(end, landing) - gap;
    if (gap > 0 && is_same_direction(heading, point_minus(landing, end)) &&
        fabs(excess) > other->tolerance)
        return excess > 0 ? TARGET_HAS_SHORTER_GAP : TARGET_HAS_LONGER_GAP;
    return walk_ways_from(other, landing).count ? TARGET_RUNS_OTHER_WAY : TARGET_IS_ELSEWHERE;
}

// Whether the target's own turtle goes against the way that the parting describes.
static bool is_followed_backwards(const Overlay *overlay, const Parting *parting, Point heading) {
    Point place = similarity_apply(&overlay->map, parting->place);
    if (!walk_draws(overlay->other, place, similarity_turn(&overlay->map, heading), true))
        return true;
    if (parting->target != TARGET_TURNS && parting->target != TARGET_BRANCHES)
        return false;
    double radians = parting->target_turn * M_PI / 180;
    Point way = point_times(heading, (Point){cos(radians), sin(radians)});
    return !walk_draws(overlay->other, place, similarity_turn(&overlay->map, way), false);
}

// Adds what takes a search of the whole target, and so is done only for the parting that is kept.
static void complete_parting(const Overlay *overlay, Parting *parting) {
    const Walk *other = overlay->other;
    const WalkLine *lines = overlay->own->lines.items;
    Point start = similarity_apply(&overlay->map, lines->from);
    Point first = similarity_turn(&overlay->map, walk_line_direction(lines));
    parting->is_mirrored = overlay->map.flipped;
    parting->is_from_other_start =
        !walk_points_meet(other, start, other->lines.items->from) ||
        !is_same_direction(first, walk_line_direction(other->lines.items));
    if (parting->turtle == TURTLE_JUMPS && parting->target == TARGET_LACKS_LINE) {
        parting->target = target_at_jump(overlay, parting);
        return;
    }
    if (parting->target == TARGET_HAS_MORE)
        return;
    size_t arrival = parting->returns_to ? parting->returns_to : parting->line;
    Point heading = walk_line_direction(&lines[arrival - 1]);
    parting->is_backwards = is_followed_backwards(overlay, parting, heading);
    bool draws_on = parting->turtle == TURTLE_TURNS && fabs(parting->turn) < SAME_ANGLE;
    if (parting->target != TARGET_ENDS || !draws_on)
        return;
    Point place = similarity_apply(&overlay->map, parting->place);
    if (walk_gap(other, place, similarity_turn(&overlay->map, heading)) > 0)
        parting->target = TARGET_LEAVES_GAP;
}

Parting parting_find(Job *job, const Outline *answer, const Outline *target,
                     const Criteria *criteria) {
    Walk own = walk_of(job, answer);
    Walk other = walk_of(job, target);
    if (own.lines.count == 0 || other.lines.count == 0 || other.lines.count > MOST_LINES)
        return (Parting){.alignment = NO_CHANGE};
    StartSearch search = {.best = {job, &own, &other, NO_CHANGE, NO_CHANGE},
                          .angle_error = INFINITY,
                          .may_mirror = criteria->mirror};
    try_starts(&search, &other, criteria);
    const Overlay *overlay = &search.best;
    Departure undrawn = walk_departure(job, &other, &overlay->back, &own);
    bool stays_on_target = search.departure.line == own.lines.count;
    bool covers_target = undrawn.line == other.lines.count;

    Parting parting = {0};
    if (!stays_on_target)
        parting = parting_at_departure(overlay, search.departure);
    else if (!covers_target)
        parting = parting_at_omission(overlay, undrawn);
    if (parting.found)
        complete_parting(overlay, &parting);
    parting.alignment = overlay->map;
    parting.is_same_figure = stays_on_target && covers_target;
    return parting;
}

Parting parting_of_direction(Job *job, const Outline *answer, const Outline *target) {
    // Each corner takes a search of the whole target.
    enum { MOST_CORNERS = 200 };
    Walk own = walk_of(job, answer);
    Walk other = walk_of(job, target);
    if (own.lines.count == 0 || other.lines.count == 0)
        return (Parting){0};
    StartSearch search = {.best = {job, &own, &other, NO_CHANGE, NO_CHANGE},
                          .angle_error = INFINITY};
    try_line(&search, other.lines.items, false);
    if (search.departure.line < own.lines.count)
        return (Parting){0};
    const Similarity *map = &search.best.map;
    for (size_t i = 1; i < MIN(own.lines.count, MOST_CORNERS); i++) {
        const WalkLine *line = &own.lines.items[i];
        Point corner = similarity_apply(map, line->from);
        Point in = similarity_turn(map, walk_line_direction(line - 1));
        Point out = similarity_turn(map, walk_line_direction(line));
        if (walk_line_follows_on(&own, line) && !walk_draws(&other, corner, in, true) &&
            !walk_draws(&other, corner, out, false))
            return (Parting){
                .found = true, .line = i, .turn = turn_between(in, out), .segment = line->first};
    }
    return (Parting){0};
}
