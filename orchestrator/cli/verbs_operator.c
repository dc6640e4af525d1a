/* The operator's verbs: type, status and down. */
#include "orchestrator/cli/verb.h"

static bool build_type(const struct arguments *arguments, struct order_list *list,
                       struct error *error)
{
    struct buffer line = {0};

    (void)error;
    for (size_t i = 0; i < arguments->count; i++)
        buffer_printf(&line, "%s%s", i ? " " : "", arguments->operands[i]);
    order_list_add(list, GH__ORDER__KIND_TYPE, "")->type =
        arena_string(&list->arena, buffer_text(&line));
    buffer_free(&line);
    return true;
}

const struct verb type_verb = {
    {
        .name = "type",
        .operands = "TEXT",
        .summary = "type a line at the operator's console",
        .details = "It prints what the console shows in the next half second of machine time, or\n"
                   "the next ten seconds on the typewriters of the GE-635 and Stretch.\n"
                   "\n"
                   "  glasshouse type 3.DROP.\n",
        .options = {DIR_OPTION},
        .min_operands = 1,
        .max_operands = ANY_NUMBER,
        .run = verb_run,
    },
    build_type,
};

static bool build_status(const struct arguments *arguments, struct order_list *list,
                         struct error *error)
{
    (void)error;
    order_list_add(list, GH__ORDER__KIND_STATUS, "")->status = argument(arguments, "json") != NULL;
    return true;
}

const struct verb status_verb = {
    {
        .name = "status",
        .summary = "show each unit's process and what it is doing",
        .details = "In JSON, 'units' is a list with name, type, pid and state (up or down), and\n"
                   "'jobs' is a list with number, name and state (unfinished, ended or aborted).\n",
        .options = {DIR_OPTION, {"json", NULL, "write JSON", 0}},
        .run = verb_run,
    },
    build_status,
};

static bool build_down(const struct arguments *arguments, struct order_list *list,
                       struct error *error)
{
    (void)arguments;
    (void)error;
    order_list_add(list, GH__ORDER__KIND_DOWN, "");
    return true;
}

const struct verb down_verb = {
    {
        .name = "down",
        .summary = "stop a live installation",
        .details =
            "It takes a checkpoint, and returns when all the units are gone. Unfinished jobs\n"
            "stay in run.db, and 'glasshouse restore' carries on with them.\n",
        .options = {DIR_OPTION},
        .run = verb_run,
    },
    build_down,
};
