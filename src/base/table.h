// A hash table from byte strings to numbers. It does not copy its keys. All zeros is empty.
#ifndef KOCH_BASE_TABLE_H
#define KOCH_BASE_TABLE_H

#include "base/memory.h"

typedef struct {
    struct TableSlot *slots;
    size_t count, capacity;
} Table;

bool table_find(const Table *table, Slice key, size_t *value);
// Adds the key or replaces its value.
void table_put(Job *job, Table *table, Slice key, size_t value);

#endif
