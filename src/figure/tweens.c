// Matches the elements of each module with those of its successor, as tweens.h describes.
#include "figure/tweens.h"

// One module of the early frame, and the modules of the late frame that grew from it.
typedef struct {
    const KeyFrame *early, *late;
    FrameModule parent;
    const FrameModule *first_child, *end_child;
    const Element *shared; // The parent's line, if it is shared out, or else NULL.
    double shared_length;  // The length of the lines that share it, and how many they are.
    size_t sharers;
} Family;

static const Element *first_element(const KeyFrame *frame, const FrameModule *module) {
    return frame->elements.items + module->first_element;
}

static size_t element_count(const FrameModule *module) {
    return module->end_element - module->first_element;
}

static TweenEnd whole(const Element *element) {
    return (TweenEnd){.element = element, .end = 1};
}

// A point at either end of a line is given with that line, so that it follows a rounded corner and
// can take the line's pen.
static TweenEnd point_before(const KeyFrame *frame, uint32_t next_element, Vector at) {
    TweenEnd point = {.is_point = true, .start = 1, .end = 1, .at = at};
    if (next_element > 0) {
        const Element *last = &frame->elements.items[next_element - 1];
        if (last->verb == MARK_LINE && vector_distance(last->to, at) == 0)
            point.element = last;
    }
    if (point.element || next_element >= frame->elements.count)
        return point;
    const Element *next = &frame->elements.items[next_element];
    if (next->verb == MARK_LINE && vector_distance(next->from, at) == 0)
        return (TweenEnd){.element = next, .is_point = true, .at = at};
    return point;
}

static bool shares(const Family *family, const Element *element) {
    return family->shared && element->verb == MARK_LINE &&
           element->pen.depth == family->shared->pen.depth;
}

static void find_shared_line(Family *family) {
    size_t lines = 0;
    for (size_t i = 0; i < element_count(&family->parent); i++) {
        const Element *element = first_element(family->early, &family->parent) + i;
        if (element->verb == MARK_LINE) {
            family->shared = element;
            lines++;
        }
    }
    for (const FrameModule *child = family->first_child; child < family->end_child; child++) {
        for (size_t i = 0; lines == 1 && i < element_count(child); i++) {
            const Element *element = first_element(family->late, child) + i;
            if (shares(family, element)) {
                family->shared_length += vector_distance(element->from, element->to);
                family->sharers++;
            }
        }
    }
    if (family->sharers == 0)
        family->shared = NULL;
}

// Returns the index of the parent's first element, from `index` on, that is not the shared line.
static size_t next_unshared(const Family *family, size_t index) {
    bool is_shared = index < element_count(&family->parent) &&
                     first_element(family->early, &family->parent) + index == family->shared;
    return is_shared ? index + 1 : index;
}

static bool draws_like_parent(const Family *family, const FrameModule *child) {
    size_t next = next_unshared(family, 0);
    for (size_t i = 0; i < element_count(child); i++) {
        const Element *element = first_element(family->late, child) + i;
        if (shares(family, element))
            continue;
        if (next == element_count(&family->parent) ||
            first_element(family->early, &family->parent)[next].verb != element->verb)
            return false;
        next = next_unshared(family, next + 1);
    }
    return next == element_count(&family->parent);
}

// The best heir has the parent's symbol, and next best is one outside the branches. Of equals, the
// last is taken, since the tip of a shoot comes after its stem.
static const FrameModule *find_heir(const Family *family) {
    enum { SAME_SYMBOL = 2, SAME_BRANCH = 1 };
    const FrameModule *heir = NULL;
    int best = 0;
    for (const FrameModule *child = family->first_child; child < family->end_child; child++) {
        int score = child->symbol == family->parent.symbol ? SAME_SYMBOL : 0;
        if (child->depth == family->parent.depth)
            score += SAME_BRANCH;
        if (score >= best && draws_like_parent(family, child)) {
            heir = child;
            best = score;
        }
    }
    return heir;
}

// With no heir, the parent's elements shrink to the place where its successor starts, or would.
static void add_shrinking(const Family *family, Tweens *tweens) {
    const KeyFrame *late = family->late;
    TweenEnd point = point_before(late, (uint32_t)late->elements.count, late->totals.end);
    if (family->first_child < late->modules.items + late->modules.count)
        point = point_before(late, family->first_child->first_element, family->first_child->from);
    for (size_t i = 0; i < element_count(&family->parent); i++) {
        const Element *element = first_element(family->early, &family->parent) + i;
        if (element != family->shared)
            PUSH(late->job, *tweens,
                 (Tween){whole(element), point, element->pen.depth > family->parent.depth});
    }
}

// Returns the stretch of the shared line, from `start` on, that this element takes.
static TweenEnd share_of(const Family *family, const Element *element, double start, bool is_last) {
    double share = 1 / (double)family->sharers;
    if (family->shared_length > 0)
        share = vector_distance(element->from, element->to) / family->shared_length;
    return (TweenEnd){
        .element = family->shared, .start = start, .end = is_last ? 1 : start + share};
}

static TweenEnd point_of_shared_line(const Family *family, double share) {
    const Element *line = family->shared;
    return (TweenEnd){line, true, share, share, vector_mix(line->from, 1 - share, line->to, share)};
}

// Returns the point from which new elements grow, until one is met that is not new.
static TweenEnd first_bud(const Family *family, const FrameModule *heir) {
    const FrameModule *parent = &family->parent;
    if (family->shared)
        return point_of_shared_line(family, 0);
    if (element_count(parent) == 0)
        return point_before(family->early, parent->first_element,
                            vector_mix(parent->from, 0.5, parent->to, 0.5));
    if (heir)
        return point_before(family->early, parent->first_element, parent->from);
    return point_before(family->early, parent->end_element, parent->to);
}

static void add_growing(const Family *family, const FrameModule *heir, Tweens *tweens) {
    const FrameModule *parent = &family->parent;
    TweenEnd bud = first_bud(family, heir);
    size_t inherited = next_unshared(family, 0), sharers = 0;
    for (const FrameModule *child = family->first_child; child < family->end_child; child++) {
        for (size_t i = 0; i < element_count(child); i++) {
            const Element *element = first_element(family->late, child) + i;
            Tween tween = {bud, whole(element), element->pen.depth > parent->depth};
            if (shares(family, element)) {
                sharers++;
                tween.early = share_of(family, element, bud.end, sharers == family->sharers);
                bud = point_of_shared_line(family, tween.early.end);
            } else if (child == heir) {
                tween.early = whole(first_element(family->early, parent) + inherited);
                inherited = next_unshared(family, inherited + 1);
            }
            PUSH(family->late->job, *tweens, tween);
        }
        if (child == heir && !family->shared)
            bud = point_before(family->early, parent->end_element, parent->to);
    }
}

static void add_family(Family *family, Tweens *tweens) {
    find_shared_line(family);
    bool draws_more = next_unshared(family, 0) < element_count(&family->parent);
    const FrameModule *heir = draws_more ? find_heir(family) : NULL;
    if (draws_more && !heir)
        add_shrinking(family, tweens);
    add_growing(family, heir, tweens);
}

// A script that reads its own order may have another word at each order, so that the late frame's
// parents are not all in the early one. Those that are left over grow from the early figure's end.
Tweens tweens_between(const KeyFrame *early, const KeyFrame *late) {
    Tweens tweens = {0};
    uint32_t end = (uint32_t)early->elements.count;
    FrameModule nothing = {early->totals.end, early->totals.end, end, end, 0, 0, NO_SYMBOL};
    size_t next = 0;
    for (size_t i = 0; i <= early->modules.count; i++) {
        bool is_left_over = i == early->modules.count;
        Family family = {.early = early,
                         .late = late,
                         .parent = is_left_over ? nothing : early->modules.items[i],
                         .first_child = late->modules.items + next};
        while (next < late->modules.count &&
               (is_left_over || late->modules.items[next].parent == i))
            next++;
        family.end_child = late->modules.items + next;
        add_family(&family, &tweens);
        job_poll(late->job);
    }
    return tweens;
}
