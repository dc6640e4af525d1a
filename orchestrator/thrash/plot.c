/* The sweep as a picture: elapsed time against memory size, with a line for each MCP. */
#include "orchestrator/thrash/sweep.h"

#include "lib/base/bounds.h"
#include "lib/base/duration.h"

enum {
    WIDTH = 720,
    HEIGHT = 420,
    LEFT = 64,
    RIGHT = WIDTH - 80,
    TOP = 72,
    BOTTOM = HEIGHT - 56,
    GAP = 8,
    LINE_HEIGHT = 20,
    HALF_LETTER = 4,
    K_PER_TICK = 16,
    SECONDS_PER_TICK = 10,
};

static const struct {
    const char *name, *colour, *dashes;
} series[SWEEP_MCPS] = {
    {"MCP I", "#b4530a", "7 4"},
    {"MCP II", "#1f5fa8", "none"},
};

struct axes {
    uint32_t most_k, most_s;
};

static struct axes axes_of(const struct sweep *sweep)
{
    uint64_t most_k = 0, most_ns = 0;

    for (const struct sweep_point *point = sweep->points; point < sweep->points + sweep->count;
         point++) {
        most_k = larger(most_k, point->memory_k);
        for (size_t i = 0; i < SWEEP_MCPS; i++)
            most_ns = larger(most_ns, point->trials[i].elapsed_ns);
    }
    return (struct axes){
        (uint32_t)((most_k + K_PER_TICK - 1) / K_PER_TICK * K_PER_TICK),
        (uint32_t)((most_ns / SECOND_NS / SECONDS_PER_TICK + 1) * SECONDS_PER_TICK),
    };
}

static double x_of(struct axes axes, uint32_t k)
{
    return LEFT + (double)(RIGHT - LEFT) * k / axes.most_k;
}

static double y_of(struct axes axes, uint64_t time_ns)
{
    return BOTTOM - (BOTTOM - TOP) * (double)time_ns / (double)(axes.most_s * SECOND_NS);
}

static void draw_axes(struct axes axes, struct buffer *svg)
{
    for (uint32_t s = 0; s <= axes.most_s; s += SECONDS_PER_TICK) {
        double y = y_of(axes, s * SECOND_NS);

        buffer_printf(svg, "<path d='M%d %.1fH%d' stroke='%s'/>", LEFT, y, RIGHT,
                      s ? "#ddd" : "#333");
        buffer_printf(svg, "<text x='%d' y='%.1f' text-anchor='end'>%u s</text>\n", LEFT - GAP,
                      y + HALF_LETTER, s);
    }
    for (uint32_t k = 0; k <= axes.most_k; k += K_PER_TICK)
        buffer_printf(svg, "<text x='%.1f' y='%d' text-anchor='middle'>%uK</text>\n", x_of(axes, k),
                      BOTTOM + LINE_HEIGHT, k);
    buffer_printf(svg, "<text x='%d' y='%d' text-anchor='middle'>main memory, in bytes</text>\n",
                  (LEFT + RIGHT) / 2, BOTTOM + 2 * LINE_HEIGHT);
}

static void draw_series(const struct sweep *sweep, size_t mcp, struct axes axes, struct buffer *svg)
{
    struct buffer line = {0};
    double x = 0, y = 0;

    for (const struct sweep_point *point = sweep->points; point < sweep->points + sweep->count;
         point++) {
        if (!point->trials[mcp].fits)
            continue;
        x = x_of(axes, point->memory_k);
        y = y_of(axes, point->trials[mcp].elapsed_ns);
        buffer_printf(&line, "%.1f,%.1f ", x, y);
        buffer_printf(svg, "<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>\n", x, y,
                      series[mcp].colour);
    }
    if (line.size)
        buffer_printf(svg,
                      "<polyline points='%s' fill='none' stroke='%s' stroke-width='2' "
                      "stroke-dasharray='%s'/>\n"
                      "<text x='%.1f' y='%.1f' fill='%s' font-weight='bold'>%s</text>\n",
                      buffer_text(&line), series[mcp].colour, series[mcp].dashes, x + GAP,
                      y + HALF_LETTER, series[mcp].colour, series[mcp].name);
    buffer_free(&line);
}

void sweep_plot(const struct sweep *sweep, struct buffer *svg)
{
    struct axes axes = axes_of(sweep);

    buffer_printf(
        svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' role='img' "
        "font-family='sans-serif' font-size='13' fill='#333'>\n"
        "<title>Elapsed time against memory size, under MCP I and MCP II</title>\n"
        "<rect width='100%%' height='100%%' fill='white'/>\n"
        "<text x='%d' y='%d' font-size='16' font-weight='bold'>Time to run %d programs on "
        "the B1700</text>\n"
        "<text x='%d' y='%d'>Each line begins at the smallest memory that the work fits "
        "in.</text>\n",
        WIDTH, HEIGHT, LEFT, LINE_HEIGHT + GAP, SWEEP_PROGRAMS, LEFT, 2 * LINE_HEIGHT + GAP);
    draw_axes(axes, svg);
    for (size_t mcp = 0; mcp < SWEEP_MCPS; mcp++)
        draw_series(sweep, mcp, axes, svg);
    buffer_append_text(svg, "</svg>\n");
}
