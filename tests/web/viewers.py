"""Trace-event JSON and VCD, as independent readers understand them. scripts/test-viewers runs it."""
import collections
import json
import pathlib
import re
import subprocess
import tempfile
import unittest

from chromium import start_chromium

EXAMPLES = pathlib.Path(__file__).resolve().parents[2] / "examples"
MACHINES = ["chippewa", "gecos", "b1700", "stretch"]

# The engine behind Chromium's Performance panel.
READ_TRACE = """
const [events, done] = arguments;
import("./models/trace/trace.js").then(async ({ TraceModel }) => {
  const model = TraceModel.Model.createWithAllHandlers();
  await model.parse(events);
  const parsed = model.parsedTrace(0);
  const lanes = {};
  for (const process of (parsed.data ?? parsed).Renderer.processes.values())
    for (const thread of process.threads.values())
      lanes[thread.name] = thread.entries.filter((each) => each.ph === "X").map((each) => [each.ts, each.dur, each.name]);
  done(lanes);
}).catch((error) => done(String(error)));
"""


def run(*words):
    return subprocess.run(words, check=True, text=True, stdout=subprocess.PIPE).stdout


def setUpModule():
    global folder
    folder = pathlib.Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    for machine in MACHINES:
        run("glasshouse", "run", "--inline", "-i", machine, "--dir", folder / machine, EXAMPLES / machine / "hello.job")


def trace(machine, *options):
    return run("glasshouse", "trace", "--dir", folder / machine, *options)


def printer_conversations(machine):
    """The printer's channel, and the times at which the transcript has a conversation with it."""
    events = [json.loads(line) for line in trace(machine, "--format", "jsonl", "--unit", "printer0").splitlines()]
    begun = [event for event in events if event["kind"] == "conversation"]
    return begun[0]["channel"], [event["time_ns"] for event in begun]


def as_gtkwave_reads(machine):
    """For each signal, its changes. GTKWave turns the dump into its own format, and writes it anew."""
    (folder / "dump.vcd").write_text(trace(machine, "--format", "vcd"))
    run("vcd2fst", folder / "dump.vcd", folder / "dump.fst")
    head, body = run("fst2vcd", folder / "dump.fst").split("$enddefinitions $end")
    assert re.search(r"\$timescale\s+1ns", head)
    names, changes, now = {}, collections.defaultdict(list), 0
    for scope, variables in re.findall(r"\$scope module (\w+) \$end\n((?:\$var .*\n)+)", head):
        names |= {code: f"{scope}.{name}" for code, name in re.findall(r"wire \d+ (\S+) (\w+)", variables)}
    for line in body.splitlines():
        if line.startswith("#"):
            now = int(line[1:])
        elif line and not line.startswith("$"):
            value, code = line[1:].split() if line.startswith("b") else (line[0], line[1:])
            changes[names[code]].append((now, int(value, 2)))
    return changes


def busy_ns(changes):
    return sum(end - start for (start, busy), (end, _) in zip(changes, changes[1:]) if busy)


class Viewers(unittest.TestCase):
    def test_both_readers_find_the_same_work_and_the_transcripts_conversations(self):
        with start_chromium(folder) as browser:
            browser.get("devtools://devtools/bundled/devtools_app.html")
            for machine in MACHINES:
                with self.subTest(machine):
                    events = json.loads(trace(machine, "--format", "perfetto"))["traceEvents"]
                    self.compare(machine, browser.execute_async_script(READ_TRACE, events), as_gtkwave_reads(machine))

    def compare(self, machine, lanes, signals):
        self.assertIsInstance(lanes, dict)
        channel, times = printer_conversations(machine)
        printing = lanes[f"channel {channel:o}"]
        self.assertEqual([round(start * 1000) for start, _, _ in printing], times)
        self.assertGreater(busy_ns(signals["cpu.busy"]), 0)
        for name in lanes.keys() - {"machine room"}:
            self.assertEqual(busy_ns(signals[name.replace(" ", "_") + ".busy"]),
                             sum(round(length * 1000) for _, length, _ in lanes[name]), name)
        texts = {value.to_bytes(32).lstrip(b"\0").decode() for _, value in signals[f"channel_{channel:o}.doing"]}
        self.assertEqual(texts - {""}, {label[:32] for _, _, label in printing})


if __name__ == "__main__":
    unittest.main()
