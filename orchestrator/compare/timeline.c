/*
 * A comparison as a picture: a panel for each machine, on one scale of time, with a lane for each
 * resource. A lane is cut into columns, each as high as the share of its time that was busy.
 */
#include "orchestrator/compare/comparison.h"

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"

enum {
    WIDTH = 920,
    MARGIN = 24,
    LEFT = 116,
    RIGHT = WIDTH - 68,
    COLUMN_WIDTH = 2,
    COLUMNS = (RIGHT - LEFT) / COLUMN_WIDTH,
    LINE_HEIGHT = 20,
    GAP = 8,
    HALF_LETTER = 4,
    SWATCH = 11,
    KEY_WIDTH = 68,
    TOP = 100,
    BAR_HEIGHT = 17,
    LANE_HEIGHT = 20,
    PANEL_HEADING = 26,
    LANES_HEIGHT = RESOURCES * LANE_HEIGHT - (LANE_HEIGHT - BAR_HEIGHT),
    PANEL_HEIGHT = PANEL_HEADING + LANES_HEIGHT + 2 * GAP,
    BOTTOM = TOP + CONTENDERS * PANEL_HEIGHT,
    HEIGHT = BOTTOM + 2 * LINE_HEIGHT,
    MOST_TICKS = 12,
    PERCENT = 100,
    OWNERS = WORKLOAD_MOST_JOBS + 1,
};

#define FAINT "#666"

/* The system's, then each job's. They differ in lightness as well as in hue. */
static const char *const colours[OWNERS] = {"#4a4f57", "#2b74c7", "#e08a1e", "#1b8a6b", "#c2589b"};

static const struct {
    const char *name;
    enum figure busy;
} lanes[RESOURCES] = {
    [RESOURCE_CPU] = {"CPU", FIGURE_CPU_BUSY},
    [RESOURCE_READER] = {"reader", FIGURE_READER_BUSY},
    [RESOURCE_STORAGE] = {"mass storage", FIGURE_STORAGE_BUSY},
    [RESOURCE_TAPE] = {"tape", FIGURE_TAPE_BUSY},
    [RESOURCE_PRINTER] = {"printer", FIGURE_PRINTER_BUSY},
};

struct scale {
    uint64_t column_ns, tick_s;
};

struct bar {
    unsigned height, owner;
};

static struct scale scale_of(const struct comparison *comparison)
{
    static const uint64_t ticks_s[] = {1, 2, 5, 10, 20, 50, 100, 200};
    uint64_t longest_ns = 0;
    size_t tick = 0;

    for (size_t i = 0; i < CONTENDERS; i++)
        longest_ns = larger(longest_ns, comparison->results[i].whole.figures[FIGURE_ELAPSED]);
    while (tick + 1 < COUNT_OF(ticks_s) && longest_ns > ticks_s[tick] * MOST_TICKS * SECOND_NS)
        tick++;
    return (struct scale){longest_ns / COLUMNS + 1, ticks_s[tick]};
}

static double x_of(struct scale scale, uint64_t time_ns)
{
    return LEFT + COLUMN_WIDTH * (double)time_ns / (double)scale.column_ns;
}

/* Its colour is that of whoever had most of it. `*next` is the first period that may reach it. */
static struct bar bar_of(const struct track *track, size_t *next, uint64_t start_ns,
                         uint64_t column_ns)
{
    uint64_t owned_ns[OWNERS] = {0}, busy_ns = 0, end_ns = start_ns + column_ns;
    struct bar bar = {0};

    while (*next < track->count && track->periods[*next].end_ns <= start_ns)
        ++*next;
    for (size_t i = *next; i < track->count && track->periods[i].start_ns < end_ns; i++) {
        const struct period *period = &track->periods[i];
        uint64_t within_ns = smaller(period->end_ns, end_ns) - larger(period->start_ns, start_ns);

        owned_ns[period->job % OWNERS] += within_ns;
        busy_ns += within_ns;
    }
    for (unsigned owner = 1; owner < OWNERS; owner++)
        if (owned_ns[owner] > owned_ns[bar.owner])
            bar.owner = owner;
    bar.height = (unsigned)larger((busy_ns * BAR_HEIGHT + column_ns / 2) / column_ns, busy_ns > 0);
    return bar;
}

/* One path for each colour, in which like neighbours are one rectangle. */
static void draw_bars(const struct track *track, struct scale scale, int base, struct buffer *svg)
{
    struct bar bars[COLUMNS];
    struct buffer paths[OWNERS] = {0};
    size_t next = 0;

    for (size_t i = 0; i < COLUMNS; i++)
        bars[i] = bar_of(track, &next, i * scale.column_ns, scale.column_ns);
    for (int first = 0, end = 0; first < COLUMNS; first = end) {
        struct bar bar = bars[first];

        while (end < COLUMNS && bars[end].height == bar.height && bars[end].owner == bar.owner)
            end++;
        if (bar.height)
            buffer_printf(&paths[bar.owner], "M%d %dv-%uh%dv%uz", LEFT + first * COLUMN_WIDTH, base,
                          bar.height, (end - first) * COLUMN_WIDTH, bar.height);
    }
    for (size_t owner = 0; owner < OWNERS; owner++) {
        if (paths[owner].size)
            buffer_printf(svg, "<path fill='%s' d='%s'/>\n", colours[owner],
                          buffer_text(&paths[owner]));
        buffer_free(&paths[owner]);
    }
}

static void draw_lane(const struct measures *measures, enum resource resource, struct scale scale,
                      int top, struct buffer *svg)
{
    uint64_t elapsed_ns = measures->figures[FIGURE_ELAPSED];
    int text_y = top + BAR_HEIGHT - HALF_LETTER;

    buffer_printf(svg, "<text x='%d' y='%d' text-anchor='end'>%s</text>", LEFT - GAP, text_y,
                  lanes[resource].name);
    buffer_printf(svg, "<text x='%d' y='%d' text-anchor='end'>%.0f%%</text>", WIDTH - MARGIN,
                  text_y,
                  PERCENT * (double)measures->figures[lanes[resource].busy] / (double)elapsed_ns);
    buffer_printf(svg, "<path fill='#1f3550' opacity='.07' d='M%d %dH%.1fv%dH%dz'/>\n", LEFT, top,
                  x_of(scale, elapsed_ns), BAR_HEIGHT, LEFT);
    draw_bars(&measures->tracks[resource], scale, top + BAR_HEIGHT, svg);
}

static void draw_panel(const struct comparison *comparison, int contender, struct scale scale,
                       struct buffer *svg)
{
    const struct measures *measures = &comparison->results[contender].whole;
    uint64_t elapsed_ns = measures->figures[FIGURE_ELAPSED];
    int top = TOP + contender * PANEL_HEIGHT + PANEL_HEADING;

    for (uint64_t s = 0; s * SECOND_NS <= COLUMNS * scale.column_ns; s += scale.tick_s)
        buffer_printf(svg, "<path stroke='#ddd' d='M%.1f %dv%d'/>", x_of(scale, s * SECOND_NS), top,
                      LANES_HEIGHT);
    buffer_printf(svg,
                  "\n<text x='%d' y='%d' font-size='14'><tspan font-weight='bold'>%s</tspan> "
                  "under %s</text>\n",
                  LEFT, top - GAP, contenders[contender].title, contenders[contender].supervisor);
    for (enum resource resource = 0; resource < RESOURCES; resource++)
        draw_lane(measures, resource, scale, top + (int)resource * LANE_HEIGHT, svg);
    buffer_printf(svg,
                  "<text x='%d' y='%d' text-anchor='end' font-size='14' font-weight='bold'>%.1f "
                  "s</text><path stroke='#333' d='M%.1f %dv%d'/>\n",
                  RIGHT, top - GAP, (double)elapsed_ns / (double)SECOND_NS, x_of(scale, elapsed_ns),
                  top, LANES_HEIGHT);
}

static void draw_axis(struct scale scale, struct buffer *svg)
{
    buffer_printf(svg, "<path stroke='#333' d='M%d %dH%d'/>\n", LEFT, BOTTOM, RIGHT);
    for (uint64_t s = 0; s * SECOND_NS <= COLUMNS * scale.column_ns; s += scale.tick_s) {
        double x = x_of(scale, s * SECOND_NS);

        buffer_printf(svg,
                      "<path stroke='#333' d='M%.1f %dv%d'/>"
                      "<text x='%.1f' y='%d' text-anchor='middle'>%u s</text>\n",
                      x, BOTTOM, HALF_LETTER, x, BOTTOM + LINE_HEIGHT, (unsigned)s);
    }
}

static void draw_heading(const struct comparison *comparison, struct buffer *svg)
{
    int y = MARGIN + GAP;

    buffer_printf(svg,
                  "<text x='%d' y='%d' font-size='17' font-weight='bold'>Cards to mass storage to "
                  "tape to printer, on four machines</text>\n<text x='%d' y='%d'>",
                  LEFT, y, LEFT, y + LINE_HEIGHT);
    comparison_caption(comparison, svg);
    buffer_append_text(svg, "</text>\n");
    y += 2 * LINE_HEIGHT + GAP;
    for (uint32_t i = 0; i <= comparison->workload.jobs; i++) {
        uint32_t owner = (i + 1) % (comparison->workload.jobs + 1), x = LEFT + i * KEY_WIDTH;

        buffer_printf(svg, "<rect x='%u' y='%d' width='%d' height='%d' fill='%s'/>", x,
                      y - SWATCH + 1, SWATCH, SWATCH, colours[owner]);
        buffer_printf(svg, "<text x='%u' y='%d'>", x + SWATCH + HALF_LETTER, y);
        if (owner)
            buffer_printf(svg, "job %u</text>\n", owner);
        else
            buffer_append_text(svg, "system</text>\n");
    }
    buffer_printf(svg,
                  "<text x='%d' y='%d' text-anchor='end' fill='" FAINT "'>A bar's height is the "
                  "share of that moment spent busy.</text>\n"
                  "<text x='%d' y='%d' text-anchor='end' fill='" FAINT "'>busy</text>\n",
                  RIGHT, y, WIDTH - MARGIN, TOP + PANEL_HEADING - GAP);
}

void comparison_svg(const struct comparison *comparison, struct buffer *svg)
{
    struct scale scale = scale_of(comparison);

    buffer_printf(svg,
                  "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' "
                  "viewBox='0 0 %d %d' role='img' font-family='sans-serif' font-size='12' "
                  "fill='#333'>\n"
                  "<title>When the CPU, reader, mass storage, tape and printer of four machines "
                  "were busy</title>\n"
                  "<rect width='100%%' height='100%%' fill='white'/>\n",
                  WIDTH, HEIGHT, WIDTH, HEIGHT);
    draw_heading(comparison, svg);
    for (int contender = 0; contender < CONTENDERS; contender++)
        draw_panel(comparison, contender, scale, svg);
    draw_axis(scale, svg);
    buffer_append_text(svg, "</svg>\n");
}
