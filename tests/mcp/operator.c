/* The SPO, and what an installation file may say. */
#include "orchestrator/installation_file.h"
#include "tests/mcp/bench.h"

#define FOR_EVER "DISPLAY \"GO\"\nLOOP\nEND"

static const struct {
    const char *line, *answer;
} answers[] = {
    {"TD", "TIME = 08:00:01, DATE = 1974-08-20"},
    {"mx", "NULL MIX"},
    {"WS", "NULL SCHEDULE"},
    {"PD MCP", "MCP/INTERP"},
    {"OL", "SORTER0    P-C-U 7-15-0 READER-SORTER"},
    {"MU", "64K BYTES: 0 SAVE"},
    {"3 DS", "3 IS NOT IN THE MIX"},
    {"RS 1", "1 IS NOT IN THE SCHEDULE"},
    {"REMOVE MCP", "MCP IS NOT ON DISK"},
    {"EXECUTE NO/SUCH", "NO PROGRAM NO/SUCH ON DISK"},
    {"DATA X", "INVALID INPUT AT COLUMN 1: DATA IS PUNCHED ON A CARD"},
};

TEST(the_operator_gets_an_answer)
{
    struct room *room = bench_room("");

    room_run_for(room, SECOND_NS);
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        assert_contains(bench_ask(room, answers[i].line), answers[i].answer);
    room_destroy(room);
}

TEST_LOOP(a_program_can_be_stopped_resumed_and_discontinued, 2)
{
    struct room *room = bench_room(_i ? "mcp: I, memory: 16K" : "");

    room_submit(room, bench_job("P", "", "WRITE LIST FROM 1\n" FOR_EVER));
    room_run_until_shown(room, "GO");
    assert_contains(bench_ask(room, "1ST"), "P =1 PR = 4. STOPPED");
    room_run(room);
    assert_contains(bench_ask(room, "1 PR 9; 1 GO"), "P =1 PR = 9. READY");
    ck_assert_uint_ne(room->driver.next_ns, NEVER_NS);
    bench_ask(room, "1DS");
    room_run(room);
    assert_ended(room, 1, true);
    assert_contains(room_listing(room, 1), "\f1\n\nABORTED. P: DS-ED BY THE OPERATOR");
    room_destroy(room);
}

static const char *const waits[] = {
    "ACCEPT T",
    "FILE F READER\nREAD F INTO T",
    "FILE F TAPE\nREAD F INTO T",
    "FILE F REMOTE\nREAD F INTO T",
    "FILE F SORTER\nREAD F INTO T",
};

TEST_LOOP(a_waiting_program_costs_no_events_and_ds_ends_its_wait, COUNT_OF(waits))
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("P", "SAVE", waits[_i]));
    for (uint32_t job = 1; job <= 2; job++) {
        room_run(room);
        assert_contains(room_describe(room), "P =1 PR = 4. WAITING FOR ");
        bench_ask(room, "1 DS");
        room_run(room);
        assert_ended(room, job, true);
        room_submit(room, "?EXECUTE P\n");
    }
    room_destroy(room);
}

TEST(the_operator_is_heard_while_a_program_displays_without_end)
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("P", "", "LOOP\nDISPLAY \"AND ON\"\nEND"));
    room_run_until_shown(room, "AND ON");
    room_run_for(room, 300 * MILLISECOND_NS);
    assert_contains(bench_ask(room, "1 DS"), "P =1 DS-ED");
    room_destroy(room);
}

TEST(the_mix_limit_holds_programs_in_the_schedule_where_rs_removes_them)
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("P", "LIBRARY", "ACCEPT T"));
    room_run(room);
    bench_ask(room, "ML 1; EX P");
    assert_contains(bench_ask(room, "EX P; PR 7; WS"),
                    "2 EXECUTE P. PR = 7. SCHEDULED FOR JOB 1000001");
    assert_lacks(bench_ask(room, "RS 2"), "BOJ");
    assert_ended(room, 1000001, true);
    room_destroy(room);
}

TEST(a_drive_that_is_attached_later_is_discovered_and_used)
{
    struct room *room = bench_room("");
    Gh__UnitConfig drive = GH__UNIT_CONFIG__INIT;

    room_run(room);
    drive.id = (uint32_t)room->driver.installation->n_units + 1;
    drive.name = "tape9";
    drive.type = "b1700-tape";
    drive.on_channel = drive.plugged = true;
    drive.channel = 5;
    drive.address = 9;
    room->reload_at_every_event = true;
    room_input(room, "cpu", 0, BODY(PLUG, plug, &drive));
    room->reload_at_every_event = false;
    ck_assert_str_eq(bench_run(room, "FILE F TAPE LABEL \"TAPE9\"\nWRITE F FROM 9\nCLOSE F\n"
                                     "READ F INTO T\nWRITE LIST FROM T"),
                     "9\n");
    room_destroy(room);
}

static const struct {
    const char *text, *error;
} bad_installations[] = {
    {"options: {memory: 16K}", "MCP II does not fit in 16K"},
    {"options: {memory: 65536}", "memory is from 16K to 256K"},
    {"options: {mcp: I, memory: 256K}", "MCP I manages at most 128K"},
    {"options: {mcp: III}", "mcp is I or II"},
    {"options: {trace: 8}", "six hexadecimal digits"},
    {"deadstart: [GO AWAY]", "column 1: 'GO' is not in the control language"},
};

TEST_LOOP(an_installation_that_cannot_run_is_refused, COUNT_OF(bad_installations))
{
    const char *devices =
        strstr(test_read_file(test_source_path("deploy/b1700.yaml")), "\ndevices:");
    const char *yaml = test_printf("machine: b1700\n%s%s", bad_installations[_i].text, devices);
    struct arena arena = {0};
    struct error error;

    ck_assert(!installation_parse("my.yaml", bytes_of_text(yaml), &arena, &error));
    assert_contains(error.message, bad_installations[_i].error);
    arena_free(&arena);
}
