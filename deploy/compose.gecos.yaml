# Written by `glasshouse deploy compose -i gecos`. See docs/deploy.md.
# Drop decks into gecos/decks beside this file; listings appear in gecos/listings.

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
  volumes: ["gecos-keys:/keys"]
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
  "ioc":
    <<: *processor
    user: "20003:20000"
    command: [daemon, "ioc", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "drum0":
    <<: *device
    user: "20004:20000"
    command: [daemon, "drum0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "disk0":
    <<: *device
    user: "20005:20000"
    command: [daemon, "disk0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape0":
    <<: *device
    user: "20006:20000"
    command: [daemon, "tape0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape1":
    <<: *device
    user: "20007:20000"
    command: [daemon, "tape1", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape2":
    <<: *device
    user: "20008:20000"
    command: [daemon, "tape2", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape3":
    <<: *device
    user: "20009:20000"
    command: [daemon, "tape3", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "tape4":
    <<: *device
    user: "20010:20000"
    command: [daemon, "tape4", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "reader0":
    <<: *device
    user: "20011:20000"
    command: [daemon, "reader0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "punch0":
    <<: *device
    user: "20012:20000"
    command: [daemon, "punch0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "printer0":
    <<: *device
    user: "20013:20000"
    command: [daemon, "printer0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "papertape0":
    <<: *device
    user: "20014:20000"
    command: [daemon, "papertape0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "console":
    <<: *device
    user: "20015:20000"
    command: [daemon, "console", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "datanet0":
    <<: *device
    user: "20016:20000"
    command: [daemon, "datanet0", --switch, "tcp://channeld:6600", --keys, /keys, --pulse, /tmp/pulse]
  "orchestrator":
    <<: *process
    user: "20000:20000"
    entrypoint: [/usr/local/bin/start-orchestrator]
    command: [--pace, "${GLASSHOUSE_PACE:-real}", --switch, "tcp://channeld:6600", --keys, /keys,
              --web, "0.0.0.0:${GLASSHOUSE_WEB_PORT:-8601}", --lines-on, 0.0.0.0]
    networks: [default, host-only]
    ports:
      - "127.0.0.1:${GLASSHOUSE_WEB_PORT:-8601}:${GLASSHOUSE_WEB_PORT:-8601}"
      - "127.0.0.1::2330" # datanet0
    environment:
      GLASSHOUSE_WEB_TOKEN: "${GLASSHOUSE_WEB_TOKEN:-}"
      INSTALLATION: gecos
    volumes:
      - "gecos-keys:/keys"
      - "gecos-run:/var/lib/glasshouse"
      - "${GLASSHOUSE_DESK:-./gecos}:/desk"
    cap_add: [DAC_OVERRIDE, FOWNER, LEASE] # for the desk, whoever owns it
    stop_grace_period: 1m
    healthcheck:
      <<: *health
      test: [CMD, glasshouse, status]
    depends_on:
      - "channeld"
      - "cpu"
      - "ioc"
      - "drum0"
      - "disk0"
      - "tape0"
      - "tape1"
      - "tape2"
      - "tape3"
      - "tape4"
      - "reader0"
      - "punch0"
      - "printer0"
      - "papertape0"
      - "console"
      - "datanet0"

networks:
  default: {internal: true}
  # An internal network can publish no port. This one can, and has no way out.
  host-only:
    driver_opts: {com.docker.network.bridge.enable_ip_masquerade: "false"}

volumes:
  gecos-keys: {}
  gecos-run: {}
