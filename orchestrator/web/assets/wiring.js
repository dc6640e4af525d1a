// The cables between the mainframe and the bays, and the traffic on them.
import { fill, find, part, shape } from "./dom.js";
import { jobColour } from "./format.js";

const BEND = 7;
const OUTLET_PITCH = 12;

/**
 * @typedef {{x: number, top: number, bottom: number}} Place
 * @typedef {Place & {name: string | null}} Driver
 * @typedef {{y: number, bay: Place, reached: boolean, devices: string[]}} Channel
 *
 * @typedef {object} Layout
 * @property {Channel[]} channels
 * @property {string[]} cables
 * @property {string[]} risers
 * @property {(channel: number, driver: string) => number} outlet where the traffic leaves the mainframe
 */

/**
 * @param {Element} element
 * @returns {Place}
 */
function placeOf(element) {
  const origin = part("diagram").getBoundingClientRect();
  const box = element.getBoundingClientRect();
  return {
    x: Math.round(box.left + box.width / 2 - origin.left),
    top: Math.round(box.top - origin.top),
    bottom: Math.round(box.bottom - origin.top),
  };
}

/** The processors that drive the channels. With no others, that is the CPU itself. */
function findDrivers() {
  const rack = [...part("mainframe").querySelectorAll(".processor")];
  const drivers = rack.length ? rack : [...part("mainframe").querySelectorAll(".cpu")];
  return drivers.map((element) => ({ name: element.getAttribute("data-unit"), ...placeOf(element) }));
}

/**
 * In a narrow window the bays wrap. Those below the first row are known by their numbers alone.
 * @returns {Channel[]}
 */
function findChannels() {
  const tray = placeOf(part("tray"));
  const bays = [...part("floor").children];
  const pitch = (tray.bottom - tray.top) / (bays.length + 1);
  return bays.map((bay, index) => ({
    y: Math.round(tray.top + pitch * (index + 1)),
    bay: placeOf(bay),
    reached: placeOf(bay).top === placeOf(bays[0]).top,
    devices: [...bay.querySelectorAll(".device")].map((device) => device.getAttribute("data-unit") ?? ""),
  }));
}

/**
 * Down from the mainframe, across, and down to the bay.
 * @param {number} x
 * @param {Channel} channel
 */
function route(x, { y, bay, reached }) {
  const bend = Math.min(BEND, Math.abs(bay.x - x));
  const turn = bay.x - Math.sign(bay.x - x) * bend;
  const across = `M${x} ${placeOf(part("mainframe")).bottom}V${y}H${turn}`;
  return reached ? `${across}Q${bay.x} ${y} ${bay.x} ${y + bend}V${bay.top}` : across;
}

/**
 * Any processor may take any channel: each channel runs across, and each processor comes down to meet it.
 * @param {Channel[]} channels
 * @param {Driver[]} drivers
 * @returns {Layout}
 */
function layCrossbar(channels, drivers) {
  const top = placeOf(part("mainframe")).bottom;
  const bottom = Math.max(top, ...channels.map(({ y }) => y));
  const xs = drivers.map(({ x }) => x);
  const cables = channels.map(({ y, bay, reached }) => {
    const across = `M${Math.min(bay.x, ...xs)} ${y}H${Math.max(bay.x, ...xs)}`;
    return reached ? `${across}M${bay.x} ${y}V${bay.top}` : across;
  });
  return {
    channels,
    cables,
    risers: xs.map((x) => `M${x} ${top}V${bottom}`),
    outlet: (_, driver) => (drivers.find(({ name }) => name === driver) ?? drivers[0]).x,
  };
}

/**
 * One controller has a cable for each channel. The outermost turn first, so that none cross.
 * @param {Channel[]} all
 * @param {Driver} driver
 * @returns {Layout}
 */
function layFan(all, driver) {
  const near = all.filter(({ reached }) => reached);
  /** @param {number} index */
  const outlet = (index) => driver.x + (index - (near.length - 1) / 2) * OUTLET_PITCH;
  const leftward = near.filter(({ bay }, index) => bay.x < outlet(index)).length;
  const { top, bottom } = placeOf(part("tray"));
  const pitch = (bottom - top) / (Math.max(leftward, near.length - leftward) + 1);
  const channels = near.map((channel, index) => ({
    ...channel,
    y: Math.round(top + pitch * (index < leftward ? index + 1 : near.length - index)),
  }));
  return { channels, cables: channels.map((channel, index) => route(outlet(index), channel)), risers: [], outlet };
}

/** @param {Map<string, import("./types.js").Traffic>} traffic by device */
export function showWiring(traffic) {
  const drivers = findDrivers();
  const layout = drivers.length > 1 ? layCrossbar(findChannels(), drivers) : layFan(findChannels(), drivers[0]);
  const held = layout.channels.flatMap((channel, index) => {
    const talks = channel.devices.flatMap((name) => traffic.get(name) ?? []);
    const talk = talks.find(({ driver }) => drivers.some(({ name }) => name === driver));
    if (!talk) return [];

    const x = layout.outlet(index, talk.driver);
    return { d: route(x, channel), x, y: channel.y, colour: jobColour(talk.job) };
  });

  fill(find("wiring", SVGSVGElement), [layout, held], () => [
    ...layout.risers.map((d) => shape("path", { class: "riser", d })),
    ...layout.cables.map((d) => shape("path", { class: "cable", d })),
    ...held.flatMap(({ d, x, y, colour }) => [
      shape("path", { class: "held", d, stroke: colour }),
      shape("path", { class: "words", d }),
      ...(layout.risers.length ? [shape("circle", { class: "junction", cx: x, cy: y, r: 4.5, fill: colour })] : []),
    ]),
  ]);
}
