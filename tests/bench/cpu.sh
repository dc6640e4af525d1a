# shellcheck shell=bash disable=SC2154 # scripts/bench sets the variables
# For scripts/bench: the central processors.

bench_cpu() {
  local name speed
  while read -r name speed; do
    figure "cpu.$name" "$speed" "million instructions a second"
  done < <(build/tests/cpu-speed)
}
