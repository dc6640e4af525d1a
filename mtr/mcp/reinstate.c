/* A program's turn on the processor: its interpreter, and the communicate that ends the turn. */
#include "mtr/mcp/files.h"

struct system_descriptor *mcp_segment(const struct mcp *mcp, const struct mix_entry *program,
                                      enum slang_segment_kind kind, uint32_t number)
{
    bool is_code = kind == SLANG_CODE;

    if (number >=
        smaller(is_code ? program->code_segments : program->data_segments, SLANG_MAX_SEGMENTS))
        return NULL;
    return TABLE_AT(mcp->memory, struct system_descriptor,
                    (is_code ? program->code_dictionary : program->data_dictionary) +
                        number * WORDS_OF(struct system_descriptor));
}

static struct slang_place locate(void *context, enum slang_segment_kind kind, uint32_t number)
{
    const struct interpretation *view = context;
    const struct system_descriptor *segment = mcp_segment(view->mcp, view->program, kind, number);

    if (!segment || segment->presence != SEGMENT_PRESENT)
        return (struct slang_place){0};
    return (struct slang_place){segment->address, segment->words};
}

void mcp_interpret(struct mcp *mcp, struct mix_entry *program, struct interpretation *view)
{
    uint32_t cycle_ns = mcp->tables->interpreters[INTERPRETER_SLANG].cycle_ns;

    *view = (struct interpretation){.mcp = mcp, .program = program};
    view->host = (struct slang_host){
        .memory = mcp->memory->words,
        .memory_words = mcp_memory_end(mcp),
        .resident = {program->base, program->resident_words},
        .cycle_ns = (uint32_t)larger(M_MEMORY_CYCLE_NS, smaller(cycle_ns, S_MEMORY_CYCLE_NS)),
        .context = view,
        .locate = locate,
    };
    if (!slang_request(&view->host, &view->request))
        view->request.verb = SLANG_VERBS;
}

struct slang_request mcp_request(struct mcp *mcp, const struct task *task)
{
    struct interpretation view;

    mcp_interpret(mcp, mcp_program_of(mcp, task), &view);
    return view.request;
}

static void set_nucleus(struct mcp *mcp, const struct mix_entry *program, uint32_t field,
                        uint32_t value)
{
    s_memory_set_field(mcp->memory, program->nucleus + field, value);
}

void mcp_set_priority(struct mcp *mcp, struct mix_entry *program, uint32_t priority)
{
    if (!program->nucleus)
        return;
    set_nucleus(mcp, program, RSN_PRIORITY, priority);
    if (s_memory_field(mcp->memory, program->nucleus + RSN_QUEUE) == RUN_READY_Q)
        gismo_queue_in(mcp->gismo, program->nucleus, RUN_READY_Q);
}

void mcp_describe_transfer(struct mcp *mcp, struct mix_entry *program, const struct fib *fib,
                           const struct slang_request *request)
{
    bool is_page = request->verb == SLANG_PAGE;

    set_nucleus(mcp, program, RSN_VERB,
                request->verb == SLANG_READ ? RSN_VERB_READ : RSN_VERB_WRITE);
    set_nucleus(mcp, program, RSN_FIB, mcp_bits(mcp, fib));
    set_nucleus(mcp, program, RSN_RECORD,
                is_page ? mcp_bits(mcp, mcp->tables->page_mark)
                        : S_FIELDS(program->base) + request->first * S_BYTE_BITS);
    set_nucleus(mcp, program, RSN_RECORD_BITS, (is_page ? 1 : request->length) * S_BYTE_BITS);
    program->answer_due = true;
}

static void communicate(struct mcp *mcp, uint32_t verb)
{
    s_memory_set_field(mcp->memory, s_memory_field(mcp->memory, GISMO_RUNNING) + RSN_VERB, verb);
    gismo_communicate(mcp->gismo);
}

void mcp_interrupt_if_due(struct mcp *mcp)
{
    uint32_t nucleus = s_memory_field(mcp->memory, GISMO_RUNNING);
    struct mix_entry *program =
        ENTRY(mcp->tables->mix, s_memory_field(mcp->memory, nucleus + RSN_MIX));

    if (!gismo_must_give_up(mcp->memory))
        return;
    communicate(mcp, RSN_VERB_INTERRUPTED);
    if (program->has_run)
        mcp_let_go(mcp, mcp_task_of(mcp, program));
}

static void make_request(struct mcp *mcp, struct interpretation *view)
{
    const struct slang_request *request = &view->request;
    bool is_serial = slang_request(&view->host, &view->request) && !request->number &&
                     request->file < view->program->files &&
                     (request->verb == SLANG_READ || request->verb == SLANG_WRITE ||
                      request->verb == SLANG_PAGE);

    view->program->requests += view->program->requests < S_FIELD_MASK;
    set_nucleus(mcp, view->program, RSN_FILE, request->file);
    if (!is_serial) {
        communicate(mcp, RSN_VERB_REQUEST);
        return;
    }
    mcp_describe_transfer(mcp, view->program, mcp_fib(mcp, view->program, request->file), request);
    gismo_communicate(mcp->gismo);
}

/* The micro MCP has moved the record already. The interpreter learns only its length and key. */
static void take_answer(struct mcp *mcp, struct interpretation *view)
{
    const struct fib *fib = mcp_fib(mcp, view->program, view->request.file);
    uint8_t record[SLANG_MAX_RECORD];
    size_t size = smaller(fib->record_bits / S_BYTE_BITS, sizeof record);

    memset(record, ' ', sizeof record);
    slang_request_text(&view->host, &view->request, record);
    slang_answer(&view->host, &(struct slang_answer){
                                  .record = {record, size},
                                  .number = fib->device == SLANG_DISK ? fib->record_count : 0});
    view->program->answer_due = false;
}

static void interpret(struct mcp *mcp, struct mix_entry *program, uint64_t until_ns)
{
    struct interpretation view;

    mcp_interpret(mcp, program, &view);
    if (program->answer_due)
        take_answer(mcp, &view);

    struct slang_stop stop = slang_run(&view.host, &mcp->gismo->time_ns, until_ns);

    if (stop.reason == SLANG_SEGMENT_FAULT) {
        program->fault_kind = stop.kind;
        program->fault_segment = stop.segment;
        communicate(mcp, RSN_VERB_SEGMENT);
    } else if (stop.reason == SLANG_COMMUNICATE) {
        make_request(mcp, &view);
    } else if (stop.reason == SLANG_ERROR) {
        communicate(mcp, RSN_VERB_ERROR);
    }
}

void mcp_release_program(struct mcp *mcp, struct mix_entry *program)
{
    if (program->held)
        gismo_queue_in(mcp->gismo, program->nucleus, RUN_READY_Q);
    program->held = false;
}

static void hold(struct mcp *mcp, struct mix_entry *program)
{
    program->held = true;
    gismo_queue_in(mcp->gismo, program->nucleus, RUN_NOT_QUEUED);
    gismo_cause(mcp->gismo, mcp_bits(mcp, &mcp->tables->work_event));
}

/* The priority that a pocket select lends does not outlast a turn. */
static void end_turn(struct mcp *mcp, struct mix_entry *program)
{
    mcp_set_priority(mcp, program, program->priority);
    communicate(mcp, RSN_VERB_INTERRUPTED);
}

/* A loop of I/O uses so little of the processor that the time limit alone would not end it. */
static bool is_out_of_time(const struct mcp *mcp, const struct mix_entry *program)
{
    uint64_t used_s = s_memory_time(mcp->memory, program->nucleus + RSN_PROCESSOR_TIME) / SECOND_NS;

    return larger(used_s, program->requests / REQUESTS_PER_SECOND) >=
               mcp_scheduled(mcp, program)->time_limit_s &&
           !mcp_is_compiler(mcp, program);
}

/* A segment that was read in for it is held until it has had a turn. */
void mcp_reinstate(struct mcp *mcp, struct mix_entry *program, uint64_t until_ns)
{
    uint64_t turn_end_ns = s_memory_time(mcp->memory, GISMO_SWITCH_TIME) + QUANTUM_NS;
    uint32_t verb;

    if (program->discontinued || is_out_of_time(mcp, program))
        communicate(mcp, RSN_VERB_TIME_LIMIT);
    else if (program->stopped || (mcp_is_mcp_i(mcp) && mcp->tables->occupant != PROGRAM_IS_IN))
        hold(mcp, program);
    else if (mcp->gismo->time_ns >= turn_end_ns)
        end_turn(mcp, program);
    else if (!mcp_is_compiler(mcp, program))
        interpret(mcp, program, smaller(until_ns, turn_end_ns));
    else if (!mcp_run_compiler(mcp, program, &verb))
        communicate(mcp, verb);
    program->has_run = true;
    if (s_memory_field(mcp->memory, GISMO_RUNNING) != program->nucleus)
        mcp_let_go(mcp, mcp_task_of(mcp, program));
}
