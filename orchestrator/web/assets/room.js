// The machine room: processors above, devices on the floor, and what each of them is doing.
import { chooseUnit, chosenUnit } from "./desk.js";
import { fill, make, part, setText, shape } from "./dom.js";
import { jobColour, octal } from "./format.js";
import { lookOf } from "./machines.js";
import { listen, session, whileOpen } from "./session.js";
import { currentTraffic, isMoving } from "./traffic.js";
import { showWiring } from "./wiring.js";

/** @typedef {import("./types.js").Unit} Unit */
/** @typedef {import("./types.js").Traffic} Traffic */

const CONSOLE_LINES = 30;
const LAMP_ROWS = 5;

/** @type {Document} */
let cabinets;
/** @type {Map<string, {button: HTMLElement, detail: HTMLElement, doing: HTMLElement}>} */
const shown = new Map();

const FAULT = /; (?!status)/;

/** @type {[RegExp, string][]} There is little room under a cabinet. The desk has the whole text. */
const ABBREVIATIONS = [
  [/^at block 1 of a tape of 0 bytes/, "blank reel"],
  [/^at (block \d+) of a tape of (\d+) /, "$1, $2\u00a0"],
  [/, with write ring/, ""],
  [/^typed lines: 0 waiting/, "ready"],
  [/^(cards|lines|terminals|documents): /, ""],
  [/; status [^;]*/, ""],
  [/, at line \d+ of the form/, ""],
  [/, head group \d+/, ""],
  [/ in the hopper, (\d+) /, " in hopper, $1\u00a0"],
  [/^waiting for (equipment \d+) to answer/, "waits for $1"],
  [/^waiting for MTR: request channel \((.*)\)/, "waits for $1"],
  [/^waiting for/, "waits for"],
];

/** @returns {Promise<Document>} */
function loadCabinets() {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("GET", "cabinets.svg");
    request.responseType = "document";
    request.onload = () => resolve(request.response);
    request.onerror = () => reject(new Error("The drawings of the cabinets did not load."));
    request.send();
  });
}

/** @param {Unit} unit */
function cabinetName({ kind, summary }) {
  if (kind === "console" && lookOf(session.installation).console === "scopes") return "scopes";
  return /\b(drum|paper.tape)\b/i.exec(summary)?.[0].toLowerCase().replace(" ", "-") ?? kind;
}

/** @param {Unit} unit */
function drawCabinet(unit) {
  const drawing = cabinets.getElementById(cabinetName(unit)) ?? cabinets.getElementById("device");
  const parts = [...(drawing?.children ?? [])].map((child) => child.cloneNode(true));
  return shape("svg", { viewBox: "0 0 100 130", preserveAspectRatio: "xMidYMax", "aria-hidden": "true" }, ...parts);
}

/**
 * @param {Unit} unit
 * @param {string} className
 * @param {Node[]} above
 */
function makeUnit(unit, className, ...above) {
  const detail = make("span", "detail");
  const doing = make("span", "doing");
  const button = make("button", `unit ${className}`, ...above, make("span", "name", unit.name), detail, doing);
  button.dataset.unit = unit.name;
  button.addEventListener("click", (event) => chooseUnit(unit.name, event.detail === 0));
  shown.set(unit.name, { button, detail, doing });
  return button;
}

/** @param {Unit} unit */
function makeCpu(unit) {
  const { maker, system } = lookOf(session.installation);
  const plate = make("span", "plate", make("b", "", maker), system);
  return makeUnit(unit, "cpu", plate, make("span", "lamps"));
}

/**
 * @param {number} channel
 * @param {Unit[]} units
 */
function makeBay(channel, units) {
  const label = make("span", "channel", `ch ${octal(channel)}`, make("span", "queue"));
  const devices = units.map((unit) => makeUnit(unit, "device", drawCabinet(unit)));
  const bay = make("div", "bay", label, ...devices);
  bay.dataset.channel = `${channel}`;
  bay.setAttribute("role", "group");
  bay.setAttribute("aria-label", `channel ${octal(channel)}`);
  bay.style.setProperty("--devices", `${units.length}`);
  return bay;
}

function channels() {
  const used = new Set(session.installation.units.flatMap(({ channel }) => channel ?? []));
  return [...used].sort((one, other) => one - other);
}

function build() {
  const { units } = session.installation;
  const others = units.filter((unit) => unit.channel === null && unit.kind !== "cpu");

  part("mainframe").replaceChildren(
    ...units.filter((unit) => unit.kind === "cpu").map(makeCpu),
    make("div", "rack", ...others.map((unit) => makeUnit(unit, "processor"))),
  );
  part("floor").replaceChildren(
    ...channels().map((channel) => makeBay(channel, units.filter((unit) => unit.channel === channel))),
  );
  part("diagram").style.setProperty("--cables", `${channels().length / (others.length > 1 ? 1 : 2) + 1}`);
}

/**
 * A lamp for each bit, in threes as the octal digits go.
 * @param {[name: string, digits: string]} register
 */
function makeLamps([name, digits]) {
  const groups = [...digits].map((digit) =>
    make("span", "", ...[4, 2, 1].map((bit) => make("i", Number(digit) & bit ? "lit" : ""))),
  );
  return make("span", digits.length > 8 ? "register wide" : "register", make("small", "", name), ...groups);
}

/** @param {[channel: number, busy: boolean]} lamp */
const makeChannelLamp = ([channel, busy]) => make("span", busy ? "lit" : "", octal(channel));

/**
 * A processor that shows no registers has a lamp for each channel.
 * @param {Map<string, Traffic>} traffic
 */
function showLamps(traffic) {
  const { lamps } = lookOf(session.installation);
  const found = [...session.moment.registers.matchAll(/([A-Z]\w*) +([0-7]{4,22})\b/g)];
  /** @type {[string, string][]} */
  const registers = found.map(([, name, digits]) => [name, digits]);
  const wanted = registers.filter(([name]) => !lamps.length || lamps.includes(name)).slice(0, LAMP_ROWS);
  const panel = part("mainframe").querySelector(".lamps");
  const busy = session.installation.units.filter(({ name }) => traffic.has(name)).map(({ channel }) => channel);
  /** @type {[number, boolean][]} */
  const states = channels().map((channel) => [channel, busy.includes(channel)]);

  if (panel && wanted.length) fill(panel, wanted, () => wanted.map(makeLamps));
  else if (panel) fill(panel, states, () => [make("span", "indicators", "channel", ...states.map(makeChannelLamp))]);
}

/**
 * A peripheral processor says "1AJ > 2TS > load program at control point 3, waiting for ...".
 * @param {HTMLElement} detail
 * @param {string} doing
 * @returns {string} what is left to say
 */
function showOverlays(detail, doing) {
  const [, chain = "", point = "", rest = doing] = /^(.*?) at control point (\d+),? ?(.*)$/.exec(doing) ?? [];
  const overlays = chain.split(" > ").filter((name) => /^[0-9A-Z]+$/.test(name));
  fill(detail, [overlays, point], () => [
    ...overlays.map((name) => make("b", "", name)),
    point && make("small", "", `point ${point}`),
  ]);
  return rest;
}

/**
 * @param {Unit} unit
 * @param {import("./types.js").UnitState | undefined} state undefined before it is plugged in
 * @param {Map<string, Traffic>} traffic
 */
function showUnit(unit, state, traffic) {
  const parts = shown.get(unit.name);
  if (!parts) return;

  const { button, detail } = parts;
  const talk = traffic.get(unit.name) ?? [...traffic.values()].find(({ driver }) => driver === unit.name);
  let doing = state?.doing ?? "not yet attached";
  if (unit.kind === "processor") doing = showOverlays(detail, doing);
  else setText(detail, unit.kind === "cpu" ? session.moment.cpu_job : talk?.function ?? "");

  setText(parts.doing, ABBREVIATIONS.reduce((text, [long, short]) => text.replace(long, short), doing));
  button.title = `${unit.summary}: ${state?.doing ?? doing}`;
  button.dataset.state = state?.state ?? "down";
  button.setAttribute("aria-pressed", `${unit.name === chosenUnit()}`);
  button.classList.toggle("busy", talk !== undefined);
  button.classList.toggle("idle", !talk && !detail.textContent);
  button.classList.toggle("bare", doing.startsWith("no tape"));
  button.classList.toggle("faulty", unit.channel !== null && FAULT.test(doing));
  button.style.setProperty("--job", jobColour(talk?.job ?? 0));
}

function showBoards() {
  const { installation, moment } = session;
  const table = installation.tables.find(({ name }) => name === lookOf(installation).board);
  const lines = moment.console.slice(-CONSOLE_LINES).map(({ text }) => text.trim());
  setText(part("board-title"), table?.summary ?? "");
  setText(part("board"), moment.tables[table?.name ?? ""] ?? "");
  fill(part("board-console"), lines, () => lines.map((line) => make("span", "", line)).reverse());
}

function show() {
  const { installation, moment } = session;
  const traffic = currentTraffic();
  installation.units.forEach((unit, index) => showUnit(unit, moment.units[index], traffic));
  for (const bay of part("floor").querySelectorAll("div")) {
    const waiting = moment.channels[Number(bay.dataset.channel)]?.waiting;
    const queue = bay.querySelector(".queue");
    if (queue) setText(queue, waiting ? `${waiting} queued` : "");
  }
  part("diagram").classList.toggle("still", !isMoving());
  showLamps(traffic);
  showBoards();
  showWiring(traffic);
}

export async function startRoom() {
  cabinets = await loadCabinets();
  build();
  listen(["installation"], build);
  whileOpen("room", ["moment"], show);

  let still = "";
  whileOpen("room", ["clock"], () => {
    const now = `${session.clock.paused} ${session.clock.idle}`;
    if (now !== still) show();
    still = now;
  });
  new ResizeObserver(() => session.view === "room" && show()).observe(part("diagram"));
}
