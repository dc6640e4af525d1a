/* The tables in memory, decoded for people. */
#pragma once

#include "mtr/gecos/system.h"

extern const struct machine_table gecos_tables[];

void gecos_show_word(uint64_t word, struct buffer *text);
/* A line for each job, and for each system program that is held up. */
void gecos_show_waits(struct memory_view memory, struct buffer *text);
void gecos_read_gauges(struct memory_view memory, struct machine_gauges *gauges);
/* "waits for tape0" */
void gecos_show_state(const struct gecos *gecos, uint32_t program, struct buffer *text);
/* A line for each job: what it is doing or waiting for. */
void gecos_show_jobs(const struct gecos *gecos, struct buffer *text);
/* A few words, with no newline. */
void gecos_show_summary(const struct gecos *gecos, struct buffer *text);
