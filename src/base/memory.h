// Memory belongs to the job, which counts it against its limit and frees it all at the end.
// Allocation never returns NULL: it fails the job instead.
#ifndef KOCH_BASE_MEMORY_H
#define KOCH_BASE_MEMORY_H

#include "base/job.h"

// Returns memory that is filled with zeros.
void *memory_new(Job *job, size_t count, size_t size);
// Works as realloc does: `memory` may be NULL, and the bytes that are added are not zeroed.
void *memory_resize(Job *job, void *memory, size_t count, size_t size);
void memory_free(Job *job, void *memory);

// Takes memory out of the job, so that it outlives it, and returns it. Only memory_free_detached
// can free it then.
void *memory_detach(Job *job, void *memory);
void memory_free_detached(void *memory);

#define NEW(job, type, count) ((type *)memory_new(job, count, sizeof(type)))

// Releasing a mark frees whatever was first allocated after it was taken.
typedef uint64_t MemoryMark;
MemoryMark memory_mark(Job *job);
void memory_release(Job *job, MemoryMark mark);

// Declares a growable array. An array of all zeros is empty.
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

__attribute__((returns_nonnull)) void *memory_grow(Job *job, void *items, size_t *capacity,
                                                   size_t needed, size_t size);

// Makes room for `needed` items in all. This and PUSH may move the items.
#define RESERVE(job, array, needed)                                                                \
    ((needed) > (array).capacity || !(array).items                                                 \
         ? (void)((array).items = memory_grow(job, (array).items, &(array).capacity, needed,       \
                                              sizeof(__typeof__(*(array).items))))                 \
         : (void)0)

#define PUSH(job, array, ...)                                                                      \
    (RESERVE(job, array, (array).count + 1), (array).items[(array).count] = (__VA_ARGS__),         \
     (void)(array).count++)

#define LAST(array) ((array).items[(array).count - 1])

// Loops `item` over pointers to an array's elements.
#define EACH(item, array)                                                                          \
    for (__typeof__ (&*(array).items)(item) = (array).items;                                       \
         (item) && (item) < (array).items + (array).count; (item)++)

// An arena hands out many small zeroed objects that are never freed singly.
typedef struct {
    Job *job;
    char *next;
    size_t left;
} Arena;

void *arena_new(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_string(Arena *arena, Slice text);

#define ARENA_NEW(arena, type, count) ((type *)arena_new(arena, count, sizeof(type)))
#define ARENA_KEEP(arena, array)                                                                   \
    arena_copy(arena, (array).items, (array).count, sizeof(__typeof__(*(array).items)))

#endif
