// Puts a parting into words: where it is, what the turtle does, and what the target does instead.
#include "base/number.h"
#include "base/text.h"
#include "teach/parting.h"
#include "teach/walk.h"

static const char *ordinal(Job *job, size_t number) {
    static const char *const words[] = {"first", "second",  "third",  "fourth", "fifth",
                                        "sixth", "seventh", "eighth", "ninth",  "tenth"};
    static const char *const endings[] = {"th", "st", "nd", "rd"};
    if (number <= COUNT_OF(words))
        return words[number - 1];
    bool is_in_teens = number % 100 / 10 == 1;
    bool is_regular = number % 10 >= COUNT_OF(endings) || is_in_teens;
    return string_printf(job, "%zu%s", number, endings[is_regular ? 0 : number % 10]);
}

static bool is_straight(double turn) {
    return fabs(turn) < SAME_ANGLE;
}

static bool is_about_turn(double turn) {
    return fabs(turn) > 180 - SAME_ANGLE;
}

static const char *side_of(double turn) {
    return turn > 0 ? "left" : "right";
}

static const char *degrees(Job *job, double turn) {
    NumberText number = number_text(round(fabs(turn) * 100) / 100, 5);
    return string_printf(job, "%s degree%s", number.text, strcmp(number.text, "1") ? "s" : "");
}

static const char *turn_text(Job *job, double turn, bool with_angle) {
    if (is_straight(turn))
        return "goes straight on";
    if (is_about_turn(turn))
        return "turns back";
    if (!with_angle)
        return string_printf(job, "turns %s", side_of(turn));
    return string_printf(job, "turns %s by %s", side_of(turn), degrees(job, turn));
}

static const char *turtle_text(Job *job, const Parting *parting) {
    if (parting->turtle == TURTLE_STOPS)
        return "stops drawing";
    if (parting->target == TARGET_HAS_SHORTER_GAP || parting->target == TARGET_HAS_LONGER_GAP)
        return "leaves a gap";
    if (parting->turtle == TURTLE_JUMPS)
        return "jumps to another place";
    const char *turn = turn_text(job, parting->turn, true);
    if (!parting->returns_to)
        return turn;
    return string_printf(job, "goes back to the end of the %s line and %s",
                         ordinal(job, parting->returns_to), turn);
}

static const char *target_turn_text(Job *job, const Parting *parting, bool full) {
    double own = parting->turn;
    double wanted = parting->target_turn;
    bool is_same_side =
        own * wanted > 0 && !is_straight(own) && !is_about_turn(own) && !is_straight(wanted);
    if (full || !is_same_side)
        return turn_text(job, wanted, full);
    return string_printf(job, "turns %s by %s than that", side_of(wanted),
                         fabs(wanted) > fabs(own) ? "more" : "less");
}

static const char *branch_text(Job *job, double turn, bool full) {
    if (is_straight(turn))
        return "also goes straight on";
    const char *branch = string_printf(job, "also has a branch to the %s", side_of(turn));
    return full ? string_printf(job, "%s at %s", branch, degrees(job, turn)) : branch;
}

static const char *target_text(Job *job, const Parting *parting, bool full) {
    switch (parting->target) {
    case TARGET_TURNS:
        return target_turn_text(job, parting, full);
    case TARGET_BRANCHES:
        return branch_text(job, parting->target_turn, full);
    case TARGET_ENDS:
        return "ends there";
    case TARGET_LACKS_LINE:
        return "does not have the line that comes next";
    case TARGET_LEAVES_GAP:
        return "leaves a gap there";
    case TARGET_HAS_SHORTER_GAP:
        return "leaves a shorter one";
    case TARGET_HAS_LONGER_GAP:
        return "leaves a longer one";
    case TARGET_IS_ELSEWHERE:
        return "has no line where the turtle lands";
    case TARGET_RUNS_OTHER_WAY:
        return "has no line from there in the direction that the turtle faces";
    case TARGET_HAS_MORE:
        break;
    }
    return "has more lines elsewhere";
}

// Left and right, and the count of lines, depend on how the target is followed.
static const char *manner_text(Job *job, const Parting *parting) {
    if (!parting->is_backwards && !parting->is_from_other_start)
        return parting->is_mirrored ? ", mirrored," : "";
    const char *mirrored = parting->is_mirrored ? "mirrored and " : "";
    const char *how = parting->is_backwards ? "backwards" : "from another start";
    return string_printf(job, ", %sfollowed %s,", mirrored, how);
}

const char *direction_text(Job *job, const Parting *parting) {
    return string_printf(job,
                         "after the %s line, the turtle %s, but the target goes round that corner "
                         "in the opposite direction",
                         ordinal(job, parting->line), turn_text(job, parting->turn, true));
}

const char *parting_text(Job *job, const Parting *parting, bool full) {
    const char *where = parting->is_partway ? "partway along" : "after";
    const char *turtle = full ? "the turtle" : "your turtle";
    const char *target = parting->target == TARGET_ENDS ? "the target's line" : "the target";
    return string_printf(job, "%s the %s line, %s %s, but %s%s %s", where,
                         ordinal(job, parting->line), turtle, turtle_text(job, parting), target,
                         manner_text(job, parting), target_text(job, parting, full));
}
