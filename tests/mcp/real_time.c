/* Terminals and the reader-sorter. */
#include "lib/unit/line.h"
#include "tests/mcp/bench.h"

static struct buffer screens[2];

static void watch_lines(struct room *room, const Gh__Event *event, const Gh__Body *body)
{
    (void)room;
    if (event->target == UNIT_OUTSIDE && body->kind_case == GH__BODY__KIND_LINE)
        buffer_append(&screens[body->line->line], body->line->text.data, body->line->text.len);
}

static void tell(struct room *room, uint32_t terminal, Gh__Line__Kind kind, const char *text)
{
    Gh__Line line = GH__LINE__INIT;

    line.kind = kind;
    line.line = terminal;
    line.call = terminal + 1;
    line.text = field_of_bytes(bytes_of_text(text));
    line.room = LINE_WINDOW_BYTES;
    room_input(room, "line0", 0, BODY(LINE, line, &line));
}

TEST(the_party_line_passes_what_one_terminal_types_to_the_others)
{
    struct room *room = bench_room("");

    room_submit(room, bench_example("terminal.job"));
    room_run(room);
    room->watch = watch_lines;
    for (uint32_t terminal = 0; terminal < 2; terminal++) {
        tell(room, terminal, GH__LINE__KIND__CALL, "");
        room_run(room);
    }
    tell(room, 1, GH__LINE__KIND__TEXT, "HELLO\r");
    room_run(room);
    tell(room, 1, GH__LINE__KIND__HANG_UP, "");
    tell(room, 0, GH__LINE__KIND__TEXT, "ANYONE\rbye\r");
    room_run(room);
    ck_assert_str_eq(buffer_text(&screens[0]), "WELCOME TO THE B1700. YOU ARE STATION 1\r\n"
                                               "STATION 2 SAYS: HELLO\r\n"
                                               "STATION 1 SAYS: ANYONE\r\nGOODBYE\r\n");
    assert_contains(buffer_text(&screens[1]), "STATION 2\r\nSTATION 2 SAYS: HELLO\r\n");
    ck_assert_str_eq(bench_output(room, 1),
                     "STATION 2: HELLO\nSTATION 1: ANYONE\nSTATION 1: BYE\n");
    room_destroy(room);
}

TEST(output_waits_for_a_caller_who_is_slow_to_read)
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("P", "",
                                "FILE F REMOTE\nREAD F INTO T\nT(80, 1) = \"*\"\n"
                                "FOR I = 1 TO 40\nWRITE F FROM T\nEND"));
    room_run(room);
    room->watch = watch_lines;
    tell(room, 0, GH__LINE__KIND__CALL, "");
    room_run_for(room, 8 * SECOND_NS);
    ck_assert_uint_eq(test_count(buffer_text(&screens[0]), "*"), LINE_WINDOW_BYTES / 82);
    tell(room, 0, GH__LINE__KIND__ROOM, "");
    room_run(room);
    ck_assert_uint_eq(test_count(buffer_text(&screens[0]), "*"), 40);
    assert_ended(room, 1, false);
    room_destroy(room);
}

static void feed(struct room *room, const char *text)
{
    Gh__Cards cards = GH__CARDS__INIT;
    struct deck deck;
    struct error error;

    ck_assert(
        deck_parse("checks", bytes_of_text(text), room->driver.machine->card_code, &deck, &error));
    cards.columns = (ProtobufCBinaryData){deck.count * sizeof *deck.cards, (uint8_t *)deck.cards};
    room_input(room, "sorter0", 0, BODY(CARDS, cards, &cards));
    deck_free(&deck);
}

TEST(pockets_are_selected_in_time_though_a_higher_priority_program_computes)
{
    struct room *room = bench_room("");

    room_submit(room, bench_example("sorter.job"));
    room_run(room);
    room_submit(room, bench_job("HOG", "; PRIORITY 15", "DISPLAY \"GO\"\nFOR I = 1 TO 50000\nEND"));
    room_run_until_shown(room, "GO");
    feed(room, bench_example("checks.deck"));
    room_run(room);
    assert_lacks(buffer_text(&room->console), "too late");
    assert_console(room, "pocket 2: 02 2750003");
    assert_contains(bench_output(room, 1), "BRANCH 1        135.45\n");
    room_destroy(room);
}

TEST(a_program_learns_that_its_pocket_select_was_late)
{
    struct room *room = bench_room("");

    feed(room, "1\n9000\n2\n");
    ck_assert_str_eq(bench_run(room, "FILE F SORTER\nLOOP\nREAD F INTO T\nEXIT IF ENDED(F)\n"
                                     "FOR I = 1 TO VALUE(T)\nEND\nSELECT F POCKET 1\n"
                                     "WRITE LIST FROM FAILED(F)\nEND"),
                     "0\n1\n0\n");
    room_destroy(room);
}
