// Numbers as the page writes them, and the colours of jobs.

export const SECOND_NS = 1e9;

/** @type {(number: number, digits?: number) => string} */
export const octal = (number, digits = 2) => number.toString(8).padStart(digits, "0");

/** @param {number} number */
export const grouped = (number) => number.toLocaleString("en-US");

/** @type {(count: number, thing: string) => string} */
export const counted = (count, thing) => `${grouped(count)} ${thing}${count === 1 ? "" : "s"}`;

/**
 * Since deadstart: "0:01:30.250".
 * @param {number} ns
 */
export function clockTime(ns) {
  const ms = Math.floor(ns / 1e6);
  const [minutes, seconds] = [ms / 60000, ms / 1000].map((n) => `${Math.floor(n) % 60}`.padStart(2, "0"));
  return `${Math.floor(ms / 3600000)}:${minutes}:${seconds}.${`${ms % 1000}`.padStart(3, "0")}`;
}

/**
 * To three figures: "12.5 ms".
 * @param {number} ns
 */
export function duration(ns) {
  const units = ["ns", "µs", "ms", "s"];
  const power = Math.min(Math.floor(Math.log10(Math.max(ns, 1)) / 3), units.length - 1);
  return `${Number((ns / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

const JOB_COLOURS = ["#cf4a22", "#1f6f9c", "#b07d0a", "#3d7f4d", "#8a4a8f", "#12817f", "#b23a5b", "#5b5fb5"];
const SYSTEM_COLOUR = "#6f7779";

/** @param {number} job 0 for the system's own work */
export const jobColour = (job) => (job ? JOB_COLOURS[(job - 1) % JOB_COLOURS.length] : SYSTEM_COLOUR);
