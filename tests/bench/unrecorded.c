/*
 * unrecorded INSTALLATION DECK [--inline]: what `glasshouse run` does, with no store, for
 * scripts/bench to time beside it. Prints one line of JSON about the run.
 */
#include "lib/base/alloc.h"
#include "lib/base/clock.h"
#include "orchestrator/cli/commands.h"
#include "orchestrator/files.h"
#include "orchestrator/installation_file.h"
#include "orchestrator/live/crew.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static struct error error;

static void must(bool ok)
{
    if (!ok) {
        fprintf(stderr, "unrecorded: %s\n", error.message);
        exit(EXIT_FAILED);
    }
}

static void run_until(struct driver *driver, uint64_t until_ns)
{
    struct bytes events;

    do {
        Gh__Advance stride = driver_stride(until_ns);

        must(driver_advance(driver, &stride, &events, &error));
    } while (driver->next_ns != NEVER_NS && driver->next_ns <= until_ns);
}

static void submit_job(struct driver *driver, uint32_t number, const struct card *cards,
                       size_t count)
{
    Gh__Event event = GH__EVENT__INIT;
    Gh__Cards body = GH__CARDS__INIT;
    Gh__Advance input = driver_inputs_only(&(Gh__Event *){&event}, 1);
    struct buffer columns = {0};
    struct arena arena = {0};
    struct bytes events;

    buffer_append(&columns, cards, count * sizeof *cards);
    buffer_append(&columns, &driver->machine->end_of_job, sizeof *cards);
    body.columns = field_of_bytes(buffer_bytes(&columns));
    event.target = driver_find_device(driver, DEVICE_READER);
    event.job = number;
    event.body = message_pack_in(&arena, BODY(CARDS, cards, &body));
    must(driver_advance(driver, &input, &events, &error));
    buffer_free(&columns);
    arena_free(&arena);
}

static void submit(struct driver *driver, const char *path)
{
    struct buffer text = {0};
    struct deck deck;
    struct deck_job job;
    size_t next = 0;

    must(file_read(path, SIZE_MAX, &text, &error) &&
         deck_parse(path, buffer_bytes(&text), machine_card_code(driver->machine), &deck, &error));
    for (uint32_t number = 1;; number++) {
        must(driver->machine->next_job(path, &deck, &next, &job, &error));
        if (!job.count)
            break;
        submit_job(driver, number, deck.cards + job.first, job.count);
    }
    deck_free(&deck);
    buffer_free(&text);
}

static void start_daemons(struct crew *crew, struct rendezvous *rendezvous, struct driver *driver,
                          const Gh__Installation *installation)
{
    crew->rendezvous = rendezvous;
    must(crew_listen_for_signals(crew, &error) && rendezvous_create(rendezvous, "/", &error) &&
         crew_connect(
             crew,
             (struct link_address){.endpoint = rendezvous->endpoint, .name = ORCHESTRATOR_NAME},
             &error));
    driver_open(driver, crew_line(crew));
    driver->installation = installation;
    must(crew_start_missing(crew, driver, &error));
}

int main(int argc, char **argv)
{
    static struct crew crew;
    static struct driver driver;
    static struct arguments arguments;
    struct rendezvous rendezvous;
    struct buffer text = {0};
    struct arena arena = {0};

    alloc_keep_freed_memory();
    if (argc > 1 && strcmp(argv[1], daemon_command.name) == 0) {
        must(arguments_parse(&daemon_command, argv + 2, (size_t)argc - 2, &arguments, &error));
        return (int)daemon_command.run(&arguments, &error);
    }
    must(argc >= 3 || error_set(&error, "usage: unrecorded INSTALLATION DECK [--inline]"));
    must(installation_read(argv[1], &text, &error));

    const Gh__Installation *installation =
        installation_parse(argv[1], buffer_bytes(&text), &arena, &error);

    must(installation);
    if (argc > 3)
        driver_open_inline(&driver);
    else
        start_daemons(&crew, &rendezvous, &driver, installation);
    must(driver_deadstart(&driver, installation, &error));
    run_until(&driver, 0);

    uint64_t start_ns = wall_ns(), turns = driver.turns, events = driver.count;

    submit(&driver, argv[2]);
    run_until(&driver, NEVER_NS);
    printf("{\"events\":%" PRIu64 ",\"round_trips\":%" PRIu64 ",\"virtual_ns\":%" PRIu64
           ",\"wall_ns\":%" PRIu64 "}\n",
           driver.count - events, driver.turns - turns, driver.clock_ns, wall_ns() - start_ns);
    if (crew.rendezvous) {
        crew_dismiss(&crew);
        rendezvous_remove(rendezvous.folder);
    }
    return EXIT_NORMAL;
}
