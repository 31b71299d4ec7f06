// A shortcut is a way of saving time or memory that only begins at some size of work. Each must
// give the same result as the plain way. The sizes are kept in the job, so that a test can lower
// them and see every shortcut taken by a small figure.
#ifndef KOCH_BASE_SHORTCUTS_H
#define KOCH_BASE_SHORTCUTS_H

// Each comment says what happens past the threshold, and in brackets what the threshold counts.
typedef enum {
    SHORTCUT_THREADS,            // Several threads rewrite (modules).
    SHORTCUT_SHARED_TOTALS,      // Totals are found without a walk (modules).
    SHORTCUT_PRUNING,            // A walk skips what cannot be seen (modules).
    SHORTCUT_SUBTREES,           // A walk of a tree skips unseen branches (segments).
    SHORTCUT_SIMPLIFIED_FILL,    // The outline of a fill is simplified (segments).
    SHORTCUT_DEPTH_BUFFER,       // A depth buffer replaces sorting by depth (marks).
    SHORTCUT_STRIPES,            // Threads share the painting of several colours (segments).
    SHORTCUT_TRANSLUCENT_SHAPES, // Translucent colours are drawn by shapes (segments).
    SHORTCUT_FLAT_CAPS,          // Tiny segments with flat ends are merged (segments).
    SHORTCUT_HIDDEN_SHAPES,      // Hidden shapes are skipped (segments plus pixels of line).
    SHORTCUT_DENSE_SHAPE,        // A shape is tested for being hidden (the same, per pixel).
    SHORTCUT_STAMPS,             // A small shape's pixels are kept for reuse (its segments).
    SHORTCUT_BANDS,              // A picture is drawn a band at a time (bytes of canvas).
    SHORTCUT_COUNT
} Shortcut;

extern const double usual_thresholds[SHORTCUT_COUNT];

#endif
