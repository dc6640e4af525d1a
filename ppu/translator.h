/* What the overlays that call a translator of tools/ have in common: 2AS and 2RN. */
#pragma once

#include "ppu/resident.h"
#include "tools/assembler/report.h"

/* Reads the next record of INPUT into pp->words, or as much of it as that many sectors hold. */
struct wait translator_read(struct pp *pp, uint32_t sectors, unsigned step);
/* Appends the coded lines as text, and returns how many they are. */
size_t translator_unpack(const uint64_t *words, size_t count, struct buffer *source);

/* Puts the listing in pp->words. */
void translator_pack_listing(struct pp *pp, const struct report *report);
/* Tells the dayfile how many of the `kind` there are, and the first few, each after `line`. */
void translator_issue_errors(struct pp *pp, const struct report *report, const char *kind,
                             const char *line);

/* Writes pp->words as the one record of a new local file. */
struct wait translator_write(struct pp *pp, uint64_t name, unsigned step);
