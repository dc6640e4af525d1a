/* Signing on, the DATANET's commands, line editing, and the operator's say over calls. */
#include "tests/datanet/callers.h"
#include "tests/support/shell.h"

TEST(mistakes_get_an_answer_that_says_what_to_type)
{
    static const struct {
        const char *typed, *answer;
    } talk[] = {
        {"", "TYPE HELLO AND TWO LETTERS"},
        {"status\n", "SIGN ON FIRST"},
        {"$ SNUMB A\nJUNK\n$ ENDJOB\n", "SIGN ON BEFORE YOU SEND A DECK"},
        {"hello\n", "WRITE IT AS: HELLO ID"},
        {"hello abc\n", "WITH TWO LETTERS OR DIGITS"},
        {"hello a*\n", "WITH TWO LETTERS OR DIGITS"},
        {"hello 00\n", "STATION 00 IS IN USE"},
        {"  Hello, a1\n", "STATION A1 IS SIGNED ON"},
        {"hello zz\n", "YOU ARE STATION A1 ALREADY"},
        {"l\033og\xc3\xa9n\n", "THERE IS NO COMMAND L?OG??N. TYPE HELP"},
        {"direct toolong\n", "WRITE IT AS: DIRECT NAME, WITH AT MOST 6"},
        {"status now\n", "WRITE IT AS: STATUS\n"},
        {"$ GMAP\n", "A DECK BEGINS WITH A $ SNUMB CARD"},
        {"output\n", "THERE IS NO OUTPUT"},
        {"abort x\n", "YOU HAVE NO JOB X."},
        {"help\n", "OUTPUT [SNUMB]"},
        {"bye\n", "GOODBYE"},
    };
    struct floor *floor = floor_create();
    struct caller *caller = caller_dial(floor, "datanet0");

    for (size_t i = 0; i < COUNT_OF(talk); i++) {
        ck_assert(!caller->hung_up_on);
        assert_heard(caller_type(caller, talk[i].typed), talk[i].answer);
    }
    ck_assert(caller->hung_up_on);
    assert_lacks(bench_table(floor->room, "lines"), "A1");
    floor_finish(floor);
}

TEST(a_line_can_be_edited_before_it_is_sent)
{
    struct floor *floor = floor_create();
    struct caller *caller = caller_sign_on(floor, "AB");

    ck_assert_str_eq(caller_type(caller, "\b\bjunk\025stx\batuz\177\xc3\xa9\bs\n"),
                     "YOU HAVE NO JOBS.\n* ");
    ck_assert_str_eq(caller_type(caller, test_printf("%9000s\n", "status")),
                     "THAT LINE IS TOO LONG.\n* ");
    floor_finish(floor);
}

TEST(a_station_id_is_unique_among_all_three_datanets)
{
    struct floor *floor = floor_around(
        room_create(test_read_file(test_source_path("examples/gecos/three-datanets.yaml"))));
    struct caller *first = caller_sign_on(floor, "AB");
    struct caller *near = caller_dial(floor, "datanet0"), *far = caller_dial(floor, "datanet2");

    assert_heard(caller_type(near, "HELLO AB\n"), "STATION AB IS IN USE");
    assert_heard(caller_type(far, "HELLO AB\n"), "STATION AB IS IN USE");
    assert_contains(buffer_text(&floor->icms), "write: ICM 12 rejection (station ID), line 1");
    caller_signal(first, GH__LINE__KIND__HANG_UP);
    assert_heard(caller_type(far, "HELLO AB\n"), "STATION AB IS SIGNED ON");
    assert_contains(bench_table(floor->room, "lines"), "DATANET2           1  AB  1 idle");
    floor_finish(floor);
}

TEST(a_line_types_at_its_speed)
{
    struct floor *floor =
        floor_around(bench_create_with("channel: 15 }", "channel: 15, options: { speed: 10 } }"));

    floor_run(floor);

    uint64_t start_ns = floor->room->driver.clock_ns;
    const char *heard = caller_hear(caller_dial(floor, "datanet0"));
    size_t characters = strlen(heard) + test_count(heard, "\n");

    ck_assert_uint_eq(floor->room->driver.clock_ns - start_ns, (characters - 1) * SECOND_NS / 10);
    floor_finish(floor);
}

TEST(the_operator_can_refuse_accept_and_end_calls)
{
    struct floor *floor = floor_create();
    struct caller *old = caller_sign_on(floor, "AB");

    room_type(floor->room, "CALLS OFF");
    floor_run(floor);

    struct caller *refused = caller_dial(floor, "datanet0");

    assert_heard(caller_hear(refused), "TAKING NO CALLS");
    ck_assert(refused->hung_up_on);
    assert_heard(caller_type(old, "STATUS\n"), "NO JOBS");
    room_type(floor->room, "CALLS ON");
    floor_run(floor);
    caller_sign_on(floor, "CD");
    room_type(floor->room, "CALLS END");
    assert_heard(caller_hear(old), "THE OPERATOR HAS ENDED ALL CALLS");
    ck_assert(old->hung_up_on);
    assert_lacks(bench_table(floor->room, "lines"), "DATANET0");
    floor_finish(floor);
}

TEST(a_fourth_datanet_and_a_bad_speed_are_refused)
{
    const char *three = test_read_file(test_source_path("examples/gecos/three-datanets.yaml"));
    const char *run = "glasshouse run -i i.yaml $GLASSHOUSE_SOURCE/examples/gecos/hello.job";

    test_write_file("i.yaml",
                    test_printf("%s  - { name: datanet3, type: datanet30, channel: 7 }\n", three));
    assert_heard(shell("%s", run).err, "datanet3: GECOS has room for 3 DATANET-30s");
    test_write_file("i.yaml", three);
    assert_heard(shell("sed -i s/120/9/ i.yaml; %s", run).err, "from 10 to 100000, not '9'");
}
