/* The trace analyzer: says what each entry of a trace table means, in memory or in a printed dump.
 */
#pragma once

#include "lib/b1700/trace_table.h"
#include "lib/base/buffer.h"
#include "lib/base/error.h"

enum {
    TRACE_DUMP_MOST_BYTES = 1024 * 1024
};

/* Each appends a few words. */
void trace_explain_op(uint32_t op, struct buffer *text);
void trace_explain_channel_entry(uint32_t entry, struct buffer *text);
/* The key, the data and their meaning, with no newline. */
void trace_explain_entry(struct trace_entry entry, struct buffer *text);

/* The heading of the MCP II dump analyzer, and a line for each entry from the oldest. */
void trace_explain_table(const struct s_memory *memory, struct buffer *text);

/*
 * A line for each entry in a dump's text: pairs of a key and six hexadecimal digits, among any
 * other words. It mends what a scanner does to such print, and marks each key that it has changed
 * and each entry that it cannot read. It fails if the text is too long or has no entry.
 */
bool trace_explain_dump(struct bytes dump, struct buffer *text, struct error *error);
