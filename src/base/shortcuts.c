// The usual size of work at which each shortcut begins, with the reason for it.
#include "base/shortcuts.h"

const double usual_thresholds[SHORTCUT_COUNT] = {
    // A smaller job would be finished before a second thread had started.
    [SHORTCUT_THREADS] = (1 << 16) - 1,
    // A shorter walk takes only milliseconds.
    [SHORTCUT_SHARED_TOTALS] = 1 << 20,
    // Working out what can be skipped takes about as long as walking this many modules.
    [SHORTCUT_PRUNING] = 1 << 17,
    // A tree of fewer segments has few below a pixel, and is drawn whole in a tenth of a second.
    [SHORTCUT_SUBTREES] = 1 << 21,
    // An outline of this length is held in a few megabytes.
    [SHORTCUT_SIMPLIFIED_FILL] = 100000,
    // Sorting this many marks takes some 40 MB.
    [SHORTCUT_DEPTH_BUFFER] = 100000,
    // Fewer strokes do not repay sorting them into stripes.
    [SHORTCUT_STRIPES] = (1 << 18) - 1,
    // Shapes do not darken where translucent lines cross, but among this many that cannot be seen.
    [SHORTCUT_TRANSLUCENT_SHAPES] = 1 << 24,
    // This many segments are drawn one by one in about a second.
    [SHORTCUT_FLAT_CAPS] = 1 << 22,
    // Less than this is drawn in a moment, hidden or not.
    [SHORTCUT_HIDDEN_SHAPES] = 1e7,
    // For a sparser shape, the test costs more than the drawing that it might save.
    [SHORTCUT_DENSE_SHAPE] = 32,
    // Fewer segments are drawn as fast as their pixels are looked up.
    [SHORTCUT_STAMPS] = 47,
    // This many bytes hold a picture of 8,000 pixels square in one colour.
    [SHORTCUT_BANDS] = 256 << 20,
};
