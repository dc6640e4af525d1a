/* Blocks, their counters, and the literals. */
#include "tools/assembler/assembler.h"

#include "lib/base/alloc.h"

#include <inttypes.h>
#include <string.h>

enum {
    MAIN_BLOCK,
    LITERAL_BLOCK,
    FIRST_NAMED_BLOCK,
};

enum {
    KEY_DIGIT_BITS = 4,
    KEY_DIGITS_PER_WORD = 16,
    BLOCKS_SEARCHED_PER_WORK = 8,
};

void storage_create(struct assembler *assembler)
{
    uint32_t size = assembler->dialect->memory_words;

    assembler->storage = (struct storage){
        .words = alloc_zeroed(size, sizeof(uint64_t)),
        .assembled = alloc_zeroed(size, sizeof(bool)),
        .blocks = alloc_zeroed(MAX_BLOCKS, sizeof(struct block)),
        .block_count = FIRST_NAMED_BLOCK,
    };
}

void storage_free(struct assembler *assembler)
{
    free(assembler->storage.words);
    free(assembler->storage.assembled);
    free(assembler->storage.blocks);
}

void storage_begin_pass(struct assembler *assembler)
{
    struct storage *storage = &assembler->storage;

    for (struct block *block = storage->blocks; block < storage->blocks + storage->block_count;
         block++) {
        block->address = block->end = block->origin;
        block->used_bits = 0;
        block->offset = 0;
        block->word_closed = false;
    }
    storage->block = &storage->blocks[MAIN_BLOCK];
    storage->block->address = assembler->dialect->first_address;
    storage->history_count = 0;
}

static void list_literals(struct assembler *assembler)
{
    const struct block *block = &assembler->storage.blocks[LITERAL_BLOCK];

    for (uint32_t address = block->origin; address < block->end; address++)
        listing_literal(assembler, address);
}

/* Returns the first address after them. */
static uint32_t place_blocks(struct assembler *assembler, bool commons, uint32_t next)
{
    struct storage *storage = &assembler->storage;
    uint32_t size = assembler->dialect->memory_words;

    for (struct block *block = storage->blocks; block < storage->blocks + storage->block_count;
         block++) {
        uint32_t end = block->address > block->end ? block->address : block->end;
        uint32_t length = end - block->origin;

        if (block->common != commons)
            continue;
        if (block->alignment)
            next += -next % block->alignment;
        assembler->pass.unsettled |= block->origin != next;
        block->origin = next;
        next = length < size - next ? next + length : size;
    }
    return next;
}

void storage_end_pass(struct assembler *assembler)
{
    struct storage *storage = &assembler->storage;

    list_literals(assembler);
    names_clear(&storage->literals);
    storage->length = place_blocks(assembler, false, 0);
    place_blocks(assembler, true, storage->length);
}

uint32_t storage_zero(const struct block *block)
{
    return block->common ? block->origin : 0;
}

struct value storage_location(const struct assembler *assembler)
{
    const struct block *block = assembler->storage.block;
    struct value value =
        value_of_number(assembler, (int64_t)block->address - storage_zero(block) + block->offset);

    value.block = block->offset ? NULL : block;
    value.relocation = (struct relocation){block->base, block->base != 0};
    return value;
}

unsigned storage_free_bits(const struct assembler *assembler)
{
    return assembler->dialect->word_bits - assembler->storage.block->used_bits;
}

static bool claim(struct assembler *assembler, struct block *block, int64_t count)
{
    uint32_t size = assembler->dialect->memory_words;

    if (block->address + count > size) {
        if (assembler->final)
            assembler_stop(assembler, "the program does not fit in memory (%o%s words)", size,
                           assembler->dialect->octal_suffix);
        return false;
    }
    if (block->address + count > block->end)
        block->end = block->address + (uint32_t)count;
    return true;
}

static void fill(struct assembler *assembler, struct block *block, uint64_t bits, unsigned width)
{
    struct storage *storage = &assembler->storage;
    unsigned word_bits = assembler->dialect->word_bits;

    if (!claim(assembler, block, 1))
        return;
    if (assembler->final) {
        uint64_t *word = &storage->words[block->address];

        *word = (block->used_bits ? *word : 0) | bits << (word_bits - block->used_bits - width);
        storage->assembled[block->address] = true;
    }
    block->used_bits += width;
    if (block->used_bits == word_bits) {
        block->used_bits = 0;
        block->address++;
    }
}

void storage_pad(struct assembler *assembler, uint64_t bits, unsigned width)
{
    fill(assembler, assembler->storage.block, bits, width);
}

void storage_put(struct assembler *assembler, uint64_t bits, unsigned width)
{
    struct block *block = assembler->storage.block;

    while (width > 0 && assembler_spend(assembler, 1) && claim(assembler, block, 1)) {
        unsigned room = storage_free_bits(assembler), part = width < room ? width : room;

        listing_bits(assembler, block->address, block->used_bits, part);
        width -= part;
        fill(assembler, block, bits >> width, part);
        bits &= (UINT64_C(1) << width) - 1;
    }
}

static const char *literal_key(char *key, const uint64_t *words, size_t count)
{
    char *at = key;

    for (size_t i = 0; i < count; i++) {
        for (uint64_t rest = words[i]; rest; rest >>= KEY_DIGIT_BITS)
            *at++ = (char)('A' + rest % (1U << KEY_DIGIT_BITS));
        *at++ = ',';
    }
    return key;
}

struct value storage_literal(struct assembler *assembler, const uint64_t *words, size_t count)
{
    struct storage *storage = &assembler->storage;
    struct block *block = &storage->blocks[LITERAL_BLOCK];
    char *room = alloc_zeroed(count * (KEY_DIGITS_PER_WORD + 1) + 1, 1);
    const char *key = literal_key(room, words, count);
    const uint32_t *address = names_find(&storage->literals, key);

    if (!address) {
        address = arena_copy(&assembler->pass.arena, &block->address, sizeof *address);
        names_set(&storage->literals, &assembler->pass.arena, key, address);
        for (size_t i = 0; i < count; i++)
            fill(assembler, block, words[i], assembler->dialect->word_bits);
    }
    assembler_spend(assembler, count * KEY_DIGITS_PER_WORD);
    free(room);
    return (struct value){
        .word = *address, .block = block, .relocation = {block->base, block->base != 0}};
}

void storage_skip(struct assembler *assembler, uint32_t count)
{
    if (claim(assembler, assembler->storage.block, count))
        assembler->storage.block->address += count;
}

void storage_reserve(struct assembler *assembler, struct value count, bool zeroed)
{
    struct block *block = assembler->storage.block;
    int64_t number = count.unknown ? 0 : value_number(assembler, count);

    listing_address(assembler, block->address);
    listing_value(assembler, count);
    if (number < 0) {
        assembler_error(assembler, "cannot reserve %" PRId64 " words", number);
        return;
    }
    if (!claim(assembler, block, number))
        return;
    if (!zeroed)
        block->address += (uint32_t)number;
    else if (assembler_spend(assembler, (size_t)number))
        for (; number > 0; number--)
            fill(assembler, block, 0, assembler->dialect->word_bits);
}

static void change_block(struct storage *storage, struct block *block)
{
    if (storage->history_count == BLOCK_HISTORY)
        memmove(storage->history, storage->history + 1, --storage->history_count * sizeof(void *));
    storage->history[storage->history_count++] = storage->block;
    storage->block = block;
}

static bool check_address(struct assembler *assembler, struct value address, uint32_t lowest)
{
    int64_t number = value_number(assembler, address);
    uint32_t size = assembler->dialect->memory_words;

    if (address.unknown)
        return false;
    if (number < 0 || number >= size)
        assembler_error(assembler, "the address is outside memory (0 to %o%s)", size - 1,
                        assembler->dialect->octal_suffix);
    else if (number < lowest)
        assembler_error(assembler, "the address is before the start of its block");
    return number >= lowest && number < size;
}

void storage_set_origin(struct assembler *assembler, struct value address)
{
    struct storage *storage = &assembler->storage;
    struct block *block = &storage->blocks[address.block ? address.block - storage->blocks : 0];

    address.word += storage_zero(block);
    if (!check_address(assembler, address, block->origin))
        return;
    change_block(storage, block);
    block->address = (uint32_t)value_number(assembler, address);
    block->used_bits = 0;
    block->offset = 0;
    listing_address(assembler, block->address);
}

void storage_set_location(struct assembler *assembler, struct value address)
{
    struct block *block = assembler->storage.block;

    if (check_address(assembler, address, 0))
        block->offset = (int32_t)(value_number(assembler, address) - block->address);
    listing_value(assembler, address);
}

static struct block *block_named(struct assembler *assembler, const char *name)
{
    struct storage *storage = &assembler->storage;

    assembler_spend(assembler, storage->block_count / BLOCKS_SEARCHED_PER_WORK);
    for (size_t i = 0; i < storage->block_count; i++)
        if (strcmp(storage->blocks[i].name, name) == 0)
            return &storage->blocks[i];
    if (storage->block_count == MAX_BLOCKS) {
        assembler_error(assembler, "more than %d blocks", MAX_BLOCKS - FIRST_NAMED_BLOCK);
        return storage->block;
    }

    struct block *block = &storage->blocks[storage->block_count++];

    name_copy(block->name, name, strlen(name));
    return block;
}

void storage_use(struct assembler *assembler, const char *name)
{
    struct storage *storage = &assembler->storage;
    struct block *before = storage->block;

    if (strcmp(name, "*") != 0)
        change_block(storage, block_named(assembler, name));
    else if (storage->history_count)
        storage->block = storage->history[--storage->history_count];
    else
        storage->block = &storage->blocks[MAIN_BLOCK];
    /* This ends an excursion to a lower origin: go on after what is already there. */
    if (storage->block == before && !before->used_bits && before->address < before->end)
        before->address = before->end;
}
