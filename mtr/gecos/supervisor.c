/* The ways into master mode, and the supervisor's saved state. */
#include "mtr/gecos/displays.h"
#include "mtr/gecos/ios/ios.h"
#include "mtr/gecos/jobs/mme.h"

#include <strings.h>

#define DRUM_OPTION "drum-selection"
#define IN_ORDER "first-come"
#define BY_LATENCY "latency"

/* Saving the registers, and finding out what has happened. */
#define ENTRY_NS (50 * MICROSECOND_NS)

static bool check_drum_selection(const char *value, struct error *error)
{
    return strcasecmp(value, BY_LATENCY) == 0 || strcasecmp(value, IN_ORDER) == 0 ||
           error_set(error, DRUM_OPTION " is " BY_LATENCY " or " IN_ORDER ", not '%s'", value);
}

const struct option_rule gecos_options[] = {
    {DRUM_OPTION, check_drum_selection},
    {0},
};

struct gecos *gecos_create(const Gh__Installation *installation, struct ge635 *core)
{
    struct gecos *gecos = alloc_zeroed(1, sizeof *gecos);
    const Gh__UnitConfig *ioc = installation_find(installation, IOC_NAME);

    gecos->memory = core->memory;
    gecos->core = core;
    gecos->changes = alloc_zeroed(1, sizeof *gecos->changes);
    gecos->installation = installation;
    gecos->ioc = ioc ? ioc->id : UNIT_OUTSIDE;
    gecos->model_b = ioc_configuration_of(installation).model_b;
    gecos->drum_in_order =
        strcasecmp(installation_option(installation, DRUM_OPTION), IN_ORDER) == 0;
    gecos_name_steps(gecos);
    return gecos;
}

void gecos_destroy(struct gecos *gecos)
{
    free(gecos->changes);
    free(gecos->work);
    free(gecos);
}

struct gecos_time gecos_calendar(const struct gecos *gecos)
{
    return gecos_time_after(gecos->installation->date,
                            gecos->installation->time_of_day_s * SECOND_NS + gecos_now(gecos));
}

void gecos_send(struct gecos *gecos, uint32_t target, uint32_t job, const Gh__Body *body)
{
    uint64_t now_ns = turn_now(gecos->turn);

    gecos->has_sent = true;
    turn_set_job(gecos->turn, job);
    turn_send(gecos->turn, target, gecos_now(gecos) - smaller(now_ns, gecos_now(gecos)), body);
}

static uint32_t enter(struct gecos *gecos, struct turn *turn)
{
    gecos->turn = turn;
    gecos->has_sent = false;

    uint32_t program = gecos_enter_master_mode(gecos);

    gecos_charge(gecos, ENTRY_NS);
    return program;
}

static void leave(struct gecos *gecos, bool keep_turn)
{
    gecos_dispatch(gecos, keep_turn);
    turn_set_alarm(gecos->turn, ios_first_overdue_ns(gecos));
    gecos->turn = NULL;
}

void gecos_take_event(struct gecos *gecos, struct turn *turn, const Gh__Body *body)
{
    enter(gecos, turn);
    if (body->kind_case == GH__BODY__KIND_DEADSTART)
        gecos_start_up(gecos);
    else if (body->kind_case == GH__BODY__KIND_INTERRUPT)
        ios_iotrm(gecos, body->interrupt);
    else if (body->kind_case == GH__BODY__KIND_ALARM)
        ios_find_lost_interrupts(gecos);
    else if (body->kind_case == GH__BODY__KIND_PLUG)
        gecos_configure_device(gecos, body->plug);
    leave(gecos, false);
}

bool gecos_take_fault(struct gecos *gecos, struct turn *turn, struct ge635_stop stop)
{
    uint32_t program = enter(gecos, turn);

    if (program)
        mme_take_fault(gecos, program, stop);
    leave(gecos, true);
    return gecos->has_sent;
}

bool gecos_has_slave_to_run(const struct gecos *gecos)
{
    return get(gecos, CR, CR_RUNNING);
}

void gecos_save(const struct gecos *gecos, Gh__GecosCpu *saved)
{
    saved->work_area = gecos->work;
    saved->n_work_area = gecos->work_count;
}

bool gecos_load(struct gecos *gecos, const Gh__GecosCpu *saved, struct error *error)
{
    if (saved->n_work_area > WORK_AREA_MOST_WORDS)
        return error_set(error, "the saved work area is larger than GECOS's");
    gecos->work_count = saved->n_work_area;
    gecos->work =
        alloc_grow(gecos->work, &gecos->work_capacity, gecos->work_count + 1, sizeof *gecos->work);
    for (size_t i = 0; i < gecos->work_count; i++)
        gecos->work[i] = saved->work_area[i] & GE_WORD_MASK;
    return true;
}

void gecos_describe(const struct gecos *gecos, struct buffer *text)
{
    gecos_show_summary(gecos, text);
}
