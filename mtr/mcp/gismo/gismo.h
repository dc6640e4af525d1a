/*
 * GISMO, the resident micro-program under the MCP: soft I/O, the queues, the micro scheduler and
 * the micro MCP. All its state is in memory (lib/b1700/gismo_area.h), so it has nothing to save.
 */
#pragma once

#include "lib/b1700/descriptor.h"
#include "lib/b1700/fib.h"
#include "lib/b1700/gismo_area.h"
#include "lib/unit/machine.h"

/* The processor, for one turn. */
struct gismo {
    struct s_memory *memory;
    const Gh__Installation *installation;
    struct turn *turn;
    uint64_t time_ns; /* no earlier than turn_now. GISMO's work moves it on */
    bool has_sent;    /* set when GISMO sends an event, for which it calls turn_set_job */
};

/* Soft I/O. */

/*
 * Initializes a channel table entry for the control with that device id. Disk and tape need the
 * head of their queue: one for all disk channels, and one for each tape control or exchange.
 */
void gismo_set_up_channel(struct gismo *gismo, unsigned channel, uint32_t id, uint32_t head);
/* Adds a channel that is set up to the exchange of a lower one, which takes all dispatches. */
void gismo_join_exchange(struct gismo *gismo, unsigned primary, unsigned channel);
/*
 * The device id of a channel's control, or 0. To discover it, initiate a test on a channel that is
 * not set up: with no control there, the result is GISMO_MISSING_DEVICE.
 */
uint32_t gismo_device_id(const struct s_memory *memory, unsigned channel);
enum {
    GISMO_MISSING_DEVICE = RS_EXCEPTION
};

/* Clears a descriptor, locks it and links it to itself. */
void gismo_make_descriptor(struct gismo *gismo, uint32_t reference);
/* The same for the pause descriptor that heads the disk queue or a tape chain. */
void gismo_make_head(struct gismo *gismo, uint32_t head);
/* Puts a descriptor last in the circle that `head` is in: the disk queue, or a serial chain. */
void gismo_link(struct gismo *gismo, uint32_t head, uint32_t reference);
/* Takes a locked descriptor out of its circle, a tape subchain too. Its memory is then free. */
void gismo_unlink(struct gismo *gismo, uint32_t reference);
/* Makes the lock descriptor of a tape unit's empty subchain, last in the chain from `head`. */
void gismo_make_subchain(struct gismo *gismo, uint32_t head, uint32_t lock);
/* Puts a descriptor last in a subchain, and sets its C field. */
void gismo_link_in_subchain(struct gismo *gismo, uint32_t lock, uint32_t reference);
/*
 * A subchain is done strictly in order, and stops at a locked descriptor or an exception. This
 * says where it goes on. It must have nothing in process.
 */
void gismo_resume_subchain(struct gismo *gismo, uint32_t lock, uint32_t reference);

/* Unlocks a descriptor and resets its event. `requests` are RS_INTERRUPT and its neighbours. */
void gismo_unlock(struct gismo *gismo, unsigned channel, uint32_t reference, uint32_t requests);
/*
 * DISPATCH. On a busy channel it relies on linking to reach the descriptor. After an exception on
 * a channel that is neither disk nor tape, it does nothing until the override bit is set.
 *
 * Work for a control without power moves to another on its exchange, or waits until power returns:
 * it is neither lost nor done twice, and the SMQ gets a message.
 */
void gismo_dispatch(struct gismo *gismo, unsigned channel, uint32_t reference);
/* gismo_unlock, then gismo_dispatch. */
void gismo_initiate(struct gismo *gismo, unsigned channel, uint32_t reference, uint32_t requests);
/* Sets the override bit. A descriptor that the next dispatch cancels is left locked. */
void gismo_override(struct gismo *gismo, unsigned channel);
/*
 * Sends the pocket for the document that this descriptor read, then links on to the next read,
 * which the caller has unlocked. The control's answer is left in the first 8 bits of C. If the
 * read was bad or the pocket too late, the SMQ gets a message, and the next read needs a dispatch.
 */
void gismo_pocket_select(struct gismo *gismo, unsigned channel, uint32_t reference, uint8_t pocket);

/* Give it every event of the CPU. It takes what comes from controls, and alarms. */
void gismo_handle(struct gismo *gismo, const Gh__Body *body);
/* When it next needs an alarm, or NEVER_NS. Ask at the end of each turn. */
uint64_t gismo_alarm_ns(const struct s_memory *memory);

/* Messages. */

struct gismo_message {
    enum gismo_message_kind {
        GISMO_NO_MESSAGE,
        GISMO_IO_COMPLETE, /* the address is the descriptor's */
        GISMO_POWER_OFF,
        GISMO_POWER_ON,
        GISMO_POCKET_NOT_LINKED, /* the read was bad or the pocket late, so linking stopped */
        GISMO_MESSAGES_LOST,     /* the queue was full: look at every descriptor */
        GISMO_FIRST_MCP_KIND,    /* the MCP may use the rest, up to 0xFF */
    } kind;
    unsigned channel;
    uint32_t address;
};

/* ENTER.MESSAGE. One that is in the queue already is not entered again. */
void gismo_enter_message(struct gismo *gismo, enum message_queue queue,
                         struct gismo_message message);
/* REMOVE.MESSAGE. */
struct gismo_message gismo_remove_message(struct gismo *gismo, enum message_queue queue);
bool gismo_has_message(const struct s_memory *memory, enum message_queue queue);

/* Run structures, each known by the address of its nucleus. */

/* RS.Q.IN. It leaves the queue that it was in, or the processor. RUN_NOT_QUEUED only does that. */
void gismo_queue_in(struct gismo *gismo, uint32_t nucleus, enum run_queue queue);
/* RS.Q.OUT, or 0. */
uint32_t gismo_queue_out(struct gismo *gismo, enum run_queue queue);
/* CAUSE. The event stays set until its owner clears the field. */
void gismo_cause(struct gismo *gismo, uint32_t event);

/* A wait ends when any of these is met, which may be at once. Zero stands for none. */
struct gismo_wait {
    uint32_t events[RSN_MOST_EVENTS];
    uint64_t until_ns;
};

/* HANG.PROG. */
void gismo_hang(struct gismo *gismo, uint32_t nucleus, enum run_queue next, struct gismo_wait wait);
/* M_WAIT: the running structure gives up the processor, and will be ready when the wait ends. */
void gismo_m_wait(struct gismo *gismo, struct gismo_wait wait);

/* The micro scheduler. */

/* The running structure gives up the processor, and is queued as its RSN_VERB asks. */
void gismo_communicate(struct gismo *gismo);
/*
 * Returns the structure that has the processor, or 0 if it is idle. If none has it, the micro MCP
 * first does all its work, and then the first in the ready queue gets it.
 */
uint32_t gismo_schedule(struct gismo *gismo);
/*
 * The interrupt handler's answer to an interpreter, to be asked after gismo_handle: whether the
 * running program must give way to an MCP, by a communicate with RSN_VERB_INTERRUPTED. The SDL MCP
 * never must; between its steps it looks for MESSAGE_HIGH_PRIORITY.
 */
bool gismo_must_give_up(const struct s_memory *memory);

/* The trace. */

/*
 * `br` is the BR register at clear/start: 8 bits for the table's size in units of 256 bits, then
 * the channel mask. The table takes gismo_trace_bits of memory at `address`.
 */
uint32_t gismo_trace_bits(uint32_t br);
void gismo_start_trace(struct gismo *gismo, uint32_t address, uint32_t br);
/* An entry from outside GISMO. Keys 01 to 1F are MCP I's, 20 to 3F MCP II's. */
void gismo_trace(struct gismo *gismo, uint8_t key, uint32_t data);

/* For struct machine: three tables, and a line for each channel on which something waits. */
void gismo_show_channels(struct memory_view view, struct buffer *text);
void gismo_show_queues(struct memory_view view, struct buffer *text);
void gismo_show_trace(struct memory_view view, struct buffer *text);
void gismo_show_waits(struct memory_view view, struct buffer *text);
/* Fills in `waiting` and `working`. */
void gismo_read_gauges(struct memory_view view, struct machine_gauges *gauges);
