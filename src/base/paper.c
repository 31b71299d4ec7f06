// The table of the sizes of paper, and its look-ups.
#include "base/paper.h"

// The 7475A reaches 11040 by 7721 units on A4, and 10365 by 7962 on letter. The 7440A reaches a
// little less, and its area is given so that one file suits both. The large plotters' areas are
// estimates, which leave 60 mm of each side's length for margins and rollers. A paper with no
// known plotter is given its whole area.
const Paper papers[PAPER_COUNT] = {
    [PAPER_A5] = {"a5", "A5", {148, 210}, {{8400, 5920}, NULL, false}},
    [PAPER_A4] = {"a4", "A4", {210, 297}, {{10900, 7650}, "a small HP plotter", false}},
    [PAPER_A3] = {"a3", "A3", {297, 420}, {{16158, 11040}, "an HP 7475A", false}},
    [PAPER_A2] = {"a2", "A2", {420, 594}, {{21360, 14400}, "a large HP plotter", true}},
    [PAPER_A1] = {"a1", "A1", {594, 841}, {{31240, 21360}, "a large HP plotter", true}},
    [PAPER_A0] = {"a0", "A0", {841, 1189}, {{45160, 31240}, "a large HP plotter", true}},
    [PAPER_LETTER] = {"letter",
                      "Letter",
                      {215.9, 279.4},
                      {{10300, 7650}, "a small HP plotter", false}},
    [PAPER_LEGAL] = {"legal", "Legal", {215.9, 355.6}, {{14224, 8636}, NULL, false}},
    [PAPER_TABLOID] = {"tabloid",
                       "Tabloid",
                       {279.4, 431.8},
                       {{16640, 10365}, "an HP 7475A", false}},
};

const Paper *paper_named(Slice name) {
    for (size_t i = 0; i < PAPER_COUNT; i++)
        if (slice_is_caseless(name, papers[i].name))
            return &papers[i];
    return NULL;
}

const Paper *paper_of_size(Point millimetres) {
    Point upright = {MIN(millimetres.x, millimetres.y), MAX(millimetres.x, millimetres.y)};
    for (size_t i = 0; i < PAPER_COUNT; i++)
        if (points_meet(upright, papers[i].millimetres, 1))
            return &papers[i];
    return NULL;
}
