// The keypunch: a deck is typed, picked or dropped, shown as cards, and submitted.
import { request, requestJson } from "./api.js";
import { columnAt, drawCard, nameHoles } from "./card.js";
import { coalesced, complain, fill, find, make, messageOf, offer, on, part, setText, tell } from "./dom.js";
import { counted, grouped } from "./format.js";
import { act, session, whileOpen } from "./session.js";

const KEYPUNCH = "keypunch";
const CARDS_BEHIND = 5;
const CARDS_SHOWN = 16;
const MOST_EDITED_BYTES = 1024 * 1024;
const PROMPT = "A card to a line.";

const editor = find("deck", HTMLTextAreaElement);
const example = find("example", HTMLSelectElement);
const source = find("card-source", HTMLSelectElement);
const deckFile = find("deck-file", HTMLInputElement);

let name = "deck";
/** @type {Blob | null} a deck that is not edited here: a binary one, or a very long one */
let sealed = null;
let current = 0;
let total = 0;

export const punchedDeck = () => sealed ?? editor.value;

/**
 * @param {import("./types.js").Card} card
 * @param {number} index
 */
function makeCard(card, index) {
  const holder = make("div", index === current ? "current" : "", drawCard(card, index === current));
  holder.addEventListener("click", () => turnTo(index));
  holder.addEventListener("pointermove", ({ clientX }) => {
    const { left, width } = holder.getBoundingClientRect();
    const column = columnAt((clientX - left) / width);
    holder.title = card.columns[column] ? `column ${column + 1}: ${nameHoles(card.columns[column])}` : "";
  });
  return holder;
}

/**
 * @param {number} first
 * @returns {Promise<import("./types.js").Cards>}
 */
function fetchCards(first) {
  const [route, job] = source.value.split(" ");
  const range = { first, count: CARDS_SHOWN };
  if (route !== KEYPUNCH) return requestJson(route, { ...range, job });
  if (!sealed && !editor.value) return Promise.resolve({ total: 0, cards: [] });
  return requestJson(KEYPUNCH, { ...range, name }, punchedDeck());
}

function keepInSight() {
  const fan = part("fan");
  const card = fan.querySelector(".current");
  if (card) fan.scrollTop += card.getBoundingClientRect().bottom - fan.getBoundingClientRect().bottom;
}

const showCards = coalesced(async () => {
  const first = Math.max(current - CARDS_BEHIND, 0);
  try {
    const deck = await fetchCards(first);
    total = deck.total;
    current = Math.max(Math.min(current, total - 1), 0);
    fill(part("fan"), [deck, current], () => deck.cards.map((card, index) => makeCard(card, first + index)));
    keepInSight();
    setText(part("card-place"), total ? `card ${grouped(current + 1)} of ${grouped(total)}` : "");
    setText(part("deck-note"), "");
  } catch (error) {
    setText(part("deck-note"), messageOf(error));
  }
}, 40);

/** @param {number} index */
function turnTo(index) {
  current = Math.max(Math.min(index, total - 1), 0);
  showCards();
}

function followCaret() {
  source.value = KEYPUNCH;
  current = editor.value.slice(0, editor.selectionStart).split("\n").length - 1;
  showCards();
}

/** @param {KeyboardEvent} event */
function leaf(event) {
  /** @type {Record<string, number | undefined>} */
  const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -total, End: total };
  const move = moves[event.key];
  if (move === undefined) return;
  event.preventDefault();
  turnTo(current + move);
}

/** @param {Blob} deck */
async function readAsText(deck) {
  const text = deck.size <= MOST_EDITED_BYTES ? await deck.text() : "\0";
  return text.includes("\0") || text.includes("\ufffd") ? null : text;
}

/**
 * @param {Blob} deck
 * @param {string} itsName
 */
async function takeDeck(deck, itsName) {
  const text = await readAsText(deck);
  name = itsName;
  sealed = text === null ? deck : null;
  editor.value = text ?? "";
  editor.placeholder = sealed ? `${name} is taken as it is. Type to start another deck.` : PROMPT;
  editor.setSelectionRange(0, 0);
  editor.scrollTop = 0;
  followCaret();
}

/** @param {string} itsName */
const fetchExample = async (itsName) => (await request("example", { name: itsName })).blob();

/**
 * @param {Blob | string} deck
 * @param {string} itsName
 */
async function submit(deck, itsName) {
  const jobs = (await act("submit", { name: itsName }, deck)).split("\n");
  tell(`In the reader: ${jobs.length > 3 ? counted(jobs.length, "job") : jobs.join(", ")}.`);
}

function showSources() {
  /** @type {[string, string][]} */
  const choices = [[KEYPUNCH, "The deck in the keypunch"]];
  for (const job of session.moment.jobs) {
    if (job.cards) choices.push([`cards ${job.number}`, `Job ${job.number}, ${job.name}`]);
    if (job.punched_cards) choices.push([`punched ${job.number}`, `Punched by job ${job.number}, ${job.name}`]);
  }
  offer(source, choices);
}

function acceptDrops() {
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    const [file] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    location.hash = "cards";
    takeDeck(file, file.name).catch(complain);
  });
}

async function offerExamples() {
  /** @type {string[]} */
  const names = await requestJson("examples");
  const quick = find("quick-example", HTMLSelectElement);
  for (const select of [example, quick]) select.append(...names.map((each) => new Option(each)));
  quick.selectedIndex = Math.max(names.indexOf("hello.job"), 0);
  part("quick-submit").hidden = !names.length;
  on("quick-submit", async () => submit(await fetchExample(quick.value), quick.value));
  on("example", async () => example.value && takeDeck(await fetchExample(example.value), example.value), "change");
  if (quick.value) await takeDeck(await fetchExample(quick.value), quick.value);
}

export async function startCards() {
  editor.placeholder = PROMPT;
  editor.addEventListener("input", () => {
    sealed = null;
    editor.placeholder = PROMPT;
    followCaret();
  });
  for (const type of ["keyup", "click"]) editor.addEventListener(type, followCaret);
  part("fan").addEventListener("keydown", leaf);
  on("card-source", () => turnTo(0), "change");
  on("keypunch", () => submit(punchedDeck(), name));
  on("open-deck", () => deckFile.click());
  on("deck-file", () => {
    const [file] = deckFile.files ?? [];
    deckFile.value = "";
    return file && takeDeck(file, file.name);
  }, "change");
  acceptDrops();
  showSources();
  whileOpen("cards", ["moment"], showSources);
  whileOpen("cards", [], showCards);
  await offerExamples();
  if (!session.installation.live && source.length > 1) source.selectedIndex = 1;
}
