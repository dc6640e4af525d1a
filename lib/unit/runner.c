/* Hosts one unit and answers the switch's frames for it. */
#include "lib/unit/runner.h"

#include "lib/base/alloc.h"

#include <string.h>

struct runner {
    unit_type_finder *find_type;
    struct memory_source source;
    struct arena scratch;

    struct arena configuration;
    const struct unit_type *type;
    void *unit;
    uint32_t id;
    struct port port;
    struct buffer text;
};

static const Gh__Block *fetch_nothing(void *context, Gh__Fetch *request, struct arena *arena)
{
    (void)context;
    (void)request;
    (void)arena;
    return NULL;
}

const struct memory_source runner_no_memory = {fetch_nothing, NULL};

struct runner *runner_create(unit_type_finder *find_type, struct memory_source source)
{
    struct runner *runner = alloc_zeroed(1, sizeof *runner);

    runner->find_type = find_type;
    runner->source = source;
    return runner;
}

static void drop_unit(struct runner *runner)
{
    if (runner->unit)
        runner->type->destroy(runner->unit);
    runner->unit = NULL;
    port_destroy(&runner->port);
    arena_reset(&runner->configuration);
}

void runner_destroy(struct runner *runner)
{
    if (!runner)
        return;
    drop_unit(runner);
    arena_free(&runner->configuration);
    arena_free(&runner->scratch);
    buffer_free(&runner->text);
    free(runner);
}

bool installation_is_sound(const Gh__Installation *installation, unit_type_finder *find_type)
{
    if (!installation || installation->n_units > MAX_UNITS || !installation->memory_words ||
        installation->memory_words > MAX_MEMORY_WORDS || installation->memory_words % LINE_WORDS ||
        installation->resident_words > installation->memory_words ||
        installation->supervisor > installation->n_units)
        return false;
    for (size_t i = 0; i < installation->n_units; i++)
        if (installation->units[i]->id != i + 1 || !find_type(installation->units[i]->type))
            return false;
    return true;
}

static Gh__Frame *refuse(struct runner *runner, const char *reason)
{
    return frame_failure(&runner->scratch, runner->id, reason);
}

struct pages *runner_pages(const struct runner *runner)
{
    return runner->type->pages ? runner->type->pages(runner->unit) : NULL;
}

static Gh__Frame *create(struct runner *runner, const Gh__Create *request)
{
    if (!installation_is_sound(request->installation, runner->find_type) || !request->unit ||
        request->unit > request->installation->n_units)
        return refuse(runner, "the installation is not one that this build can host");
    drop_unit(runner);

    const Gh__Installation *installation =
        message_copy(&runner->configuration, request->installation);
    const Gh__UnitConfig *config = installation->units[request->unit - 1];

    runner->id = config->id;
    runner->type = runner->find_type(config->type);
    runner->unit = runner->type->create(installation, config);
    port_create(&runner->port, installation->memory_words);
    if (runner->type->store &&
        runner_pages(runner)->count * PAGE_BYTES < runner->port.size * sizeof(uint64_t)) {
        drop_unit(runner);
        return refuse(runner, "the installation has more memory than its CPU");
    }
    return frame_ok(&runner->scratch);
}

static void touch_words(const struct runner *runner, uint32_t address, size_t count)
{
    pages_touch(runner_pages(runner), address * sizeof(uint64_t), count * sizeof(uint64_t));
}

/* Blocks from the switch are posted writes to the owner of memory, and fresh lines to the rest. */
static bool take_blocks(struct runner *runner, Gh__Block *const *blocks, size_t count)
{
    if (!blocks_fit(blocks, count, runner->port.size))
        return false;
    for (size_t i = 0; i < count; i++) {
        const Gh__Block *block = blocks[i];

        if (!runner->type->store) {
            port_fill(&runner->port, block);
        } else if (block_words(block)) {
            touch_words(runner, block->address, block_words(block));
            runner->type->store(runner->unit, block->address,
                                (const uint64_t *)(const void *)block->words.data,
                                block_words(block));
        }
    }
    return true;
}

/*
 * The start of a changed range is what the supervisor reads next (an exchange package, RA+1), so it
 * goes along with the news.
 */
static void note_changes(struct runner *runner, Gh__Done *done)
{
    enum {
        LINES_SENT = 2
    };

    for (size_t i = 0; i < done->n_changed; i++) {
        const Gh__Range *range = done->changed[i];
        size_t first = range->address / LINE_WORDS * LINE_WORDS;
        size_t count = range->count > LINE_WORDS ? LINES_SENT * LINE_WORDS : LINE_WORDS;

        touch_words(runner, range->address, range->count);
        if (first + count <= runner->port.size)
            ARENA_PUSH(&runner->scratch, done->stores, done->n_stores,
                       block_of(&runner->scratch, runner_pages(runner), first, count));
    }
}

static Gh__Frame *take_turn(struct runner *runner, const Gh__Turn *request)
{
    static const Gh__Event no_event = GH__EVENT__INIT;
    const Gh__Event *event = request->event;
    const Gh__Body *body =
        event ? message_unpack(&runner->scratch, &gh__body__descriptor, bytes_of_field(event->body))
              : NULL;

    if (event ? !body : !runner->type->run)
        return refuse(runner, "a turn has no event that can be read");
    if (!ranges_fit(request->stale, request->n_stale, runner->port.size) ||
        !take_blocks(runner, request->memory, request->n_memory))
        return refuse(runner, "a turn names words outside memory");
    for (size_t i = 0; i < request->n_stale; i++)
        port_forget(&runner->port, request->stale[i]);

    Gh__Frame *reply = FRAME_NEW(&runner->scratch, DONE, done, done);
    Gh__Done *done = reply->done;
    struct turn turn = {
        .now_ns = event ? event->time_ns : request->now_ns,
        .event = event ? event : &no_event,
        .job = event ? event->job : 0,
        .arena = &runner->scratch,
        .port = &runner->port,
        .source = runner->source,
        .done = done,
    };

    if (event)
        runner->type->handle(runner->unit, &turn, body);
    else
        runner->type->run(runner->unit, &turn, request->until_ns);
    done->stores = port_take_writes(&runner->port, &runner->scratch, &done->n_stores);
    if (runner->type->store)
        note_changes(runner, done);
    return turn.abandoned ? refuse(runner, "memory did not answer") : reply;
}

static Gh__Frame *fetch(struct runner *runner, const Gh__Fetch *request)
{
    if (!runner->type->store || !range_fits(request->address, request->count, runner->port.size) ||
        !take_blocks(runner, request->stores, request->n_stores))
        return refuse(runner, "a fetch names words outside this unit's memory");

    Gh__Block *block =
        block_of(&runner->scratch, runner_pages(runner), request->address, request->count);

    return arena_copy(&runner->scratch, FRAME(BLOCK, block, block), sizeof(Gh__Frame));
}

static Gh__Frame *save(struct runner *runner, const Gh__Save *request)
{
    if (!take_blocks(runner, request->stores, request->n_stores))
        return refuse(runner, "a save names words outside memory");

    Gh__Frame *reply = FRAME_NEW(&runner->scratch, SAVED, saved, unit_state);
    Gh__UnitState *saved = reply->saved;
    struct pages *pages = runner_pages(runner);

    saved->unit = runner->id;
    for (size_t number = 0; pages && (number = pages_next_changed(pages, number)) < pages->count;) {
        if (saved->n_pages == FRAME_MAX_PAGES)
            return reply;

        Gh__Page *page = message_new(&runner->scratch, &gh__page__descriptor);

        page->number = (uint32_t)number;
        page->bytes = (ProtobufCBinaryData){PAGE_BYTES, pages->bytes + number * PAGE_BYTES};
        ARENA_PUSH(&runner->scratch, saved->pages, saved->n_pages, page);
        pages->changed[number] = false;
    }
    runner->type->save(runner->unit, &runner->text);
    saved->last = true;
    saved->state = field_of_bytes(buffer_bytes(&runner->text));
    return reply;
}

static Gh__Frame *load(struct runner *runner, const Gh__UnitState *request)
{
    struct pages *pages = runner_pages(runner);
    struct error error;

    for (size_t i = 0; i < request->n_pages; i++) {
        const Gh__Page *page = request->pages[i];

        if (!pages || page->number >= pages->count || page->bytes.len != PAGE_BYTES)
            return refuse(runner, "a saved page does not fit this unit");
    }
    for (size_t i = 0; i < request->n_pages; i++)
        memcpy(pages->bytes + (size_t)request->pages[i]->number * PAGE_BYTES,
               request->pages[i]->bytes.data, PAGE_BYTES);
    if (request->last &&
        !runner->type->load(runner->unit, bytes_of_field(request->state), &error)) {
        drop_unit(runner);
        return refuse(runner, error.message);
    }
    return frame_ok(&runner->scratch);
}

static Gh__Frame *describe(struct runner *runner, const Gh__Describe *request)
{
    Gh__Frame *reply = FRAME_NEW(&runner->scratch, TEXT, text, text);

    if (request->registers && runner->type->examine)
        runner->type->examine(runner->unit, &runner->text);
    else
        runner->type->describe(runner->unit, &runner->text);
    reply->text->text = arena_string(&runner->scratch, buffer_text(&runner->text));
    return reply;
}

Gh__Frame *runner_serve(struct runner *runner, const Gh__Frame *request)
{
    arena_reset(&runner->scratch);
    buffer_truncate(&runner->text, 0);
    if (request->kind_case == GH__FRAME__KIND_CREATE)
        return create(runner, request->create);
    if (!runner->unit)
        return refuse(runner, "no unit has been created");

    switch (request->kind_case) {
    case GH__FRAME__KIND_TURN:
        return take_turn(runner, request->turn);
    case GH__FRAME__KIND_FETCH:
        return fetch(runner, request->fetch);
    case GH__FRAME__KIND_SAVE:
        return save(runner, request->save);
    case GH__FRAME__KIND_LOAD:
        return load(runner, request->load);
    case GH__FRAME__KIND_DESCRIBE:
        return describe(runner, request->describe);
    default:
        return refuse(runner, "a unit takes no frame of this kind");
    }
}
