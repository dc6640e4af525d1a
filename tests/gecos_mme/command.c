/* `glasshouse gecos-mme` and the installed library, as their users see them. */
#include "lib/base/alloc.h"
#include "tests/gecos_mme/program.h"

#define EXAMPLES "\"$GLASSHOUSE_SOURCE\"/examples/gecos-mme/"
#define NUMBER "glasshouse gecos-mme " EXAMPLES "number.gmap "

/* Sends the first record of BUF, a block in standard system format, to P*. */
#define PRINT_FIRST_CARD                                                                           \
    " LDA =O16000000; STA REC; EAX1 0; LDA BUF+2,1; STA REC+1,1; EAX1 1,1; CMPX1 14,DU; TNZ *-4;"  \
    " MME GESYOT; ZERO FCB;"
#define PRINT_DATA                                                                                 \
    " BSS 4; BCI 1,0000P*; BSS 3;FCB BSS 2; ZERO 0,DCW;DCW IOTD REC,15; BSS 3;REC BSS 15;"

TEST(a_source_program_reads_and_writes_the_files_that_are_named)
{
    test_write_file("in.txt", "\xEF\xBB\xBF"
                              "first card\r\nsecond\r\n");
    ck_assert_str_eq(shell_ok(NUMBER "--input IN=in.txt -o OT=out.txt"), "");
    ck_assert_str_eq(test_read_file("out.txt"), "  001 FIRST CARD\n  002 SECOND\n");
    ck_assert_str_eq(shell_ok("echo piped | " NUMBER "-i IN=- -o OT=-"), "  001 PIPED\n");
}

static const struct {
    const char *options, *message;
} mistakes[] = {
    {"-i IN=in.txt -o OT=./in.txt", "would overwrite the file of --input IN"},
    {"-i IN=in.txt -o OT=new --punch PU=./new", "would overwrite the file of --punch PU"},
    {"-i IN=absent", "absent"},
    {"-i INPUT=in.txt", "two-character file code"},
    {"-i IN=in.txt --disk IN", "defined twice"},
    {"--ascii IN", "IN is not defined"},
    {"--time soon", "--time"},
    {"--date 1968-9-1", "YYYY-MM-DD"},
    {"-i IN=in.txt -o OT=absent/out", "absent/out"},
};

TEST_LOOP(a_mistake_in_the_options_is_named_and_changes_nothing, COUNT_OF(mistakes))
{
    test_write_file("in.txt", "card\n");

    struct outcome outcome = shell(NUMBER "%s", mistakes[_i].options);

    assert_status(outcome, 2);
    assert_contains(outcome.err, mistakes[_i].message);
    ck_assert_str_eq(test_read_file("in.txt"), "card\n");
}

TEST(an_abort_is_status_1_and_keeps_the_output_so_far)
{
    test_write_file("p.gmap", program_source(" MME GESNAP; VFD 18/W,2/1,16/1; MME GESAVE;",
                                             "W OCT 123456701234;"));

    struct outcome outcome = shell("glasshouse gecos-mme --trace p.gmap");

    assert_status(outcome, 1);
    ck_assert_str_eq(outcome.out, "000104  123456701234\n");
    assert_contains(outcome.err, "000100  MME GESNAP");
    assert_contains(outcome.err, "p.gmap: aborted at 000102: NS MME NOT SIMULATED: GESAVE\n");
}

static void write_job(const char *statements, const char *data, const char *cards)
{
    const char *job = test_printf("$      SNUMB   1\n$      IDENT   TEST\n$      GMAP    NLSTOU\n%s"
                                  "$      EXECUTE\n%s$      ENDJOB\n",
                                  program_source(statements, data), cards);

    test_write_file("t.job", job);
}

TEST(a_jobs_data_cards_are_read_unless_an_option_overrides_them)
{
    write_job(IO("250000002400", "LIST") PRINT_FIRST_CARD, "LIST IOTD BUF,320;" PRINT_DATA,
              "$      DATA    FI\nfrom the deck\n");
    ck_assert_str_eq(shell_ok("glasshouse gecos-mme t.job"), "FROM THE DECK\n");
    ck_assert_str_eq(shell_ok("echo from a file | glasshouse gecos-mme t.job -i FI=-"),
                     "FROM A FILE\n");
}

TEST(a_saved_file_goes_on_to_the_next_activity)
{
    write_job(IO("040000000000", "LIST") " AOS BUF;" REWIND IO("140000000000", "LIST"),
              "LIST IOTD BUF,1;", "$      TAPE    FI,X1S\n$      EXECUTE\n$      TAPE    FI,X1R\n");
    ck_assert_str_eq(shell_ok("glasshouse gecos-mme t.job -o FI=-"), "000002\n");
}

TEST(a_jobs_line_limit_ends_endless_output)
{
    write_job(" MME GESNAP; VFD 18/0,2/1,16/1; TRA START;", "", "$      LIMITS  1,2K,,10\n");

    struct outcome outcome = shell("glasshouse gecos-mme t.job");

    assert_status(outcome, 1);
    assert_contains(outcome.err, "OUTPUT LIMIT");
}

TEST(errors_in_a_job_have_the_lines_of_its_file)
{
    write_job(" LDA NOSUCH; FROB 1;", "", "");

    struct outcome source = shell("glasshouse gecos-mme t.job");

    assert_status(source, 2);
    assert_contains(source.err, "t.job:5: ");
    assert_contains(source.err, "t.job:6: ");
    write_job("", "", "$      DISC    FI,X1R,HUGE\n");

    struct outcome card = shell("glasshouse gecos-mme t.job");

    assert_status(card, 2);
    assert_contains(card.err, "t.job:11:23: ");
    assert_contains(shell("glasshouse gecos-mme /dev/null").err, "no program");
}

TEST(a_punched_object_deck_runs_alone_and_in_a_job)
{
    shell_ok("{ echo '$      SNUMB   1'; echo '$      GMAP    DECK'; cat " EXAMPLES
             "number.gmap; } |"
             " glasshouse gecos-mme - --punch 'C*=object' && echo card >in &&"
             "{ echo '$      SNUMB   2'; cat object; echo '$      EXECUTE'; } >job");
    ck_assert_str_eq(shell_ok("glasshouse gecos-mme object -i IN=in -o OT=-"), "  001 CARD\n");
    ck_assert_str_eq(shell_ok("glasshouse gecos-mme job -i IN=in -o OT=-"), "  001 CARD\n");
}

#define SNAP(symbol, count) " MME GESNAP; VFD 18/" symbol ",2/1,16/" count ";"

TEST(one_program_gives_the_same_output_here_and_on_the_whole_installation)
{
    /* clang-format off */
    write_job(
        SNAP("MARK", "1") IO("250000002400", "LIST") PRINT_FIRST_CARD SNAP("ST", "2")
        SNAP("BUF", "40") IO("250000002400", "LIST") SNAP("ST", "1")
        USE("MT") IO("150000000000", "SHORT") IO("550000020001", "0") REWIND
        IO("050000000000", "LIST") SNAP("ST", "2") IO("050000000000", "LIST") SNAP("ST", "1")
        USE("DR") SEEK_AND("310000002400", "SHORT") SEEK_AND("250000002400", "LIST") SNAP("BUF", "8")
        USE("P*") " MME GEINOS; OCT 300000000000; ZERO FC,TEXT; ZERO ST,CALL; MME GEROAD;"
        " LDA JUMP; STA 7; LDQ 5,DL; DIV 0,DL; MME GESETS; STQ BUF; MME GETIME; STA BUF+1;"
        SNAP("BUF", "3") SNAP("0", "64") SNAP("MARK", "1"),
        "MARK OCT 123456701234;LIST IOTD BUF,320;SHORT IOTD BUF+2,3;SEEK IOTD *+1,1; DEC 7;"
        "TEXT IOTD *+1,2; BCI 2,ED?!JITED!2 ;CALL AOS BUF+2; MME GEENDC;JUMP RET 6;" PRINT_DATA,
        "$      DATA    FI\nfirst card\nsecond\n$      TAPE    MT,X1R\n$      DRUM    DR,X2R,1R\n");
    /* clang-format on */

    const char *alone = shell_ok("glasshouse gecos-mme t.job");

    ck_assert_uint_eq(test_count(alone, "  123456701234\n"), 2);
    assert_contains(alone, "\nFIRST CARD\n");
    assert_contains(alone, "\nED        ITED\n\n");
    assert_contains(shell_ok("glasshouse run -i gecos --inline --dir run t.job"), alone);
}

TEST(the_installed_library_builds_the_example_and_exports_only_its_own_names)
{
    shell_ok(
        "meson install -C \"$GLASSHOUSE_BUILD\" --no-rebuild --tags devel --destdir \"$PWD\" &&"
        "export PKG_CONFIG_SYSROOT_DIR=$PWD PKG_CONFIG_PATH=$(find \"$PWD\" -name pkgconfig) &&"
        "${CC:-cc} -std=c99 -Wall -Wextra -Werror " EXAMPLES "embed.c"
        " $(pkg-config --cflags --libs gecos_mme)");
    ck_assert_str_eq(shell_ok("./a.out"), "REWARD FOR A 635\n");

    const char *names = shell_ok("nm -gj --defined-only $(find . -name libgecos_mme.a)");

    assert_contains(names, "gecos_mme_init\n");
    ck_assert_uint_eq(test_count(names, "gecos_mme_"), test_count(names, "\n"));
}
