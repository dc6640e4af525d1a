/* INOS and SPEC: the processors of MME GEINOS and MME GESPEC. */
#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/modules/modules.h"

#define INOS_NS (300 * MICROSECOND_NS)

enum {
    REQUESTS_PER_SECOND_OF_LIMIT = 500,

    SPEC_DONE = 0,
    SPEC_UNKNOWN_FILE = 1,
    SPEC_WRONG_DEVICE = 2,
};

uint64_t ios_scatter(struct gecos *gecos, uint32_t program, struct dcw_walk *walk,
                     const uint64_t *words, size_t count)
{
    struct ioc_residue residue = {.read = true};

    for (size_t done = 0; slave_next_dcw(program_memory(gecos, program), walk);) {
        uint32_t moved = (uint32_t)smaller(dcw_count(walk->dcw), count - done);

        if (!moved && done)
            continue;
        for (uint32_t i = 0; i < moved && dcw_action(walk->dcw) != DCW_IONTP; i++)
            program_store(gecos, program, dcw_address(walk->dcw) + i, words[done + i]);
        done += moved;
        residue.address = get(gecos, program, SSA_LAL) + dcw_address(walk->dcw) + moved;
        residue.action = dcw_action(walk->dcw);
        residue.words = dcw_count(walk->dcw) - moved;
    }
    return ioc_residue_word(residue);
}

static enum gecos_abort check_request(const struct gecos *gecos, struct request *request,
                                      uint32_t address)
{
    uint32_t program = request->program;
    enum gecos_abort abort = slave_select_sequence(request->slave, address, &request->sequence);
    uint64_t limit_s = gecos_time_at(gecos, program + SSA_LIMIT_TIME) / SECOND_NS;

    if (abort)
        return abort;
    request->pat = ios_fndfc(gecos, program, request->sequence.file_code);
    if (!request->pat)
        return ABORT_UNKNOWN_FILE_CODE;
    if (get(gecos, program, SSA_REQUESTS) >= limit_s * REQUESTS_PER_SECOND_OF_LIMIT)
        return ABORT_IO_LIMIT;
    return ABORT_NONE;
}

/* SYSOUT, and cards of the job's own deck, are served without a channel. */
static void fill_entry(struct gecos *gecos, struct request *request)
{
    uint32_t sct = get(gecos, request->pat, PAT_SCT);

    put(gecos, request->entry, ENTRY_SCT, sct);
    put(gecos, request->entry, ENTRY_PAT, request->pat);
    put(gecos, request->entry, ENTRY_STATUS_RETURN, request->sequence.status_return);
    put(gecos, request->entry, ENTRY_COURTESY_CALL, request->sequence.courtesy_call);
    if (get(gecos, request->pat, PAT_KIND) == PAT_SYSOUT)
        sysout_request(gecos, request);
    else if (card_file_is_asked(gecos, request))
        card_file_request(gecos, request);
    else
        module_of(gecos, sct)->request(gecos, request);
}

/* The MME is executed again when a request has ended, or a courtesy call has been paid. */
static void await_free_entry(struct gecos *gecos, uint32_t program)
{
    if (ios_outstanding(gecos, program))
        put(gecos, program, SSA_RELINQUISHED, true);
    else if (get(gecos, program, SSA_IN_COURTESY_CALL))
        program_abort(gecos, program, ABORT_NO_RESOURCES,
                      "EVERY I/O ENTRY AWAITS ITS COURTESY CALL");
}

static void refuse(struct gecos *gecos, const struct request *request)
{
    bool names_file = request->pat || request->abort == ABORT_UNKNOWN_FILE_CODE;
    struct gecos_text note =
        gecos_format("FILE %s", ge_bcd_pair_name(request->sequence.file_code).text);

    program_abort(gecos, request->program, request->abort, names_file ? note.text : NULL);
}

static void issue(struct gecos *gecos, const struct request *request)
{
    uint32_t program = request->program;

    add_to(gecos, program, SSA_REQUESTS, 1);
    add_to(gecos, request->pat, PAT_REQUESTS, 1);
    add_to(gecos, request->pat, PAT_WORDS_ASKED, request->words);
    if (request->has_ended)
        ios_stret(gecos, request->entry, request->status);
    else
        ios_link(gecos, request->entry);
    if (request->sequence.relinquish && !request->has_ended)
        put(gecos, program, SSA_RELINQUISHED, true);
    if (request->sequence.roadblock)
        put(gecos, program, SSA_ROADBLOCKED, true);
}

enum wait_kind ios_inos(struct gecos *gecos, uint32_t program, struct ge635_registers *registers)
{
    struct request request = {.program = program, .slave = program_memory(gecos, program)};

    gecos_charge(gecos, INOS_NS);
    request.abort = check_request(gecos, &request, registers->ic + 1);
    request.entry = request.abort ? 0 : ios_queue(gecos, program, false);
    if (request.entry)
        fill_entry(gecos, &request);
    if (request.entry && (request.abort || request.wait))
        put(gecos, request.entry, ENTRY_STATE, ENTRY_OPEN);

    if (request.abort) {
        refuse(gecos, &request);
    } else if (!request.entry) {
        await_free_entry(gecos, program);
    } else if (!request.wait) {
        issue(gecos, &request);
        registers->ic += 1 + request.sequence.length;
    }
    return request.wait;
}

enum wait_kind ios_spec(struct gecos *gecos, uint32_t program, struct ge635_registers *registers)
{
    uint32_t pat = ios_fndfc(gecos, program, (unsigned)ge_field(registers->q, 24, 35));
    uint32_t sct = get(gecos, pat, PAT_SCT), type = get(gecos, sct, SCT_TYPE);

    registers->ic++;
    registers->a = SPEC_DONE;
    if (!pat)
        registers->a = SPEC_UNKNOWN_FILE;
    else if (get(gecos, pat, PAT_KIND) != PAT_DEVICE ||
             (type != DEVICE_TYPE_READER && type != DEVICE_TYPE_PUNCH &&
              type != DEVICE_TYPE_PRINTER))
        registers->a = SPEC_WRONG_DEVICE;
    else if (ge_bit(registers->q, 0))
        ios_stgpc(gecos, sct);
    else
        put(gecos, sct, SCT_GESPEC, true);
    return WAIT_NOTHING;
}
