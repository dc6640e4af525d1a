# shellcheck shell=bash disable=SC2154 # scripts/bench sets the variables
# For scripts/bench: what processes, the switch and recording cost.

# fill CALLS WORDS [STATEMENTS]: prints the name of a deck that writes so many words in each call.
fill() {
  local deck
  deck=$(mktemp -p "$work")
  sed "s/@CALLS@/$1/; s/@WORDS@/$2/; s/@STATEMENTS@/${3:-REWIND(DATA)}/" tests/bench/fill.job >"$deck"
  echo "$deck"
}

million_words() {
  fill 16 62528 'ASSIGN MT,TAPE.\nREWIND(DATA,TAPE)\nCOPYBF(DATA,TAPE)\nREWIND(TAPE)\nCOPYBF(TAPE,AGAIN)'
}

# repeated DECK TIMES
repeated() {
  local deck i
  deck=$(mktemp -p "$work")
  for ((i = 0; i < $2; i++)); do cat "$1"; done >"$deck"
  echo "$deck"
}

# unrecorded EXPRESSION INSTALLATION DECK [--inline]
unrecorded() {
  build/tests/unrecorded "${@:2}" | jq "$1"
}

bench_hosts() {
  local apart inline ratio
  read -r apart inline ratio < <(paired "seconds run_new tests/bench/count.job" \
    "seconds run_new --inline tests/bench/count.job")
  figure cpu-bound "$apart" s
  figure cpu-bound.inline "$inline" s
  figure cpu-bound.ratio "$ratio" "times inline"
}

bench_turn() {
  local turn bare ratio
  read -r turn bare ratio < <(paired "unrecorded .wall_ns/.round_trips chippewa tests/bench/recall.job" \
    "build/tests/round-trip ipc://$work/round-trip")
  figure turn "$turn / 1000" us
  figure turn.bare-round-trip "$bare / 1000" us
  figure turn.ratio "$ratio" "times a bare round trip"
}

# A call's share is what four more of them add to a job.
bench_cio() {
  local sectors few more
  for sectors in 1 32 1024; do
    few=$(unrecorded .round_trips chippewa "$(fill 2 $((sectors * 64)))" --inline)
    more=$(unrecorded .round_trips chippewa "$(fill 6 $((sectors * 64)))" --inline)
    figure "cio.$sectors-sectors" "($more - $few) / 4" "round trips"
  done
}

bench_copy() {
  local deck virtual apart inline
  deck=$(million_words)
  virtual=$(unrecorded .virtual_ns/1e9 chippewa "$deck" --inline)
  read -r apart inline _ < <(paired "seconds run_new $deck" "seconds run_new --inline $deck")
  figure copy.machine-time "$virtual" s
  figure copy "$virtual / $apart" "times the machine's speed"
  figure copy.inline "$virtual / $inline" "times the machine's speed"
}

bench_recording() {
  local name deck host ratio
  for name in cpu-bound hundred-jobs copy; do
    case $name in
      cpu-bound) deck=tests/bench/count.job ;;
      hundred-jobs) deck=$(repeated examples/chippewa/ten-jobs.job 10) ;;
      copy) deck=$(million_words) ;;
    esac
    for host in "" --inline; do
      read -r _ _ ratio < <(paired "seconds run_new $host $deck" \
        "seconds build/tests/unrecorded chippewa $deck $host")
      figure "recording.$name${host:+.inline}" "($ratio - 1) * 100" "% more time"
    done
  done
}

# Prints the name of an installation file with that many devices.
with_devices() {
  local i
  {
    cat deploy/chippewa.yaml
    for ((i = 9; i < $1; i++)); do
      printf '  - { name: spare%d, type: cdc415, channel: 11, address: %o }\n' "$i" "$i"
    done
  } >"$work/devices-$1.yaml"
  echo "$work/devices-$1.yaml"
}

# cost_per_event INSTALLATION DECK: in microseconds, recorded, once the daemons have started.
cost_per_event() {
  local before took
  glasshouse up -i "$1" --dir "$(mktemp -d -p "$work")" --pace max --detach >/dev/null
  before=$(glasshouse status --json | jq .events)
  took=$(seconds glasshouse submit --wait "$2")
  glasshouse status --json | jq "$took * 1e6 / (.events - $before)"
  glasshouse down
}

bench_devices() {
  # shellcheck disable=SC2034 # paired reads it
  local hundred thousand large small ratio pairs=3
  hundred=$(repeated examples/chippewa/ten-jobs.job 10)
  thousand=$(repeated examples/chippewa/ten-jobs.job 100)
  read -r large small ratio < <(paired "cost_per_event $(with_devices 100) $hundred" \
    "cost_per_event $(with_devices 10) $hundred")
  figure event.10-devices "$small" us
  figure event.100-devices "$large" us
  figure event.100-devices.ratio "$ratio" "times 10 devices"
  read -r large small ratio < <(paired "cost_per_event chippewa $thousand" "cost_per_event chippewa $hundred")
  figure event.100-jobs "$small" us
  figure event.1000-jobs "$large" us
  figure event.1000-jobs.ratio "$ratio" "times 100 jobs"
}
