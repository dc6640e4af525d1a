/* A run's activity in the formats of other people's viewers. docs/transcript.md describes them. */
#pragma once

#include "orchestrator/replay/filter.h"

#include <stdio.h>

/* Trace-event JSON, for Perfetto and Chromium. */
void export_perfetto(struct activity *activity, struct store *store, const struct filter *filter,
                     FILE *out);
/* A value change dump (IEEE 1364), for GTKWave. */
void export_vcd(struct activity *activity, struct store *store, const struct filter *filter,
                FILE *out);
