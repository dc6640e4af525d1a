/* A small Stretch on the bench. */
#include "tests/stretch/bench.h"

struct room *bench_create(const char *options)
{
    return room_create(test_printf("machine: stretch\ndate: 1961-12-31\ntime: '23:59:50'\n"
                                   "options: {%s}\ndevices:\n"
                                   "- {name: disk0, type: stretch-disk, channel: 0}\n"
                                   "- {name: tape0, type: stretch-tape, channel: 2}\n"
                                   "- {name: tape1, type: stretch-tape, channel: 2, address: 1}\n"
                                   "- {name: tape2, type: stretch-tape, channel: 2, address: 7}\n"
                                   "- {name: tape3, type: stretch-tape, channel: 3}\n"
                                   "- {name: reader0, type: stretch-reader, channel: 4}\n"
                                   "- {name: punch0, type: stretch-punch, channel: 5}\n"
                                   "- {name: printer0, type: stretch-printer, channel: 6}\n"
                                   "- {name: console, type: stretch-console, channel: 17}\n",
                                   options));
}

uint32_t bench_submit(struct room *room, const char *source)
{
    return room_submit(room, test_printf("$JOB T NOLIST\nFILE P PRINTER\n%s", source));
}

static char *listing_of(struct room *room, uint32_t job, bool aborted)
{
    ck_assert_msg(room_job(room, job)->ends == 1 && room_job(room, job)->aborted == aborted,
                  "job %u:\n%.2000s\n%s", job, room_listing(room, job), room_describe(room));
    return test_printf("%s", room_listing(room, job));
}

const char *bench_output(struct room *room, uint32_t job)
{
    char *output = strstr(listing_of(room, job, false), "\n\n") + 1;

    *strstr(output, "\nJOB ") = '\0';
    return output + 1;
}

const char *bench_reason(struct room *room, uint32_t job)
{
    char *reason = strstr(listing_of(room, job, true), "ABORTED: ") + strlen("ABORTED: ");

    return strsep(&reason, "\n");
}

const char *bench_console(const struct room *room)
{
    return buffer_text(&room->console);
}

const char *bench_table(struct room *room, const char *name)
{
    const struct machine_table *table = room->driver.machine->tables;
    struct buffer text = {0};

    while (strcmp(table->name, name) != 0)
        table++;
    table->show(room_memory(room), &text);

    const char *shown = test_printf("%s", buffer_text(&text));

    buffer_free(&text);
    return shown;
}

void bench_inject(struct room *room, const char *unit, Gh__Fault__Kind kind, uint32_t times)
{
    Gh__Fault fault = GH__FAULT__INIT;

    fault.kind = kind;
    fault.times = times;
    room_input(room, unit, 0, BODY(FAULT, fault, &fault));
}

size_t bench_interrupts(struct room *room, enum stretch_status status)
{
    struct bytes events = buffer_bytes(&room->transcript);
    struct arena arena = {0};
    size_t count = 0;

    for (struct bytes packed; events_next(&events, &packed); arena_reset(&arena)) {
        const Gh__Event *event = message_unpack(&arena, &gh__event__descriptor, packed);
        const Gh__Body *body =
            message_unpack(&arena, &gh__body__descriptor, bytes_of_field(event->body));

        count += body->kind_case == GH__BODY__KIND_STRETCH_INTERRUPT &&
                 body->stretch_interrupt->status == status;
    }
    arena_free(&arena);
    return count;
}

const char *output_of(const char *options, const char *source)
{
    struct room *room = bench_create(options);

    bench_submit(room, source);
    room_run(room);

    const char *output = bench_output(room, 1);

    room_destroy(room);
    return output;
}
