// Draws an 80-column card. Lengths are in thousandths of an inch, as on the real one.
import { shape } from "./dom.js";

const WIDTH = 7375;
const HEIGHT = 3250;
const COLUMNS = 80;
const FIRST_COLUMN = 251;
const COLUMN_PITCH = 87;
const ROW_PITCH = 250;
const HOLE_WIDTH = 55;
const HOLE_HEIGHT = 125;
const ROWS = ["12", "11", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
const ZONE_ROWS = 2; // 12 and 11 have no printed digits
const OUTLINE = `M170 0H${WIDTH - 100}q100 0 100 100V${HEIGHT - 100}q0 100-100 100H100q-100 0-100-100V300z`;

const COLUMN_XS = Array.from({ length: COLUMNS }, (_, column) => FIRST_COLUMN + column * COLUMN_PITCH);

/** @param {number} row from the top */
const rowY = (row) => (row + 1) * ROW_PITCH;

/** @param {number} column row 12 is its highest bit */
const punchedRows = (column) => [...ROWS.keys()].filter((row) => column & (1 << (ROWS.length - 1 - row)));

/**
 * As people write them: "12-3-8".
 * @param {number} column
 */
export const nameHoles = (column) => punchedRows(column).map((row) => ROWS[row]).join("-");

/** @param {number} fraction of the way across a card */
export const columnAt = (fraction) => Math.round((fraction * WIDTH - FIRST_COLUMN) / COLUMN_PITCH);

/** @type {(className: string, y: number, text: string) => Element} */
const drawLine = (className, y, text) =>
  shape("text", { class: className, x: COLUMN_XS.slice(0, text.length).join(" "), y }, text.replace(/ /g, "\u00a0"));

/** @type {(column: number, row: number) => string} */
const drawHole = (column, row) =>
  `M${COLUMN_XS[column] - HOLE_WIDTH / 2} ${rowY(row) - HOLE_HEIGHT / 2}h${HOLE_WIDTH}v${HOLE_HEIGHT}h-${HOLE_WIDTH}z`;

function drawFace() {
  const digits = ROWS.slice(ZONE_ROWS).map((digit, index) =>
    drawLine("digits", rowY(ZONE_ROWS + index) + 34, digit.repeat(COLUMNS)),
  );
  const numbers = [rowY(ZONE_ROWS), rowY(ROWS.length - 1)].flatMap((y) =>
    COLUMN_XS.map((x, column) => shape("text", { class: "numbers", x, y: y + 140 }, `${column + 1}`)),
  );
  return [...digits, ...numbers];
}

/**
 * @param {import("./types.js").Card} card
 * @param {boolean} whole false if another card hides all but its top edge
 */
export function drawCard({ text, columns }, whole) {
  const holes = columns.flatMap((column, index) => punchedRows(column).map((row) => drawHole(index, row)));
  // Cards that part records and jobs have no printing, and were of coloured stock.
  const kind = !text.trim() && columns.length === 1 ? "card separator" : "card";
  return shape(
    "svg",
    { class: kind, viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": text.trim() || "no text" },
    shape("path", { class: "stock", d: OUTLINE }),
    ...(whole ? drawFace() : []),
    drawLine("printing", 150, text),
    shape("path", { class: "holes", d: holes.join("") }),
  );
}
