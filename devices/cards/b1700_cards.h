/* What the B1700's card reader and reader-sorter share. */
#pragma once

#include "devices/b1700/task.h"

enum {
    B1700_CARD_FAULTS = FAULTS_MECHANICAL | FAULT_BIT(PARITY) | FAULT_BIT(CARD_JAM)
};

/* Feeds a card and reads it into the record. RESULT_PARITY if some holes were no character. */
uint32_t b1700_read_card(struct task *task);
