/*
 * MCP I: the main MCP and the one program take turns in memory. A swap writes the whole linked area
 * to disk and reads the other image. Our main MCP is C code and has no need of the room, so what is
 * read goes into spare words behind the linked area, and the program stays where it is.
 */
#include "mtr/mcp/programs.h"

static mcp_step write_program, read_mcp, mcp_is_in, write_mcp, read_program, program_is_in;

enum image {
    IMAGE_OF_PROGRAM,
    IMAGE_OF_MCP,
};

static struct wait move_image(struct mcp *mcp, struct task *task, uint32_t op, enum image image,
                              mcp_step *next)
{
    uint32_t words = mcp_linked_words(mcp->choices);
    bool is_linked_area = op == OP_WRITE && image == IMAGE_OF_PROGRAM;

    return mcp_disk_io(mcp, task,
                       (struct disk_transfer){op,
                                              directory_entry(mcp, SYSTEM_FILE_SWAP)->disk_address +
                                                  image * directory_segments_for(words),
                                              LINKED_AREA_ADDRESS + (is_linked_area ? 0 : words),
                                              words},
                       next);
}

static struct wait write_program(struct mcp *mcp, struct task *task)
{
    return move_image(mcp, task, OP_WRITE, IMAGE_OF_PROGRAM, read_mcp);
}

static struct wait read_mcp(struct mcp *mcp, struct task *task)
{
    return move_image(mcp, task, OP_READ, IMAGE_OF_MCP, mcp_is_in);
}

static struct wait mcp_is_in(struct mcp *mcp, struct task *task)
{
    (void)task;
    mcp->tables->occupant = MAIN_MCP_IS_IN;
    mcp_wake(mcp, WAIT_MAIN_MCP);
    return task_done();
}

static struct wait write_mcp(struct mcp *mcp, struct task *task)
{
    return move_image(mcp, task, OP_WRITE, IMAGE_OF_MCP, read_program);
}

static struct wait read_program(struct mcp *mcp, struct task *task)
{
    return move_image(mcp, task, OP_READ, IMAGE_OF_PROGRAM, program_is_in);
}

static struct wait program_is_in(struct mcp *mcp, struct task *task)
{
    (void)task;
    mcp->tables->occupant = PROGRAM_IS_IN;
    FOR_EACH (program, mcp->tables->mix) {
        mcp_release_program(mcp, program);
    }
    return task_done();
}

static bool main_mcp_is_wanted(const struct mcp *mcp)
{
    FOR_EACH (task, mcp->tables->tasks) {
        if (task->wait == WAIT_MAIN_MCP)
            return true;
    }
    return false;
}

/* It stays for as long as it has cards to read or lines to print, and units that are ready. */
static bool main_mcp_is_busy(const struct mcp *mcp)
{
    FOR_EACH (task, mcp->tables->tasks) {
        if (task->wait == WAIT_IO && task->recovery == RECOVERY_NONE &&
            mcp_needs_main_mcp(mcp, task))
            return true;
    }
    return false;
}

static bool program_is_wanted(const struct mcp *mcp)
{
    FOR_EACH (program, mcp->tables->mix) {
        if (program->held && !program->stopped)
            return true;
    }
    return false;
}

void mcp_consider_swap(struct mcp *mcp)
{
    struct mcp_tables *tables = mcp->tables;
    bool in = tables->occupant == PROGRAM_IS_IN && main_mcp_is_wanted(mcp);
    bool out =
        tables->occupant == MAIN_MCP_IS_IN && program_is_wanted(mcp) && !main_mcp_is_busy(mcp);

    if (!in && !out)
        return;
    tables->occupant = SWAP_IS_ON;
    tables->swaps = (tables->swaps + 1) & S_FIELD_MASK;
    mcp_start_task(mcp, &tables->tasks[SWAP_TASK], in ? write_program : write_mcp);
}

const struct step mcp_swap_steps[] = {
    {"SWAP.PROG.OUT", write_program, MCP_RESIDENT},
    {"SWAP.MCP.IN", read_mcp, MCP_RESIDENT},
    {"SWAP.MCP.HERE", mcp_is_in, MCP_RESIDENT},
    {"SWAP.MCP.OUT", write_mcp, MCP_RESIDENT},
    {"SWAP.PROG.IN", read_program, MCP_RESIDENT},
    {"SWAP.PROG.HERE", program_is_in, MCP_RESIDENT},
    {0},
};
