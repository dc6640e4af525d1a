/* Errors, and units that are not ready. */
#include "tests/mcp/bench.h"

#define FAULT(kind) GH__FAULT__KIND__##kind

/* It says when it has begun, writes 30 records, and adds them up. */
static struct room *summing_room(const char *device)
{
    struct room *room = bench_room("");

    room_submit(
        room,
        bench_job(
            "P", "",
            test_printf(
                "FILE F %s RECORD 200 BUFFERS 3\nNUMBER SUM\nOPEN F OUTPUT\nDISPLAY \"WRITING\"\n"
                "FOR I = 1 TO 30\nWRITE F FROM I\nEND\nREWIND F\nDISPLAY \"READING\"\n"
                "FOR I = 1 TO 30\nREAD F INTO T\nSUM = SUM + I * VALUE(T)\nEND\nWRITE LIST FROM "
                "SUM",
                device)));
    return room;
}

static void assert_summed(struct room *room)
{
    room_run(room);
    assert_ended(room, 1, false);
    ck_assert_str_eq(bench_output(room, 1), test_printf("%d\n", 30 * 31 * 61 / 6));
    room_destroy(room);
}

static const struct {
    const char *when, *unit;
    Gh__Fault__Kind kind;
    const char *message;
} passing_faults[] = {
    {"WRITING", "tape0", FAULT(PARITY), "TAPE0 PARITY ERROR. RETRYING"},
    {"READING", "tape0", FAULT(PARITY), "TAPE0 PARITY ERROR. RETRYING"},
    {"WRITING", "tape0", FAULT(NOT_READY), "TAPE0 NOT READY"},
    {"READING", "disk0", FAULT(PARITY), "DISK0 PARITY ERROR. RETRYING"},
    {"COMPLETE", "reader0", FAULT(CARD_JAM), "READER0 NOT READY"},
    {"READING", "printer0", FAULT(PAPER_OUT), "PRINTER0 NOT READY"},
};

TEST_LOOP(a_passing_fault_is_reported_and_loses_nothing, COUNT_OF(passing_faults))
{
    struct room *room = summing_room("TAPE");

    room_run_until_shown(room, passing_faults[_i].when);
    room_run_for(room, 150 * MILLISECOND_NS);
    bench_inject(room, passing_faults[_i].unit, passing_faults[_i].kind, 3);
    room_run_until_shown(room, passing_faults[_i].message);
    assert_summed(room);
}

static const char *const units[] = {"console", "reader0", "printer0", "tape0", "disk0"};

TEST_LOOP(work_waits_for_a_unit_that_has_no_power_at_clear_start, COUNT_OF(units))
{
    struct room *room = summing_room("TAPE LABEL \"TAPE0\"");

    room_power(room, units[_i], false);
    room_run(room);
    ck_assert_uint_eq(room_job(room, 1)->ends, _i == 0);
    room_power(room, units[_i], true);
    assert_summed(room);
}

TEST(a_tape_that_cannot_be_written_aborts_the_job)
{
    struct room *room = summing_room("TAPE");

    room_run_until_shown(room, "WRITING");
    bench_inject(room, "tape0", FAULT(PARITY), 0);
    room_run(room);
    assert_ended(room, 1, true);
    assert_contains(room_listing(room, 1), "IRRECOVERABLE PARITY ERROR ON F");
    room_destroy(room);
}

TEST(a_reel_that_is_changed_under_a_program_aborts_it)
{
    struct room *room = summing_room("TAPE");

    room_run_until_shown(room, "WRITING");
    room_input(room, "tape0", 0, BODY(UNLOAD, unload, &(Gh__Unload)GH__UNLOAD__INIT));
    room_run(room);
    assert_contains(room_describe(room), "WAITING FOR TAPE0, WHICH IS NOT READY");
    room_mount(room, "tape0", bytes_of_text(""), true);
    room_run(room);
    assert_ended(room, 1, true);
    assert_contains(room_listing(room, 1), "CHANGE OF REEL");
    room_destroy(room);
}

TEST(when_its_own_disk_fails_the_mcp_waits_for_ry)
{
    struct room *room = summing_room("TAPE");

    room_run_until_shown(room, "COMPLETE");
    bench_inject(room, "disk0", FAULT(PARITY), 0);
    room_run(room);
    assert_console(room, "DISK0 IRRECOVERABLE PARITY ERROR. TYPE RY");
    assert_contains(room_describe(room), "WAITING FOR RY AFTER AN ERROR ON DISK0");
    bench_inject(room, "disk0", FAULT(CLEAR), 0);
    room_type(room, "RY");
    assert_summed(room);
}
