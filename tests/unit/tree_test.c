// Compares walks that pass subtrees by with walks of the whole word, on generated trees.
#include "support.h"

#include "figure/filters.h"
#include "page/scene.h"
#include "raster/raster.h"

enum { TREES = 60, SIDE = 96, BLOCK = 8, BLOCKS = SIDE / BLOCK };

static const char *roll_factor(Job *job, Dice *dice) {
    double factor = roll_between(dice, 0.45, 0.7);
    static const char *const forms[] = {"s * %.3f", "s / (1 / %.3f)", "random(0.4, %.3f) * s",
                                        "s * gauss(%.3f, 0.02)", "-s * %.3f"};
    return string_printf(job, forms[roll(dice, COUNT_OF(forms))], factor);
}

static const char *roll_branch(Job *job, Dice *dice) {
    Slice turn = roll_choice(
        dice,
        "+|-|+(random(10, 70))|-(gauss(40, 15))|+(stage * 7)|@mirror +(50)|@scale(0.9) -|! +");
    return string_printf(job, "%.*s A(%s, w * 0.7)", QUOTE(turn), roll_factor(job, dice));
}

static const char *roll_successor(Job *job, Dice *dice) {
    Slice stem = roll_choice(
        dice, "F(s)|!(w) F(s)|F(s / 2) +(9) F(random(0, s))|G(s) B(s)|!(w / 2) F(s) L(s)");
    const char *first = roll_branch(job, dice);
    const char *last = roll_branch(job, dice);
    return string_printf(job, roll(dice, 2) ? "%.*s [%s] [%s]" : "%.*s [%s] %s", QUOTE(stem), first,
                         last);
}

// B leaves the turtle where it was, and L moves it on without ending its branch.
static const Program *roll_tree(Job *job, uint64_t seed, uint32_t order) {
    Dice dice = {seed, 0};
    const char *rule = roll_successor(job, &dice);
    const char *other = roll_successor(job, &dice);
    const char *rules =
        roll(&dice, 2) ? string_printf(job, "A(s, w) -> %s", rule)
                       : string_printf(job, "A(s, w) -> %s : 2; A(s, w) -> %s : 1", rule, other);
    Slice extra = roll_choice(
        &dice, "|gradient depth|show A(s, w) -> F(s) [+F(s / 2)]|width 2|step 3; ratio 0.9");
    return compile_text(job,
                        "seed %d; order %u; size %d, %d; angle 35; heading 80; widths absolute\n"
                        "axiom F(0.3) [+(random(60, 80)) A(0.4, 0.01)] A(1, 0.05); %s; %.*s\n"
                        "B(s) -> [-(90) F(s / 5)]; L(s) -> L(s * 0.9); show L(s) -> F(s / 4)",
                        (int)seed, order, SIDE, SIDE, rules, QUOTE(extra));
}

static Scene scene_with_threshold(Job *job, const Program *program, double threshold) {
    job->thresholds[SHORTCUT_SUBTREES] = threshold;
    return scene_open(job, program, &(Quality){.raster = true, .exact = isinf(threshold)});
}

static Marks marks_of(Figure *figure, Focus focus) {
    MarkList list = mark_list(figure->job);
    figure_walk(figure, &focus, &list.sink);
    return list.marks;
}

// A tree without chance is compared with its shared shapes, which round differently.
static bool is_same_line(const Mark *a, const Mark *b) {
    double difference = vector_distance(a->at, b->at) + fabs(a->pen.width - b->pen.width);
    return a->verb == b->verb && a->pen.depth == b->pen.depth && difference < 1e-13;
}

static void compare_totals(const Totals *found, const Totals *exact, uint64_t seed) {
    Box a = found->bounds, b = exact->bounds;
    double drift = fabs(a.x0 - b.x0) + fabs(a.x1 - b.x1) + fabs(a.y0 - b.y0) + fabs(a.y1 - b.y1);
    cr_assert_leq(drift, 1e-5 * box_size(b), "bounds of tree %d", (int)seed);
    cr_assert_eq(found->depth, exact->depth, "depth of tree %d", (int)seed);
    assert_near(found->widest, exact->widest, 1e-13, "widest line of tree %d", (int)seed);
}

Test(tree, a_zoom_holds_the_very_lines_of_the_whole_walk) {
    Job *job = test_job(2);
    for (uint64_t seed = 0; seed < TREES; seed++) {
        MemoryMark mark = memory_mark(job);
        const Program *program = roll_tree(job, seed, 13);
        Figure *whole = scene_with_threshold(job, program, INFINITY).figure;
        Figure *pruned = scene_with_threshold(job, program, 0).figure;
        cr_assert(pruned->tree && !whole->tree, "tree %d", (int)seed);
        compare_totals(&pruned->totals, &whole->totals, seed);
        Marks all = marks_of(whole, EVERYTHING);
        Point middle = mark_point(&all.items[roll(&(Dice){seed, 99}, all.count)]);
        Box window = box_around(middle, box_size(whole->totals.bounds) / 100);
        Marks part = marks_of(pruned, (Focus){.window = window, .tolerance = 1e-30});
        const Mark *next = part.items, *end = part.items + part.count;
        EACH (line, all) {
            if (line->verb != MARK_LINE || !box_holds(window, mark_point(line)))
                continue;
            while (next < end && !is_same_line(next, line))
                next++;
            cr_assert_lt(next++, end, "a line is missing from %s",
                         program->script->source->original);
        }
        cr_assert_lt(part.count, all.count / 2, "tree %d passes little by", (int)seed);
        memory_release(job, mark);
    }
}

typedef struct {
    double darkness[BLOCKS][BLOCKS]; // Each is from 0 to 1.
} Blocks;

static void add_strip(void *context, Task *task, Strip strip) {
    Blocks *blocks = context;
    section_enter(task, 0);
    for (size_t y = strip.top; y < strip.bottom; y++) {
        const uint8_t *row = strip.bytes + (y - strip.top) * strip.row_size + 1;
        for (size_t at = 0; at < SIDE * (size_t)PIXELS_RGB; at++)
            blocks->darkness[y / BLOCK][at / PIXELS_RGB / BLOCK] +=
                (255.0 - row[at]) / (255 * PIXELS_RGB * BLOCK * BLOCK);
    }
    section_leave(task, 0);
}

static Blocks blocks_of(Job *job, const Program *program, double threshold) {
    Blocks blocks = {0};
    Scene scene = scene_with_threshold(job, program, threshold);
    Picture *picture =
        picture_of(job, &scene, &(Quality){.raster = true, .exact = isinf(threshold)});
    raster_run(picture, PIXELS_RGB, add_strip, &blocks);
    return blocks;
}

Test(tree, proxies_leave_the_ink_of_an_exact_picture) {
    Job *job = test_job(2);
    for (uint64_t seed = 0; seed < TREES; seed++) {
        MemoryMark mark = memory_mark(job);
        const Program *program = roll_tree(job, seed, 15);
        Blocks exact = blocks_of(job, program, INFINITY);
        Blocks pruned = blocks_of(job, program, 0);
        for (size_t y = 0; y < BLOCKS; y++)
            for (size_t x = 0; x < BLOCKS; x++)
                assert_near(pruned.darkness[y][x], exact.darkness[y][x], 0.08, "tree %d: %f %f",
                            (int)seed, pruned.darkness[y][x], exact.darkness[y][x]);
        memory_release(job, mark);
    }
}

// The sums of the geometric series: the radius of A(s) is s (1 - r^n) / (1 - r), for its greatest
// r.
Test(tree, the_radius_is_the_longest_path_to_a_tip) {
    Job *job = test_job(1);
    const char *obstacle;
    const Program *program = compile_text(
        job, "order 9; axiom A(1); A(s) -> !(s / 8) F(s) [+A(0.7 * s)] [-A(random(0.5, 0.8) * s)]");
    const SubtreeBound *bound =
        &tree_facts(tree_bound(job, program, &obstacle), program->axiom.symbols[0], 0)->bound;
    assert_near(bound->radius.factor, (1 - pow(0.8, 9)) / (1 - 0.8), 1e-12, "radius");
    cr_assert(bound->widest.factor == 0.125 && bound->depth == 8);
}
