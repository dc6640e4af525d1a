/* Programs' files on disk, tape and the printer. */
#include "tests/mcp/bench.h"

#define LIST_FILE "LOOP\nREAD F INTO T\nEXIT IF ENDED(F)\nWRITE LIST FROM T\nEND\n"
#define FIVE_RECORDS "FOR I = 1 TO 5\nWRITE F FROM I\nEND\n"
#define READ_ONE "READ F INTO T\nWRITE LIST FROM TRIM(T), \"/\", ENDED(F)\n"

static const struct {
    const char *statements, *output;
} programs[] = {
    /* Records that are passed over read as blanks. */
    {"FILE F DISK\nWRITE F AT 11 FROM 11\nWRITE F AT 2 FROM 2\nREWIND F\n" LIST_FILE,
     "\n2\n\n\n\n\n\n\n\n\n11\n"},
    {"FILE F DISK BUFFERS 3\n" FIVE_RECORDS
     "READ F AT 2 INTO T\nWRITE F FROM \"X\", KEY(F)\n" READ_ONE
     "READ F AT 6 INTO T\nWRITE LIST FROM ENDED(F)\nCLOSE F\n" LIST_FILE,
     "4/0\n1\n1\n2\nX2\n4\n5\n"},
    {"FILE F DISK\n" FIVE_RECORDS "REWIND F\n" LIST_FILE FIVE_RECORDS
     "READ F AT 9 INTO T\n" LIST_FILE,
     "1\n2\n3\n4\n5\n5\n"},
    {"FILE F DISK RECORD 1800\nTEXT L 1800\nL(1799, 2) = \"YZ\"\nWRITE F\nWRITE F FROM L\nREWIND "
     "F\n"
     "READ F INTO L\nREAD F INTO L\nWRITE LIST FROM L(1798, 3), SIZE(F)",
     " YZ1800\n"},
    {"FILE F DISK\n" FIVE_RECORDS "OPEN F OUTPUT\nWRITE F FROM 9\nOPEN F INPUT\n" LIST_FILE, "9\n"},
    /* What the MCP has read ahead does not show. */
    {"FILE F TAPE BUFFERS 4\n" FIVE_RECORDS "REWIND F\n" READ_ONE READ_ONE "BACKSPACE F\n" READ_ONE
     "WRITE F FROM 9\nCLOSE F\n" LIST_FILE,
     "1/0\n2/0\n2/0\n1\n2\n9\n"},
    {"FILE F TAPE BUFFERS 3\nWRITE F FROM 1\nMARK F\nWRITE F FROM 2\nCLOSE F\n" READ_ONE
     "BACKSPACE F\n" READ_ONE READ_ONE READ_ONE READ_ONE READ_ONE,
     "1/0\n1/0\n/1\n2/0\n/1\n/1\n"},
    {"FILE F TAPE\nWRITE F FROM 1\nBACKSPACE F\nBACKSPACE F\nWRITE LIST FROM ENDED(F)\n" READ_ONE,
     "1\n1/0\n"},
    {"FILE MORE PRINTER\nWRITE LIST FROM 1\nWRITE MORE FROM 2\nPAGE LIST\nWRITE LIST FROM 3",
     "1\n\f3\n\f2\n"},
    {"WRITE LIST FROM DATE, \" \", CLOCK / 60000", "740820 480\n"},
    {"FILE F READER LABEL \"D\"\n" LIST_FILE "CLOSE F\n" LIST_FILE
     "?DATA E\nE\n?DATA D\n1\n?DATA D\n2",
     "1\n2\n"},
};

TEST_LOOP(records_come_back_as_they_were_written, COUNT_OF(programs))
{
    struct room *room = bench_room("");

    ck_assert_str_eq(bench_run(room, programs[_i].statements), programs[_i].output);
    room_destroy(room);
}

TEST(a_long_report_goes_on_in_further_backup_areas)
{
    struct room *room = bench_room("");
    const char *line = bench_run(room, "FOR I = 1 TO 270\nWRITE LIST FROM I\nEND");

    for (int i = 1; i <= 270; i++, line = strchr(line, '\n') + 1)
        ck_assert_int_eq(strtol(line, NULL, 10), i);
    ck_assert_str_eq(line, "");
    room_destroy(room);
}

TEST_LOOP(a_label_of_two_parts_outlasts_its_job_and_can_be_equated, 2)
{
    struct room *room = bench_room("");
    const char *device = _i ? "TAPE" : "DISK";

    bench_run(room, test_printf("FILE F %s LABEL \"PAY/ROLL\"\nFILE G %s\nWRITE G\n" FIVE_RECORDS,
                                device, device));
    bench_run(room, test_printf("FILE F %s\nFILE G %s\nWRITE F\nWRITE G", device, device));
    room_submit(room, bench_job("P", "; FILE F NAME = PAY/ROLL",
                                test_printf("FILE F %s\n" LIST_FILE, device)));
    room_run(room);
    ck_assert_str_eq(bench_output(room, 3), "1\n2\n3\n4\n5\n");
    assert_contains(bench_table(room, _i ? "ioat" : "directory"), "PAY/ROLL");
    assert_lacks(bench_table(room, "directory"), "\nG ");
    room_destroy(room);
}

TEST(the_directory_is_on_the_disk_and_freed_space_joins_its_neighbours)
{
    struct room *room = bench_room("");
    struct error error;

    room_run(room);

    const char *at_first = bench_table(room, "available");

    bench_run(room, "FILE F DISK LABEL \"KEPT/FILE\"\nWRITE F");

    uint32_t disk = installation_find(room->driver.installation, "disk0")->id;
    const Gh__UnitState *saved = driver_save(&room->driver, disk, &error);
    unsigned copies = 0;

    for (size_t i = 0; i < saved->n_pages; i++)
        copies += memmem(saved->pages[i]->bytes.data, PAGE_BYTES, "KEPT/FILE  ", 11) != NULL;
    ck_assert_uint_eq(copies, 1);
    assert_contains(bench_ask(room, "CHANGE KEPT/FILE TO A/B; REMOVE A/B"), "A/B REMOVED");

    const char *at_last = bench_table(room, "available");

    ck_assert_uint_eq(strlen(at_last), strlen(at_first));
    assert_contains(at_last, test_printf("%.*s", (int)strcspn(at_first, "\n"), at_first));
    assert_contains(at_last,
                    test_printf("%d SEGMENTS AVAILABLE AT DISK1 0", HEAD_PER_TRACK_SEGMENTS));
    room_destroy(room);
}

TEST(a_tape_can_be_unloaded_and_read_by_its_label_on_another_drive)
{
    struct room *room = bench_room("");

    bench_run(room, "FILE F TAPE LABEL \"A/B\"\n" FIVE_RECORDS);
    room_input(room, "tape0", 0, BODY(UNLOAD, unload, &(Gh__Unload)GH__UNLOAD__INIT));
    room_submit(room, bench_job("P", "", "FILE F TAPE LABEL \"A/B\"\n" LIST_FILE));
    room_run(room);
    assert_console(room, "P =1 NEEDS ONE TAPE LABELLED A/B");
    room_mount(room, "tape2", buffer_bytes(&room->unloaded), false);
    room_run(room);
    assert_ended(room, 2, false);
    ck_assert_str_eq(bench_output(room, 2), "1\n2\n3\n4\n5\n");
    assert_contains(bench_table(room, "ioat"), "7-05-3 TAPE LABELLED A/B, NO RING");
    room_destroy(room);
}

TEST(the_operator_chooses_between_two_tapes_with_one_label)
{
    struct room *room = bench_room("");

    for (int i = 1; i <= 2; i++)
        bench_run(room, test_printf("FILE F TAPE LABEL \"A/B\"\nWRITE F FROM %d", i));
    room_submit(room, bench_job("P", "", "FILE F TAPE LABEL \"A/B\"\n" LIST_FILE));
    room_run(room);
    assert_console(room, "P =1 NEEDS ONE TAPE LABELLED A/B");
    bench_ask(room, "PG TAPE0");
    room_run(room);
    ck_assert_str_eq(bench_output(room, 3), "2\n");
    room_destroy(room);
}

TEST(a_strange_tape_is_never_scratch_but_is_read_by_the_name_of_its_drive)
{
    static const char image[] = "\2\0\0\0HI\2\0\0\0";
    struct room *room = bench_room("");

    room_mount(room, "tape0", (struct bytes){(const uint8_t *)image, sizeof image - 1}, true);
    bench_run(room, "FILE F TAPE\nWRITE F");
    room_submit(room, bench_job("P", "",
                                "FILE G TAPE LABEL \"X/Y\"\nREAD G INTO T\n"
                                "WRITE LIST FROM T"));
    room_run(room);
    bench_ask(room, "1 IL TAPE0");
    room_run(room);
    ck_assert_str_eq(bench_output(room, 2), "HI\n");
    assert_contains(bench_ask(room, "PG TAPE0; OL"), "7-05-1 TAPE BLANK");
    room_destroy(room);
}

TEST(jobs_wait_their_turn_for_the_tape_drives)
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("P", "SAVE", "FILE F TAPE\nFOR I = 1 TO 40\nWRITE F\nEND"));
    for (int i = 0; i < 6; i++)
        room_submit(room, "?EXECUTE P\n");
    room_run(room);
    assert_console(room, "NEEDS A SCRATCH TAPE FOR F");
    for (uint32_t job = 1; job <= 7; job++)
        assert_ended(room, job, false);
    room_destroy(room);
}

static const char *const disks[] = {"dc1", "dc2", "pack"};

TEST_LOOP(the_system_runs_from_any_kind_of_disk, COUNT_OF(disks))
{
    struct room *room = room_create(
        test_printf("machine: b1700\ndevices:\n- {name: console, type: b1700-spo, channel: 0}\n"
                    "- {name: reader0, type: b1700-reader, channel: 1}\n"
                    "- {name: printer0, type: b1700-printer, channel: 2}\n"
                    "- {name: control, type: b1700-%s-control, channel: 7}\n"
                    "- {name: disk0, type: b1700-%s, channel: 7, address: 3}\n",
                    disks[_i], disks[_i]));

    ck_assert_str_eq(bench_run(room, programs[1].statements), programs[1].output);
    room_destroy(room);
}
