/* Units, files and their motion. */
#include "tests/fortran_library/jobs.h"

#include "lib/base/bounds.h"
#include "lib/base/random.h"

enum operation {
    WRITE = 1,
    READ,
    BACKSPACE,
    REWIND,
    ENDFILE,
};

enum {
    MOST_RECORDS = 1000
};

/* A card has an operation and a count. A record is its number, its length, and that many words. */
static const char driver[] =
    "DIMENSION K(600)\nNEXT=0\n"
    "9 READ 7,IOP,N\n7 FORMAT(2I4)\nIF(EOF(5).NE.0.) STOP\nDO 6 J=1,N\nGO TO (1,2,3,4,5),IOP\n"
    "1 NEXT=NEXT+1\nM=1+MOD(NEXT*7,%d)\nDO 11 I=1,M\n11 K(I)=NEXT\n"
    "WRITE(1%s)NEXT,M,(K(I),I=1,M)\nGO TO 6\n"
    "2 L=0\nREAD(1%s)L,M,(K(I),I=1,M)\nIF(L.NE.0.AND.K(M).NE.L)L=-1\nIF(J.EQ.N)PRINT 8,L\nGO TO 6\n"
    "3 BACKSPACE 1\nGO TO 6\n4 REWIND 1\nGO TO 6\n5 ENDFILE 1\n6 CONTINUE\n"
    "X=EOF(1)\nGO TO 9\n8 FORMAT(24I5)\nEND";

/* The file as the standard has it. A position of count + 1 is past the endfile record. */
struct model {
    unsigned records[MOST_RECORDS], count, position, written;
    struct buffer data, expected;
};

static void apply(struct model *model, enum operation operation, unsigned times)
{
    buffer_printf(&model->data, "%4d%4u\n", operation, times);
    for (unsigned i = 0; operation == WRITE && i < times; i++)
        model->records[model->position++] = ++model->written;
    if (operation == WRITE || operation == ENDFILE)
        model->count = model->position;
    if (operation == READ || operation == ENDFILE)
        model->position += times;
    if (operation == READ)
        buffer_printf(&model->expected, "%5u\n",
                      model->position > model->count ? 0 : model->records[model->position - 1]);
    if (operation == BACKSPACE || operation == REWIND)
        model->position -= operation == REWIND ? model->position : smaller(times, model->position);
}

static void apply_at_random(struct model *model, unsigned most, uint64_t *seed)
{
    static const enum operation choices[] = {WRITE,     WRITE,     READ,   READ,   READ,
                                             BACKSPACE, BACKSPACE, REWIND, ENDFILE};
    enum operation operation = choices[random_below(seed, COUNT_OF(choices))];
    unsigned times = 1 + random_below(seed, random_below(seed, 2) ? 2 : most);

    if (model->position > model->count && operation != REWIND)
        operation = BACKSPACE;
    if (operation == WRITE && model->position + times > MOST_RECORDS)
        operation = REWIND;
    if (operation == READ)
        times = smaller(times, model->count + 1 - model->position);
    apply(model, operation,
          operation >= REWIND      ? 1
          : operation == BACKSPACE ? 1 + times % 3
                                   : times);
}

TEST_LOOP(a_file_follows_the_standard_through_random_operations, 6)
{
    static const char *const equipment[] = {"DA", "MT", "WT"};
    bool binary = _i % 2;
    const char *format = binary ? "" : ",8";
    unsigned most = binary ? 5 : 120;
    uint64_t seed = (uint64_t)_i;
    struct model model = {0};

    apply(&model, WRITE, most);
    for (size_t i = 0; i < case_count(70); i++)
        apply_at_random(&model, most, &seed);
    apply(&model, REWIND, 1);
    while (model.position <= model.count)
        apply(&model, READ, smaller(5, model.count + 1 - model.position));

    struct printed printed = run_statements(
        test_printf("ASSIGN %s,TAPE1.\nRUN.", equipment[_i / 2]),
        test_printf(driver, binary ? 600 : 22, format, format), buffer_text(&model.data));

    ck_assert_msg(!printed.aborted, "%s", printed.dayfile);
    for (const char *rest = buffer_text(&model.expected), *lines = printed.output; *rest;) {
        lines += *lines == '\f';

        const char *line = take_line(&lines), *right = take_line(&rest);

        ck_assert_str_eq(line, right);
    }
    buffer_free(&model.data);
    buffer_free(&model.expected);
}

TEST(an_unformatted_read_takes_every_type_and_passes_the_rest_of_its_record)
{
    ck_assert_str_eq(
        output_of_program("DOUBLE PRECISION D(2),E(2)\nCOMPLEX C,Z\nDATA D,C/.1D0,.2D0,(3.,4.)/\n"
                          "WRITE(9)D,C,C\nI=5\nWRITE(9)I\nREWIND 9\nREAD(9)E,Z\nREAD(9)J\n"
                          "PRINT 1,E,Z,J\n1 FORMAT(2F23.20,2F3.0,I2)\nEND",
                          ""),
        " 0.10000000000000000000 0.20000000000000000000 3. 4. 5\n");
}

TEST(a_tape_holds_several_files)
{
    struct printed printed =
        run_statements("ASSIGN MT,TAPE1.\nRUN.",
                       "DO 1 I=1,2\nWRITE(1,2)I\n1 ENDFILE 1\n2 FORMAT(I2,F3.0)\nREWIND 1\n"
                       "DO 3 I=1,4\nREAD(1,2)J\nX=EOF(1)\n3 PRINT 2,J,X\nEND",
                       "");

    ck_assert_str_eq(printed.output, " 1 0.\n 1 1.\n 2 0.\n 2 1.\n");
}

TEST(each_record_of_input_ends_as_a_file_does)
{
    ck_assert_str_eq(output_of_program("DO 3 I=1,5\nREAD 2,J\nX=EOF(5)\n3 PRINT 2,J,X\n"
                                       "2 FORMAT(I2,F3.0)\nEND",
                                       " 1\n~eor\n 2\n"),
                     " 1 0.\n 1 1.\n 2 0.\n 2 1.\n 2 1.\n");
}

TEST(input_goes_back_no_further_than_the_data)
{
    ck_assert_str_eq(output_of_program("REWIND 5\nREAD 1,I\nBACKSPACE 5\nREAD 1,J,K\nREWIND 5\n"
                                       "REWIND 5\nREAD 1,L\nPRINT 1,I,J,K,L\n1 FORMAT(I2)\nEND",
                                       " 1\n 2\n"),
                     " 1\n 1\n 2\n 1\n");
}

TEST(cards_that_a_program_leaves_unread_are_passed_over)
{
    const char *data = "";

    for (int i = 0; i < 200; i++)
        data = test_printf("%s%80d\n", data, i);
    ck_assert_str_eq(run_statements("RUN.\nCOPYCR.", "READ 1,I\n1 FORMAT(I1)\nEND",
                                    test_printf("%s~eor\n NEXT\n", data))
                         .output,
                     " NEXT\n");
}

TEST(the_program_card_and_then_the_control_card_name_the_files)
{
    struct printed printed = run_statements(
        "RUN(B)\nCOPYCR(,CARDS)\nREWIND(CARDS)\nP(CARDS,,SAVED)\nREWIND(SAVED)\nCOPYCF(SAVED)",
        "PROGRAM P(INPUT,OUTPUT,TAPE3,TAPE1=INPUT,TAPE2=OUTPUT)\nREAD(1,1)I\nREAD 1,J\nREAD(5,1)K\n"
        "WRITE(3,1)K\nWRITE(2,1)I\nPRINT 1,J\n1 FORMAT(I4)\nEND",
        "~eor\n 111\n 222\n 333\n");

    assert_contains(printed.output, "\n 111\n 222\n 333\n");
}

TEST(punch_reaches_the_punch)
{
    struct room *room = room_create(NULL);
    uint32_t job = room_submit(room, test_printf("JOB.\nASSIGN CP,PUNCH.\nRUN.\n~eor\n%s",
                                                 cards("PUNCH 1\n1 FORMAT(2HAB)\nEND")));
    struct buffer text = {0};

    room_run(room);
    ck_assert_uint_ge(room_job(room, job)->punched.size, sizeof(struct card));
    deck_format_card((const struct card *)room_job(room, job)->punched.data, &card_code_026, &text);
    ck_assert_str_eq(buffer_text(&text), "AB\n");
    buffer_free(&text);
    room_destroy(room);
}
