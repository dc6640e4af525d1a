/* Tape: motion both ways, test-and-wait, and the death of a control on the exchange. */
#include "lib/media/tape.h"
#include "tests/b1700_controls/bench.h"

static void rewind_tape(void)
{
    assert_result(bench_op(TAPE_2, OP_REWIND), DONE);
    bench_run_for(SECOND_NS);
}

static void mount(struct bytes image, bool write_ring)
{
    Gh__Reel reel = GH__REEL__INIT;

    reel.image = field_of_bytes(image);
    reel.last = true;
    reel.write_ring = write_ring;
    bench_input("tape", BODY(MOUNT, mount, &reel));
}

/* Unloads it. */
static const char *records_on_tape(void)
{
    const char *text = "";
    size_t position = 0;

    bench_input("tape", BODY(UNLOAD, unload, &(Gh__Unload)GH__UNLOAD__INIT));
    bench_run_for(SECOND_NS);
    for (struct tape_object object;
         (object = tape_forward(buffer_bytes(&bench.unloaded), &position)).type == TAPE_RECORD;)
        text = test_printf("%s[%.*s]", text, (int)object.data.size, object.data.data);
    return text;
}

TEST(records_are_read_forward_and_in_reverse_between_the_marks)
{
    bench_start();
    bench_write(TAPE, OP_WRITE, "ODD");
    bench_write(TAPE, OP_WRITE, "EVEN");
    assert_result(bench_op(TAPE, OP_WRITE | OP_TAPE_MARK), DONE);
    assert_result(bench_read(TAPE, OP_READ).result, FAILED | RESULT_END_OF_TAPE);
    assert_result(bench_op(TAPE, OP_SPACE | OP_REVERSE), FAILED | RESULT_END_OF_FILE);
    ck_assert_str_eq(bench_read(TAPE, OP_READ | OP_REVERSE).input, "NEVE");
    ck_assert_str_eq(bench_read(TAPE, OP_READ | OP_REVERSE).input, "DDO");
    assert_result(bench_read(TAPE, OP_READ | OP_REVERSE).result, FAILED | RESULT_BEGINNING);
    ck_assert_str_eq(bench_read(TAPE, OP_READ).input, "ODD");
    assert_result(bench_op(TAPE, OP_SPACE | OP_TO_MARK), DONE);
    assert_result(bench_op(TAPE, OP_SPACE), FAILED | RESULT_END_OF_TAPE);
}

TEST_LOOP(the_reverse_toggle_is_up_only_for_a_reverse_read, 2)
{
    bench_start();

    struct burst_order order = bench_order(TAPE, _i ? OP_READ | OP_REVERSE : OP_READ, 0, NULL, 8);

    ck_assert_uint_eq(bench_burst(burst_initiate(&bench.arena, &order)).toggles,
                      _i ? TOGGLE_REVERSE : 0);
}

TEST(a_rewinding_drive_puts_ops_off_and_sends_attention_at_load_point)
{
    bench_start();
    bench_write(TAPE, OP_WRITE, "RECORD");
    assert_result(bench_op(TAPE, OP_REWIND), DONE);
    assert_result(bench_read(TAPE, OP_READ).result, RESULT_COMPLETE | RESULT_REWINDING);
    ck_assert(!(bench_op(TAPE, OP_TEST | OP_WAIT_READY) & RESULT_SECOND_OP_COMPLETE));
    ck_assert_uint_eq(bench.drive_attentions, 0);
    bench_run_for(SECOND_NS);
    ck_assert_uint_eq(bench.drive_attentions, 1);
    assert_result(bench_op(TAPE, OP_TEST | OP_WAIT_READY), DONE | RESULT_BEGINNING | CONTROL_TAPE);
}

TEST(a_change_of_reel_meets_a_wait_for_not_ready_once)
{
    bench_start();
    ck_assert(!(bench_op(TAPE, OP_TEST | OP_WAIT_NOT_READY) & RESULT_SECOND_OP_COMPLETE));
    mount(bytes_of_text(""), false);
    assert_result(bench_op(TAPE, OP_TEST | OP_WAIT_NOT_READY),
                  FAILED | RESULT_NOT_READY | CONTROL_TAPE);
    assert_result(bench_op(TAPE, OP_TEST | OP_WAIT_READY),
                  DONE | RESULT_BEGINNING | RESULT_WRITE_LOCKOUT | CONTROL_TAPE);
    assert_result(bench_write(TAPE, OP_WRITE, "NO RING"), FAILED | RESULT_WRITE_LOCKOUT);
    bench.drive_attentions = 0;
    ck_assert_str_eq(records_on_tape(), "");
    ck_assert_uint_eq(bench.drive_attentions, 1);
}

/* Before the drive has it, while the tape moves, and with service request raised. */
static const uint64_t moments_ns[] = {0, 5 * MILLISECOND_NS, SECOND_NS};

static void cut_short(struct burst_order order, uint64_t after_ns)
{
    bench_initiate(&order);
    bench_run_for(after_ns);
    bench_power("mtc0", false);
}

TEST_LOOP(a_write_repeated_on_the_other_control_is_on_the_tape_once, 3)
{
    bench_start();
    bench_write(TAPE, OP_WRITE, "SAME");
    cut_short(bench_order(TAPE, OP_WRITE, 0, "SAME", 4), moments_ns[_i]);
    assert_result(bench_write(TAPE_2, OP_WRITE, "SAME"), DONE);
    bench_power("mtc0", true);
    assert_result(bench_write(TAPE, OP_WRITE, "LAST"), DONE);
    ck_assert_str_eq(records_on_tape(), "[SAME][SAME][LAST]");
}

TEST_LOOP(a_read_repeated_on_the_other_control_skips_no_record, 3)
{
    bench_start();
    bench_write(TAPE, OP_WRITE, "ONE");
    bench_write(TAPE, OP_WRITE, "TWO");
    rewind_tape();
    cut_short(bench_order(TAPE, OP_READ, 0, NULL, 8), moments_ns[_i]);
    ck_assert_str_eq(bench_read(TAPE_2, OP_READ).input, "ONE");
    ck_assert_str_eq(bench_read(TAPE_2, OP_READ).input, "TWO");
}

TEST(a_result_taken_while_the_drive_is_down_still_counts)
{
    bench_start();

    struct burst_order order = bench_order(TAPE, OP_WRITE, 0, "ONE", 3);

    bench_initiate(&order);
    bench_run_for(MILLISECOND_NS);
    bench_power("tape", false);
    assert_result(bench_finish(&order).result, DONE);
    assert_result(bench_write(TAPE, OP_WRITE, "TWO"), FAILED | RESULT_NOT_READY);
    bench_power("tape", true);
    bench_write(TAPE, OP_WRITE, "TWO");
    ck_assert_str_eq(records_on_tape(), "[ONE][TWO]");
}

TEST(a_record_written_with_bad_parity_reads_back_so)
{
    bench_start();
    bench_inject("tape", GH__FAULT__KIND__PARITY, 1);
    assert_result(bench_write(TAPE, OP_WRITE, "BAD"), FAILED | RESULT_PARITY);
    rewind_tape();
    assert_result(bench_read(TAPE, OP_READ).result, FAILED | RESULT_PARITY);
}
