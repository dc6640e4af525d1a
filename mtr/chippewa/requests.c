/* The monitor functions: what the other processors ask of MTR through their output registers. */
#include "lib/base/alloc.h"
#include "lib/chippewa/dayfile.h"
#include "lib/chippewa/files.h"
#include "lib/chippewa/tracks.h"
#include "mtr/chippewa/mtr.h"

enum {
    DAYFILE_RESERVE_TRACKS = 020, /* jobs may not have a disk's last half tracks */
    VALUE_SIGN = 1 << (REQUEST_VALUE_BITS - 1),
};

#define REPLY_NS (40 * MICROSECOND_NS)

/* A request as a function sees it. A function returns false if it has to wait. */
struct asked {
    struct request request;
    uint32_t pp, point;
    uint64_t reply;
};

static bool request_channel(struct mtr *mtr, struct asked *asked)
{
    if (channel_holder(mtr->core, asked->request.first) != NOT_FOUND)
        return false;
    channel_set_holder(mtr->core, asked->request.first, asked->pp);
    return true;
}

static bool drop_channel(struct mtr *mtr, struct asked *asked)
{
    if (channel_holder(mtr->core, asked->request.first) == asked->pp)
        channel_set_holder(mtr->core, asked->request.first, NOT_FOUND);
    return true;
}

static bool assign_pp_time(struct mtr *mtr, struct asked *asked)
{
    uint64_t charged_ns = core_get_wide(mtr->core, PP_CHARGED_NS, asked->pp);

    if (asked->point && charged_ns < mtr->now_ns) {
        core_add(mtr->core, CP_PP_NS, asked->point, mtr->now_ns - charged_ns);
        core_set(mtr->core, PP_CHARGED_NS, asked->pp, mtr->now_ns);
    }
    return true;
}

/* Output that is yet to be printed will give tracks back, and so will a job that has more. */
static bool tracks_will_come_free(const struct core *core, uint32_t equipment, uint32_t point)
{
    uint32_t own = files_of_point(core, point).tracks;

    for (uint32_t file = 0; file < FNT_ENTRIES; file++)
        if (core_get(core, FILE_JOB, file) && core_get(core, FNT_PRIORITY, file) &&
            core_get(core, FNT_TYPE, file) != FILE_INPUT &&
            core_get(core, FST_EQUIPMENT, file) == equipment)
            return true;
    for (uint32_t other = 1; other < POINTS; other++)
        if (other != point && files_of_point(core, other).tracks > own)
            return true;
    return false;
}

static bool request_track(struct mtr *mtr, struct asked *asked)
{
    const struct core *core = mtr->core;
    uint32_t file = asked->request.first, count = asked->request.value;
    uint32_t equipment = core_get(core, FST_EQUIPMENT, file);

    if (files_of_point(core, asked->point).tracks + count > MAX_JOB_TRACKS ||
        (core_get(core, FNT_TYPE, file) == FILE_COMMON &&
         files_in_common(core).tracks + count > MAX_JOB_TRACKS))
        return true;
    if (tracks_free(core, equipment) < count + DAYFILE_RESERVE_TRACKS)
        return core_get(core, CP_ERROR_FLAG, asked->point) ||
               !tracks_will_come_free(core, equipment, asked->point);

    struct track_run run = tracks_reserve(core, equipment, asked->request.second, count);

    core_add(core, FILE_TRACKS, file, run.count);
    asked->reply = track_run_word(run);
    return true;
}

static bool drop_track(struct mtr *mtr, struct asked *asked)
{
    tracks_drop(mtr->core, asked->request.first,
                (struct track_run){asked->request.second, asked->request.value});
    return true;
}

static bool request_storage(struct mtr *mtr, struct asked *asked)
{
    storage_request(mtr, asked->point, asked->request.value);
    asked->reply = point_fl(mtr->core, asked->point);
    return true;
}

/* The value is how many words had been entered when the request came; the counts wrap round. */
static bool complete_dayfile(struct mtr *mtr, struct asked *asked)
{
    return !((mtr->state.dayfile_stored - asked->request.value) & VALUE_SIGN);
}

static bool release_pp(struct mtr *mtr, struct asked *asked)
{
    assign_pp_time(mtr, asked);
    core_set(mtr->core, PP_INPUT, asked->pp, 0);
    if (core_get(mtr->core, CP_CPU_STATUS, asked->point) == CPU_HELD)
        cpu_set_status(mtr, asked->point, CPU_STACKED);
    return true;
}

static bool abort_point(struct mtr *mtr, struct asked *asked)
{
    mtr_set_error(mtr, asked->point, asked->request.first, 0);
    return true;
}

static bool set_time_limit(struct mtr *mtr, struct asked *asked)
{
    uint32_t tens = asked->request.value / TIME_LIMIT_UNIT_S;

    core_set(mtr->core, CP_TIME_LIMIT, asked->point, tens < BYTE_MASK ? tens : BYTE_MASK);
    return true;
}

static bool request_cpu(struct mtr *mtr, struct asked *asked)
{
    if (!core_get(mtr->core, CP_ERROR_FLAG, asked->point))
        cpu_set_status(mtr, asked->point, CPU_STACKED);
    return true;
}

static bool pause(struct mtr *mtr, struct asked *asked)
{
    struct condition condition = condition_from_request(asked->request);

    return condition_holds(mtr->core, asked->point, condition) ||
           (condition_yields_to_error(condition) &&
            core_get(mtr->core, CP_ERROR_FLAG, asked->point));
}

static bool recall_cpu(struct mtr *mtr, struct asked *asked)
{
    cpu_recall(mtr, asked->point);
    return true;
}

static uint32_t give_equipment(const struct core *core, uint32_t wish, uint32_t point)
{
    uint32_t equipment = equipment_find_free(core, wish, point);

    if (!equipment_is_disk(core, equipment))
        core_set(core, EST_POINT, equipment, point);
    return equipment;
}

static bool request_equipment(struct mtr *mtr, struct asked *asked)
{
    asked->reply = give_equipment(mtr->core, asked->request.first, asked->point);
    return true;
}

static bool drop_equipment(struct mtr *mtr, struct asked *asked)
{
    if (core_get(mtr->core, EST_POINT, asked->request.first) == asked->point)
        core_set(mtr->core, EST_POINT, asked->request.first, 0);
    return true;
}

static bool request_priority(struct mtr *mtr, struct asked *asked)
{
    core_set(mtr->core, CP_PRIORITY, asked->point, asked->request.value);
    return true;
}

static bool set_exit_mode(struct mtr *mtr, struct asked *asked)
{
    core_set(mtr->core, CP_EXIT_MODE, asked->point, asked->request.value);
    return true;
}

/* The rest come from DSD, which names the control point. */

static bool request_pp(struct mtr *mtr, struct asked *asked)
{
    uint32_t point = asked->request.first;
    uint64_t package = (uint64_t)asked->request.value << CALL_NAME_BIT;

    if (core_get_wide(mtr->core, CP_JOB_NAME, point) || point_count_pps(mtr->core, point)) {
        asked->reply = VERDICT_POINT_IN_USE;
        return true;
    }
    /* The package's own name keeps the control point until it has put a better one there. */
    core_set_name(mtr->core, CP_JOB_NAME, point, package);
    core_set(mtr->core, CP_RECALL, point, call_at_point(package, point));
    return true;
}

static bool point_is_occupied(const struct mtr *mtr, struct asked *asked)
{
    if (asked->request.first && core_get_wide(mtr->core, CP_JOB_NAME, asked->request.first))
        return true;
    asked->reply = VERDICT_POINT_VACANT;
    return false;
}

static bool operator_drop(struct mtr *mtr, struct asked *asked)
{
    if (point_is_occupied(mtr, asked))
        mtr_set_error(mtr, asked->request.first, ERROR_OPERATOR_DROP, 0);
    return true;
}

static bool assign_equipment(struct mtr *mtr, struct asked *asked)
{
    uint32_t point = asked->request.first;

    if (!point_is_occupied(mtr, asked))
        return true;

    uint32_t equipment = give_equipment(mtr->core, asked->request.second, point);

    if (equipment == NOT_FOUND) {
        asked->reply = VERDICT_EQUIPMENT_IN_USE;
        return true;
    }
    core_set(mtr->core, CP_OPERATOR_EQUIPMENT, point, equipment);
    core_set(mtr->core, CP_OPERATOR_ASSIGNED, point, true);
    return true;
}

static bool go(struct mtr *mtr, struct asked *asked)
{
    if (core_get(mtr->core, CP_CPU_STATUS, asked->request.first) == CPU_PAUSED)
        cpu_set_status(mtr, asked->request.first, CPU_STACKED);
    if (core_get(mtr->core, CP_PAUSE, asked->request.first))
        point_set_pause(mtr->core, asked->request.first, false);
    else
        asked->reply = VERDICT_NOT_PAUSED;
    return true;
}

static bool set_clock(struct mtr *mtr, struct asked *asked)
{
    uint32_t elapsed_s = (uint32_t)(mtr->now_ns / SECOND_NS % SECONDS_PER_DAY);

    mtr->state.clock_offset_s =
        (asked->request.value + SECONDS_PER_DAY - elapsed_s) % SECONDS_PER_DAY;
    core_set(mtr->core, SYSTEM_CLOCK, 0, dayfile_time_word(mtr_time_of_day_s(mtr)));
    return true;
}

static bool (*const functions[])(struct mtr *mtr, struct asked *asked) = {
    [MONITOR_REQUEST_CHANNEL] = request_channel,
    [MONITOR_DROP_CHANNEL] = drop_channel,
    [MONITOR_ASSIGN_PP_TIME] = assign_pp_time,
    [MONITOR_REQUEST_TRACK] = request_track,
    [MONITOR_DROP_TRACK] = drop_track,
    [MONITOR_REQUEST_STORAGE] = request_storage,
    [MONITOR_COMPLETE_DAYFILE] = complete_dayfile,
    [MONITOR_RELEASE_PP] = release_pp,
    [MONITOR_ABORT] = abort_point,
    [MONITOR_TIME_LIMIT] = set_time_limit,
    [MONITOR_REQUEST_CPU] = request_cpu,
    [MONITOR_PAUSE] = pause,
    [MONITOR_REQUEST_PP] = request_pp,
    [MONITOR_RECALL_CPU] = recall_cpu,
    [MONITOR_REQUEST_EQUIPMENT] = request_equipment,
    [MONITOR_DROP_EQUIPMENT] = drop_equipment,
    [MONITOR_REQUEST_PRIORITY] = request_priority,
    [MONITOR_EXIT_MODE] = set_exit_mode,
    [MONITOR_OPERATOR_DROP] = operator_drop,
    [MONITOR_ASSIGN_EQUIPMENT] = assign_equipment,
    [MONITOR_GO] = go,
    [MONITOR_SET_CLOCK] = set_clock,
};

static struct asked asked_by(const struct mtr *mtr, uint32_t pp, uint64_t word)
{
    return (struct asked){.request = request_from_word(word),
                          .pp = pp,
                          .point = call_point(core_get_wide(mtr->core, PP_INPUT, pp))};
}

static bool perform(struct mtr *mtr, struct asked *asked)
{
    uint32_t function = asked->request.function;

    return function >= COUNT_OF(functions) || !functions[function] ||
           functions[function](mtr, asked);
}

void requests_hold(struct mtr *mtr, uint32_t pp, struct request request)
{
    core_set(mtr->core, PP_OUTPUT, pp, request_word(request));
    mtr->state.unanswered |= 1U << pp;
}

bool requests_is_held(const struct mtr *mtr, uint32_t pp)
{
    return mtr->state.unanswered >> pp & 1;
}

void requests_take(struct mtr *mtr, uint32_t pp, const Gh__MonitorRequest *message)
{
    struct asked asked = asked_by(mtr, pp, message->word);

    if (asked.request.function == MONITOR_DAYFILE_MESSAGE)
        messages_issue(mtr, asked.point, message->job_name, message->text);
    if (asked.request.function == MONITOR_CONSOLE_MESSAGE)
        messages_display(mtr, asked.point, message->job_name, message->text);
    if (asked.request.function == MONITOR_COMPLETE_DAYFILE)
        asked.request.value = mtr->state.dayfile_entered;
    if (message->posted)
        perform(mtr, &asked);
    else
        requests_hold(mtr, pp, asked.request);
}

static void reply(struct mtr *mtr, const struct asked *asked)
{
    Gh__MonitorReply message = GH__MONITOR_REPLY__INIT;

    mtr->state.unanswered &= ~(1U << asked->pp);
    core_set(mtr->core, PP_OUTPUT, asked->pp, 0);
    if (asked->pp == PROCESSOR_MTR)
        return;
    message.request = request_word(asked->request);
    message.word = asked->reply;
    core_set(mtr->core, PP_MESSAGE, asked->pp, asked->reply);
    turn_set_job(mtr->turn, core_get(mtr->core, CP_JOB, asked->point));
    turn_send(mtr->turn, mtr->units[asked->pp], REPLY_NS,
              BODY(MONITOR_REPLY, monitor_reply, &message));
}

/* Any request may be what another waits for, so the newest, which is `last_pp`'s, goes first. */
void requests_answer(struct mtr *mtr, uint32_t last_pp)
{
    for (uint32_t i = 0; i < PROCESSORS; i++) {
        uint32_t pp = (last_pp + i) % PROCESSORS;

        if (!requests_is_held(mtr, pp))
            continue;

        struct asked asked = asked_by(mtr, pp, core_get_wide(mtr->core, PP_OUTPUT, pp));

        if (perform(mtr, &asked))
            reply(mtr, &asked);
    }
}
