/* `glasshouse deploy`, read back with PyYAML and jq. */
#include "tests/support/shell.h"

/* Names that YAML would take for other things, and a comment that must arrive as it is. */
static const char laboratory[] = "# \"$HOME\" $(PATH) ${X} \\n \xc3\xa9 \xf0\x9f\x96\xa8\n"
                                 "machine: chippewa\n"
                                 "\n"
                                 "devices:\n"
                                 "  - { name: disk0, type: cdc6603, channel: 0 }\n"
                                 "  - { name: 'no', type: cdc405, channel: 12 }\n"
                                 "  - { name: 'null', type: cdc1612, channel: 13 }\n"
                                 "  - { name: console, type: cdc6612, channel: 10 }\n";

#define LABORATORY_PROCESSES                                                                       \
    "channeld console cpu disk0 mtr no null orchestrator pp1 pp2 pp3 pp4 pp5 pp6 pp7 pp8 pp9"

static void generate(const char *format)
{
    test_write_file("lab.yaml", laboratory);
    shell_ok("glasshouse deploy %s -i lab.yaml | /usr/bin/python3 -c 'import json, sys, yaml; "
             "[print(json.dumps(each)) for each in yaml.safe_load_all(sys.stdin)]' >out.json",
             format);
}

#define assert_query(filter, expected)                                                             \
    ck_assert_str_eq(shell_ok("jq -sjc '%s' out.json", filter), expected)

TEST(each_committed_compose_file_is_what_the_command_prints)
{
    shell_ok("cd \"$GLASSHOUSE_SOURCE/deploy\" && for file in compose*.yaml; do\n"
             "  name=${file#compose.} && name=${name%%yaml} && name=${name%%.}\n"
             "  glasshouse deploy compose -i \"${name:-chippewa}\" | diff \"$file\" - || exit\n"
             "done");
}

#define SERVICES ".[0].services | "

TEST(compose_has_a_service_for_each_process_and_builds_one_image)
{
    generate("compose");
    assert_query(SERVICES "keys | join(\" \")", LABORATORY_PROCESSES);
    assert_query(SERVICES "del(.orchestrator) | to_entries | all(.key == .value.command[1])",
                 "true");
    assert_query(SERVICES "map(.image) | unique | length", "1");
    assert_query(SERVICES "map(select(.build)) | length", "1");
    assert_query(SERVICES "(keys - .orchestrator.depends_on)", "[\"orchestrator\"]");
}

TEST(only_devices_stay_down)
{
    generate("compose");
    assert_query(SERVICES "map_values(select(.restart != \"unless-stopped\") | .restart)",
                 "{\"disk0\":\"no\",\"no\":\"no\",\"null\":\"no\",\"console\":\"no\"}");
}

TEST(each_service_is_a_user_of_its_own_with_a_health_check)
{
    generate("compose");
    assert_query(
        SERVICES "map(.user | split(\":\")[0] | tonumber | select(. > 0)) | unique | length", "17");
    assert_query(SERVICES "all(.healthcheck.test[0] == \"CMD\")", "true");
}

TEST(only_the_orchestrator_has_ports_and_they_are_on_the_hosts_loopback)
{
    generate("compose");
    assert_query(SERVICES "del(.orchestrator) | all(.ports == null and .networks == null)", "true");
    assert_query(SERVICES ".orchestrator.ports | map(split(\":\")[0]) | unique", "[\"127.0.0.1\"]");
}

TEST(a_daemons_health_check_fails_unless_its_pulse_is_recent)
{
    generate("compose");

    const char *check =
        shell_ok("jq -j '.services.cpu.healthcheck.test[3] | sub(\"/tmp/\"; \"\")' out.json");

    assert_status(shell("%s", check), 1);
    assert_status(shell("touch -d '1 minute ago' pulse; %s", check), 1);
    assert_status(shell("touch pulse; %s", check), 0);
}

#define UNDOUBLE " | split(\"$$\") | if any(contains(\"$\")) then error else join(\"$\") end"
#define PODS "map(select(.kind == \"Deployment\")) | "

TEST(an_installation_file_reaches_the_orchestrator_unchanged)
{
    generate("compose");
    assert_query(SERVICES ".orchestrator.environment.INSTALLATION_TEXT" UNDOUBLE, laboratory);
    generate("kubernetes");
    assert_query("last.spec.template.spec.containers[0].env[0].value" UNDOUBLE, laboratory);
}

TEST(kubernetes_objects_refer_only_to_what_exists)
{
    generate("kubernetes");
    assert_query(PODS "map(.metadata.name) | sort | join(\" \")", LABORATORY_PROCESSES);
    assert_query(PODS "all(.spec | .selector.matchLabels == .template.metadata.labels)", "true");
    assert_query("(.[] | select(.kind == \"Service\").spec.selector) as $selector | " PODS
                 "map(select(.spec.template.metadata.labels == $selector).metadata.name)",
                 "[\"channeld\"]");
    assert_query(PODS "all(.spec.template.spec | (.containers[0].volumeMounts | map(.name)) == "
                      "(.volumes | map(.name)) and .securityContext.runAsUser > 0)",
                 "true");
    assert_query("map(select(.kind == \"PersistentVolumeClaim\").metadata.name) == "
                 "[.. | .claimName? | strings]",
                 "true");
}

TEST(a_pod_gets_no_secret_key_but_its_own_and_the_switch_every_public_key)
{
    generate("kubernetes");
    assert_query(PODS "all([.. | .key? | strings | select(endswith(\".secret\"))] == "
                      "[.metadata.name + \".secret\"])",
                 "true");
    assert_query(PODS ".[0] | [.. | .key? | strings | select(endswith(\".public\")) | "
                      "rtrimstr(\".public\")] | sort | join(\" \")",
                 LABORATORY_PROCESSES);
    shell_ok("glasshouse deploy keys -i lab.yaml keys && "
             "diff <(jq -sr '[.. | .key? | strings] | unique[]' out.json) <(LC_ALL=C ls keys)");
}

TEST(bad_input_prints_no_file)
{
    struct outcome outcome = shell("glasshouse deploy compose --image 'a\" b'");

    assert_status(outcome, 2);
    assert_contains(outcome.err, "is not the name of an image");
    outcome = shell("echo 'machine: eniac' >bad.yaml; glasshouse deploy kubernetes -i bad.yaml");
    assert_status(outcome, 2);
    assert_contains(outcome.err, "bad.yaml:1:");
    ck_assert_str_eq(outcome.out, "");
}
