// As in links.c, a chunk that looks beyond itself sees placeholders, and the few modules that do
// are chosen for once the chunks have been joined.
#include "rewrite/tabled.h"

enum { PLACEHOLDER = 64, SHORT_SUCCESSOR = 16, SHORT_RESULT = SHORT_SUCCESSOR / sizeof(SymbolId) };

_Static_assert(PLACEHOLDER + CHUNK <= UINT16_MAX, "a placeholder is 16 bits");

// What replaces a module: a rule's successor or, after those, each symbol as it is.
typedef struct {
    uint8_t bytes[SHORT_SUCCESSOR]; // padded, to be copied in one move
    SymbolId head[SHORT_RESULT];
    const SymbolId *symbols;
    size_t count;
} Replacement;

typedef struct {
    uint16_t at, left, right;
} Undecided;

typedef struct {
    ARRAY(Undecided) undecided;
    size_t length, start; // of its result
} Chunk;

typedef struct {
    uint16_t stack[2 * CHUNK + 2], rights[CHUNK];
} Scratch;

struct Tabled {
    Job *job;
    size_t side;
    uint8_t *table;
    uint32_t lengths[UINT8_MAX + 1];
    bool *has_context; // by symbol
    Replacement *replacements;
    Links *left, *right;      // only their roles and their edges
    ARRAY(uint8_t) now, next; // choosing turns the first into numbers of replacements
    ARRAY(Chunk) chunks;
    SymbolId *result;
    Scratch *scratch[MOST_THREADS];
};

static void list_replacements(Tabled *self, const Program *program) {
    SymbolId *ids = NEW(self->job, SymbolId, program->symbol_count);
    self->replacements = NEW(self->job, Replacement, program->rule_count + program->symbol_count);
    for (size_t i = 0; i < program->symbol_count; i++)
        ids[i] = (SymbolId)i;
    for (size_t i = 0; i < program->rule_count + program->symbol_count; i++) {
        Replacement *own = &self->replacements[i];
        bool is_rule = i < program->rule_count;
        own->symbols =
            is_rule ? program->rules[i].successor.symbols : &ids[i - program->rule_count];
        own->count = is_rule ? program->rules[i].successor.count : 1;
        self->lengths[i] = (uint32_t)own->count;
        for (size_t k = 0; k < MIN(own->count, SHORT_SUCCESSOR); k++)
            own->bytes[k] = (uint8_t)own->symbols[k];
        for (size_t k = 0; k < MIN(own->count, SHORT_RESULT); k++)
            own->head[k] = own->symbols[k];
    }
}

static bool is_simple(const Program *program) {
    for (size_t i = 0; i < program->symbol_count; i++)
        if (program->symbols[i].arity)
            return false;
    return !program->has_chance && !program->has_cut && !program->has_decompositions &&
           program->symbol_count < PLACEHOLDER &&
           program->rule_count + program->symbol_count <= UINT8_MAX;
}

Tabled *tabled_new(Job *job, const Program *program, const uint32_t *table) {
    if (!table || !is_simple(program))
        return NULL;
    size_t side = program->symbol_count + 1;
    Tabled *self = NEW(job, Tabled, 1);
    *self = (Tabled){.job = job,
                     .side = side,
                     .table = NEW(job, uint8_t, side * side * side),
                     .has_context = NEW(job, bool, side),
                     .left = links_new(job, program, LINK_LEFT),
                     .right = links_new(job, program, LINK_RIGHT)};
    for (size_t i = 0; i < program->symbol_count * side * side; i++) {
        self->table[i] = (uint8_t)table[i];
        self->has_context[i / side / side] |= table[i] != table[i - i % (side * side)];
    }
    list_replacements(self, program);
    for (size_t i = 0; i < program->axiom.count; i++)
        PUSH(job, self->now, (uint8_t)program->axiom.symbols[i]);
    return self;
}

// The nearest visible module, over a stack of those of the open branches.
typedef struct {
    uint16_t *top, *lowest;
    uint32_t nearest;
} Scan;

static void write_placeholders(uint16_t *base, size_t deepest) {
    for (size_t i = 0; i <= deepest; i++)
        *(base - i) = (uint16_t)(PLACEHOLDER + i);
}

// Free of branches, because brackets come in no order that a processor could predict.
ALWAYS_INLINE void scan_step(Scan *scan, uint32_t role, uint32_t symbol, bool leftwards,
                             uint32_t none) {
    uint32_t closes = 0U - role / LINK_CLOSES, opens = role / LINK_OPENS & 1,
             replaced = 0U - ((role & LINK_VISIBLE) | (leftwards ? 0 : opens));
    uint32_t outer = scan->top[-1],
             own = leftwards ? symbol : symbol ^ ((symbol ^ none) & (0U - opens));
    *scan->top = (uint16_t)scan->nearest;
    scan->top += (int32_t)(opens + closes);
    scan->lowest = MIN(scan->lowest, scan->top);
    scan->nearest = (scan->nearest & ~(closes | replaced)) | (outer & closes) | (own & replaced);
}

static void finish_scan(Job *job, Scan scan, uint16_t *base, ChunkEdges *edges) {
    *scan.top = (uint16_t)scan.nearest;
    edges->ends_used = (size_t)(base - scan.lowest) + 1;
    edges->left_open.count = 0;
    for (const uint16_t *entry = scan.lowest; entry <= scan.top; entry++)
        PUSH(job, edges->left_open,
             *entry < PLACEHOLDER ? *entry : LEAVES_CHUNK + *entry - PLACEHOLDER);
    write_placeholders(base, edges->ends_used - 1);
}

static size_t chunk_length(const Tabled *self, size_t chunk) {
    return MIN(CHUNK, self->now.count - chunk * CHUNK);
}

static void look_right(Tabled *self, size_t chunk, Scratch *scratch) {
    const uint8_t *restrict symbols = self->now.items + chunk * CHUNK, *restrict roles =
                                                                           self->right->roles;
    uint16_t *base = scratch->stack + CHUNK + 1;
    uint32_t none = (uint32_t)self->side - 1;
    Scan scan = {base, base, PLACEHOLDER};
    for (size_t at = chunk_length(self, chunk); at-- > 0;) {
        scratch->rights[at] = (uint16_t)scan.nearest;
        scan_step(&scan, roles[symbols[at]], symbols[at], false, none);
    }
    finish_scan(self->job, scan, base, &self->right->edges.items[chunk]);
}

static void choose_chunk(void *context, size_t number, unsigned worker) {
    Tabled *self = context;
    if (!self->scratch[worker]) {
        self->scratch[worker] = NEW(self->job, Scratch, 1);
        write_placeholders(self->scratch[worker]->stack + CHUNK + 1, CHUNK + 1);
    }
    look_right(self, number, self->scratch[worker]);
    Chunk chunk = self->chunks.items[number];
    uint8_t *restrict symbols = self->now.items + number * CHUNK;
    const uint8_t *restrict roles = self->left->roles, *restrict table = self->table;
    const uint16_t *rights = self->scratch[worker]->rights;
    uint16_t *base = self->scratch[worker]->stack + CHUNK + 1;
    Scan scan = {base, base, PLACEHOLDER};
    size_t length = chunk.undecided.count = 0, side = self->side;
    for (size_t at = 0, end = chunk_length(self, number); at < end; at++) {
        uint32_t symbol = symbols[at], left = scan.nearest, right = rights[at];
        scan_step(&scan, roles[symbol], symbol, true, 0);
        if (__builtin_expect((left | right) >= PLACEHOLDER, 0)) {
            if (self->has_context[symbol]) {
                PUSH(self->job, chunk.undecided,
                     (Undecided){(uint16_t)at, (uint16_t)left, (uint16_t)right});
                continue;
            }
            left = right = 0;
        }
        length += self->lengths[symbols[at] = table[(symbol * side + left) * side + right]];
    }
    chunk.length = length;
    self->chunks.items[number] = chunk;
    finish_scan(self->job, scan, base, &self->left->edges.items[number]);
    job_poll(self->job);
}

static size_t neighbour(const Tabled *self, const Links *links, size_t chunk, uint16_t seen) {
    return seen < PLACEHOLDER
               ? seen
               : MIN(self->side - 1, links->edges.items[chunk].incoming.items[seen - PLACEHOLDER]);
}

size_t tabled_choose(Tabled *self) {
    size_t count = (self->now.count + CHUNK - 1) / CHUNK, total = 0, side = self->side;
    while (self->chunks.count < count)
        PUSH(self->job, self->chunks, (Chunk){0});
    links_begin_edges(self->left, self->now.count);
    links_begin_edges(self->right, self->now.count);
    parallel_for(self->job, self->job->threads, count, choose_chunk, self);
    links_join(self->left);
    links_join(self->right);
    for (size_t i = 0; i < count; i++) {
        Chunk *chunk = &self->chunks.items[i];
        EACH (module, chunk->undecided) {
            uint8_t *symbol = &self->now.items[i * CHUNK + module->at];
            *symbol =
                self->table[(*symbol * side + neighbour(self, self->left, i, module->left)) * side +
                            neighbour(self, self->right, i, module->right)];
            chunk->length += self->lengths[*symbol];
        }
        chunk->start = total;
        total += chunk->length;
    }
    self->next.count = total;
    return total;
}

ALWAYS_INLINE void write_symbols(const Tabled *self, size_t number, size_t width) {
    const Chunk *chunk = &self->chunks.items[number];
    const uint8_t *choices = self->now.items + number * CHUNK;
    const Replacement *replacements = self->replacements;
    uint8_t *bytes = self->next.items;
    SymbolId *result = self->result;
    size_t to = chunk->start, limit = to + chunk->length, at_once = SHORT_SUCCESSOR / width;
    for (size_t at = 0, end = chunk_length(self, number); at < end; at++) {
        const Replacement *own = &replacements[choices[at]];
        size_t count = own->count;
        if (count <= at_once && to + at_once <= limit)
            memcpy(width == 1 ? (void *)(bytes + to) : result + to,
                   width == 1 ? (const void *)own->bytes : own->head, SHORT_SUCCESSOR);
        else if (width == 1)
            for (size_t k = 0; k < count; k++)
                bytes[to + k] = (uint8_t)own->symbols[k];
        else if (count)
            memcpy(result + to, own->symbols, count * sizeof *result);
        to += count;
    }
}

static void write_chunk(void *context, size_t number, unsigned worker) {
    const Tabled *self = context;
    (void)worker;
    if (self->result)
        write_symbols(self, number, sizeof(SymbolId));
    else
        write_symbols(self, number, 1);
}

void tabled_write(Tabled *self, SymbolId *result) {
    self->result = result;
    if (result) {
        memory_free(self->job, self->next.items);
        self->next.items = NULL;
    } else {
        RESERVE(self->job, self->next, self->next.count);
    }
    parallel_for(self->job, self->job->threads, (self->now.count + CHUNK - 1) / CHUNK, write_chunk,
                 self);
    SWAP(self->now, self->next);
}
