# Written by `glasshouse deploy compose -i b1700`. See docs/deploy.md.
# Drop decks into b1700/decks beside this file; listings appear in b1700/listings.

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
  volumes: ["b1700-keys:/keys"]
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
  "console":
    <<: *device
    user: "20003:20000"
    command: [daemon, "console", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "reader0":
    <<: *device
    user: "20004:20000"
    command: [daemon, "reader0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "printer0":
    <<: *device
    user: "20005:20000"
    command: [daemon, "printer0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "line0":
    <<: *device
    user: "20006:20000"
    command: [daemon, "line0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "mtc0":
    <<: *device
    user: "20007:20000"
    command: [daemon, "mtc0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape0":
    <<: *device
    user: "20008:20000"
    command: [daemon, "tape0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape1":
    <<: *device
    user: "20009:20000"
    command: [daemon, "tape1", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape2":
    <<: *device
    user: "20010:20000"
    command: [daemon, "tape2", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape3":
    <<: *device
    user: "20011:20000"
    command: [daemon, "tape3", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "mtc1":
    <<: *device
    user: "20012:20000"
    command: [daemon, "mtc1", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "dfc0":
    <<: *device
    user: "20013:20000"
    command: [daemon, "dfc0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "disk0":
    <<: *device
    user: "20014:20000"
    command: [daemon, "disk0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "disk1":
    <<: *device
    user: "20015:20000"
    command: [daemon, "disk1", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "dfc1":
    <<: *device
    user: "20016:20000"
    command: [daemon, "dfc1", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "sorter0":
    <<: *device
    user: "20017:20000"
    command: [daemon, "sorter0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "orchestrator":
    <<: *process
    user: "20000:20000"
    entrypoint: [/usr/local/bin/start-orchestrator]
    command: [--pace, "${GLASSHOUSE_PACE:-real}", --switch, "tcp://channeld:6600", --keys, /keys,
              --web, "0.0.0.0:${GLASSHOUSE_WEB_PORT:-8602}", --lines-on, 0.0.0.0]
    networks: [default, host-only]
    ports:
      - "127.0.0.1:${GLASSHOUSE_WEB_PORT:-8602}:${GLASSHOUSE_WEB_PORT:-8602}"
      - "127.0.0.1::1700" # line0
    environment:
      GLASSHOUSE_WEB_TOKEN: "${GLASSHOUSE_WEB_TOKEN:-}"
      INSTALLATION: b1700
    volumes:
      - "b1700-keys:/keys"
      - "b1700-run:/var/lib/glasshouse"
      - "${GLASSHOUSE_DESK:-./b1700}:/desk"
    cap_add: [DAC_OVERRIDE, FOWNER, LEASE] # for the desk, whoever owns it
    stop_grace_period: 1m
    healthcheck:
      <<: *health
      test: [CMD, glasshouse, status]
    depends_on:
      - "channeld"
      - "cpu"
      - "console"
      - "reader0"
      - "printer0"
      - "line0"
      - "mtc0"
      - "tape0"
      - "tape1"
      - "tape2"
      - "tape3"
      - "mtc1"
      - "dfc0"
      - "disk0"
      - "disk1"
      - "dfc1"
      - "sorter0"

networks:
  default: {internal: true}
  # An internal network can publish no port. This one can, and has no way out.
  host-only:
    driver_opts: {com.docker.network.bridge.enable_ip_masquerade: "false"}

volumes:
  b1700-keys: {}
  b1700-run: {}
