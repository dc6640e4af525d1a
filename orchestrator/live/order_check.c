/* Whether an order makes sense for an installation. */
#include "orchestrator/live/order_check.h"

#include "lib/base/alloc.h"
#include "lib/media/tape.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/installation_file.h"
#include "orchestrator/live/live.h"
#include "orchestrator/store/checkpoint.h"

const char *fault_name(unsigned kind)
{
    static const char *const names[] = {
        [GH__FAULT__KIND__CLEAR] = "clear",
        [GH__FAULT__KIND__PARITY] = "parity",
        [GH__FAULT__KIND__NOT_READY] = "not-ready",
        [GH__FAULT__KIND__LOST_INTERRUPT] = "lost-interrupt",
        [GH__FAULT__KIND__SLOW] = "slow",
        [GH__FAULT__KIND__CARD_JAM] = "card-jam",
        [GH__FAULT__KIND__PAPER_OUT] = "paper-out",
        [GH__FAULT__KIND__WRITE_PROTECT] = "write-protect",
        [GH__FAULT__KIND__END_OF_TAPE] = "end-of-tape",
    };

    return kind < COUNT_OF(names) ? names[kind] : NULL;
}

size_t submit_card_count(const Gh__Submit *submit)
{
    size_t count = 0;

    for (size_t i = 0; i < submit->n_jobs; i++)
        count += submit->jobs[i]->columns.len / sizeof(struct card);
    return count;
}

static bool has_device(const Gh__Installation *installation, enum device_kind kind,
                       const char *what, struct error *error)
{
    for (size_t i = 0; i < installation->n_units; i++)
        if (catalogue_unit_type(installation->units[i]->type)->device == kind)
            return true;
    return error_set(error, "this installation has no %s", what);
}

static bool check_submit(const Gh__Submit *submit, const Gh__Installation *installation,
                         struct error *error)
{
    for (size_t i = 0; i < submit->n_jobs; i++)
        if (!submit->jobs[i]->columns.len || submit->jobs[i]->columns.len % sizeof(struct card))
            return error_set(error, "a job is not made of whole cards");
    if (submit_card_count(submit) > MAX_WAITING_CARDS)
        return error_set(error, "the decks have %zu cards, and at most %d can wait at once",
                         submit_card_count(submit), MAX_WAITING_CARDS);
    return has_device(installation, DEVICE_READER, "card reader", error);
}

static bool check_feed(const char *name, const struct unit_type *type, const Gh__Cards *cards,
                       struct error *error)
{
    if (type->device != DEVICE_SORTER)
        return error_set(error, "%s is not a reader-sorter", name);
    if (cards->columns.len % sizeof(struct card) ||
        cards->columns.len / sizeof(struct card) > DECK_MAX_CARDS)
        return error_set(error, "a sorter takes at most %d whole cards at once", DECK_MAX_CARDS);
    return true;
}

static bool check_fault(const char *name, const struct unit_type *type, const Gh__Fault *fault,
                        struct error *error)
{
    unsigned kind = (unsigned)fault->kind;

    if (!type->faults)
        return error_set(error, "no fault can be injected into %s", name);
    if (!fault_name(kind))
        return error_set(error, "there is no such fault");
    if (kind == GH__FAULT__KIND__CLEAR || type->faults & 1U << kind)
        return true;
    error_write(error, "%s cannot have the fault %s; it takes:", name, fault_name(kind));
    for (kind = 0; fault_name(kind); kind++)
        if (type->faults & 1U << kind)
            error_write(error, "%s %s", error->message, fault_name(kind));
    return false;
}

static bool check_checkpoint_name(const char *name, struct error *error)
{
    size_t length = strlen(name);
    bool plain = length && length <= CHECKPOINT_NAME_MAX && *name != '@' && *name != '-';

    for (size_t i = 0; i < length; i++)
        plain = plain && name[i] >= ' ' && name[i] <= '~';
    return plain ||
           error_set(
               error,
               "a checkpoint's name is 1 to %d ASCII characters and does not begin with @ or -",
               CHECKPOINT_NAME_MAX);
}

static bool check_unit_order(const Gh__Order *order, const Gh__Installation *installation,
                             struct error *error)
{
    const Gh__UnitConfig *unit = installation_find(installation, order->unit);
    bool any_process =
        order->kind_case == GH__ORDER__KIND_KILL || order->kind_case == GH__ORDER__KIND_ATTACH;

    if (any_process && strcmp(order->unit, SWITCH_NAME) == 0)
        return true;
    if (!unit && order->kind_case == GH__ORDER__KIND_ATTACH)
        return error_set(error, "there is no unit %s; a new device needs --type and --channel",
                         order->unit);
    if (!unit)
        return installation_name_units(installation, order->unit, error);

    const struct unit_type *type = catalogue_unit_type(unit->type);

    if (order->kind_case == GH__ORDER__KIND_INJECT)
        return check_fault(unit->name, type, order->inject, error);
    if (order->kind_case == GH__ORDER__KIND_FEED)
        return check_feed(unit->name, type, order->feed, error);
    if (any_process || order->kind_case == GH__ORDER__KIND_LIST_FAULTS)
        return true;
    if (order->kind_case == GH__ORDER__KIND_MOUNT && order->mount->image.len > TAPE_MAX_BYTES)
        return error_set(error, "a tape holds at most %d bytes", TAPE_MAX_BYTES);
    return type->device == DEVICE_TAPE || error_set(error, "%s is not a tape drive", unit->name);
}

static bool check_move(const Gh__Order *order, const Gh__Installation *installation,
                       struct error *error)
{
    Gh__Order arrival = *order;

    arrival.unit = order->move;
    return check_unit_order(order, installation, error) &&
           check_unit_order(&arrival, installation, error) &&
           (strcmp(order->unit, order->move) != 0 ||
            error_set(error, "the tape is on %s already", order->unit));
}

static bool check_plug(const Gh__UnitConfig *wanted, Gh__Installation *installation,
                       struct arena *arena, struct error *error)
{
    Gh__UnitConfig *device = message_copy(arena, wanted);
    uint32_t blamed;

    device->plugged = true;
    return installation_add_device(installation, device, arena, error) &&
           catalogue_machine(installation->machine)
               ->check_installation(installation, &blamed, error);
}

bool order_check(const Gh__Order *order, Gh__Installation *installation, struct arena *arena,
                 struct error *error)
{
    switch (order->kind_case) {
    case GH__ORDER__KIND_SUBMIT:
        return check_submit(order->submit, installation, error);
    case GH__ORDER__KIND_TYPE:
        return has_device(installation, DEVICE_CONSOLE, "console", error) &&
               catalogue_machine(installation->machine)->check_typed(order->type, error);
    case GH__ORDER__KIND_PLUG:
        return check_plug(order->plug, installation, arena, error);
    case GH__ORDER__KIND_MOVE:
        return check_move(order, installation, error);
    case GH__ORDER__KIND_PACE:
        return live_parse_pace(order->pace, &(double){0}, error);
    case GH__ORDER__KIND_CHECKPOINT:
        return check_checkpoint_name(order->checkpoint, error);
    case GH__ORDER__KIND_KILL:
    case GH__ORDER__KIND_ATTACH:
    case GH__ORDER__KIND_INJECT:
    case GH__ORDER__KIND_LIST_FAULTS:
    case GH__ORDER__KIND_FEED:
    case GH__ORDER__KIND_MOUNT:
    case GH__ORDER__KIND_UNLOAD:
        return check_unit_order(order, installation, error);
    case GH__ORDER__KIND__NOT_SET:
        return error_set(
            error, "the installation does not know this order; it may be an older Glasshouse");
    default:
        return true;
    }
}
