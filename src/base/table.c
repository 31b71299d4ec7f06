#include "base/table.h"

#include "base/random.h"

typedef struct TableSlot {
    Slice key;
    size_t value;
} TableSlot;

static TableSlot *slot_for(const Table *table, Slice key) {
    size_t at = (size_t)random_key_of(key) & (table->capacity - 1);
    while (table->slots[at].key.bytes && !slice_equals(table->slots[at].key, key))
        at = (at + 1) & (table->capacity - 1);
    return &table->slots[at];
}

bool table_find(const Table *table, Slice key, size_t *value) {
    const TableSlot *slot = table->count ? slot_for(table, key) : NULL;
    if (!slot || !slot->key.bytes)
        return false;
    *value = slot->value;
    return true;
}

static void grow(Job *job, Table *table) {
    size_t capacity = MAX(32, 2 * table->capacity);
    Table larger = {NEW(job, TableSlot, capacity), table->count, capacity};
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slots[i].key.bytes)
            *slot_for(&larger, table->slots[i].key) = table->slots[i];
    memory_free(job, table->slots);
    *table = larger;
}

void table_put(Job *job, Table *table, Slice key, size_t value) {
    if (2 * table->count >= table->capacity)
        grow(job, table);
    TableSlot *slot = slot_for(table, key);
    table->count += !slot->key.bytes;
    *slot = (TableSlot){key, value};
}
