/* The head of an object program, to and from words. */
#include "lib/slang/object.h"

#include "lib/slang/operators.h"

enum {
    CHARACTER_BITS = 8,
    NAME_WORDS = SLANG_NAME_LENGTH / SLANG_WORD_CHARACTERS,
    LABEL_WORDS = SLANG_LABEL_LENGTH / SLANG_WORD_CHARACTERS,
    SIGNATURE = 'S' << 16 | 'L' << 8 | '1',
};

enum {
    PPB_SIGNATURE,
    PPB_NAME,
    PPB_OBJECT_WORDS = PPB_NAME + NAME_WORDS,
    PPB_FILES,
    PPB_SEGMENTS,
    PPB_WORDS = PPB_SEGMENTS + SLANG_SEGMENT_KINDS,
};

enum {
    FPB_NAME,
    FPB_LABEL = FPB_NAME + NAME_WORDS,
    FPB_DEVICE = FPB_LABEL + LABEL_WORDS,
    FPB_SYMBOL,
    FPB_RECORD,
    FPB_RECORDS,
    FPB_BUFFERS,
    FPB_WORDS,
};

enum {
    ENTRY_START,
    ENTRY_LENGTH,
    ENTRY_WORDS,
};

_Static_assert(PPB_WORDS + SLANG_MAX_FILES * FPB_WORDS +
                       SLANG_SEGMENT_KINDS * SLANG_MAX_SEGMENTS * ENTRY_WORDS <=
                   SLANG_MAX_HEAD_WORDS,
               "the largest head");

const char *slang_device_name(enum slang_device device)
{
    static const char *const names[SLANG_DEVICES] = {"READER", "PRINTER", "PUNCH", "TAPE",
                                                     "DISK",   "REMOTE",  "SORTER"};

    return device < SLANG_DEVICES ? names[device] : "?";
}

static unsigned shift_of(size_t character)
{
    return (unsigned)(SLANG_WORD_CHARACTERS - 1 - character % SLANG_WORD_CHARACTERS) *
           CHARACTER_BITS;
}

void slang_unpack(const uint64_t *words, size_t first, uint8_t *characters, size_t count)
{
    for (size_t at = first; at < first + count; at++)
        *characters++ = (uint8_t)(words[at / SLANG_WORD_CHARACTERS] >> shift_of(at));
}

void slang_pack(uint64_t *words, size_t first, const uint8_t *characters, size_t count)
{
    for (size_t at = first; at < first + count; at++) {
        uint64_t *word = &words[at / SLANG_WORD_CHARACTERS];

        *word &= SLANG_WORD_MASK & ~((uint64_t)UINT8_MAX << shift_of(at));
        *word |= (uint64_t)*characters++ << shift_of(at);
    }
}

static void write_name(uint64_t *words, const char *name, size_t length)
{
    for (size_t i = 0; i < length; i++)
        slang_pack(words, i, (const uint8_t *)(*name ? name++ : " "), 1);
}

/* A name is safe to print, whatever the words hold. */
static void read_name(const uint64_t *words, char *name, size_t length)
{
    slang_unpack(words, 0, (uint8_t *)name, length);
    while (length && name[length - 1] == ' ')
        length--;
    name[length] = '\0';
    for (size_t i = 0; i < length; i++)
        if (name[i] < ' ' || name[i] > '~')
            name[i] = '?';
}

static uint32_t field(const uint64_t *words, size_t index)
{
    return (uint32_t)words[index] & SLANG_WORD_MASK;
}

static bool from_one_to(uint32_t value, uint32_t limit)
{
    return value >= 1 && value <= limit;
}

uint32_t slang_head_words(const struct slang_program *program)
{
    uint32_t segments = program->segment_count[SLANG_CODE] + program->segment_count[SLANG_DATA];

    return slang_whole_blocks(PPB_WORDS + program->file_count * FPB_WORDS + segments * ENTRY_WORDS);
}

void slang_write_head(const struct slang_program *program, uint64_t *words)
{
    uint64_t *next = words + PPB_WORDS;

    words[PPB_SIGNATURE] = SIGNATURE;
    write_name(words + PPB_NAME, program->name, SLANG_NAME_LENGTH);
    words[PPB_OBJECT_WORDS] = program->words;
    words[PPB_FILES] = program->file_count;
    for (size_t i = 0; i < program->file_count; i++, next += FPB_WORDS) {
        const struct slang_file *file = &program->files[i];

        write_name(next + FPB_NAME, file->name, SLANG_NAME_LENGTH);
        write_name(next + FPB_LABEL, file->label, SLANG_LABEL_LENGTH);
        next[FPB_DEVICE] = file->device;
        next[FPB_SYMBOL] = file->symbol;
        next[FPB_RECORD] = file->record;
        next[FPB_RECORDS] = file->records;
        next[FPB_BUFFERS] = file->buffers;
    }
    for (size_t kind = 0; kind < SLANG_SEGMENT_KINDS; kind++) {
        words[PPB_SEGMENTS + kind] = program->segment_count[kind];
        for (size_t i = 0; i < program->segment_count[kind]; i++, next += ENTRY_WORDS) {
            next[ENTRY_START] = program->segments[kind][i].start;
            next[ENTRY_LENGTH] = program->segments[kind][i].words;
        }
    }
}

static bool read_parameters(const uint64_t *words, struct slang_program *program)
{
    read_name(words + PPB_NAME, program->name, SLANG_NAME_LENGTH);
    program->words = field(words, PPB_OBJECT_WORDS);
    program->file_count = field(words, PPB_FILES);
    for (size_t kind = 0; kind < SLANG_SEGMENT_KINDS; kind++) {
        program->segment_count[kind] = field(words, PPB_SEGMENTS + kind);
        if (!from_one_to(program->segment_count[kind], SLANG_MAX_SEGMENTS))
            return false;
    }
    return program->file_count <= SLANG_MAX_FILES && program->words <= SLANG_MAX_OBJECT_WORDS &&
           program->words % SLANG_BLOCK_WORDS == 0;
}

static bool read_file(const uint64_t *words, struct slang_file *file)
{
    read_name(words + FPB_NAME, file->name, SLANG_NAME_LENGTH);
    read_name(words + FPB_LABEL, file->label, SLANG_LABEL_LENGTH);
    file->device = field(words, FPB_DEVICE);
    file->symbol = field(words, FPB_SYMBOL);
    file->record = field(words, FPB_RECORD);
    file->records = field(words, FPB_RECORDS);
    file->buffers = field(words, FPB_BUFFERS);
    return file->device < SLANG_DEVICES && from_one_to(file->symbol, SLANG_LOW_MASK) &&
           from_one_to(file->record, SLANG_MAX_RECORD) &&
           from_one_to(file->records, SLANG_MAX_RECORDS) &&
           from_one_to(file->buffers, SLANG_MAX_BUFFERS);
}

static bool read_dictionaries(const uint64_t *next, struct slang_program *program)
{
    uint32_t end = slang_head_words(program);

    for (size_t kind = 0; kind < SLANG_SEGMENT_KINDS; kind++)
        for (size_t i = 0; i < program->segment_count[kind]; i++, next += ENTRY_WORDS) {
            struct slang_segment segment = {field(next, ENTRY_START), field(next, ENTRY_LENGTH)};

            if (segment.start < end || segment.start % SLANG_BLOCK_WORDS || !segment.words)
                return false;
            end = segment.start + segment.words;
            program->segments[kind][i] = segment;
        }
    return end <= program->words && program->segments[SLANG_DATA][0].words >= SLANG_REGISTER_WORDS;
}

bool slang_read_head(const uint64_t *words, size_t count, struct slang_program *program,
                     struct error *error)
{
    *program = (struct slang_program){0};
    if (count < PPB_WORDS || field(words, PPB_SIGNATURE) != SIGNATURE)
        return error_set(error, "NOT AN OBJECT PROGRAM");
    if (!read_parameters(words, program) || count < slang_head_words(program))
        return error_set(error, "THE PROGRAM PARAMETER BLOCK IS DAMAGED");
    words += PPB_WORDS;
    for (size_t i = 0; i < program->file_count; i++, words += FPB_WORDS)
        if (!read_file(words, &program->files[i]))
            return error_set(error, "FILE PARAMETER BLOCK %zu IS DAMAGED", i + 1);
    return read_dictionaries(words, program) || error_set(error, "A SEGMENT DICTIONARY IS DAMAGED");
}
