/*
 * A program's records, between its memory and a channel's buffer. The S-language keeps three
 * characters to a word and the Exchange moves eight, so they are copied as the instruction goes out
 * or ends. On disk a record follows its file's stamp.
 */
#include "mtr/stretch/supervisor.h"

static struct slang_request request_of(const struct sp_instruction *instruction)
{
    return (struct slang_request){.verb = (enum slang_verb)(instruction->verb % SLANG_VERBS),
                                  .file = (uint32_t)instruction->file,
                                  .first = (uint32_t)instruction->first,
                                  .length = (uint32_t)instruction->length};
}

static size_t stamp_bytes(const struct sp_instruction *instruction)
{
    return instruction->stamp ? sizeof instruction->stamp : 0;
}

void sp_stage_record(struct sp *sp, struct sp_program *pp, uint32_t channel,
                     const struct sp_instruction *instruction)
{
    struct slang_request request = request_of(instruction);
    uint8_t *buffer = sp_channel_buffer(sp, channel);
    struct sp_loaded loaded;

    memset(buffer, ' ', STRETCH_MOST_BYTES);
    memcpy(buffer, &instruction->stamp, stamp_bytes(instruction));
    if (sp_find_program(sp, pp, &loaded))
        slang_request_text(&loaded.host, &request, buffer + stamp_bytes(instruction));
    sp_changed(sp, buffer, STRETCH_MOST_BYTES);
}

void sp_post_record(struct sp *sp, struct sp_program *pp, uint32_t channel,
                    const struct sp_instruction *instruction, const Gh__StretchInterrupt *ending)
{
    struct slang_request request = request_of(instruction);
    struct slang_answer answer = {.number = instruction->record};
    const uint8_t *buffer = sp_channel_buffer(sp, channel);
    size_t count = smaller(ending->count, STRETCH_MOST_BYTES), stamp = stamp_bytes(instruction);
    struct sp_loaded loaded;

    sp_file(sp, pp, instruction->file)->outstanding--;
    pp->has_completed |= instruction->no_wait;
    if (ending->status != STRETCH_END_OF_OPERATION ||
        memcmp(buffer, &instruction->stamp, stamp) != 0)
        answer.status = SLANG_ENDED;
    else if (count > stamp)
        answer.record = (struct bytes){buffer + stamp, count - stamp};
    if (!sp_find_program(sp, pp, &loaded))
        return;
    slang_set_unit(&loaded.host, sp_unpack_word(instruction->word).symbol); /* step 3 */
    slang_post(&loaded.host, &request, &answer);
}
