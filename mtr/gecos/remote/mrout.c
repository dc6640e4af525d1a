/* .MROUT, the processor of MME GEROUT. */
#include "mtr/gecos/remote/lines.h"

enum {
    CALL_WORDS = 3, /* the MME, the VFD word and one more */
};

/* A slave program's calling sequence. */
struct call {
    uint32_t job, address; /* of its VFD word */
    struct slave slave;
    unsigned operation;
    uint32_t area; /* the manual's A */
    uint64_t second;
    uint32_t line;  /* the station's, or 0 */
    bool connected; /* to this program */
};

/* These give how far IC moves, which is not at all if the call must be made again or aborts. */
typedef uint32_t operation_function(struct gecos *gecos, const struct call *call);

static uint32_t refuse(struct gecos *gecos, const struct call *call, enum gecos_abort abort,
                       const char *why)
{
    program_abort(gecos, call->job, abort,
                  gecos_format("GEROUT OPERATION %02o%s", call->operation, why).text);
    return 0;
}

/* The MME is executed again when one of the program's requests has moved on. */
static uint32_t wait_a_turn(struct gecos *gecos, const struct call *call)
{
    put(gecos, call->job, SSA_RELINQUISHED, true);
    return 0;
}

static uint32_t no_request_is_open(struct gecos *gecos, const struct call *call)
{
    return refuse(gecos, call, ABORT_NO_RESOURCES, ": TOO MANY AWAIT THEIR COURTESY CALLS");
}

static bool pointers_are_good(struct gecos *gecos, const struct call *call)
{
    if (ge_upper(call->second) && !slave_ptrvl(call->slave, ge_upper(call->second), 1))
        return refuse(gecos, call, ABORT_STATUS_POINTER, "");
    if (ge_lower(call->second) && !slave_ptrvl(call->slave, ge_lower(call->second), 1))
        return refuse(gecos, call, ABORT_COURTESY_CALL_ADDRESS, "");
    return true;
}

static bool has_text(const struct call *call)
{
    return call->operation != GEROUT_TAPE_INPUT && call->operation != GEROUT_DISCONNECT;
}

static bool reads(const struct call *call)
{
    return call->operation != GEROUT_OUTPUT && call->operation != GEROUT_DISCONNECT;
}

static uint32_t input_area(const struct call *call)
{
    return has_text(call) ? ge_lower(slave_word(call->slave, call->area)) : call->area;
}

static bool areas_are_good(struct gecos *gecos, const struct call *call)
{
    uint32_t length = ge_upper(slave_word(call->slave, call->area + 1));

    if (has_text(call) && length > ICM_MOST_CHARACTERS)
        return refuse(gecos, call, ABORT_BAD_GEROUT,
                      gecos_format(": MORE THAN %d CHARACTERS", ICM_MOST_CHARACTERS).text);
    if (has_text(call) && (!call->area || !slave_ptrvl(call->slave, call->area,
                                                       1 + (uint32_t)icm_text_words(length))))
        return refuse(gecos, call, ABORT_BAD_GEROUT, ": THE OUTPUT IS OUTSIDE THE PROGRAM");
    if (reads(call) &&
        (!input_area(call) ||
         !slave_ptrvl(call->slave, input_area(call), (uint32_t)icm_text_words(ICM_MOST_INPUT))))
        return refuse(gecos, call, ABORT_BAD_GEROUT, ": THE INPUT AREA IS OUTSIDE THE PROGRAM");
    return true;
}

static uint32_t new_request(struct gecos *gecos, const struct call *call)
{
    uint32_t request = direct_new_request(gecos, call->job);

    if (!request)
        return no_request_is_open(gecos, call);
    put(gecos, request, REQUEST_STATE, REQUEST_WRITING);
    put(gecos, request, REQUEST_OPERATION, call->operation);
    put(gecos, request, REQUEST_OUTPUT_AREA, has_text(call) ? call->area : 0);
    put(gecos, request, REQUEST_INPUT_AREA, reads(call) ? input_area(call) : 0);
    put(gecos, request, REQUEST_STATUS_RETURN, ge_upper(call->second));
    put(gecos, request, REQUEST_COURTESY_CALL, ge_lower(call->second));
    if (ge_upper(call->second))
        program_store(gecos, call->job, ge_upper(call->second), 0);
    return request;
}

static bool take_break(struct gecos *gecos, uint32_t line)
{
    bool pressed = get(gecos, line, LINE_BREAK);

    put(gecos, line, LINE_BREAK, false);
    return pressed;
}

static enum icm_operation icm_for(unsigned operation)
{
    return operation == GEROUT_OUTPUT              ? ICM_ACCEPT_DIRECT_OUTPUT
           : operation == GEROUT_OUTPUT_THEN_INPUT ? ICM_DIRECT_OUTPUT_THEN_INPUT
           : operation == GEROUT_OUTPUT_THEN_TAPE  ? ICM_DIRECT_OUTPUT_THEN_TAPE
                                                   : ICM_ACCEPT_TAPE_INPUT;
}

/* A line has one output at a time, which may go out while it waits for input. */
static uint32_t transfer(struct gecos *gecos, const struct call *call)
{
    uint32_t line = call->line;

    if (!pointers_are_good(gecos, call) || !areas_are_good(gecos, call))
        return 0;
    if (call->connected &&
        (get(gecos, line, LINE_OUTPUT) || (reads(call) && get(gecos, line, LINE_INPUT))))
        return wait_a_turn(gecos, call);

    uint32_t request = new_request(gecos, call);

    if (!request)
        return 0;
    if (!call->connected) {
        direct_end_request(gecos, request, TERMINAL_DISCONNECTED);
    } else if (take_break(gecos, line)) {
        direct_end_request(gecos, request, TERMINAL_BREAK);
    } else {
        put(gecos, line, LINE_OUTPUT, request);
        if (reads(call))
            put(gecos, line, LINE_INPUT, request);
        mdnet_owe(gecos, line, icm_for(call->operation), NOTICE_PROGRAM_TEXT);
    }
    return CALL_WORDS;
}

/* Output that has been asked for is written first. */
static uint32_t disconnect(struct gecos *gecos, const struct call *call)
{
    if (!pointers_are_good(gecos, call))
        return 0;
    if (call->connected && get(gecos, call->line, LINE_OWES_ICM))
        return wait_a_turn(gecos, call);

    uint32_t request = new_request(gecos, call);

    if (!request)
        return 0;
    if (call->connected) {
        line_hang_up(gecos, call->line, NOTICE_NONE);
        put(gecos, call->line, LINE_OUTPUT, request);
    } else {
        direct_end_request(gecos, request, TERMINAL_DISCONNECTED);
    }
    return CALL_WORDS;
}

static void set_in_vfd(struct gecos *gecos, const struct call *call, struct field field,
                       uint32_t value)
{
    program_store(
        gecos, call->job, call->address,
        ge_with_field(slave_word(call->slave, call->address), field.first, field.last, value));
}

#define VFD_TYPE FIELD(0, 0, 5)
#define VFD_STATION FIELD(0, 24, 35)

/* A program has one inquiry, which a new one replaces. */
static uint32_t inquire(struct gecos *gecos, const struct call *call)
{
    uint32_t inquiry = direct_inquiry_of(gecos, call->job);

    inquiry = inquiry ? inquiry : direct_new_request(gecos, call->job);
    if (!inquiry)
        return no_request_is_open(gecos, call);
    set_in_vfd(gecos, call, VFD_STATION, 0);
    put(gecos, inquiry, REQUEST_STATE, REQUEST_INQUIRY);
    put(gecos, inquiry, REQUEST_OPERATION, call->operation);
    put(gecos, inquiry, REQUEST_INPUT_AREA, call->address);
    gecos_store(gecos, inquiry + REQUEST_NAME, call->second);
    direct_find_caller(gecos, inquiry);
    return CALL_WORDS;
}

static uint32_t give_type(struct gecos *gecos, const struct call *call)
{
    if (!call->line)
        return CALL_WORDS - 1;
    set_in_vfd(gecos, call, VFD_TYPE, get(gecos, call->line, LINE_TYPE));
    return CALL_WORDS;
}

static uint32_t give_status(struct gecos *gecos, const struct call *call)
{
    unsigned status = TERMINAL_DISCONNECTED;

    if (!pointers_are_good(gecos, call))
        return 0;
    give_type(gecos, call);
    if (call->connected) {
        bool busy = get(gecos, call->line, LINE_OUTPUT) || get(gecos, call->line, LINE_INPUT);

        status = (busy ? TERMINAL_BUSY : TERMINAL_IDLE) |
                 (take_break(gecos, call->line) ? TERMINAL_BREAK : 0);
    }
    if (ge_upper(call->second))
        program_store(gecos, call->job, ge_upper(call->second), GE_SIGN_BIT | status);
    return CALL_WORDS;
}

static const struct {
    operation_function *for_slave;
    /* The rest is for remote GEIN and GEOUT alone. */
    enum line_mode leaves;
    enum icm_operation icm;
    enum notice notice;
} operations[ICM_OPERATIONS] = {
    [GEROUT_OUTPUT] = {.for_slave = transfer},
    [GEROUT_OUTPUT_THEN_INPUT] = {.for_slave = transfer},
    [GEROUT_INQUIRY] = {.for_slave = inquire},
    [GEROUT_TERMINAL_TYPE] = {.for_slave = give_type},
    [GEROUT_LAST_INPUT_ACCEPTED] = {NULL, MODE_IDLE, ICM_INPUT_ACCEPTED, NOTICE_JOB_ACCEPTED},
    [GEROUT_TERMINATE_INPUT] = {NULL, MODE_IDLE, ICM_TERMINATE_INPUT, NOTICE_INPUT_TERMINATED},
    [GEROUT_INPUT_ACCEPTED] = {NULL, MODE_REMOTE_GEIN, ICM_INPUT_ACCEPTED, NOTICE_NONE},
    [GEROUT_OUTPUT_NOT_AVAILABLE] = {NULL, MODE_IDLE, ICM_OUTPUT_NOT_AVAILABLE, NOTICE_NO_OUTPUT},
    [GEROUT_FINAL_OUTPUT] = {NULL, MODE_GEOUT, ICM_ACCEPT_FINAL_OUTPUT, NOTICE_LISTING},
    [GEROUT_ACCEPT_OUTPUT] = {NULL, MODE_GEOUT, ICM_ACCEPT_OUTPUT, NOTICE_LISTING},
    [GEROUT_UNLINK_GEIN] = {.leaves = MODE_IDLE},
    [GEROUT_DISCONNECT] = {.for_slave = disconnect},
    [GEROUT_LINE_STATUS] = {.for_slave = give_status},
    [GEROUT_OUTPUT_THEN_TAPE] = {.for_slave = transfer},
    [GEROUT_TAPE_INPUT] = {.for_slave = transfer},
    [GEROUT_WAIT_FOR_OUTPUT] = {NULL, MODE_GEOUT, ICM_WAIT_FOR_OUTPUT, NOTICE_WAIT_FOR_OUTPUT},
};

static void unlink_gein_queue(struct gecos *gecos, uint32_t index)
{
    for (uint32_t number = 1; number <= DATANET_LINES; number++) {
        uint32_t line = line_of_number(DATANETS + index % GECOS_DATANETS * DATANET_WORDS, number);

        if (get(gecos, line, LINE_MODE) == MODE_REMOTE_GEIN) {
            rgin_abandon(gecos, line);
            put(gecos, line, LINE_MODE, operations[GEROUT_UNLINK_GEIN].leaves);
        }
    }
}

void mrout_for_system(struct gecos *gecos, enum gerout_operation operation, uint32_t line,
                      uint32_t operand)
{
    if (operation == GEROUT_UNLINK_GEIN) {
        unlink_gein_queue(gecos, operand);
        return;
    }
    put(gecos, line, operation == GEROUT_TERMINATE_INPUT ? LINE_REASON : LINE_ADDRESS, operand);
    put(gecos, line, LINE_MODE, operations[operation].leaves);
    mdnet_owe(gecos, line, operations[operation].icm, operations[operation].notice);
}

enum wait_kind mrout_grout(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    struct slave slave = program_memory(gecos, job);
    uint64_t vfd = slave_word(slave, registers->ic + 1);
    uint32_t line = line_find(gecos, (unsigned)ge_field(vfd, 24, 35));
    struct call call = {
        .job = job,
        .address = registers->ic + 1,
        .slave = slave,
        .operation = (unsigned)ge_field(vfd, 18, 23),
        .area = ge_upper(vfd),
        .second = slave_word(slave, registers->ic + 2),
        .line = line,
        .connected = line && line_is_direct(gecos, line) && get(gecos, line, LINE_PROGRAM) == job,
    };

    /* .MROUT is loaded only where there is a DATANET. */
    if (!get(gecos, DATANETS, DATANET_SCT))
        program_abort(gecos, job, ABORT_NOT_SIMULATED, gecos_mme_name(GEROUT));
    else if (operations[call.operation].for_slave)
        registers->ic += operations[call.operation].for_slave(gecos, &call);
    else
        refuse(gecos, &call, ABORT_BAD_GEROUT,
               operations[call.operation].leaves ? " IS FOR GEIN AND GEOUT" : " IS NOT DEFINED");
    return WAIT_NOTHING;
}
