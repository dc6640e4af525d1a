/* What a host relies on: slices, overlays, the object's head, and safety from damage. */
#include "lib/base/alloc.h"
#include "lib/base/random.h"
#include "tests/slang/host.h"
#include "tests/support/test.h"

/* Each of three rounds goes through code segments 1, 2, 0, 2 and data segments 1, 2, 1. */
static const char segmented[] = "PROGRAM ROUNDS\nFILE OUT TAPE LABEL 'A/B' RECORD 9 BUFFERS 3\n"
                                "DATA SEGMENT\n TEXT A 4 = 'WXYZ'\nEND\n"
                                "DATA SEGMENT\n TEXT B 4\nEND\nNUMBER I\n"
                                "PROCEDURE TURN\n A = B(2, 3), B(1, 1)\nEND\n"
                                "SEGMENT\nFOR I = 1 TO 3\n B = A\nSEGMENT\n CALL TURN\n"
                                " WRITE OUT FROM A, EDIT(I * I, '99')\nEND\n";
static const char rounds[] = "WRITE OUT: XYZW01\nWRITE OUT: YZWX04\nWRITE OUT: ZWXY09\n";

TEST_LOOP(slices_and_overlays_change_neither_result_nor_time, 12)
{
    struct trial whole = {0}, cut = {.slice_ns = (uint64_t)_i / 2 + 1, .overlays = _i % 2};

    ck_assert_str_eq(trial_run(&whole, segmented), rounds);
    ck_assert_str_eq(trial_run(&cut, segmented), rounds);
    ck_assert_uint_eq(cut.time_ns, whole.time_ns);
}

TEST(a_segment_fault_comes_at_each_crossing)
{
    struct trial trial = {.overlays = true};

    trial_run(&trial, segmented);
    ck_assert_uint_eq(trial.faults[SLANG_CODE], 3 * 4 + 2);
    ck_assert_uint_eq(trial.faults[SLANG_DATA], 1 + 3 * 2);
}

TEST(the_head_describes_the_files_and_segments)
{
    struct slang_compilation compilation;
    struct slang_program program;
    struct error error;

    ck_assert(slang_compile(bytes_of_text(segmented), &compilation));
    ck_assert(slang_read_head(compilation.object, compilation.words, &program, &error));
    ck_assert_str_eq(program.name, "ROUNDS");
    ck_assert_str_eq(program.files[0].label, "A/B");
    ck_assert(program.files[0].device == SLANG_TAPE && program.files[0].record == 9 &&
              program.files[0].buffers == 3);
    ck_assert(program.segment_count[SLANG_CODE] == 3 && program.segment_count[SLANG_DATA] == 3);
    ck_assert_uint_eq(compilation.object[program.segments[SLANG_DATA][1].start], 0x575859);
    for (size_t i = 0; i < compilation.words; i++)
        ck_assert(compilation.object[i] <= SLANG_WORD_MASK);
    ck_assert(!slang_read_head(compilation.object, 20, &program, &error));
    slang_compilation_free(&compilation);
}

TEST(a_part_of_a_large_overlaid_text_needs_little_resident_room)
{
    static const char source[] = "DATA SEGMENT\nTEXT BIG 250000\nEND\n"
                                 "BIG(249999, 2) = 'OK'\nDISPLAY BIG(249999, 2), BIG(249999, 1)\n";
    struct slang_compilation compilation;
    struct slang_program program;

    ck_assert_str_eq(trial_output(source), "OKO\n");
    ck_assert(slang_compile(bytes_of_text(source), &compilation));
    ck_assert(
        slang_read_head(compilation.object, compilation.words, &program, &(struct error){""}));
    ck_assert_uint_lt(program.segments[SLANG_DATA][0].words, 200);
    slang_compilation_free(&compilation);
}

TEST(adding_one_takes_nine_cycles)
{
    struct trial without = {0}, with = {0};

    trial_run(&without, "NUMBER N");
    trial_run(&with, "NUMBER N\nN = N + 1");
    ck_assert_uint_eq(with.time_ns - without.time_ns, 9);
}

/* The host checks that nothing but the data changes. */
TEST(a_damaged_object_harms_only_itself)
{
    struct slang_compilation compilation;
    uint64_t seed = 1;
    size_t noticed = 0;

    ck_assert(slang_compile(bytes_of_text(segmented), &compilation));
    for (size_t i = 0; i < compilation.words; i++) {
        struct trial trial = {.time_ns = TRIAL_LIMIT_NS - 2000};
        uint64_t sound = compilation.object[i];

        compilation.object[i] ^= random_next(&seed) >> random_below(&seed, 64);
        trial_run_object(&trial, compilation.object, compilation.words);
        noticed += strstr(trial.log, "DAMAGED") != NULL;
        compilation.object[i] = sound;
    }
    ck_assert_uint_gt(noticed, 0);
    slang_compilation_free(&compilation);
}

TEST(a_unit_address_is_indexed_in_decimal)
{
    ck_assert_str_eq(slang_symbol_text(slang_symbol_indexed(slang_symbol("T09"), 1)).text, "T10");
    ck_assert_str_eq(slang_symbol_text(slang_symbol_indexed(slang_symbol("T20"), -11)).text, "T09");
    ck_assert_str_eq(slang_symbol_text(slang_symbol_indexed(slang_symbol("P1"), 2)).text, "P3");
    ck_assert_uint_eq(slang_symbol_indexed(slang_symbol("T99"), 1), 0);
    ck_assert_uint_eq(slang_symbol_indexed(slang_symbol("T00"), -1), 0);
}
