// The events around the moment shown, and the last of them in full.
import { requestJson, requestText } from "./api.js";
import { coalesced, fill, make, part, setText } from "./dom.js";
import { SECOND_NS, jobColour } from "./format.js";
import { goTo, session, whileOpen } from "./session.js";

const BEFORE = 5;
const SHOWN = 11;

/**
 * @param {import("./types.js").EventSummary} summary
 * @param {number} current
 */
function makeRow(summary, current) {
  const what = new Set([summary.kind === "answer" ? "answer" : "", summary.function, summary.detail].filter(Boolean));
  const seconds = (summary.time_ns / SECOND_NS).toFixed(6);
  const cells = [`${summary.event}`, seconds, `${summary.source} → ${summary.unit}`, [...what].join(": ")];
  const row = make("button", summary.event > current ? "future" : "", ...cells.map((text) => make("span", "", text)));
  row.dataset.key = `${summary.event}`;
  row.style.setProperty("--job", jobColour(summary.job));
  row.setAttribute("aria-pressed", `${summary.event === current}`);
  row.addEventListener("click", () => goTo({ event: summary.event }));
  return row;
}

/**
 * The command line's layout is for a wide terminal.
 * @param {string} text
 */
function narrowed(text) {
  const [heading, ...lines] = text.split("\n");
  const indent = Math.max(lines[0]?.search(/\S/) ?? 0, 0);
  return [heading.trim().replace(/ {2,}/g, "  "), "", ...lines.map((line) => line.slice(indent))].join("\n");
}

const show = coalesced(async () => {
  const current = session.moment.events;
  const after = Math.max(Math.min(current - BEFORE - 1, Math.max(session.clock.events, current) - SHOWN), 0);
  /** @type {[import("./types.js").EventSummary[], string]} */
  const [events, words] = await Promise.all([
    requestJson("events", { after, count: SHOWN }),
    current ? requestText("event", { number: current }) : "",
  ]);
  fill(part("events"), [events, current], () => events.map((summary) => makeRow(summary, current)));
  setText(part("words"), narrowed(words));
}, 60);

export function startEvents() {
  whileOpen("timeline", ["moment"], show);
}
