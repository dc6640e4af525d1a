/* Every command of `glasshouse`. Each is defined in the file of its name or of its family. */
#pragma once

#include "orchestrator/cli/verb.h"

extern const struct command run_command, up_command, restore_command, console_command,
    daemon_command, page_command;
extern const struct command checkpoints_command, replay_command, trace_command, diff_command,
    digest_command, listings_command;

extern const struct command compare_command;

extern const struct command asm_command, gecos_mme_command;
extern const struct command gismo_trace_command;
extern const struct command deck_list_command, deck_check_command, deck_convert_command;
extern const struct command tape_list_command, tape_dump_command, tape_convert_command;

extern const struct command deploy_compose_command, deploy_kubernetes_command, deploy_keys_command;
extern const struct command watch_command, manual_command, completion_command, complete_command;
extern const struct command thrash_command;
