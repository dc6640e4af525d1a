/*
 * Which control is on which channel. A control has address 0, and its drives are on the same
 * channel at their unit numbers, 1 to 15. A disk or tape control with no drives on its own channel
 * is on the exchange of the nearest control of its type below it that has some: the primary.
 *
 *   - { name: console,  type: b1700-spo,          channel: 0 }
 *   - { name: dpc0,     type: b1700-pack-control, channel: 10 }
 *   - { name: disk0,    type: b1700-pack,         channel: 10, address: 1 }
 *   - { name: dpc1,     type: b1700-pack-control, channel: 11 }
 */
#pragma once

#include "lib/b1700/control.h"
#include "lib/media/card.h"
#include "lib/unit/unit.h"

/* For a machine's `device_types`. */
#define CONTROL_TYPE_NAMES                                                                         \
    "b1700-spo", "b1700-reader", "b1700-printer", "b1700-sorter", "b1700-single-line",             \
        "b1700-tape-control", "b1700-tape", "b1700-hpt-control", "b1700-hpt", "b1700-dc1-control", \
        "b1700-dc1", "b1700-dc2-control", "b1700-dc2", "b1700-pack-control", "b1700-pack"

/* For a machine's `card_code`: the holes of EBCDIC. */
#define CONTROL_CARD_CODE (&card_code_dec_029)

enum {
    EXCHANGE_MOST_CONTROLS = 4
};

struct channel_wiring {
    enum control_id id; /* CONTROL_ABSENT if no control is on the channel */
    uint32_t primary;   /* the channel of its drives: its own, unless it is on an exchange */
    bool has_next;      /* another control follows it on the exchange, */
    uint32_t next;      /* on this channel */
    uint32_t units;     /* bit n: there is a drive with unit number n */
    uint32_t segments;  /* of each, if they are disks */
};

struct channel_wiring wiring_of_channel(const Gh__Installation *installation, uint32_t channel);

/*
 * The device with that id, or NULL. An Attention has only a source, so this tells its channel, and
 * by the address whether a control or a drive sent it. `ready` is false when it has lost power.
 */
const Gh__UnitConfig *wiring_device(const Gh__Installation *installation, uint32_t id);

/* For a machine's `check_installation`: refuses devices that cannot be connected so. */
bool wiring_check(const Gh__Installation *installation, uint32_t *unit, struct error *error);
