// How each machine is presented. One that has no row here still gets a whole page.

/**
 * @typedef {object} Look
 * @property {string} maker
 * @property {string} system
 * @property {string} board the table that shows its jobs
 * @property {string[]} lamps the registers on its front panel
 * @property {"scopes" | "typewriter" | "teletype"} console
 * @property {string} hint something to type there
 */

/** @type {Record<string, Look | undefined>} */
const LOOKS = {
  chippewa: {
    maker: "Control Data 6600",
    system: "Chippewa Operating System",
    board: "cp",
    lamps: ["P", "RA", "FL", "X1", "X6"],
    console: "scopes",
    hint: "FILES.   STORAGE.   3.DROP.   7.NEXT.",
  },
  gecos: {
    maker: "General Electric 635",
    system: "GECOS-III",
    board: "programs",
    lamps: ["IC", "IR", "BAR", "A", "Q"],
    console: "typewriter",
    hint: "STATUS   RETRY device   ABORT snumb",
  },
  b1700: {
    maker: "Burroughs B1700",
    system: "Master Control Program",
    board: "mix",
    lamps: [],
    console: "teletype",
    hint: "MX   WS   OL   1 DS",
  },
  stretch: {
    maker: "IBM Stretch",
    system: "The supervisory program",
    board: "programs",
    lamps: [],
    console: "typewriter",
    hint: "JOBS",
  },
};

/**
 * @param {import("./types.js").Installation} installation
 * @returns {Look}
 */
export function lookOf({ machine, tables }) {
  const board = tables[0]?.name ?? "";
  return LOOKS[machine] ?? { maker: machine, system: "", board, lamps: [], console: "typewriter", hint: "" };
}
