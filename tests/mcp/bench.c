/* A B1700 in a room. */
#include "tests/mcp/bench.h"

#include "mtr/mcp/displays.h"

struct room *bench_room(const char *options)
{
    const char *yaml = test_read_file(test_source_path("deploy/b1700.yaml"));

    return room_create(test_printf("machine: b1700\ndate: 1974-08-20\ntime: '08:00:00'\n"
                                   "options: {%s}\n%s",
                                   options, strstr(yaml, "\ndevices:")));
}

const char *bench_example(const char *name)
{
    return test_read_file(test_source_path(test_printf("examples/b1700/%s", name)));
}

const char *bench_job(const char *name, const char *control, const char *statements)
{
    return test_printf(
        "?COMPILE %s %s\nPROGRAM P\nFILE LIST PRINTER\nTEXT T 80\nNUMBER I\n%s\n?END\n", name,
        control, statements);
}

const char *bench_output(struct room *room, uint32_t job)
{
    char *listing = test_printf("%s", room_listing(room, job));
    char *compiled = strstr(listing, "NO ERRORS"), *end = strstr(listing, "\nEND OF JOB");

    if (end)
        *end = '\0';
    if (!compiled)
        return listing;
    return strchr(compiled, '\f') ? strchr(compiled, '\f') + 1 : "";
}

const char *bench_run(struct room *room, const char *statements)
{
    uint32_t job = room_submit(room, bench_job("P", "", statements));

    room_run(room);
    assert_ended(room, job, false);
    return bench_output(room, job);
}

const char *bench_ask(struct room *room, const char *line)
{
    size_t before = room->console.size;

    room_type(room, line);
    room_run_for(room, SECOND_NS);
    return test_printf("%s", buffer_text(&room->console) + before);
}

const char *bench_table(struct room *room, const char *name)
{
    const struct machine_table *table = mcp_machine_tables;
    struct buffer text = {0};

    while (strcmp(table->name, name) != 0)
        table++;
    table->show(room_memory(room), &text);

    const char *kept = test_printf("%s", buffer_text(&text));

    buffer_free(&text);
    return kept;
}

const struct mcp_tables *bench_tables(struct room *room)
{
    return mcp_tables_in(room_memory(room));
}

void bench_inject(struct room *room, const char *unit, Gh__Fault__Kind kind, uint32_t times)
{
    Gh__Fault fault = GH__FAULT__INIT;

    fault.kind = kind;
    fault.times = times;
    room_input(room, unit, 0, BODY(FAULT, fault, &fault));
}
