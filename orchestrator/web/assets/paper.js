// Listings, on fanfold paper.
import { requestText } from "./api.js";
import { coalesced, download, find, make, on, part, setText } from "./dom.js";
import { counted } from "./format.js";
import { showJobs } from "./jobs.js";
import { session, whileOpen } from "./session.js";

const FORM_LINES = 66;
const SHEETS_SHOWN = 50;

let chosen = 0; // the latest that has printed
let listing = { job: 0, name: "", bytes: 0, text: "", sheets: /** @type {string[][]} */ ([]) };
let firstSheet = 0;

/**
 * A sheet ends at a form feed, or when its lines run out.
 * @param {string} text
 */
function cutIntoSheets(text) {
  const pages = text.split("\f");
  if (!pages[pages.length - 1]) pages.pop();
  return pages.flatMap((page) => {
    const lines = page.replace(/\n$/, "").split("\n");
    const count = Math.ceil(lines.length / FORM_LINES);
    return Array.from({ length: count }, (_, sheet) => lines.slice(sheet * FORM_LINES, (sheet + 1) * FORM_LINES));
  });
}

/**
 * After a carriage return, the same line is struck again.
 * @param {string[]} lines
 */
function makeSheet(lines) {
  const strikes = lines.flatMap((line) => {
    const [first, ...again] = line.split("\r");
    return [...again.map((text) => make("span", "overprint", text)), `${first}\n`];
  });
  return make("div", "sheet", make("pre", "", ...strikes));
}

/** @param {string[][]} sheets */
const layOut = (sheets) => part("paper").replaceChildren(...sheets.map(makeSheet));

function showSheets() {
  const { job, name, sheets } = listing;
  const end = Math.min(firstSheet + SHEETS_SHOWN, sheets.length);
  const range = sheets.length > SHEETS_SHOWN ? `${firstSheet + 1} to ${end} of ` : "";
  layOut(sheets.slice(firstSheet, end));
  setText(part("listing-title"), job ? `Job ${job}, ${name}: ${range}${counted(sheets.length, "page")}` : "Listing");
  part("earlier-sheets").hidden = firstSheet === 0;
  part("later-sheets").hidden = end === sheets.length;
  for (const id of ["save-listing", "print-listing"]) find(id, HTMLButtonElement).disabled = !sheets.length;
}

const show = coalesced(async () => {
  const { jobs } = session.moment;
  const job = jobs.find(({ number }) => number === chosen) ?? jobs.filter((each) => each.printed_bytes).pop();
  showJobs(part("listing-jobs"), job?.number ?? 0, openListing);
  if (!job || (job.number === listing.job && job.printed_bytes === listing.bytes)) return;

  const text = await requestText("listing", { job: job.number });
  if (job.number !== listing.job) firstSheet = part("paper").scrollTop = 0;
  listing = { job: job.number, name: job.name, bytes: job.printed_bytes, text, sheets: cutIntoSheets(text) };
  showSheets();
}, 150);

/** @param {number} job */
export function openListing(job) {
  chosen = job;
  location.hash = "listings";
  show();
}

/** @param {number} by */
function turn(by) {
  firstSheet += by;
  part("paper").scrollTop = 0;
  showSheets();
}

function save() {
  const number = `${listing.job}`.padStart(4, "0");
  download(new Blob([listing.text]), `${number}-${listing.name}.txt`);
}

export function startListings() {
  on("earlier-sheets", () => turn(-SHEETS_SHOWN));
  on("later-sheets", () => turn(SHEETS_SHOWN));
  on("save-listing", save);
  on("print-listing", () => print());
  addEventListener("beforeprint", () => layOut(listing.sheets));
  addEventListener("afterprint", showSheets);
  showSheets();
  whileOpen("listings", ["moment"], show);
}
