// What the page knows of the run, and which moment of it is shown. Views read this and listen to it.
import { openStream, requestJson, requestText } from "./api.js";
import { coalesced } from "./dom.js";

/** @typedef {{at: number} | {event: number}} Cursor */
/** @typedef {"installation" | "clock" | "growth" | "cursor" | "moment" | "view"} News */

export const session = {
  installation: /** @type {import("./types.js").Installation} */ ({}),
  moment: /** @type {import("./types.js").Moment} */ ({}),
  /** @type {import("./types.js").Clock} */
  clock: { time_ns: 0, events: -1, idle: true, paused: false, pace: 1 },
  /** @type {Cursor | null} null follows the end of the run */
  cursor: null,
  /** The cursor is moving forward by itself. */
  playing: false,
  connected: false,
  view: "",
};

const listeners = new EventTarget();

/**
 * @param {News[]} kinds
 * @param {() => unknown} listener
 */
export function listen(kinds, listener) {
  for (const kind of kinds) listeners.addEventListener(kind, listener);
}

/**
 * Calls `show` when the view is opened, and on that news while it is open.
 * @param {string} view
 * @param {News[]} kinds
 * @param {() => unknown} show
 */
export function whileOpen(view, kinds, show) {
  listen(["view", ...kinds], () => session.view === view && show());
}

/** @param {News} kind */
export const announce = (kind) => listeners.dispatchEvent(new Event(kind));

export async function load() {
  session.moment = await requestJson("moment", session.cursor ?? {});
  // A device may be plugged in at any time.
  if (session.moment.units.length > (session.installation.units?.length ?? 0)) {
    session.installation = await requestJson("installation");
    announce("installation");
  }
  announce("moment");
}

const refresh = coalesced(load, 60);

/**
 * @param {Cursor | null} cursor
 * @param {boolean} playing
 */
export function goTo(cursor, playing = false) {
  session.cursor = cursor;
  session.playing = playing;
  announce("cursor");
  refresh();
}

/**
 * Orders act on the present, so the page goes there.
 * @param {string} route
 * @param {import("./api.js").Query} query
 * @param {Blob | string} body
 */
export async function act(route, query, body) {
  const answer = await requestText(route, query, body);
  goTo(null);
  return answer.trim();
}

/** @param {string} line a verb, as in a script */
export const order = (line) => act("order", {}, line);

/** @param {import("./types.js").Clock} clock */
function hear(clock) {
  const grown = clock.events !== session.clock.events || (!clock.idle && clock.time_ns !== session.clock.time_ns);
  session.clock = clock;
  session.connected = true;
  announce("clock");
  if (grown) announce("growth");
  if (grown && !session.cursor) refresh();
}

/** A page that nobody sees asks for nothing. */
export function follow() {
  /** @type {EventSource | undefined} */
  let stream;
  const reconsider = () => {
    stream?.close();
    if (document.hidden) return;
    stream = openStream();
    stream.onmessage = (message) => hear(JSON.parse(message.data));
    stream.onerror = () => {
      session.connected = false;
      announce("clock");
    };
  };
  document.addEventListener("visibilitychange", reconsider);
  reconsider();
}
