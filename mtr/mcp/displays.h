/* The MCP's tables, decoded for people. The SPO and `glasshouse replay` show the same text. */
#pragma once

#include "lib/b1700/mcp_tables.h"
#include "lib/unit/machine.h"

extern const struct machine_table mcp_machine_tables[];

/* "DONALD/DUCK =1" */
struct table_text mcp_program_title(const struct mcp_tables *tables,
                                    const struct mix_entry *program);
bool mcp_is_waiting_in_schedule(const struct mcp_tables *tables,
                                const struct schedule_entry *entry);

/* Each appends whole lines. The view holds at least the tables. */
void mcp_show_program(struct memory_view view, const struct mix_entry *program,
                      struct buffer *text);
void mcp_show_mix(struct memory_view view, struct buffer *text);
void mcp_show_schedule(struct memory_view view, struct buffer *text);
/* The files that have a name, or have it as their first part; all if it is empty. */
void mcp_show_files(struct memory_view view, const char *name, struct buffer *text);
void mcp_show_available(struct memory_view view, struct buffer *text);
void mcp_show_ioat(struct memory_view view, struct buffer *text);
void mcp_show_memory_use(struct memory_view view, struct buffer *text);
void mcp_show_waits(struct memory_view view, struct buffer *text);
void mcp_read_gauges(struct memory_view view, struct machine_gauges *gauges);

static inline const struct mcp_tables *mcp_tables_in(struct memory_view view)
{
    return (const void *)view.words;
}
