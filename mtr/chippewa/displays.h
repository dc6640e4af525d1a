/* The system tables written out for people: on DSD's screen, and from a stopped machine. */
#pragma once

#include "lib/chippewa/core.h"

/* Ends with a null name. */
extern const struct machine_table display_tables[];

void display_dump_word(uint64_t word, struct buffer *text);
/* A line for each job or package that is waiting, unless it only waits for work. */
void display_waits(struct memory_view memory, struct buffer *text);
void display_gauges(struct memory_view memory, struct machine_gauges *gauges);
