# shellcheck shell=bash disable=SC2154 # scripts/bench sets the variables
# For scripts/bench: the central processors, alone or beside DtCyber and dps8m.
# A function named *_seconds runs a kernel's file, fails unless its answers were right, and prints
# the CPU time that it took.

# cpu_time COMMAND...: user and system time, with that of its children. Its output goes to the log.
cpu_time() {
  local TIMEFORMAT='%3U + %3S' LC_ALL=C sum
  if ! sum=$({ time "$@" >"$work/log" 2>&1 </dev/null; } 2>&1); then
    complain "$1 failed"
    return 1
  fi
  jq -n "$sum"
}

complain() {
  tail -n 20 "$work/log" >&2
  echo "scripts/bench: $1" >&2
  return 1
}

# with_passes KERNEL COUNT: prints the name of a copy that makes so many passes.
with_passes() {
  sed -E "/^ *PASSES /s/[0-9]+/$2/" "$1" >"$work/$2-${1##*/}"
  echo "$work/$2-${1##*/}"
}

job_deck() {
  case $1 in
    *.compass) printf '%s\n' KERNEL,1,77770,100000. ASCENT. KERNEL. '~eor' "$(<"$1")" '~eoi' ;;
    *.f) printf '%s\n' KERNEL,1,77770,100000. RUN. '~eor' "$(<"$1")" '~eoi' ;;
    *.gmap) printf '%s\n' '$      SNUMB   SPEED' '$      IDENT   GLASSHOUSE' '$      GMAP    NDECK' \
      "$(<"$1")" '$      EXECUTE' '$      LIMITS  999,32K' '$      ENDJOB' ;;
  esac
}

glasshouse_seconds() {
  local installation=chippewa
  [[ $1 != *.gmap ]] || installation=gecos
  job_deck "$1" >"$work/kernel.job"
  cpu_time run_new -i $installation "$work/kernel.job"
}

# dtcyber_seconds CPU KERNEL. A thread runs CPU 0 by turns with the PPs and channels, and another
# runs CPU 1 and nothing else. They share a core, so that they do not fight over cache lines.
dtcyber_seconds() (
  local words=0200000 call=00000021 end=05160400000000000000 word=0 line core threads ns
  cd "$(mktemp -d -p "$work")" || exit
  cpu-kernel memory "$2" >cmStore
  truncate -s $((words * 8)) cmStore
  # The deadstart panel holds LDN 0, EXN CPU, and a jump to itself.
  printf '%s\n' '[cyber]' model=6400 "cpus=$(($1 + 1))" memory=$words persistDir=. ipAddress=127.0.0.1 \
    deadstart=panel equipment=none '[panel]' 1400 "260$1" 0300 '[none]' >cyber.ini
  core=$(awk '/^Cpus_allowed_list/ { print $2 + 0 }' /proc/self/status)
  coproc PEER { exec taskset -c "$core" "$dtcyber" 2>"$work/log"; }
  trap 'kill "${PEER_PID:-}" 2>/dev/null' EXIT
  while ((8#$word == 0)); do
    ((SECONDS < ${deadline:=$((SECONDS + 120))})) || complain "DtCyber did not finish $2" || exit
    echo "dump_memory cm,$call,1" >&"${PEER[1]}"
    line=
    until [[ $line =~ \>\ $call\ ([0-7]{20}) ]]; do
      read -r -t 10 line <&"${PEER[0]}" || complain "DtCyber does not answer" || exit
    done
    word=${BASH_REMATCH[1]}
  done
  mapfile -t threads < <(ls -U "/proc/$PEER_PID/task") # in the order of their creation
  read -r ns _ <"/proc/$PEER_PID/task/${threads[$1]}/schedstat"
  [[ $word == "$end" ]] || complain "DtCyber got a wrong answer from $2" || exit
  echo "${ns}e-9"
)

# The program runs in absolute mode. Its slave prefix becomes the fault vector, full of calls to the
# emulator with the request, at 77, to stop. Its first word counts down the passes that were right.
dps8m_seconds() (
  local transfer_to_101=000101710000 call_with_77=000077420400 stop=2
  cd "$work" || exit
  {
    printf 'set cpu config=%s\n' faultbase=0 nodis=1 enable_emcall=1 tro_enable=0
    echo 'set cpu iac'
    glasshouse asm --output - "$1" | awk '{ printf "deposit %o %s\n", NR - 1, $1 }'
    printf '%s\n' "deposit 0 $transfer_to_101" "deposit 1-76 $call_with_77" "deposit 77 $stop" \
      'go 0' 'examine 100' quit
  } >dps8m.ini
  cpu_time timeout -s KILL 120 "$dps8m" -q -t dps8m.ini || exit
  grep -Eq '^0*100:\s+0{12}' log || complain "dps8m got a wrong answer from $1"
)

# instruction_ns RUNNER KERNEL PER-PASS MILLIONS: the time of an instruction, from what about so many
# millions add to a run of one pass.
instruction_ns() {
  local passes=$(($4 * 1000000 / $3)) short long
  short=$($1 "$(with_passes "$2" 1)")
  long=$($1 "$(with_passes "$2" $((passes + 1)))")
  jq -n "($long - $short) * 1e9 / ($passes * $3)"
}

speed_figure() {
  figure "$1" "1000 / $2" "million instructions a second"
}

# measure_kernel KERNEL PEER-NAME PEER-PATH PEER-RUNNER PEER-MILLIONS
measure_kernel() {
  local name=${1##*/} one two per_pass ours times peer_ns our_ns ratio pair
  name=cpu.${name%.*}
  one=$(cpu-kernel count "$(with_passes "$1" 1)")
  two=$(cpu-kernel count "$(with_passes "$1" 2)")
  per_pass=$((two - one))
  ours="instruction_ns glasshouse_seconds $1 $per_pass 500"
  if [[ -z $3 ]]; then
    our_ns=$(for ((pair = 0; pair < pairs; pair++)); do $ours; done | median)
    speed_figure "$name" "$our_ns"
    no_figure "$name.ratio" "no ratio without --${2,,}"
    return
  fi
  times=$(paired "instruction_ns '$4' $1 $per_pass $5" "$ours")
  read -r peer_ns our_ns ratio <<<"$times"
  speed_figure "$name" "$our_ns"
  speed_figure "$name.${2,,}" "$peer_ns"
  figure "$name.ratio" "$ratio" "times $2"
  [[ $2 == DtCyber ]] || return 0
  peer_ns=$(for _ in 1 2 3; do instruction_ns "dtcyber_seconds 0" "$1" "$per_pass" 40; done | median)
  speed_figure "$name.dtcyber-with-pps" "$peer_ns"
}

bench_cpu() {
  local PATH=$PWD/build/tests:$PATH kernel
  for kernel in tests/bench/cpu/{dot-product.compass,sieve.compass,calls.compass,fortran.f}; do
    measure_kernel "$kernel" DtCyber "$dtcyber" "dtcyber_seconds 1" 80
  done
  for kernel in tests/bench/cpu/ge635-{load-add-store,indirect-tally,floating-point}.gmap; do
    measure_kernel "$kernel" dps8m "$dps8m" dps8m_seconds 40
  done
}
