# shellcheck shell=bash disable=SC2154 # scripts/bench sets the variables
# For scripts/bench: whole installations, from command to exit, at rest, and over long runs.

pids() {
  glasshouse status --json | jq '[.pid, .units[].pid] | unique[]'
}

cpu_ns() {
  local pid
  for pid; do cat /proc/"$pid"/task/*/schedstat; done | awk '{ sum += $1 } END { printf "%.0f", sum }'
}

pss_kb() {
  local pid
  for pid in $(pids); do cat /proc/"$pid"/smaps_rollup; done | awk '/^Pss:/ { sum += $2 } END { print sum }'
}

bench_hello() {
  local machine deck
  for machine in "${machines[@]}"; do
    for deck in hello ten-jobs; do
      local run=(run_new -i "$machine" "examples/$machine/$deck.job")
      figure "$machine.$deck" "$(for _ in {1..11}; do seconds "${run[@]}"; done | median)" s
      figure "$machine.$deck.inline" "$(for _ in {1..11}; do seconds "${run[@]}" --inline; done | median)" s
    done
  done
}

bench_idle() {
  local machine all before span=20
  for machine in "${machines[@]}"; do
    glasshouse up -i "$machine" --dir "$work/idle-$machine" --detach >/dev/null
    glasshouse submit --wait "examples/$machine/hello.job" >/dev/null
    glasshouse console <<<wait >/dev/null
    mapfile -t all < <(pids)
    before=$(cpu_ns "${all[@]}")
    sleep "$span"
    figure "$machine.idle" "($(cpu_ns "${all[@]}") - $before) / $span / 1e7" "% of a core"
    figure "$machine.processes" "${#all[@]}" ""
    figure "$machine.memory" "$(pss_kb) / 1000" "MB (PSS)"
    glasshouse down
  done
}

# A round is the ten-job deck and then the death of the CPU's process.
rounds() {
  local i
  for ((i = 0; i < $2; i++)); do
    glasshouse submit --wait "examples/$1/ten-jobs.job" >/dev/null
    seconds glasshouse kill cpu
  done
}

scale_point() {
  local machine=$1 jobs=$2 folder=$work/scale-$1
  figure "$machine.$jobs-jobs.heal" "$(rounds "$machine" "$3" | tail -n 9 | median)" s
  figure "$machine.$jobs-jobs.memory" "$(pss_kb) / 1000" "MB (PSS)"
  glasshouse down
  figure "$machine.$jobs-jobs.run-db" "$(stat -c %s "$folder/run.db") / 1e6" MB
  figure "$machine.$jobs-jobs.restore" "$(for _ in {1..5}; do
    seconds glasshouse restore --dir "$folder" --detach
    glasshouse down
  done | median)" s
}

bench_scale() {
  local machine
  for machine in chippewa gecos; do
    glasshouse up -i "$machine" --dir "$work/scale-$machine" --pace max --detach >/dev/null
    scale_point "$machine" 100 10
    glasshouse restore --dir "$work/scale-$machine" --detach >/dev/null
    scale_point "$machine" 1000 90
  done
}

bench_chaos() {
  local took
  took=$(seconds scripts/chaos 1000 0)
  figure chaos.1000-kills "$took" "s, with no failure"
  took=$(seconds scripts/chaos 0 10000)
  figure chaos.10000-fault-schedules "$took" "s, with no failure"
}
