// Every allocation has a header that links it into the job's list, newest first.
#define _DEFAULT_SOURCE // NOLINT: for MADV_HUGEPAGE
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct Block {
    struct Block *older, *newer;
    size_t size;
    uint64_t serial; // Blocks are numbered as they are made, and a MemoryMark is such a number.
    char apart[CACHE_LINE]; // Keeps different threads' allocations off one cache line.
} Block;

enum {
    ARENA_CHUNK = 16 * 1024,
    ARENA_ALIGNMENT = 16,
    MEGABYTE = 1 << 20,
    LARGE_BLOCK = 4 * MEGABYTE
};

static void link_block(Job *job, Block *block) {
    if (block->older)
        block->older->newer = block;
    if (block->newer)
        block->newer->older = block;
    else
        job->newest_block = block;
    job->bytes_held += block->size;
    job->peak_bytes = MAX(job->peak_bytes, job->bytes_held);
}

static void unlink_block(Job *job, Block *block) {
    if (block->older)
        block->older->newer = block->newer;
    if (block->newer)
        block->newer->older = block->older;
    else
        job->newest_block = block->older;
    job->bytes_held -= block->size;
}

// Large pages save most of the page faults and address look-ups of a large array.
static void prefer_large_pages(Block *block) {
#ifdef MADV_HUGEPAGE
    if (block->size < LARGE_BLOCK)
        return;
    size_t offset = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - offset, offset + sizeof *block + block->size, MADV_HUGEPAGE);
#else
    (void)block;
#endif
}

// A fresh page from calloc that is read before it is written is mapped twice, and the second
// mapping interrupts every thread. So a block that is too small for large pages is cleared with
// memset.
static Block *reallocate(Job *job, Block *old, size_t size, bool zeroed) {
    bool is_left_to_system = zeroed && size >= LARGE_BLOCK;
    Block *block =
        is_left_to_system ? calloc(1, sizeof(Block) + size) : realloc(old, sizeof(Block) + size);
    if (!block)
        return NULL;
    if (zeroed && !is_left_to_system)
        memset(block + 1, 0, size);
    if (old)
        job->bytes_held -= block->size;
    else
        *block = (Block){.older = job->newest_block, .serial = ++job->blocks_made};
    block->size = size;
    link_block(job, block);
    prefer_large_pages(block);
    return block;
}

static void *allocate(Job *job, void *memory, size_t count, size_t size, bool zeroed) {
    Block *old = memory ? (Block *)memory - 1 : NULL;
    pthread_mutex_lock(&job->lock);
    double total = (double)(job->bytes_held - (old ? old->size : 0)) + (double)count * (double)size;
    bool allowed = total <= job->limits.memory && total < (double)(SIZE_MAX / 2);
    Block *block = allowed ? reallocate(job, old, count * size, zeroed) : NULL;
    pthread_mutex_unlock(&job->lock);
    if (!allowed)
        job_fail(
            job, STATUS_TOO_BIG, NOWHERE,
            "this needs at least %.1f MB of memory, and the limit is %.1f MB" REMEDY(MAX_MEMORY),
            total / MEGABYTE, job->limits.memory / MEGABYTE);
    if (!block)
        job_fail(job, STATUS_TOO_BIG, NOWHERE,
                 "out of memory: this needs at least %.1f MB, more than the system allows",
                 total / MEGABYTE);
    return block + 1;
}

void *memory_new(Job *job, size_t count, size_t size) {
    return allocate(job, NULL, count, size, true);
}

void *memory_resize(Job *job, void *memory, size_t count, size_t size) {
    return allocate(job, memory, count, size, false);
}

void *memory_detach(Job *job, void *memory) {
    pthread_mutex_lock(&job->lock);
    unlink_block(job, (Block *)memory - 1);
    pthread_mutex_unlock(&job->lock);
    return memory;
}

void memory_free_detached(void *memory) {
    if (memory)
        free((Block *)memory - 1);
}

void memory_free(Job *job, void *memory) {
    if (memory)
        memory_free_detached(memory_detach(job, memory));
}

MemoryMark memory_mark(Job *job) {
    pthread_mutex_lock(&job->lock);
    MemoryMark mark = job->blocks_made;
    pthread_mutex_unlock(&job->lock);
    return mark;
}

void memory_release(Job *job, MemoryMark mark) {
    pthread_mutex_lock(&job->lock);
    for (Block *block = job->newest_block, *older; block && block->serial > mark; block = older) {
        older = block->older;
        unlink_block(job, block);
        free(block);
    }
    pthread_mutex_unlock(&job->lock);
}

void *memory_grow(Job *job, void *items, size_t *capacity, size_t needed, size_t size) {
    size_t wanted = MAX(needed, *capacity + *capacity / 2 + 8);
    items = memory_resize(job, items, wanted, size);
    *capacity = wanted;
    return items;
}

void *arena_new(Arena *arena, size_t count, size_t size) {
    if (count > ARENA_CHUNK / 4 / size)
        return memory_new(arena->job, count, size);
    size_t bytes = (count * size + ARENA_ALIGNMENT - 1) / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    if (bytes >= arena->left) {
        arena->next = memory_new(arena->job, ARENA_CHUNK, 1);
        arena->left = ARENA_CHUNK;
    }
    void *memory = arena->next;
    arena->next += bytes;
    arena->left -= bytes;
    return memory;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_new(arena, count, size);
    if (count)
        memcpy(copy, items, count * size);
    return copy;
}

char *arena_string(Arena *arena, Slice text) {
    char *copy = arena_new(arena, text.length + 1, 1);
    if (text.length)
        memcpy(copy, text.bytes, text.length);
    return copy;
}
