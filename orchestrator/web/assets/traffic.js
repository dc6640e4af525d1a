// Which devices are at work in the moment shown, and for whom.
import { session } from "./session.js";

// A conversation that came and went between two frames still shows, unless they are far apart.
const LONGEST_FRAME_NS = 5e9;

let lastNs = 0;

export function isMoving() {
  const { clock, cursor, playing } = session;
  return cursor ? playing : !clock.paused && !clock.idle;
}

/**
 * Some devices let go of their channel while they work.
 * @param {import("./types.js").Unit} unit
 */
function worksAlone({ channel }) {
  const sharing = session.installation.units.filter((other) => other.channel === channel);
  return channel !== null && sharing.length === 1 && session.moment.channels[channel]?.working;
}

/** By the device's name. A control is at work while it talks to one of its drives. */
export function currentTraffic() {
  const { clock, cursor, installation, moment } = session;
  const frameNs = isMoving() ? Math.min(Math.max(moment.time_ns - lastNs, 0), LONGEST_FRAME_NS) : 0;
  /** @type {Map<string, import("./types.js").Traffic>} */
  const traffic = new Map();

  lastNs = moment.time_ns;
  if (!cursor && clock.idle) return traffic;
  installation.units.forEach((unit, index) => {
    const talk = moment.traffic[unit.name];
    if (!talk || moment.units[index]?.state !== "up") return;
    if (talk.open || talk.time_ns >= moment.time_ns - frameNs || worksAlone(unit)) traffic.set(unit.name, talk);
  });
  for (const { kind, name } of installation.units) {
    const talk = kind === "control" && [...traffic.values()].find(({ driver }) => driver === name);
    if (talk) traffic.set(name, { ...talk, driver: moment.traffic[name]?.driver ?? "cpu" });
  }
  return traffic;
}
