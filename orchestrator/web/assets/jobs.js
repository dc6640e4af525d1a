// The list of jobs, which stands beside both the room and the listings.
import { fill, make } from "./dom.js";
import { jobColour } from "./format.js";
import { session } from "./session.js";

const STATES = { future: "not yet in", unfinished: "in progress", ended: "ended", aborted: "aborted" };

/**
 * @param {HTMLElement} list
 * @param {number} chosen
 * @param {(job: number) => void} choose
 */
export function showJobs(list, chosen, choose) {
  const jobs = session.moment.jobs.map(({ number, name, state }) => ({ number, name, state }));
  fill(list, [jobs, chosen], () =>
    jobs.map(({ number, name, state }) => {
      const button = make("button", `job ${state}`, make("i", "", `${number}`), make("b", "", name), STATES[state]);
      button.dataset.key = `${number}`;
      button.style.setProperty("--job", jobColour(number));
      button.setAttribute("aria-pressed", `${number === chosen}`);
      button.addEventListener("click", () => choose(number));
      return button;
    }),
  );
}
