// The controls of time. In the present they govern the installation, and in the past the cursor.
import { requestJson } from "./api.js";
import { paintOverview } from "./chart.js";
import { coalesced, find, on, part, setText, tell } from "./dom.js";
import { clockTime, grouped } from "./format.js";
import { goTo, listen, order, session } from "./session.js";

const FRAME_MS = 100;
const FULL_SPEED = 100; // of a replay, in times real
const SHORTEST_RUN_NS = 1e6;

const scrubber = find("scrubber", HTMLInputElement);
const pace = find("pace", HTMLSelectElement);
const overview = find("overview", HTMLCanvasElement);

let recordedNs = 0;

/** An idle machine's clock runs on, but there is nothing to see after its last event. */
export function endNs() {
  const { clock } = session;
  return Math.max(clock.idle ? recordedNs : clock.time_ns, SHORTEST_RUN_NS);
}

const governs = () => session.installation.live && !session.cursor;
const isMoving = () => (governs() ? !session.clock.paused : session.playing);

function show() {
  const { clock, cursor, moment } = session;
  const timeNs = cursor ? moment.time_ns : Math.max(clock.time_ns, moment.time_ns);
  const sought = cursor && "at" in cursor ? cursor.at : timeNs;

  setText(part("time"), clockTime(timeNs));
  setText(part("count"), `event ${grouped(moment.events)}${cursor ? ` of ${grouped(clock.events)}` : ""}`);
  scrubber.valueAsNumber = (cursor ? sought / endNs() : 1) * Number(scrubber.max);
  scrubber.setAttribute("aria-valuetext", cursor ? clockTime(timeNs) : "the end");
  part("play").setAttribute("aria-label", isMoving() ? "Pause" : "Go on");
  part("play").classList.toggle("moving", isMoving());
  find("now", HTMLButtonElement).disabled = !cursor;
}

// The pace may have been set from the command line, to any value.
let pacedAt = "";

function showPace() {
  const value = `${session.clock.pace ?? "max"}`;
  if (!session.installation.live || value === pacedAt) return;
  if (![...pace.options].some((option) => option.value === value)) pace.add(new Option(`× ${value}`, value));
  pace.value = pacedAt = value;
}

const showOverview = coalesced(async () => {
  /** @type {[import("./types.js").Timeline, import("./types.js").Mark[]]} */
  const [timeline, marks] = await Promise.all([
    requestJson("timeline", { pixels: Math.ceil(overview.clientWidth / 2) || 1 }),
    requestJson("marks"),
  ]);
  recordedNs = timeline.end_ns;
  paintOverview(overview, timeline, marks, endNs());
  show();
  if (!timeline.complete) showOverview();
}, 400);

let playedMs = 0;

function playOn() {
  const { cursor } = session;
  const elapsedMs = performance.now() - playedMs;
  playedMs += elapsedMs;
  if (!session.playing || !cursor || !("at" in cursor)) return;

  const at = cursor.at + Math.round(elapsedMs * 1e6 * (Number(pace.value) || FULL_SPEED));
  goTo(at < endNs() ? { at } : null, at < endNs());
}

function togglePlay() {
  if (governs()) return order(session.clock.paused ? "resume" : "pause");
  return goTo({ at: session.cursor ? session.moment.time_ns : 0 }, !session.playing);
}

/** @param {number} by */
function step(by) {
  const { clock, cursor, moment } = session;
  const event = (cursor && "event" in cursor ? cursor.event : moment.events) + by;
  if (governs() && by > 0) return order("step");
  return goTo(event > clock.events ? null : { event: Math.max(event, 0) });
}

async function takeCheckpoint() {
  const name = `event-${session.clock.events}`;
  await order(`checkpoint ${name}`);
  tell(`Checkpoint ${name} is in run.db. “glasshouse restore” can go on from it.`);
  showOverview();
}

function scrub() {
  const fraction = scrubber.valueAsNumber / Number(scrubber.max);
  goTo(fraction < 1 ? { at: Math.round(fraction * endNs()) } : null);
}

export function startTransport() {
  if (!session.installation.live) part("now").textContent = "End";
  on("play", togglePlay);
  on("step", () => step(1));
  on("back", () => step(-1));
  on("now", () => goTo(null));
  on("checkpoint", takeCheckpoint);
  on("scrubber", scrub, "input");
  on("pace", () => governs() && order(`pace ${pace.value}`), "change");
  listen(["clock", "cursor", "moment"], show);
  listen(["clock"], showPace);
  listen(["cursor"], () => {
    if (!session.cursor) pacedAt = "";
    showPace();
  });
  listen(["growth"], showOverview);
  new ResizeObserver(showOverview).observe(overview);
  setInterval(playOn, FRAME_MS);
}
