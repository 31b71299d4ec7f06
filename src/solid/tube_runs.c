// Decides where one tube can continue the surface of another, and where a new one must start.
#include "solid/tube_runs.h"

#include <stdlib.h>

// A joint is shaped as if between cylinders, which is near enough only up to this slope.
static const double STEEPEST_JOINED = 0.15;
// A bend cuts into the tubes on its inner side. The cuts at a tube's two ends may take this share
// of its length between them, so that they never cross.
static const double DEEPEST_CUTS = 0.85;
// A run carries on over a step in its radius of up to this share, and smooths it into a taper.
static const double UNSEEN_RADIUS_STEP = 0.02;
// Lengths and directions that differ by less than this share differ only by rounding.
static const double ROUNDING = 1e-9;

enum {
    // Colours blend between joints, so a run ends where a channel changes by more than this.
    UNSEEN_COLOUR_STEP = 8,
    // A longer run is cut, which keeps the memory small whatever the order.
    MOST_JOINTS = 1 << 15
};

static void pass_on_ball(RunBuilder *self, Joint ball) {
    self->take(self->context, &(TubeRun){.joints = {.items = &ball, .count = 1}});
}

static void end_run(RunBuilder *self) {
    if (self->run.joints.count > 0)
        self->take(self->context, &self->run);
    if (self->corner_ball.radius > 0)
        pass_on_ball(self, self->corner_ball);
    self->run.joints.count = 0;
    self->corner_ball.radius = 0;
}

static bool is_at_end_of_run(const TubeRun *run, const Joint *joint) {
    return run->joints.count > 0 &&
           vector_distance(LAST(run->joints).at, joint->at) <= ROUNDING * joint->radius;
}

static void add_ball(RunBuilder *self, Joint ball) {
    bool fills_corner = is_at_end_of_run(&self->run, &ball) && self->corner_ball.radius == 0 &&
                        ball.radius <= LAST(self->run.joints).radius;
    if (fills_corner)
        self->corner_ball = ball;
    else
        pass_on_ball(self, ball);
}

static bool colours_blend(Colour a, Colour b) {
    for (int i = 0; i < 3; i++)
        if (abs((int)colour_channel(a, i) - (int)colour_channel(b, i)) > UNSEEN_COLOUR_STEP)
            return false;
    return true;
}

// Returns how far a bend cuts into its tubes: the radius times the tangent of half the turn.
static double cut_at(const Joint *before, const Joint *joint, const Joint *after) {
    Vector in = axis_between(before, joint);
    Vector out = axis_between(joint, after);
    return joint->radius * vector_distance(in, out) / vector_length(vector_mix(in, 1, out, 1));
}

// A round end on a tapered tube takes some of its length too.
static bool has_room_for(const Joint *from, const Joint *to, double cuts) {
    double slope = fabs(slope_between(from, to));
    return slope <= STEEPEST_JOINED &&
           cuts + slope * from->radius <= DEEPEST_CUTS * vector_distance(from->at, to->at);
}

static bool can_bend(const TubeRun *run, const Joint *next) {
    const Joint *last = &LAST(run->joints);
    double cut = cut_at(last - 1, last, next);
    double earlier_cut = run->joints.count > 2 ? cut_at(last - 2, last - 1, last) : 0;
    return has_room_for(last - 1, last, earlier_cut + cut) && has_room_for(last, next, cut);
}

static bool continues_run(const TubeRun *run, const Joint ends[2]) {
    if (!is_at_end_of_run(run, &ends[0]) || run->joints.count == MOST_JOINTS)
        return false;
    const Joint *last = &LAST(run->joints);
    return fabs(last->radius - ends[0].radius) <= UNSEEN_RADIUS_STEP * last->radius &&
           colours_blend(last->colour, ends[0].colour) && can_bend(run, &ends[1]);
}

static bool is_redundant_joint(const Joint *before, const Joint *joint, const Joint *after) {
    return vector_distance(axis_between(before, joint), axis_between(joint, after)) <= ROUNDING &&
           fabs(slope_between(before, joint) - slope_between(joint, after)) <= ROUNDING &&
           colours_blend(before->colour, after->colour);
}

static void add_oldest_tube(RunBuilder *self) {
    const Tube *tube = &self->waiting[self->left++ % WAITING_TUBES];
    double least_radius = tube_least_radius(tube);
    const Joint ends[] = {{tube->ends[0], MAX(tube->radii[0], least_radius), tube->colour},
                          {tube->ends[1], MAX(tube->radii[1], least_radius), tube->colour}};
    double length = vector_distance(ends[0].at, ends[1].at);
    bool is_nearly_ball =
        length <= least_radius || fabs(slope_between(&ends[0], &ends[1])) >= SLOPE_OF_BALL;
    if (length == 0 || (is_nearly_ball && !tube->flat_ends)) {
        add_ball(self, ends[tube_wider_end(tube)]);
        return;
    }

    TubeRun *run = &self->run;
    if (run->flat_ends == tube->flat_ends && continues_run(run, ends)) {
        self->corner_ball.radius = 0;
        const Joint *last = &LAST(run->joints);
        if (is_redundant_joint(last - 1, last, &ends[1]))
            run->joints.count--;
    } else {
        end_run(self);
        run->flat_ends = tube->flat_ends;
        PUSH(self->job, run->joints, ends[0]);
    }
    PUSH(self->job, run->joints, ends[1]);
}

static bool starts_at_end_of(const Tube *tube, const Tube *earlier) {
    Vector gap = vector_minus(tube->ends[0], earlier->ends[1]);
    return MAX(fabs(gap.x), MAX(fabs(gap.y), fabs(gap.z))) <= ROUNDING * tube->radii[0];
}

static bool are_one_cylinder(const Tube *a, const Tube *b) {
    Vector axis_a = vector_unit(vector_minus(a->ends[1], a->ends[0]));
    Vector axis_b = vector_unit(vector_minus(b->ends[1], b->ends[0]));
    bool same_radius =
        a->radii[0] == a->radii[1] && a->radii[1] == b->radii[0] && b->radii[0] == b->radii[1];
    bool same_axis = vector_length(axis_a) > 0 && vector_distance(axis_a, axis_b) <= ROUNDING;
    return same_radius && same_axis && a->flat_ends == b->flat_ends &&
           colours_blend(a->colour, b->colour);
}

// After a branch, the turtle goes back and often carries straight on. If the stem that it left is
// still waiting, this lengthens it by the tube, and returns true.
static bool lengthen_stem(RunBuilder *self, const Tube *tube) {
    for (size_t n = self->arrived; n > self->left; n--) {
        Tube *earlier = &self->waiting[(n - 1) % WAITING_TUBES];
        if (!starts_at_end_of(tube, earlier))
            continue;
        if (!are_one_cylinder(earlier, tube))
            return false;
        earlier->ends[1] = tube->ends[1];
        return true;
    }
    return false;
}

void run_builder_add(RunBuilder *self, const Tube *tube) {
    if (lengthen_stem(self, tube))
        return;
    if (self->arrived - self->left == WAITING_TUBES)
        add_oldest_tube(self);
    self->waiting[self->arrived++ % WAITING_TUBES] = *tube;
}

void run_builder_finish(RunBuilder *self) {
    while (self->left < self->arrived)
        add_oldest_tube(self);
    end_run(self);
    memory_free(self->job, self->run.joints.items);
}
