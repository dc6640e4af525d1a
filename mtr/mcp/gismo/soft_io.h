/*
 * Soft I/O, routine for routine as in the pseudo listing; each is marked with its key there. Where
 * the listing makes CA/RC cycles, a burst is sent, and the channel's step says what its answer is.
 */
#pragma once

#include "mtr/mcp/gismo/routines.h"

#define TIMER_INTERVAL_NS (100 * MILLISECOND_NS)

/* Soft I/O at work on one channel. */
struct channel {
    struct gismo *gismo;
    struct s_memory *memory;
    unsigned number;
};

enum channel_step {
    STEP_IDLE,
    STEP_RESTING,    /* a pause found its descriptor still locked; unlocking it goes on */
    STEP_IN_PROCESS, /* the control is busy, and will request service */
    /* In the rest, a burst is on its way. */
    STEP_GETTING_STATUS,
    STEP_INITIATING,
    STEP_SERVICING,
    STEP_SELECTING_POCKET,
    STEP_CLEARING,
    STEPS,
};

/* SCRATCHPAD_NOTES. */
enum {
    NOTE_PAUSING = S_BIT(0), /* the op in the control is a pause that GISMO faked */
    NOTE_REVERSE = S_BIT(1),
    NOTE_POCKET_TOGGLE = S_BIT(2),   /* the control waits for a pocket */
    NOTE_POCKET_READY = S_BIT(3),    /* the next dispatch brings one */
    NOTE_SERVICE_REQUEST = S_BIT(4), /* one came while a burst was on its way */
    NOTE_UNANSWERED = S_BIT(5),      /* the step's burst is to be sent again when power returns */
    NOTE_TIMER_WANTED = S_BIT(6),    /* a drive has changed since the last timer dispatch */
};

enum {
    OP_WRITE_AUTO_POLL = OP_WRITE | OP_AUTO_POLL
};

/* Routines that link return the reference address to go on with, or this. */
enum {
    NEXT_SERVICE = S_FIELD_MASK + 1
};

static inline struct channel channel_of(struct gismo *gismo, unsigned number)
{
    return (struct channel){gismo, gismo->memory, number};
}

static inline uint32_t channel_entry(struct channel channel)
{
    return s_memory_field(channel.memory, channel_entry_address(channel.number));
}

static inline bool channel_is(struct channel channel, uint32_t bits)
{
    return channel_entry(channel) & bits;
}

static inline void channel_change(struct channel channel, uint32_t bits, bool on)
{
    s_memory_set_field(channel.memory, channel_entry_address(channel.number),
                       (channel_entry(channel) & ~bits) | (on ? bits : 0));
}

static inline uint32_t channel_head(struct channel channel)
{
    return s_memory_field(channel.memory,
                          channel_entry_address(channel.number) + CHANNEL_ENTRY_HEAD);
}

static inline uint32_t channel_get(struct channel channel, enum scratchpad field)
{
    return s_memory_field(channel.memory, scratchpad_address(channel.number, field));
}

static inline void channel_set(struct channel channel, enum scratchpad field, uint32_t value)
{
    s_memory_set_field(channel.memory, scratchpad_address(channel.number, field), value);
}

static inline enum channel_step channel_step(struct channel channel)
{
    uint32_t step = channel_get(channel, SCRATCHPAD_STEP);

    return step < STEPS ? (enum channel_step)step : STEP_IDLE;
}

static inline bool channel_noted(struct channel channel, uint32_t note)
{
    return channel_get(channel, SCRATCHPAD_NOTES) & note;
}

static inline void channel_note(struct channel channel, uint32_t note, bool on)
{
    channel_set(channel, SCRATCHPAD_NOTES,
                (channel_get(channel, SCRATCHPAD_NOTES) & ~note) | (on ? note : 0));
}

static inline bool channel_awaits_answer(struct channel channel)
{
    return channel_step(channel) >= STEP_GETTING_STATUS && !channel_noted(channel, NOTE_UNANSWERED);
}

static inline void channel_trace(struct channel channel, unsigned key, uint32_t data)
{
    gismo_trace_channel(channel.gismo, channel.number, key, data);
}

static inline void descriptor_set_status(struct s_memory *memory, uint32_t reference,
                                         enum rs_status status)
{
    uint32_t rs = descriptor_get(memory, reference, DESCRIPTOR_RS);

    descriptor_set(memory, reference, DESCRIPTOR_RS, (rs & ~(uint32_t)RS_STATUS) | status);
}

static inline uint32_t descriptor_link(const struct s_memory *memory, uint32_t reference)
{
    return descriptor_get(memory, reference, DESCRIPTOR_LINK);
}

/* channel_table.c */
uint32_t soft_io_toggles(enum control_id id);
unsigned soft_io_primary(const struct s_memory *memory, unsigned channel);
/* The channels of an exchange from `first` on, a bit for each. */
uint32_t soft_io_exchange_from(const struct s_memory *memory, unsigned first);

/* dispatch.c */
void soft_io_dispatch(struct channel channel, uint32_t reference);
/* Has a disk or tape channel look through its whole queue, now or when it is free. */
void soft_io_run_queue(struct channel channel);
/* The same for one that is idle, after the burst of that step. */
void soft_io_restart_queue(struct channel channel, enum channel_step step);
void soft_io_want_timer(struct channel channel);
void soft_io_timer_interrupt(struct gismo *gismo);
/* Counts the time since `start_ns` as soft I/O's, and not as the running structure's. */
void soft_io_account(struct gismo *gismo, uint64_t start_ns);

/* linking.c */
void soft_io_reset_channel(struct channel channel, uint32_t reference);
void soft_io_link(struct channel channel, uint32_t reference);
/* Leaves the subchain to go on at `resume` next time, and returns the link of its lock. */
uint32_t soft_io_exit_subchain(struct channel channel, uint32_t resume);
uint32_t soft_io_go_idle(struct channel channel);
/* Takes the descriptor that is in process from the control, and leaves it with that status. */
void soft_io_give_up(struct channel channel, enum rs_status status);

/* transfer.c */
/* Goes to a step that has a burst, and sends it. */
void soft_io_send(struct channel channel, enum channel_step step);
void soft_io_data(struct channel channel, const struct burst_report *report);

/* result.c */
uint32_t soft_io_analyze_result(struct channel channel, uint32_t result, bool dont_link);
void soft_io_store_result(struct gismo *gismo, unsigned channel, uint32_t reference,
                          uint32_t result);
uint32_t soft_io_pocket_selected(struct channel channel, uint8_t answer);

/* power.c */
void soft_io_power_off(struct channel channel);
void soft_io_power_on(struct channel channel);
