/* Stretch's supervisory program (SP), as its processor and the catalogue see it. */
#pragma once

#include "lib/stretch/tables.h"
#include "lib/unit/machine.h"

extern const struct machine stretch_machine;
extern const struct option_rule stretch_options[];

/* More than the listing of the longest program. */
enum {
    SP_MOST_WORK_BYTES = 1024 * 1024
};

/* All its other state is in memory. */
struct sp {
    uint64_t *memory; /* STRETCH_MEMORY_WORDS */
    uint64_t time_ns;
    struct buffer work; /* the compiler's source, and then its listing */

    const Gh__Installation *installation;
    struct sp_tables *tables;
    uint32_t exchange;
    bool first_come;

    struct turn *turn;
    bool has_sent; /* in this turn */
};

void sp_open(struct sp *sp, const Gh__Installation *installation, uint64_t *memory);
void sp_take_event(struct sp *sp, struct turn *turn, const Gh__Body *body);
/* Does all that starts before `until_ns` and before any event that it sends. */
void sp_run(struct sp *sp, struct turn *turn, uint64_t until_ns);
bool sp_has_work(const struct sp *sp);
void sp_describe(const struct sp_tables *tables, struct buffer *text);
