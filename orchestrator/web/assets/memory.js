// Registers, memory and the system's tables, as they are at the moment shown.
import { requestText } from "./api.js";
import { coalesced, fill, find, make, messageOf, offer, on, part } from "./dom.js";
import { octal } from "./format.js";
import { session, whileOpen } from "./session.js";

const WORDS = 0o40;

const address = find("address", HTMLInputElement);
const processor = find("registers-of", HTMLSelectElement);

/** @type {WeakMap<Element, Set<string>>} */
const before = new WeakMap();
let shownAt = "";

/**
 * Marks the lines that differ from those of the moment shown before.
 * @param {Element} element
 * @param {string} text
 * @param {boolean} compare
 */
function showLines(element, text, compare) {
  const lines = text.replace(/\n$/, "").split("\n");
  const old = compare ? before.get(element) : undefined;
  const marked = lines.map((line) => ({ line, changed: old !== undefined && !old.has(line) }));
  before.set(element, new Set(lines));
  fill(element, marked, () => marked.map(({ line, changed }) => make(changed ? "mark" : "span", "", `${line}\n`)));
}

const show = coalesced(async () => {
  const { moment, cursor } = session;
  const moved = shownAt !== `${moment.events} ${moment.time_ns}`;
  /** @param {string} request */
  const examine = (request) => requestText("examine", { ...cursor, request }).catch(messageOf);
  const [registers, dump] = await Promise.all([
    examine(`registers ${processor.value}`),
    examine(`memory ${address.value || 0} ${octal(WORDS)}`),
  ]);

  shownAt = `${moment.events} ${moment.time_ns}`;
  showLines(part("registers"), registers, moved);
  showLines(part("dump"), dump, moved);
  for (const [name, text] of Object.entries(moment.tables)) showLines(part(`table-${name}`), text, moved);
}, 60);

/** @param {number} by */
function turn(by) {
  const last = session.installation.memory_words - WORDS;
  address.value = octal(Math.max(Math.min((parseInt(address.value, 8) || 0) + by, last), 0), 1);
  show();
}

/** @param {{name: string, summary: string}} table */
function makeTable({ name, summary }) {
  const text = make("pre", "");
  text.id = `table-${name}`;
  text.tabIndex = 0;
  return make("section", "", make("h2", "", name, make("small", "", summary)), text);
}

export function startMemory() {
  const { units, tables } = session.installation;
  offer(processor, units.filter(({ channel }) => channel === null).map(({ name }) => [name, name]));
  part("tables").append(...tables.map(makeTable));
  on("registers-of", show, "change");
  on("address", show, "input");
  on("lower", () => turn(-WORDS));
  on("higher", () => turn(WORDS));
  whileOpen("memory", ["moment"], show);
}
