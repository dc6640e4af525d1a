// Beside the room: the chosen unit and what can be done to it, the jobs, and who waits.
import { request } from "./api.js";
import { punchedDeck } from "./cards.js";
import { download, fill, find, make, offer, on, part, setText, tell } from "./dom.js";
import { octal } from "./format.js";
import { showJobs } from "./jobs.js";
import { openListing } from "./paper.js";
import { act, announce, goTo, order, session, whileOpen } from "./session.js";

const fault = find("fault", HTMLSelectElement);
const reelFile = find("reel-file", HTMLInputElement);

let chosen = "";

export const chosenUnit = () => chosen;

/**
 * @param {string} name
 * @param {boolean} byKeyboard the focus then goes to its controls
 */
export function chooseUnit(name, byKeyboard) {
  chosen = name;
  announce("moment");
  if (byKeyboard) part("unit").focus();
  part("unit").scrollIntoView({ block: "nearest" });
}

function showUnit() {
  const unit = session.installation.units.find(({ name }) => name === chosen);
  const state = session.moment.units.find(({ name }) => name === chosen);
  if (!unit) return;

  const down = state?.state !== "up";
  const place = unit.channel === null ? "" : `\nchannel ${octal(unit.channel)}, address ${octal(unit.address, 1)}`;
  const hadFocus = part("unit").contains(document.activeElement);
  setText(part("unit-name"), unit.name);
  setText(part("unit-summary"), unit.summary + place);
  setText(part("unit-doing"), state?.doing ?? "not yet attached");
  part("unit").classList.toggle("down", down);
  part("kill").hidden = down;
  part("attach").hidden = !down;
  part("fault-form").hidden = down || !unit.faults.length;
  part("reel-orders").hidden = down || unit.kind !== "tape";
  part("sorter-orders").hidden = down || unit.kind !== "sorter";
  offer(fault, unit.faults.map((name) => [name, name.replace(/-/g, " ")]));
  if (hadFocus && document.activeElement?.closest("[hidden]")) part("unit").focus();
}

function show() {
  const waits = session.moment.waits.split("\n").filter(Boolean);
  showUnit();
  showJobs(part("room-jobs"), 0, openListing);
  fill(part("waits"), waits, () => waits.map((line) => make("p", "", line)));
}

async function kill() {
  const isDevice = session.installation.units.some(({ name, channel }) => name === chosen && channel !== null);
  await order(`kill ${chosen}`);
  if (!isDevice) tell(`${chosen} was killed and has been healed. The run goes on as if nothing had happened.`);
}

/**
 * @param {Blob} image
 * @param {string} name
 */
async function mount(image, name) {
  const ring = Number(find("write-ring", HTMLInputElement).checked);
  const notes = await act("mount", { unit: chosen, name, write_ring: ring }, image);
  tell(notes || `Mounted ${name} on ${chosen}.`);
}

async function mountFile() {
  const [file] = reelFile.files ?? [];
  reelFile.value = "";
  if (file) await mount(file, file.name);
}

async function unload() {
  const unit = chosen;
  if (session.clock.paused) tell("The reel comes off when the machine goes on.");
  download(await (await request("unload", { unit }, "")).blob(), `${unit}.tap`);
  goTo(null);
}

export function startDesk() {
  const { units } = session.installation;
  chosen = (units.find(({ kind }) => kind === "disk") ?? units[0]).name;
  on("kill", kill);
  on("attach", () => order(`attach ${chosen}`));
  on("fault-form", () => order(`inject ${chosen} ${fault.value} ${find("fault-times", HTMLSelectElement).value}`));
  on("fault-clear", () => order(`inject ${chosen} clear`));
  on("mount", () => reelFile.click());
  on("reel-file", mountFile, "change");
  on("mount-blank", () => mount(new Blob(), "a blank reel"));
  on("unload", unload);
  on("feed", () => act("feed", { unit: chosen }, punchedDeck()));
  part("unit").addEventListener("keydown", ({ key }) => {
    const unit = part("diagram").querySelector("[aria-pressed=true]");
    if (key === "Escape" && unit instanceof HTMLElement) unit.focus();
  });
  whileOpen("room", ["moment"], show);
}
