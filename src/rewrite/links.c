// A scan keeps the latest visible module on a stack with one entry for each open branch. A chunk
// does not know the entries that were there before it, so it uses placeholders, and a short
// serial pass then works out what they stood for.
#include "rewrite/links.h"

Links *links_new(Job *job, const Program *program, LinkKind kind) {
    static const uint8_t of_push[] = {[LINK_LEFT] = LINK_OPENS,
                                      [LINK_RIGHT] = LINK_CLOSES,
                                      [LINK_TOKEN] = LINK_CLOSES | LINK_VISIBLE};
    Links *links = NEW(job, Links, 1);
    *links = (Links){.job = job, .kind = kind, .roles = NEW(job, uint8_t, program->symbol_count)};
    for (size_t i = 0; i < program->symbol_count; i++) {
        const Symbol *symbol = &program->symbols[i];
        bool is_bracket = symbol->action == ACTION_PUSH || symbol->action == ACTION_POP;
        if (is_bracket && kind == LINK_RIGHT && program->settings.looks_along_word)
            links->roles[i] = 0;
        else if (symbol->action == ACTION_PUSH)
            links->roles[i] = of_push[kind];
        else if (symbol->action == ACTION_POP)
            links->roles[i] = kind == LINK_LEFT ? LINK_CLOSES : LINK_OPENS;
        else
            links->roles[i] = symbol->ignored ? 0 : LINK_VISIBLE;
    }
    return links;
}

static size_t chunk_count(const Links *links) {
    return (links->word.count + CHUNK - 1) / CHUNK;
}

void links_begin_edges(Links *links, size_t length) {
    links->word.count = length;
    while (links->edges.count < chunk_count(links))
        PUSH(links->job, links->edges, (ChunkEdges){0});
}

void links_begin(Links *links, Modules word) {
    links->word = word;
    RESERVE(links->job, links->links, word.count);
    links_begin_edges(links, word.count);
}

static void write_placeholders(uint32_t *base, size_t deepest) {
    for (size_t i = 0; i <= deepest; i++)
        *(base - i) = LEAVES_CHUNK + (uint32_t)i;
}

typedef struct {
    uint32_t *top, *lowest;
} Reach;

// Free of branches, because brackets come in no order that a processor could predict.
ALWAYS_INLINE Reach scan(const Links *links, uint32_t *top, uint32_t first, uint32_t count,
                         bool leftwards) {
    const SymbolId *symbols = links->word.symbols;
    const uint8_t *roles = links->roles;
    uint32_t *found = links->links.items, *lowest = top;
    for (uint32_t step = 0; step < count; step++) {
        uint32_t at = leftwards ? first + step : first + count - 1 - step;
        uint32_t role = roles[symbols[at]];
        top -= role / LINK_CLOSES;
        lowest = MIN(lowest, top);
        uint32_t nearest = found[at] = *top, if_visible = 0U - (role & LINK_VISIBLE);
        *top = (at & if_visible) | (nearest & ~if_visible);
        top[1] = leftwards ? nearest : NO_LINK;
        top += role / LINK_OPENS & 1;
    }
    return (Reach){top, lowest};
}

void links_scan(Links *links, size_t chunk, unsigned worker) {
    if (!links->scratch[worker]) {
        links->scratch[worker] = NEW(links->job, uint32_t, 2 * CHUNK + 2);
        write_placeholders(links->scratch[worker] + CHUNK, CHUNK);
    }
    uint32_t *base = links->scratch[worker] + CHUNK;
    uint32_t first = (uint32_t)(chunk * CHUNK),
             count = (uint32_t)MIN(CHUNK, links->word.count - first);
    Reach reach = links->kind == LINK_LEFT ? scan(links, base, first, count, true)
                                           : scan(links, base, first, count, false);
    ChunkEdges *edges = &links->edges.items[chunk];
    edges->ends_used = (size_t)(base - reach.lowest) + 1;
    edges->left_open.count = 0;
    for (const uint32_t *entry = reach.lowest; entry <= reach.top; entry++)
        PUSH(links->job, edges->left_open, *entry);
    write_placeholders(base, edges->ends_used - 1);
}

void links_join(Links *links) {
    Places *stack = &links->stack;
    size_t count = chunk_count(links);
    stack->count = 0;
    PUSH(links->job, *stack, NO_LINK);
    for (size_t i = 0; i < count; i++) {
        ChunkEdges *edges = &links->edges.items[links->kind == LINK_LEFT ? i : count - 1 - i];
        edges->incoming.count = 0;
        while (edges->incoming.count < edges->ends_used)
            PUSH(links->job, edges->incoming, stack->items[--stack->count]);
        EACH (entry, edges->left_open)
            PUSH(links->job, *stack,
                 *entry < LEAVES_CHUNK ? *entry : edges->incoming.items[*entry - LEAVES_CHUNK]);
    }
}
