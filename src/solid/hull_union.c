// Two faces hide each other if they have their corners in the same places, and face opposite ways.
// Whole faces are compared, since the two may be cut into triangles differently. The corners of
// such a pair become the same points, which closes the surface round the gap that they leave.
// Copies that only touch at a corner or along an edge keep their own points.
#include "solid/hull_union.h"

// Copies are joined in batches of about this many points, which keeps the memory near 150 MB.
enum { MOST_POINTS = 1 << 21 };
static const uint32_t NONE = UINT32_MAX;

static uint32_t root_of(Indices *forest, uint32_t item) {
    uint32_t *parents = forest->items;
    while (parents[item] != item) {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    return item;
}

// The earliest item of a set is its root.
static void unite(Indices *forest, uint32_t a, uint32_t b) {
    a = root_of(forest, a);
    b = root_of(forest, b);
    forest->items[MAX(a, b)] = MIN(a, b);
}

static Vector normal_at(const TriangleMesh *mesh, size_t first_corner) {
    return vector_unit(triangle_normal(mesh, first_corner));
}

// Returns a key that does not depend on the order of the corners or on the triangles: the least of
// the face's places, the greatest, and their sum.
static Vector key_of(const HullUnion *self, const HullFace *face) {
    const uint32_t *corners = self->copies.corners.items + face->first;
    Vector key = {INFINITY, 0, 0};
    for (uint32_t i = 0; i < face->count; i++) {
        bool is_new = true;
        for (uint32_t j = 0; j < i; j++)
            is_new &= corners[j] != corners[i];
        double place = self->places.items[corners[i]];
        if (is_new)
            key = (Vector){MIN(key.x, place), MAX(key.y, place), key.z + place};
    }
    return key;
}

// Returns the face's corner that is in the same place as the point, or NONE.
static uint32_t corner_at(const HullUnion *self, const HullFace *face, uint32_t point) {
    const uint32_t *corners = self->copies.corners.items + face->first;
    for (uint32_t i = 0; i < face->count; i++)
        if (self->places.items[corners[i]] == self->places.items[point])
            return corners[i];
    return NONE;
}

static bool hide_each_other(const HullUnion *self, const HullFace *a, const HullFace *b) {
    const TriangleMesh *copies = &self->copies;
    for (uint32_t i = 0; i < a->count; i++)
        if (corner_at(self, b, copies->corners.items[a->first + i]) == NONE)
            return false;
    return a->count == b->count &&
           vector_dot(triangle_normal(copies, a->first), triangle_normal(copies, b->first)) < 0;
}

static void match_latest_face(HullUnion *self) {
    HullFace *face = &LAST(self->faces);
    uint32_t key = vector_set_add(self->job, &self->known_faces, key_of(self, face));
    if (key == self->waiting.count)
        PUSH(self->job, self->waiting, NONE);
    uint32_t *waiting = &self->waiting.items[key];
    if (*waiting == NONE || !hide_each_other(self, face, &self->faces.items[*waiting])) {
        *waiting = (uint32_t)self->faces.count - 1;
        return;
    }
    HullFace *other = &self->faces.items[*waiting];
    *waiting = NONE;
    face->is_hidden = true;
    other->is_hidden = true;
    unite(&self->joined_copies, face->copy, other->copy);
    for (uint32_t i = 0; i < face->count; i++) {
        uint32_t corner = self->copies.corners.items[face->first + i];
        unite(&self->joined_points, corner, corner_at(self, other, corner));
    }
}

// Adds a face to a part. `numbers` holds each point's number in its part, plus one, or else 0.
static void add_to_part(HullUnion *self, const HullFace *face, uint32_t *numbers,
                        TriangleMesh *part) {
    for (uint32_t i = 0; i < face->count; i++) {
        uint32_t point = root_of(&self->joined_points, self->copies.corners.items[face->first + i]);
        if (numbers[point] == 0) {
            PUSH(self->job, part->points, self->copies.points.items[point]);
            numbers[point] = (uint32_t)part->points.count;
        }
        PUSH(self->job, part->corners, numbers[point] - 1);
    }
}

static void pass_on_parts(HullUnion *self) {
    Job *job = self->job;
    // The faces that show are linked into one list for each group, under the group's root.
    uint32_t *firsts = NEW(job, uint32_t, self->joined_copies.count);
    uint32_t *nexts = NEW(job, uint32_t, self->faces.count + 1);
    for (uint32_t link = (uint32_t)self->faces.count; link > 0; link--) {
        const HullFace *face = &self->faces.items[link - 1];
        if (face->is_hidden)
            continue;
        uint32_t group = root_of(&self->joined_copies, face->copy);
        nexts[link] = firsts[group];
        firsts[group] = link;
    }
    uint32_t *numbers = NEW(job, uint32_t, self->copies.points.count);
    TriangleMesh part = {.colour = self->copies.colour, .closed = true};
    for (size_t group = 0; group < self->joined_copies.count; group++) {
        triangle_mesh_clear(&part);
        for (uint32_t link = firsts[group]; link > 0; link = nexts[link])
            add_to_part(self, &self->faces.items[link - 1], numbers, &part);
        if (part.corners.count > 0)
            self->take(self->context, &part);
    }
    triangle_mesh_free(job, &part);
    memory_free(job, numbers);
    memory_free(job, nexts);
    memory_free(job, firsts);
}

void hull_union_finish(HullUnion *self) {
    Job *job = self->job;
    if (self->faces.count > 0)
        pass_on_parts(self);
    triangle_mesh_free(job, &self->copies);
    vector_set_free(job, &self->known_places);
    vector_set_free(job, &self->known_faces);
    memory_free(job, self->faces.items);
    memory_free(job, self->places.items);
    memory_free(job, self->waiting.items);
    memory_free(job, self->joined_points.items);
    memory_free(job, self->joined_copies.items);
    *self = (HullUnion){
        .job = job, .precision = self->precision, .take = self->take, .context = self->context};
}

// A flat copy is two faces back to back, and hides nothing.
static bool has_volume(const HullUnion *self, const TriangleMesh *copy) {
    Vector normal = normal_at(copy, 0);
    Vector on_face = copy->points.items[copy->corners.items[0]];
    EACH (point, copy->points)
        if (vector_dot(vector_minus(on_face, *point), normal) > self->precision)
            return true;
    return false;
}

static void add_point(HullUnion *self, Vector point) {
    Vector steps = vector_scale(point, 1 / self->precision);
    Vector place = {round(steps.x), round(steps.y), round(steps.z)};
    PUSH(self->job, self->places, vector_set_add(self->job, &self->known_places, place));
    PUSH(self->job, self->joined_points, (uint32_t)self->copies.points.count);
    PUSH(self->job, self->copies.points, point);
}

void hull_union_add(HullUnion *self, const TriangleMesh *copy) {
    if (!has_volume(self, copy)) {
        self->take(self->context, copy);
        return;
    }
    TriangleMesh *copies = &self->copies;
    if (copy->colour != copies->colour || copies->points.count >= MOST_POINTS)
        hull_union_finish(self);
    copies->colour = copy->colour;
    uint32_t number = (uint32_t)self->joined_copies.count;
    uint32_t first_point = (uint32_t)copies->points.count;
    PUSH(self->job, self->joined_copies, number);
    EACH (point, copy->points)
        add_point(self, *point);
    for (size_t at = 0; at < copy->corners.count;) {
        HullFace face = {.first = (uint32_t)copies->corners.count, .copy = number};
        Vector normal = normal_at(copy, at);
        do {
            for (size_t end = at + 3; at < end; at++)
                PUSH(self->job, copies->corners, first_point + copy->corners.items[at]);
            face.count += 3;
        } while (at < copy->corners.count &&
                 vector_distance(normal_at(copy, at), normal) < SAME_NORMAL);
        PUSH(self->job, self->faces, face);
        match_latest_face(self);
    }
}
