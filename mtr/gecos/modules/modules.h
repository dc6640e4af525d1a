/* The channel modules: all that IOS knows of each kind of device. A new one is a row of modules.c.
 */
#pragma once

#include "mtr/gecos/ios/ios.h"

/* A slave program's request, as INOS hands it to EP2. */
struct request {
    uint32_t program, pat, entry;
    struct slave slave;
    struct select_sequence sequence;

    /* With none of these set, the module has filled the entry and it is linked. */
    enum gecos_abort abort;
    enum wait_kind wait; /* ask again after this */
    bool has_ended;      /* with `status`, and no need of the channel */
    struct io_status status;

    uint32_t words; /* that its lists have room for */
};

/* What goes in the mailboxes. STIO puts in the device and the channel. */
struct connect {
    struct ioc_primary command;
    uint64_t seek;
    uint64_t secondary[IOC_CHANNEL_WORDS];
    bool auxiliary; /* the module's own operation, on the way to the entry's */
    uint32_t job;   /* that its events belong to */
};

/* How a connect ended. */
struct ending {
    struct io_status status;
    uint32_t records;
    uint32_t job;      /* a reader's: that of the cards */
    uint64_t next_dcw; /* SMX1 and SMX2 for a connect that carries on */
    uint32_t next_pointer;
    bool auxiliary;
};

/* EP1's returns. */
enum interrupt_action {
    ACTION_RETURN_STATUS,
    ACTION_GEPR,
    ACTION_RELEASE_CHANNEL, /* the entry keeps its place in the queue */
    ACTION_CONNECT_AGAIN,
};

/* EP4's returns. */
enum recovery {
    RECOVERY_GO_ON, /* the entry has been made ready for its next part */
    RECOVERY_RETURN_STATUS,
    RECOVERY_RETRY,
    RECOVERY_WAIT,
    RECOVERY_GIVE_UP,
};

struct trouble {
    unsigned major, sub;
    const char *name;
};

struct channel_module {
    const char *name;        /* ".MDS20" */
    const char *unit_type;   /* "dsu200" */
    const char *device_name; /* EP7: "DISC" */
    enum device_type device_type;
    uint32_t lost_interrupt_s; /* EP5 */
    /* The system cannot do without the device, so it waits where a job would be aborted. */
    bool system_waits;
    const struct trouble *troubles; /* ends with a null name */

    /* EP1, for termination and initiation interrupts and, optionally, for special ones. */
    enum interrupt_action (*interrupt)(struct gecos *gecos, uint32_t entry, struct ending *ending);
    void (*special)(struct gecos *gecos, uint32_t sct, bool power_is_back);
    void (*power_lost)(struct gecos *gecos, uint32_t sct); /* optional */
    /* EP2. */
    void (*request)(struct gecos *gecos, struct request *request);
    /* EP3: the entry to start, or 0; and, optionally, what to connect for it. */
    uint32_t (*select)(struct gecos *gecos, const struct io_queue *queue);
    void (*compose)(struct gecos *gecos, uint32_t entry, struct connect *connect);
    /* EP4. The entry is in GEPR status. */
    enum recovery (*error)(struct gecos *gecos, uint32_t entry, const struct ending *ending);
};

extern const struct channel_module module_mcpio, module_mdr20, module_mds20, module_mgpio,
    module_mmtap, module_mprio, module_mptap, module_mtype, module_mdnet;

/* A number from 1, as CHANNEL_MODULE keeps it; 0 if no module drives that type of unit. */
uint32_t module_number_of_type(const char *unit_type);
/* Any number gives some module. */
const struct channel_module *module_numbered(uint32_t number);
const struct channel_module *module_of(const struct gecos *gecos, uint32_t sct);

/* What the modules share. */

/* Device commands `first` to `last` that go with an IOC command. A zeroed rule ends a list. */
struct command_rule {
    unsigned first, last;
    enum ioc_command ioc_command;
    bool multirecord; /* IOC_MULTIRECORD may stand for IOC_UNIT_RECORD */
};

bool module_allows(const struct command_rule *rules, struct ioc_primary command);
bool module_asks_status(struct ioc_primary command);
/* The records of a command, each with a DCW list. */
unsigned module_records(struct ioc_primary command);
/* Walks a command's lists and counts their words. False, with request->abort set, if one is bad. */
bool module_check_lists(struct request *request, const struct select_command *command);
/* Checks the request's first command against the rules, and fills the entry with it. */
bool module_take_command(struct gecos *gecos, struct request *request,
                         const struct command_rule *rules);
/* Has the entry go on where the IOC stopped. */
void module_carry_on(struct gecos *gecos, uint32_t entry, const struct ending *ending);
/* The operator's line goes to the oldest request that awaits one. False if none does. */
bool module_mtype_reply(struct gecos *gecos, const char *text);
