/* Joins the switchboard to a live installation: what callers do becomes recorded input. */
#include "orchestrator/live/state.h"

bool lines_listen(struct live *live, const Gh__Installation *installation, bool resumed)
{
    struct switchboard *board = &live->switchboard;

    board->host = live->plan->lines_host;
    if (!switchboard_listen(board, installation, resumed, &live->error))
        return false;
    for (uint32_t unit = 1; resumed && unit <= installation->n_units; unit++)
        if (live->driver.off[unit])
            switchboard_take_power(board, unit, false);
    return true;
}

void lines_announce(const struct live *live)
{
    const struct switchboard *board = &live->switchboard;

    for (const struct bank *bank = board->banks; bank < board->banks + board->bank_count; bank++)
        fprintf(stderr, "glasshouse: %s takes calls: telnet %s %u\n", bank->name,
                bank->address.host, bank->address.port);
}

static void add_input(void *batch, uint32_t unit, Gh__Line *line)
{
    batch_add(batch, unit, 0, BODY(LINE, line, line));
}

bool lines_work(struct live *live)
{
    struct input_batch batch = {.unacknowledged = true};
    struct line_sink sink = {add_input, &batch, live->driver.count + 1,
                             live->driver.next_ns == NEVER_NS};

    switchboard_collect(&live->switchboard, &sink);
    return !batch.count || record_inputs(live, &batch);
}
