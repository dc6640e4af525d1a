/* The verbs that govern the clock: pause, step, resume and pace. */
#include "orchestrator/cli/verb.h"

#include <ctype.h>
#include <stdlib.h>

static bool build_pause(const struct arguments *arguments, struct order_list *list,
                        struct error *error)
{
    (void)error;
    order_list_add(list, GH__ORDER__KIND_PAUSE, "")->pause =
        arguments->command == &pause_verb.command;
    return true;
}

const struct verb pause_verb = {
    {
        .name = "pause",
        .summary = "stop the clock of a live installation",
        .details = "Decks, keys and faults are still taken, and are stamped with the time at\n"
                   "which it stands. A run that is restored is no longer paused.\n",
        .options = {DIR_OPTION},
        .run = verb_run,
    },
    build_pause,
};

const struct verb resume_verb = {
    {
        .name = "resume",
        .summary = "start the clock again after pause or step",
        .details = "The installation goes on at the pace that it had.\n",
        .options = {DIR_OPTION},
        .run = verb_run,
    },
    build_pause,
};

static bool build_step(const struct arguments *arguments, struct order_list *list,
                       struct error *error)
{
    const char *text = arguments->count ? arguments->operands[0] : "1";
    char *end;
    uint64_t events = strtoull(text, &end, 10);

    if (!isdigit((unsigned char)*text) || *end || !events || events > UINT32_MAX)
        return error_set(error, "step takes a number of events from 1 to %u, not '%s'", UINT32_MAX,
                         text);
    order_list_add(list, GH__ORDER__KIND_STEP, "")->step = events;
    return true;
}

const struct verb step_verb = {
    {
        .name = "step",
        .operands = "[N]",
        .summary = "deliver one event, or N, and pause",
        .details = "It stops sooner if the machine has nothing more to do.\n"
                   "\n"
                   "  glasshouse step 20 && glasshouse status\n",
        .options = {DIR_OPTION},
        .max_operands = 1,
        .run = verb_run,
    },
    build_step,
};

static bool build_pace(const struct arguments *arguments, struct order_list *list,
                       struct error *error)
{
    (void)error;
    order_list_add(list, GH__ORDER__KIND_PACE, "")->pace =
        arena_string(&list->arena, arguments->operands[0]);
    return true;
}

const struct verb pace_verb = {
    {
        .name = "pace",
        .operands = "PACE",
        .summary = "change the pace: real, max, or so many times real",
        .details = "It lasts until the installation stops.\n"
                   "\n"
                   "  glasshouse pace 0.1\n",
        .options = {DIR_OPTION},
        .min_operands = 1,
        .max_operands = 1,
        .run = verb_run,
    },
    build_pace,
};
