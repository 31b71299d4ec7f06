// Finds maps that are written as numbers, whose meanings come from their names or their places.
#include "import/paste/maps.h"

#include <math.h>

// Besides its six coefficients alone, a map may be written with this many numbers.
enum {
    MATRIX = 4,    // The matrix, whose offset is apart from it.
    WITH_ODDS = 7, // The coefficients and the odds.
    SQUARE = 9,    // Three rows of three, in homogeneous coordinates.
    SQUARE_WITH_ODDS = 10
};

// Odds that are printed to two places may miss their total by this share of it.
static const double ODDS_ROUNDING = 0.025;

// Returns whether the node is a call such as "0.5 * f(1)" or "tan(1)", which is not worth 1.
static bool is_arithmetic_call(const PasteNode *node) {
    if (node->kind != NODE_GROUP || !starts_with_text(node->value, "("))
        return false;
    return slice_has_any(node->key, "*/") ||
           is_among(node->key, "*cosd *sind *cosh *sinh *tan *tand *tanh *exp *log");
}

// Appends the numbers in a node and its descendants. Returns false if it holds other arithmetic.
static bool add_numbers(const Paste *paste, const PasteNode *group, Numbers *numbers) {
    for (const PasteNode *node = group; node && (node == group || node_is_inside(node, group));
         node = node->next) {
        if (node != group && is_arithmetic_call(node))
            return false;
        Slice text = {node->value.bytes, node->kind == NODE_GROUP ? 0 : node->value.length};
        Linear value;
        while ((text = slice_trim(text)).length) {
            bool is_number = take_linear(&text, &value) && value.x == 0 && value.y == 0;
            if (!is_number && node->kind == NODE_BARE && slice_has_any(node->value, "0123456789*/"))
                return false;
            if (!is_number)
                break;
            PUSH(paste->job, *numbers, value.constant);
        }
    }
    return true;
}

static void mark_group_used(MapFinder *finder, PasteNode *group) {
    for (PasteNode *node = group; node && (node == group || node_is_inside(node, group));
         node = node->next)
        mark_used(finder, node->whole);
}

// Returns the total area of the maps' images, or -1 if some map does not shrink. `places` says
// where each of a, b, c and d is among a map's numbers.
static double total_area(const Numbers *numbers, size_t stride, const size_t *places) {
    double total = 0;
    for (const double *map = numbers->items; map < numbers->items + numbers->count; map += stride) {
        for (size_t i = 0; i < MATRIX; i++)
            if (fabs(map[places[i]]) > LARGEST_ENTRY)
                return -1;
        total += fabs(map[places[0]] * map[places[3]] - map[places[1]] * map[places[2]]);
    }
    return total;
}

bool adds_up_to_one(const double *numbers, size_t count, size_t stride) {
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += numbers[i * stride] < 0 ? INFINITY : numbers[i * stride];
    return fabs(total - 1) < ODDS_ROUNDING || fabs(total - 100) < 100 * ODDS_ROUNDING;
}

// Six numbers are a b c d e f, or else the matrix's rows, a b e and c d f. The wrong reading puts
// offsets in the matrix, which makes some map stretch, or flattens the maps to a smaller area.
static bool take_rows(MapFinder *finder, const Numbers *numbers, size_t stride, bool is_by_rows) {
    static const size_t orders[][COEFFICIENTS] = {
        {0, 1, 2, 3, 4, 5}, {0, 1, 3, 4, 2, 5}, {1, 2, 3, 4, 5, 6}, {1, 2, 4, 5, 3, 6}};
    size_t count = numbers->count / stride;
    bool has_odds = stride == WITH_ODDS || stride == SQUARE_WITH_ODDS;
    if (count < 2)
        return false;
    bool odds_first = has_odds && adds_up_to_one(numbers->items, count, stride) &&
                      !adds_up_to_one(numbers->items + stride - 1, count, stride);
    const size_t *usual = orders[odds_first ? 2 : 0];
    const size_t *by_rows = orders[odds_first ? 3 : 1];
    double usual_area = total_area(numbers, stride, usual);
    is_by_rows |= stride >= SQUARE || total_area(numbers, stride, by_rows) > 2 * MAX(usual_area, 0);
    const size_t *places = is_by_rows ? by_rows : usual;
    if (total_area(numbers, stride, places) < 0)
        return false;
    for (const double *map = numbers->items; map < numbers->items + numbers->count; map += stride) {
        for (size_t i = 0; i < COEFFICIENTS; i++)
            PUSH(finder->paste->job, finder->coefficients, map[places[i]]);
        if (has_odds)
            PUSH(finder->paste->job, finder->odds, map[odds_first ? 0 : stride - 1]);
    }
    finder->layout = is_by_rows ? "(ax + by + c, dx + ey + f), from the numbers a b c d e f"
                                : "(ax + by + e, cx + dy + f), from the numbers a b c d e f";
    return true;
}

static bool find_by_name(MapFinder *finder) {
    static const char *const names[COEFFICIENTS] = {"a", "b", "c", "d", "e tx", "f ty"};
    Numbers columns[COEFFICIENTS] = {0};
    Numbers numbers = {0};
    for (size_t i = 0; i < COEFFICIENTS; i++) {
        EACH_NODE (node, finder->paste)
            if (is_among(node->key, names[i]) && !add_numbers(finder->paste, node, &columns[i]))
                return false;
        if (columns[i].count != columns[0].count)
            return false;
    }
    for (size_t i = 0; i < COEFFICIENTS * columns[0].count; i++)
        PUSH(finder->paste->job, numbers, columns[i % COEFFICIENTS].items[i / COEFFICIENTS]);
    if (!take_rows(finder, &numbers, COEFFICIENTS,
                   strstr(finder->rest, "by + c") || strstr(finder->rest, "by+c")))
        return false;
    EACH_NODE (node, finder->paste)
        if (is_among(node->key, "a b c d e f tx ty"))
            mark_group_used(finder, node);
    return true;
}

// Returns whether the group's first inner group has three numbers, as a row with its offset has.
static bool has_rows_of_three(const Paste *paste, const PasteNode *group) {
    const PasteNode *inner = group;
    while (inner->next && inner->next->kind == NODE_GROUP)
        inner = inner->next;
    Numbers row = {0};
    return add_numbers(paste, inner, &row) && row.count == 3;
}

static size_t count_children(const PasteNode *group) {
    size_t count = 0;
    for (const PasteNode *node = group->next; node && node_is_inside(node, group);
         node = node->next)
        count += node->parent == group;
    return count;
}

// Returns whether more groups are written as the first map is than could be read as maps. Leaving
// one of them out would draw the wrong figure.
static bool has_unread_map(const Paste *paste, const PasteNodes *groups) {
    size_t children = count_children(groups->items[0]);
    size_t alike = 0;
    EACH_NODE (node, paste)
        alike += node->kind == NODE_GROUP && count_children(node) == children &&
                 node != groups->items[0]->parent;
    return children >= COEFFICIENTS && alike > groups->count;
}

// Collects the outermost groups that have `size` numbers. If `size` is MATRIX, each is a matrix,
// and its offset is the next group of two numbers, or else zero.
static bool find_by_place(MapFinder *finder, size_t size) {
    Paste *paste = finder->paste;
    Numbers numbers = {0};
    PasteNodes groups = {0};
    bool lacks_offset = false;
    EACH_NODE (node, paste) {
        Numbers own = {0};
        if ((node->kind == NODE_BARE && size == MATRIX) ||
            (groups.count && node_is_inside(node, LAST(groups))))
            continue;
        job_poll(paste->job);
        bool is_pure = add_numbers(paste, node, &own);
        bool is_offset = lacks_offset && own.count == 2;
        bool is_odds = node->label == ROLE_ODDS || is_among(node->key, "p *prob*");
        if (!is_pure || is_odds || (own.count != size && !is_offset))
            continue;
        numbers.count -= is_offset ? 2 : 0;
        lacks_offset = size == MATRIX && !is_offset;
        for (size_t i = 0; i < own.count + (lacks_offset ? 2 : 0); i++)
            PUSH(paste->job, numbers, i < own.count ? own.items[i] : 0);
        PUSH(paste->job, groups, node);
    }
    // Lists of four numbers are only taken for matrices if most of them have offsets.
    size_t maps = numbers.count / COEFFICIENTS;
    bool has_offsets = size != MATRIX || groups.count - maps > maps / 2;
    if (!groups.count || !has_offsets || has_unread_map(paste, &groups) ||
        !take_rows(finder, &numbers, MAX(size, COEFFICIENTS),
                   has_rows_of_three(paste, groups.items[0])))
        return false;
    EACH (group, groups)
        mark_group_used(finder, *group);
    return true;
}

bool find_map_numbers(MapFinder *finder) {
    static const size_t sizes[] = {WITH_ODDS, COEFFICIENTS, SQUARE_WITH_ODDS, SQUARE, MATRIX};
    bool is_found = find_by_name(finder);
    for (size_t i = 0; i < COUNT_OF(sizes) && !is_found; i++)
        is_found = find_by_place(finder, sizes[i]);
    return is_found;
}
