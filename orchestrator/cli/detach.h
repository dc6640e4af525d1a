/* Running an installation in the background. */
#pragma once

#include "orchestrator/live/live.h"

/*
 * Returns in the caller once the installation takes orders, having printed its folder and any
 * page's address, or once it has failed to start. It returns in the background process too, when
 * that has stopped.
 */
enum exit_status detach_and_run(struct live_plan *plan, struct error *error);
