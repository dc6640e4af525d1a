/*
 * GECOS at any step, with any tables and under any events. The input is steps of eight bytes: what
 * to do, two bytes that say where, and a word.
 */
#include "cpu/ge635/unit.h"
#include "lib/gecos/remote_tables.h"
#include "lib/unit/turn.h"
#include "mtr/gecos/system.h"
#include "tests/fuzz/machines.h"

#include <assert.h>

enum step_kind {
    POKE_TABLE,
    POKE_SSA,
    POKE_CARD,
    POKE_SLAVE,
    SET_STEP,
    START_SLAVE,
    END_OPERATION,
    SPECIAL_INTERRUPT,
    RING_ALARM,
    POKE_REMOTE,
    SEND_ICM,
    RUN,
    STEP_KINDS,

    STEP_BYTES = 8,
    MOST_STEPS = 200,
    SLAVE_WORDS = 02000,
};

struct bench {
    void *unit;
    struct port port;
    struct arena arena;
    uint64_t now_ns;
};

static const Gh__Installation *installation(void)
{
    uint8_t choice = 0;

    while (catalogue_machines[choice] != &gecos_machine)
        choice++;
    return fuzz_installation(choice);
}

static void poke(const struct bench *bench, uint32_t address, uint64_t word)
{
    ge635_type.store(bench->unit, address, &word, 1);
}

/* With no body, the processor runs for a while. */
static void take_turn(struct bench *bench, const Gh__Body *body)
{
    Gh__Event event = GH__EVENT__INIT;
    Gh__Done done = GH__DONE__INIT;
    struct turn turn = {.now_ns = bench->now_ns,
                        .event = &event,
                        .arena = &bench->arena,
                        .port = &bench->port,
                        .done = &done};

    if (body)
        ge635_type.handle(bench->unit, &turn, body);
    else
        ge635_type.run(bench->unit, &turn, bench->now_ns + FUZZ_CPU_NS);
    assert(done.cpu_ns >= bench->now_ns + (done.cpu_running != 0));
    for (size_t i = 0; i < done.n_events; i++)
        assert(done.events[i]->time_ns >= bench->now_ns);
    bench->now_ns = done.cpu_ns;
    arena_reset(&bench->arena);
}

static void interrupt(struct bench *bench, Gh__IocInterrupt__Kind kind, uint32_t where,
                      uint64_t word)
{
    Gh__IocInterrupt cell = GH__IOC_INTERRUPT__INIT;

    cell.kind = kind;
    cell.channel = where % IOC_CHANNELS;
    cell.device = where / IOC_CHANNELS % 4;
    cell.status_1 = word;
    poke(bench, ioc_report_address(cell.channel) + REPORT_STATUS_1, word | GE_SIGN_BIT);
    poke(bench, ioc_report_address(cell.channel) + REPORT_COUNTS, ge_halves(where >> 8, 0));
    take_turn(bench, BODY(INTERRUPT, interrupt, &cell));
}

/* The DATANET's channel gives an ICM with a right checksum, and a word of data, and takes a write.
 */
static void send_icm(struct bench *bench, uint32_t where, uint64_t word)
{
    const uint32_t channel = installation_find(installation(), "datanet0")->channel;
    const uint64_t intermediate = ioc_status_word((struct ioc_status){.major = GE_INTERMEDIATE});
    uint64_t icm[ICM_WORDS];

    icm_pack((struct icm){.station = 1 + (where >> 8) % 2,
                          .line = (where >> 6) % 4,
                          .operation = where % ICM_OPERATIONS,
                          .words = where >> 9},
             icm);
    interrupt(bench, GH__IOC_INTERRUPT__KIND__SPECIAL, channel, 0);
    poke(bench, DATANETS + DATANET_ICM, icm[0]);
    poke(bench, DATANETS + DATANET_ICM + 1, icm[1]);
    interrupt(bench, GH__IOC_INTERRUPT__KIND__TERMINATION, channel, intermediate);
    poke(bench, DATANETS + DATANET_DATA, word);
    interrupt(bench, GH__IOC_INTERRUPT__KIND__TERMINATION, channel, 0);
    interrupt(bench, GH__IOC_INTERRUPT__KIND__TERMINATION, channel, 0);
}

/* The first job, executing, with a file of each kind on whatever device the word names. */
static void start_slave(struct bench *bench, const struct gecos *names, uint64_t word)
{
    const uint32_t job = FIRST_JOB_SSA;

    poke(bench, job + SSA_STEP, names->step_names[STEP_SLAVE]);
    poke(bench, job + SSA_LAL.word, ge_halves(SLAVE_MEMORY, SLAVE_WORDS));
    poke(bench, job + SSA_LINE_LIMIT.word, 100);
    poke(bench, job + SSA_LIMIT_TIME, 1);
    poke(bench, job + SSA_LOOP_TIME, 1);
    for (uint32_t kind = PAT_LINKED; kind <= PAT_DEVICE; kind++) {
        uint32_t pat = job + SSA_FILE_PATS + kind * PAT_WORDS;
        uint64_t sct = SECONDARY_SCTS + ge_character(word, kind) % 12 * SCT_WORDS;

        poke(bench, pat, ge_with_field(ge_halves(sct, kind), PAT_KIND.first, PAT_KIND.last, kind));
        poke(bench, pat + PAT_SIZE.word, ge_halves(1, 12));
        poke(bench, pat + PAT_END.word, ge_halves(3, 0));
    }
}

static void take_step(struct bench *bench, const struct gecos *names, const uint8_t *step)
{
    uint32_t where = step[1] | (uint32_t)step[2] << 8;
    uint32_t program = ssa_of_number(where / 02000 % (FIRST_JOB_PROGRAM + 2));
    uint64_t word = 0;

    memcpy(&word, step + 3, STEP_BYTES - 3);
    switch (step[0] % STEP_KINDS) {
    case POKE_TABLE:
        poke(bench, CR + where % (LINK_TABLES + 0100 - CR), word);
        break;
    case POKE_SSA:
        poke(bench, program + where % 02000, word);
        break;
    case POKE_CARD:
        poke(bench, CARD_STACKS + where % 0200, word);
        break;
    case POKE_SLAVE:
        poke(bench, SLAVE_MEMORY + where % 040, word);
        break;
    case SET_STEP:
        poke(bench, program + SSA_STEP, names->step_names[word % GECOS_STEPS]);
        poke(bench, program + SSA_WAIT.word, 0);
        break;
    case START_SLAVE:
        start_slave(bench, names, word);
        break;
    case END_OPERATION:
        interrupt(bench, GH__IOC_INTERRUPT__KIND__TERMINATION, where, word);
        break;
    case SPECIAL_INTERRUPT:
        interrupt(bench, GH__IOC_INTERRUPT__KIND__SPECIAL, where, word);
        break;
    case POKE_REMOTE:
        poke(bench, REMOTE + where % (REMOTE_END - REMOTE), word);
        break;
    case SEND_ICM:
        send_icm(bench, where, word);
        break;
    case RING_ALARM:
        bench->now_ns += where * MILLISECOND_NS;
        take_turn(bench, BODY(ALARM, alarm, &(Gh__Alarm)GH__ALARM__INIT));
        break;
    default:
        take_turn(bench, NULL);
    }
}

/* Whatever state is reached can be shown, and a checkpoint of it opens again. */
static void check_state(struct bench *bench)
{
    struct memory_view memory = {(const void *)ge635_type.pages(bench->unit)->bytes,
                                 GE_MEMORY_WORDS};
    void *copy = ge635_type.create(installation(), installation()->units[0]);
    struct buffer text = {0};
    struct error error;

    ge635_type.save(bench->unit, &text);
    if (!ge635_type.load(copy, buffer_bytes(&text), &error))
        abort();
    ge635_type.destroy(copy);
    ge635_type.describe(bench->unit, &text);
    gecos_machine.show_waits(memory, &text);
    for (const struct machine_table *table = gecos_machine.tables; table->name; table++)
        table->show(memory, &text);
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bench bench = {.unit = ge635_type.create(installation(), installation()->units[0]),
                          .port = {.size = GE_MEMORY_WORDS}};
    struct gecos names = {0};

    gecos_name_steps(&names);
    take_turn(&bench, BODY(DEADSTART, deadstart, &(Gh__Deadstart)GH__DEADSTART__INIT));
    for (size_t i = 0; i < size / STEP_BYTES && i < MOST_STEPS; i++)
        take_step(&bench, &names, data + i * STEP_BYTES);
    check_state(&bench);
    ge635_type.destroy(bench.unit);
    arena_free(&bench.arena);
    return 0;
}
