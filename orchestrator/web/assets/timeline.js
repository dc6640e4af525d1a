// The timeline: which part of the run is in sight, and what the pointer and the keys do to it.
import { requestJson } from "./api.js";
import { Chart, GUTTER, RULER } from "./chart.js";
import { coalesced, find, offer, on, part, setText } from "./dom.js";
import { clockTime, duration, octal } from "./format.js";
import { goTo, session, whileOpen } from "./session.js";
import { endNs } from "./transport.js";

const NARROWEST_NS = 2000;
const MOST_PIXELS = 4096;
const ZOOM_STEP = 2;
const DRAG_PIXELS = 4;
const HINT = "Scroll to zoom, drag to pan, click a bar for its event. Drag along the ruler to move in time.";

const canvas = find("lanes", HTMLCanvasElement);
const zoomJob = find("zoom-job", HTMLSelectElement);

/** @type {import("./chart.js").Range | null} null shows the whole run, however it grows */
let range = null;
/** @type {import("./types.js").Timeline} */
let timeline = { complete: true, time_ns: 0, end_ns: 0, lanes: [] };
/** @type {import("./types.js").Mark[]} */
let marks = [];

const wholeNs = () => Math.max(endNs(), timeline.end_ns);
const chart = () => new Chart(canvas, range ?? { from: 0, to: wholeNs() }, timeline.lanes.length);

/** @param {import("./types.js").Lane} lane */
function describe({ kind, name, number }) {
  const devices = session.installation.units.filter(({ channel }) => channel === number);
  if (kind !== "channel") return name;
  return `ch ${octal(number)} ${devices[0]?.name ?? ""}${devices.length > 1 ? ` +${devices.length - 1}` : ""}`;
}

function paint() {
  const { cursor, moment } = session;
  chart().paint(timeline, marks, describe, cursor && "at" in cursor ? cursor.at : moment.time_ns);
}

const reload = coalesced(async () => {
  const pixels = Math.min(chart().width, MOST_PIXELS);
  const bounds = range && { from: Math.floor(range.from), to: Math.ceil(range.to) };
  [timeline, marks] = await Promise.all([requestJson("timeline", { pixels, ...bounds }), requestJson("marks")]);
  setText(part("timeline-note"), timeline.complete ? HINT : `Replaying: ${clockTime(timeline.time_ns)} so far.`);
  paint();
  if (!timeline.complete && session.view === "timeline") reload();
}, 100);

/**
 * @param {number} from
 * @param {number} span
 */
function setRange(from, span) {
  const width = Math.max(span, NARROWEST_NS);
  const start = Math.max(Math.min(from, wholeNs() - width), 0);
  range = width < wholeNs() ? { from: start, to: start + width } : null;
  paint();
  reload();
}

/**
 * @param {number} factor
 * @param {number} [aboutNs] the time that stays where it is; the cursor if that is in sight
 */
function zoom(factor, aboutNs = session.moment.time_ns) {
  const { from, to } = chart().range;
  const about = aboutNs >= from && aboutNs <= to ? aboutNs : (from + to) / 2;
  const span = Math.max((to - from) / factor, NARROWEST_NS);
  setRange(about - ((about - from) / (to - from)) * span, span);
}

/** @param {number} fraction of what is in sight */
function pan(fraction) {
  const { from, to } = chart().range;
  setRange(from + fraction * (to - from), to - from);
}

function zoomToJob() {
  const job = session.moment.jobs.find(({ number }) => `${number}` === zoomJob.value);
  const span = job ? job.to_ns - job.from_ns : Infinity;
  setRange(job ? job.from_ns - span / 50 : 0, span * 1.04);
}

/** @param {MouseEvent} event */
function barUnder({ offsetX, offsetY }) {
  const shown = chart();
  const bars = offsetX >= GUTTER ? timeline.lanes[Math.floor((offsetY - RULER) / shown.lane)]?.bars ?? [] : [];
  /** @param {number} slack */
  const within = (slack) =>
    bars.find(([from, to]) => offsetX >= shown.xOf(from) - slack && offsetX <= shown.xOf(to) + slack);
  return within(0) ?? within(DRAG_PIXELS);
}

/** @param {MouseEvent} event */
const seek = ({ offsetX }) => goTo({ at: Math.round(Math.max(chart().timeAt(offsetX), 0)) });

function watchPointer() {
  /** @type {{x: number, onRuler: boolean, dragged: boolean} | null} */
  let press = null;

  canvas.addEventListener("pointerdown", (event) => {
    press = { x: event.offsetX, onRuler: event.offsetY < RULER, dragged: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!press) {
      const bar = barUnder(event);
      canvas.title = bar ? `${bar[5]}, ${duration(bar[1] - bar[0])}${bar[3] ? `, job ${bar[3]}` : ""}` : "";
      canvas.style.cursor = event.offsetY < RULER ? "ew-resize" : bar ? "pointer" : "";
    } else if (press.dragged || Math.abs(event.offsetX - press.x) > DRAG_PIXELS) {
      if (press.onRuler) seek(event);
      else pan((press.x - event.offsetX) / chart().width);
      press = { ...press, x: event.offsetX, dragged: true };
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    const bar = barUnder(event);
    if (press && !press.dragged && event.offsetX >= GUTTER) {
      if (bar) goTo({ event: bar[4] });
      else seek(event);
    }
    press = null;
  });
  canvas.addEventListener("pointercancel", () => (press = null));
}

/** @param {WheelEvent} event */
function takeWheel(event) {
  if (event.offsetX < GUTTER) return;
  event.preventDefault();
  if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / chart().width);
  else zoom(ZOOM_STEP ** (-Math.max(Math.min(event.deltaY, 120), -120) / 240), chart().timeAt(event.offsetX));
}

/** @param {KeyboardEvent} event */
function takeKey(event) {
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    ArrowLeft: () => pan(-0.2),
    ArrowRight: () => pan(0.2),
    Home: () => setRange(0, Infinity),
  };
  const action = actions[event.key];
  if (!action || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
}

function showMoment() {
  /** @type {[string, string][]} */
  const jobs = session.moment.jobs.map(({ number, name }) => [`${number}`, `Job ${number}, ${name}`]);
  offer(zoomJob, [["", "Zoom to a job…"], ...jobs]);
  paint();
}

export function startTimeline() {
  on("zoom-in", () => zoom(ZOOM_STEP));
  on("zoom-out", () => zoom(1 / ZOOM_STEP));
  on("zoom-all", () => setRange(0, Infinity));
  on("zoom-job", zoomToJob, "change");
  watchPointer();
  canvas.addEventListener("wheel", takeWheel, { passive: false });
  canvas.addEventListener("keydown", takeKey);
  whileOpen("timeline", ["growth"], reload);
  whileOpen("timeline", ["moment", "cursor"], showMoment);
  addEventListener("resize", () => session.view === "timeline" && reload());
}
