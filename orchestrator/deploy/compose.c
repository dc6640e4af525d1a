/* A Compose file: a service for each process, on a network that leads nowhere else. */
#include "lib/unit/frame.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/deploy/site.h"
#include "orchestrator/lines/switchboard.h"
#include "orchestrator/web/door.h"

#define WEB_PORT "${GLASSHOUSE_WEB_PORT:-%u}"

enum {
    TEXT_INDENT = 8,
    FIRST_WEB_PORT = 8600,
    BUILT_IN_PORTS = 10,
    OTHER_PORTS = 190,
};

/* Installations run side by side, so each has a port of its own for its page, or very likely so. */
static unsigned web_port(const struct site *site)
{
    unsigned place = 0;

    if (!site->text) {
        while (strcmp(catalogue_machines[place]->name, site->installation->machine) != 0)
            place++;
        return FIRST_WEB_PORT + place;
    }
    for (const char *at = site->text; *at; at++)
        place = (3 * place + (unsigned char)*at) % OTHER_PORTS;
    return FIRST_WEB_PORT + BUILT_IN_PORTS + place;
}

static void write_templates(const struct site *site, struct buffer *yaml)
{
    buffer_printf(yaml,
                  "\n"
                  "x-process: &process\n"
                  "  image: \"${GLASSHOUSE_IMAGE:-%s}\"\n"
                  "  pull_policy: never\n"
                  "  restart: unless-stopped\n"
                  "  read_only: true\n"
                  "  tmpfs: [/tmp]\n"
                  "  cap_drop: [ALL]\n"
                  "  logging: {driver: json-file, options: {max-size: 10m, max-file: \"2\"}}\n"
                  "\n"
                  "x-health: &health\n"
                  "  interval: \"${GLASSHOUSE_HEALTH_INTERVAL:-30s}\"\n"
                  "  timeout: 20s\n"
                  "  retries: 2\n"
                  "\n"
                  "# Each daemon is a user of its own, so that it can read no secret key but its "
                  "own.\n"
                  "x-daemon: &daemon\n"
                  "  <<: *process\n"
                  "  security_opt: [\"no-new-privileges:true\"]\n"
                  "  volumes: [\"%s-keys:" SITE_KEYS "\"]\n"
                  "  healthcheck:\n"
                  "    <<: *health\n"
                  "    test: [CMD, " SITE_PULSE_CHECK "]\n"
                  "\n"
                  "# The order matters only to the build, and to stopping without a fault.\n"
                  "x-processor: &processor\n"
                  "  <<: *daemon\n"
                  "  depends_on: [" SWITCH_NAME "]\n"
                  "\n"
                  "x-device: &device\n"
                  "  <<: *processor\n"
                  "  restart: \"no\"\n",
                  site->image, site->installation->machine);
}

static void write_daemon(struct site_daemon daemon, struct buffer *yaml)
{
    const char *template = daemon.is_device ? "device" : "processor";

    buffer_printf(yaml,
                  "  \"%s\":\n"
                  "    <<: *%s\n"
                  "    user: \"%u:%d\"\n"
                  "    command: [daemon, \"%s\", ",
                  daemon.name, daemon.is_switch ? "daemon" : template, daemon.user, SITE_USER,
                  daemon.name);
    site_write_switch_options(daemon.is_switch, yaml);
    buffer_append_text(yaml, ", --pulse, " SITE_PULSE "]\n");
    if (daemon.is_switch)
        buffer_append_text(yaml, "    hostname: " SWITCH_NAME "\n"
                                 "    build:\n"
                                 "      context: \"${GLASSHOUSE_SOURCE:-..}\"\n"
                                 "      dockerfile: deploy/Dockerfile\n"
                                 "      args: [GLASSHOUSE_BASE, GLASSHOUSE_OPTIMIZATION]\n");
}

/* Docker would not start the orchestrator if the usual port were busy, so it picks a free one. */
static void publish_lines(const Gh__Installation *installation, struct buffer *yaml)
{
    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *unit = installation->units[i];
        struct listen_address wish = switchboard_wish(installation, unit);

        if (!catalogue_unit_type(unit->type)->lines || !wish.port)
            continue;
        buffer_printf(yaml, "      - \"127.0.0.1:%.0u:%u\" # %s\n", *unit->listen ? wish.port : 0,
                      wish.port, unit->name);
    }
}

static void write_orchestrator(const struct site *site, struct buffer *yaml)
{
    const char *machine = site->installation->machine;
    unsigned port = web_port(site);

    buffer_printf(yaml,
                  "  \"" ORCHESTRATOR_NAME "\":\n"
                  "    <<: *process\n"
                  "    user: \"%d:%d\"\n"
                  "    entrypoint: [" SITE_START "]\n"
                  "    command: [--pace, \"${GLASSHOUSE_PACE:-real}\", ",
                  SITE_USER, SITE_USER);
    site_write_switch_options(false, yaml);
    buffer_printf(yaml,
                  ",\n"
                  "              --web, \"0.0.0.0:" WEB_PORT "\", --lines-on, 0.0.0.0]\n"
                  "    networks: [default, host-only]\n"
                  "    ports:\n"
                  "      - \"127.0.0.1:" WEB_PORT ":" WEB_PORT "\"\n",
                  port, port, port);
    publish_lines(site->installation, yaml);
    buffer_append_text(yaml, "    environment:\n"
                             "      " DOOR_TOKEN_VARIABLE ": \"${" DOOR_TOKEN_VARIABLE ":-}\"\n");
    if (site->text) {
        buffer_append_text(yaml, "      INSTALLATION_TEXT: ");
        site_write_text(site, TEXT_INDENT, yaml);
    } else {
        buffer_printf(yaml, "      INSTALLATION: %s\n", machine);
    }
    buffer_printf(yaml,
                  "    volumes:\n"
                  "      - \"%s-keys:" SITE_KEYS "\"\n"
                  "      - \"%s-run:" SITE_RUN "\"\n"
                  "      - \"${GLASSHOUSE_DESK:-./%s}:" SITE_DESK "\"\n"
                  "    cap_add: [DAC_OVERRIDE, FOWNER, LEASE] # for the desk, whoever owns it\n"
                  "    stop_grace_period: 1m\n"
                  "    healthcheck:\n"
                  "      <<: *health\n"
                  "      test: [CMD, " SITE_STATUS_CHECK "]\n"
                  "    depends_on:\n",
                  machine, machine, machine);
    for (size_t i = 0; i < site_daemon_count(site); i++)
        buffer_printf(yaml, "      - \"%s\"\n", site_daemon(site, i).name);
}

void compose_write(const struct site *site, struct buffer *yaml)
{
    const char *machine = site->installation->machine;

    site_write_origin(site, "compose", yaml);
    buffer_printf(yaml,
                  "# Drop decks into %s/decks beside this file; listings appear in %s/listings.\n",
                  machine, machine);
    write_templates(site, yaml);
    buffer_append_text(yaml, "\nservices:\n");
    for (size_t i = 0; i < site_daemon_count(site); i++)
        write_daemon(site_daemon(site, i), yaml);
    write_orchestrator(site, yaml);
    buffer_printf(yaml,
                  "\n"
                  "networks:\n"
                  "  default: {internal: true}\n"
                  "  # An internal network can publish no port. This one can, and has no way out.\n"
                  "  host-only:\n"
                  "    driver_opts: {com.docker.network.bridge.enable_ip_masquerade: \"false\"}\n"
                  "\n"
                  "volumes:\n"
                  "  %s-keys: {}\n"
                  "  %s-run: {}\n",
                  machine, machine);
}
