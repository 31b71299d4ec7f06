// Each module's neighbour in the tree, found for a whole word in one parallel pass so that no
// context ever has to scan a branch.
#ifndef KOCH_REWRITE_LINKS_H
#define KOCH_REWRITE_LINKS_H

#include "base/parallel.h"
#include "rewrite/modules.h"

// Held words are worked on in chunks of this many modules.
enum { CHUNK = 1 << 15, LONGEST_HELD_WORD = INT32_MAX - 1 };

typedef enum {
    LINK_LEFT,  // the nearest module towards the root
    LINK_RIGHT, // the next module on the same branch
    LINK_TOKEN  // the same, but a side branch's '[' counts
} LinkKind;

// What a symbol is to a scan: bits.
enum { LINK_VISIBLE = 1, LINK_OPENS = 2, LINK_CLOSES = 4 };

typedef ARRAY(uint32_t) Places;

// A link that leaves its chunk says only which of the chunk's open ends it leaves by.
typedef struct {
    size_t ends_used;
    Places left_open, incoming;
} ChunkEdges;

typedef struct {
    Job *job;
    LinkKind kind;
    uint8_t *roles; // by symbol
    Modules word;
    Places links, stack;
    ARRAY(ChunkEdges) edges;
    uint32_t *scratch[MOST_THREADS];
} Links;

#define NO_LINK ((uint32_t)INT32_MAX)
#define LEAVES_CHUNK (NO_LINK + 1U)

Links *links_new(Job *job, const Program *program, LinkKind kind);
// Call these three in turn for each new word; the second, from any thread, for each chunk.
void links_begin(Links *links, Modules word);
void links_scan(Links *links, size_t chunk, unsigned worker);
void links_join(Links *links);
// In place of the first two, for a caller that scans in its own way and fills in the edges.
void links_begin_edges(Links *links, size_t length);

// Ignored symbols are skipped. From a '[', the way right starts after its branch.
static inline uint32_t link_from(const Links *links, size_t at) {
    uint32_t link = links->links.items[at];
    return link < LEAVES_CHUNK ? link
                               : links->edges.items[at / CHUNK].incoming.items[link - LEAVES_CHUNK];
}

#endif
