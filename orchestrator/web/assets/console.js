// The operator's console: two round screens, or a typewriter.
import { fill, find, make, offer, on, part } from "./dom.js";
import { lookOf } from "./machines.js";
import { order, session, whileOpen } from "./session.js";

const LOG = "";
const SPARSE_LINES = 10; // a display so short is spread over the screen
const typed = find("typed", HTMLInputElement);

/** @type {string[]} */
const recalled = [];
let recallAt = 0;

/**
 * Keeps the newest line in sight, unless the reader has gone back.
 * @param {HTMLElement} element
 * @param {() => void} change
 */
function keepingToTheEnd(element, change) {
  const atEnd = element.scrollHeight - element.scrollTop - element.clientHeight < element.clientHeight / 4;
  change();
  if (atEnd) element.scrollTop = element.scrollHeight;
}

/** @param {"left" | "right"} side */
function showScreen(side) {
  const { console: lines, tables } = session.moment;
  const display = find(`${side}-display`, HTMLSelectElement).value;
  const screen = part(`${side}-screen`);
  const log = lines.filter((line) => !line.typed).map(({ text }) => text);
  const shown = display === LOG ? log : tables[display].trimEnd().split("\n");
  const write = () => fill(screen, shown, () => shown.map((text) => make("span", "", `${text}\n`)));

  screen.classList.toggle("sparse", display !== LOG && shown.length <= SPARSE_LINES);
  if (display === LOG) keepingToTheEnd(screen, write);
  else write();
}

function showRoll() {
  const lines = session.moment.console;
  keepingToTheEnd(part("roll"), () =>
    fill(part("roll"), lines, () => lines.map((line) => make("span", line.typed ? "typed" : "", `${line.text}\n`))),
  );
}

function show() {
  if (part("scopes").hidden) return showRoll();
  showScreen("left");
  return showScreen("right");
}

async function enter() {
  const line = typed.value.trim();
  if (!line) return;
  recallAt = recalled.push(line);
  typed.value = "";
  await order(`type "${line}"`).catch((error) => {
    typed.value = typed.value || line;
    throw error;
  });
}

/** @param {KeyboardEvent} event */
function recall(event) {
  if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
  event.preventDefault();
  recallAt = Math.min(Math.max(recallAt + (event.key === "ArrowUp" ? -1 : 1), 0), recalled.length);
  typed.value = recalled[recallAt] ?? "";
}

export function startConsole() {
  const { installation } = session;
  const look = lookOf(installation);

  part("console-view").dataset.kind = look.console;
  part("scopes").hidden = look.console !== "scopes";
  part("typewriter").hidden = look.console === "scopes";
  part("console-name").textContent = installation.units.find(({ kind }) => kind === "console")?.summary ?? "";
  typed.placeholder = look.hint;
  for (const [id, display] of [["left-display", LOG], ["right-display", look.board]]) {
    const select = find(id, HTMLSelectElement);
    offer(select, [[LOG, "dayfile and messages"]]);
    for (const { name, summary } of installation.tables) select.add(new Option(summary, name));
    select.value = display;
    on(id, show, "change");
  }
  on("keyboard", enter);
  typed.addEventListener("keydown", recall);
  whileOpen("console", ["moment"], show);
}
