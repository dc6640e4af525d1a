// Starts the page, and switches between its views.
import { startCards } from "./cards.js";
import { startConsole } from "./console.js";
import { startDesk } from "./desk.js";
import { make, messageOf, part, setText } from "./dom.js";
import { startEvents } from "./events.js";
import { SECOND_NS } from "./format.js";
import { lookOf } from "./machines.js";
import { startMemory } from "./memory.js";
import { startListings } from "./paper.js";
import { startRoom } from "./room.js";
import { announce, follow, goTo, listen, load, session } from "./session.js";
import { startTimeline } from "./timeline.js";
import { startTransport } from "./transport.js";

const tabs = [...part("tabs").querySelectorAll("a")];

// "#memory" names a view, and "#memory@2.5" a time in seconds as well.
function showView() {
  const [hash, seconds] = location.hash.split("@");
  const chosen = tabs.find((tab) => tab.hash === hash) ?? tabs[0];
  for (const tab of tabs) {
    tab.setAttribute("aria-current", tab === chosen ? "page" : "false");
    part(`${tab.hash.slice(1)}-view`).hidden = tab !== chosen;
  }
  session.view = chosen.hash.slice(1);
  announce("view");
  if (seconds && Number(seconds) >= 0) goTo({ at: Math.round(Number(seconds) * SECOND_NS) });
}

/** @param {KeyboardEvent} event */
function takeShortcut(event) {
  const typing = event.target instanceof Element && event.target.matches("input:not([type=range]), textarea, select");
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;

  /** @type {Record<string, string | undefined>} */
  const buttons = { ",": "back", ".": "step", k: "play", n: "now" };
  const button = buttons[event.key];
  (button ? part(button) : tabs[Number(event.key) - 1])?.click();
}

function describeCondition() {
  const { clock, connected, cursor, installation } = session;
  if (!connected) return "Off line";
  if (!installation.live) return "Recorded";
  if (cursor) return "Earlier";
  if (clock.paused) return "Paused";
  return clock.idle ? "Idle" : "Running";
}

function showCondition() {
  setText(part("condition"), describeCondition());
  document.body.dataset.condition = describeCondition();
}

async function start() {
  await load();

  const { installation } = session;
  const look = lookOf(installation);
  document.title = `${look.maker} · Glasshouse`;
  document.body.dataset.machine = installation.machine;
  document.body.classList.toggle("recorded", !installation.live);
  part("machine").textContent = look.maker;

  startTransport();
  startDesk();
  startConsole();
  startListings();
  startTimeline();
  startEvents();
  startMemory();
  await Promise.all([startRoom(), startCards()]);
  listen(["clock", "cursor"], showCondition);
  addEventListener("hashchange", showView);
  addEventListener("keydown", takeShortcut);
  showView();
  follow();
}

start().catch((error) => {
  part("condition").textContent = "Off line";
  document.querySelector("main")?.prepend(make("p", "empty", messageOf(error)));
});
