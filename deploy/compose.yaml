# Written by `glasshouse deploy compose -i chippewa`. See docs/deploy.md.
# Drop decks into chippewa/decks beside this file; listings appear in chippewa/listings.

x-process: &process
  image: "${GLASSHOUSE_IMAGE:-glasshouse}"
  pull_policy: never
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  logging: {driver: json-file, options: {max-size: 10m, max-file: "2"}}

x-health: &health
  interval: "${GLASSHOUSE_HEALTH_INTERVAL:-30s}"
  timeout: 20s
  retries: 2

# Each daemon is a user of its own, so that it can read no secret key but its own.
x-daemon: &daemon
  <<: *process
  security_opt: ["no-new-privileges:true"]
  volumes: ["chippewa-keys:/keys"]
  healthcheck:
    <<: *health
    test: [CMD, sh, -c, "find /tmp/pulse -mmin -0.25 | grep -q ."]

# The order matters only to the build, and to stopping without a fault.
x-processor: &processor
  <<: *daemon
  depends_on: [channeld]

x-device: &device
  <<: *processor
  restart: "no"

services:
  "channeld":
    <<: *daemon
    user: "20001:20000"
    command: [daemon, "channeld", --switch, "tcp://*:6600", --keys, /keys, --pulse, /tmp/pulse]
    hostname: channeld
    build:
      context: "${GLASSHOUSE_SOURCE:-..}"
      dockerfile: deploy/Dockerfile
      args: [GLASSHOUSE_BASE, GLASSHOUSE_OPTIMIZATION]
  "cpu":
    <<: *processor
    user: "20002:20000"
    command: [daemon, "cpu", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "mtr":
    <<: *processor
    user: "20003:20000"
    command: [daemon, "mtr", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "pp1":
    <<: *processor
    user: "20004:20000"
    command: [daemon, "pp1", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "pp2":
    <<: *processor
    user: "20005:20000"
    command: [daemon, "pp2", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "pp3":
    <<: *processor
    user: "20006:20000"
    command: [daemon, "pp3", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "pp4":
    <<: *processor
    user: "20007:20000"
    command: [daemon, "pp4", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "pp5":
    <<: *processor
    user: "20008:20000"
    command: [daemon, "pp5", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "pp6":
    <<: *processor
    user: "20009:20000"
    command: [daemon, "pp6", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "pp7":
    <<: *processor
    user: "20010:20000"
    command: [daemon, "pp7", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "pp8":
    <<: *processor
    user: "20011:20000"
    command: [daemon, "pp8", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "pp9":
    <<: *processor
    user: "20012:20000"
    command: [daemon, "pp9", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "disk0":
    <<: *device
    user: "20013:20000"
    command: [daemon, "disk0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "disk1":
    <<: *device
    user: "20014:20000"
    command: [daemon, "disk1", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape0":
    <<: *device
    user: "20015:20000"
    command: [daemon, "tape0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape1":
    <<: *device
    user: "20016:20000"
    command: [daemon, "tape1", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape2":
    <<: *device
    user: "20017:20000"
    command: [daemon, "tape2", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "console":
    <<: *device
    user: "20018:20000"
    command: [daemon, "console", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "punch0":
    <<: *device
    user: "20019:20000"
    command: [daemon, "punch0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "reader0":
    <<: *device
    user: "20020:20000"
    command: [daemon, "reader0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "printer0":
    <<: *device
    user: "20021:20000"
    command: [daemon, "printer0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "orchestrator":
    <<: *process
    user: "20000:20000"
    entrypoint: [/usr/local/bin/start-orchestrator]
    command: [--pace, "${GLASSHOUSE_PACE:-real}", --switch, "tcp://channeld:6600", --keys, /keys,
              --web, "0.0.0.0:${GLASSHOUSE_WEB_PORT:-8600}", --lines-on, 0.0.0.0]
    networks: [default, host-only]
    ports:
      - "127.0.0.1:${GLASSHOUSE_WEB_PORT:-8600}:${GLASSHOUSE_WEB_PORT:-8600}"
    environment:
      GLASSHOUSE_WEB_TOKEN: "${GLASSHOUSE_WEB_TOKEN:-}"
      INSTALLATION: chippewa
    volumes:
      - "chippewa-keys:/keys"
      - "chippewa-run:/var/lib/glasshouse"
      - "${GLASSHOUSE_DESK:-./chippewa}:/desk"
    cap_add: [DAC_OVERRIDE, FOWNER, LEASE] # for the desk, whoever owns it
    stop_grace_period: 1m
    healthcheck:
      <<: *health
      test: [CMD, glasshouse, status]
    depends_on:
      - "channeld"
      - "cpu"
      - "mtr"
      - "pp1"
      - "pp2"
      - "pp3"
      - "pp4"
      - "pp5"
      - "pp6"
      - "pp7"
      - "pp8"
      - "pp9"
      - "disk0"
      - "disk1"
      - "tape0"
      - "tape1"
      - "tape2"
      - "console"
      - "punch0"
      - "reader0"
      - "printer0"

networks:
  default: {internal: true}
  # An internal network can publish no port. This one can, and has no way out.
  host-only:
    driver_opts: {com.docker.network.bridge.enable_ip_masquerade: "false"}

volumes:
  chippewa-keys: {}
  chippewa-run: {}
