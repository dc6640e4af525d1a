/*
 * ITYM, the master message processor. Messages wait in two rings, and GEPOP types them: first
 * those that the operator may have to act on.
 */
#include "mtr/gecos/ios/ios.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    TEXT_WORDS = MESSAGE_WORDS - MESSAGE_TEXT,
    /* The rest of the ring is for the activities that are under way. */
    MESSAGES_WHEN_BEHIND = GECOS_MESSAGES - 3 * GECOS_JOBS,
};

/* Two characters to a tab. */
static const char *carriage_control(enum message_code code)
{
    switch (code) {
    case MESSAGE_MOUNT:
    case MESSAGE_COMMENT:
        return "!^";
    case MESSAGE_THRESHOLD:
    case MESSAGE_JOB_DELAYED:
        return "!^!^";
    case MESSAGE_START_OR_FINISH:
    case MESSAGE_ABORT:
        return "!^!^!^";
    default:
        return "";
    }
}

static uint32_t ring_for(enum message_code code)
{
    return code <= MESSAGE_THRESHOLD || code == MESSAGE_OPERATOR ? URGENT_MESSAGES
                                                                 : ROUTINE_MESSAGES;
}

static uint32_t message_at(const struct gecos *gecos, uint32_t ring, uint32_t index)
{
    return ring + 1 + (get(gecos, ring, RING_FIRST) + index) % GECOS_MESSAGES * MESSAGE_WORDS;
}

void ios_itym(struct gecos *gecos, enum message_code code, uint32_t program, const char *format,
              ...)
{
    uint32_t ring = ring_for(code), waiting = get(gecos, ring, RING_COUNT);
    uint32_t message = message_at(gecos, ring, waiting);
    char line[TEXT_WORDS * GE_CHARACTERS_PER_WORD + 1];
    size_t start = (size_t)snprintf(line, sizeof line, "%s", carriage_control(code));
    va_list arguments;

    if (waiting >= GECOS_MESSAGES) {
        add_to(gecos, CR, CR_MESSAGES_LOST, get(gecos, CR, CR_MESSAGES_LOST) < GE_HALF_MASK);
        return;
    }
    va_start(arguments, format);
    vsnprintf(line + start, sizeof line - start, format, arguments);
    va_end(arguments);
    for (char *at = line + start; (at = strpbrk(at, "!?"));)
        *at = '.';
    put(gecos, message, MESSAGE_JOB, program ? get(gecos, program, SSA_JOB) : 0);
    put(gecos, message, MESSAGE_LENGTH, ge_bcd_words(strlen(line)));
    gecos_store_text(gecos, message + MESSAGE_TEXT, (uint32_t)ge_bcd_words(strlen(line)), line);
    put(gecos, ring, RING_COUNT, waiting + 1);
    program_wake(gecos, ssa_of_number(PROGRAM_GEPOP), WAIT_WORK);
}

bool ios_typewriter_is_behind(const struct gecos *gecos)
{
    return get(gecos, ROUTINE_MESSAGES, RING_COUNT) >= MESSAGES_WHEN_BEHIND;
}

bool ios_type_next_message(struct gecos *gecos, uint32_t gepop)
{
    uint32_t lost = get(gecos, CR, CR_MESSAGES_LOST);

    if (lost && !get(gecos, URGENT_MESSAGES, RING_COUNT)) {
        put(gecos, CR, CR_MESSAGES_LOST, 0);
        ios_itym(gecos, MESSAGE_OPERATOR, 0, "%u MESSAGES FOUND NO ROOM", lost);
    }

    uint32_t ring = get(gecos, URGENT_MESSAGES, RING_COUNT) ? URGENT_MESSAGES : ROUTINE_MESSAGES;

    if (!get(gecos, ring, RING_COUNT))
        return false;

    uint32_t message = message_at(gecos, ring, 0), buffer = gepop + SSA_WRITE_BUFFER;
    uint32_t length = (uint32_t)smaller(get(gecos, message, MESSAGE_LENGTH), TEXT_WORDS);

    for (uint32_t i = 0; i < length; i++)
        gecos_store(gecos, buffer + i, peek(gecos, message + MESSAGE_TEXT + i));
    put(gecos, gepop, SSA_JOB, get(gecos, message, MESSAGE_JOB));
    put(gecos, ring, RING_FIRST, (get(gecos, ring, RING_FIRST) + 1) % GECOS_MESSAGES);
    put(gecos, ring, RING_COUNT, get(gecos, ring, RING_COUNT) - 1);
    gecos_store(gecos, gepop + SSA_DCWS, dcw_word(DCW_IOTD, buffer, length));
    ios_link(gecos, ios_system_entry(
                        gecos, gepop, get(gecos, CR, CR_TYPEWRITER),
                        (struct ioc_primary){.device_command = GE_TYPEWRITER_WRITE, .count = 1}));
    if (!ios_typewriter_is_behind(gecos))
        program_wake_all(gecos, WAIT_TYPEWRITER);
    return true;
}
