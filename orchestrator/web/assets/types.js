// What the routes give. docs/web.md describes them.

/**
 * @typedef {object} Unit
 * @property {string} name
 * @property {string} type
 * @property {string} summary
 * @property {string} kind
 * @property {number | null} channel
 * @property {number} address
 * @property {string[]} faults
 *
 * @typedef {object} Installation
 * @property {string} machine
 * @property {boolean} live
 * @property {number} memory_words
 * @property {Unit[]} units
 * @property {{name: string, summary: string}[]} tables
 *
 * @typedef {object} Clock
 * @property {number} time_ns
 * @property {number} events
 * @property {boolean} idle
 * @property {boolean} paused
 * @property {number | null} pace
 *
 * @typedef {object} Job
 * @property {number} number
 * @property {string} name
 * @property {"future" | "unfinished" | "ended" | "aborted"} state
 * @property {number} cards
 * @property {number} printed_bytes
 * @property {number} punched_cards
 * @property {number} from_ns
 * @property {number} to_ns
 *
 * @typedef {{name: string, state: "up" | "down", doing: string}} UnitState
 * @typedef {{driver: string, function: string, open: boolean, time_ns: number, job: number}} Traffic
 *
 * @typedef {object} Moment
 * @property {number} time_ns
 * @property {number} events
 * @property {UnitState[]} units
 * @property {string} registers
 * @property {string} cpu_job
 * @property {string} waits
 * @property {Record<string, string>} tables
 * @property {{waiting: number, working: boolean}[]} channels
 * @property {Record<string, Traffic | undefined>} traffic
 * @property {{text: string, typed: boolean}[]} console
 * @property {Job[]} jobs
 *
 * @typedef {[from: number, to: number, busy: number, job: number, event: number, label: string]} Bar
 * @typedef {[time: number, longest: number, length: number]} QueueStep
 * @typedef {{name: string, kind: string, number: number, bars: Bar[], queue: QueueStep[]}} Lane
 * @typedef {{complete: boolean, time_ns: number, end_ns: number, lanes: Lane[]}} Timeline
 * @typedef {{event: number, time_ns: number, subject: string, text: string}} Mark
 *
 * @typedef {object} EventSummary
 * @property {number} event
 * @property {number} time_ns
 * @property {string} source
 * @property {string} unit
 * @property {string} kind
 * @property {string} function
 * @property {string} detail
 * @property {number} job
 *
 * @typedef {{text: string, columns: number[]}} Card
 * @typedef {{total: number, cards: Card[]}} Cards
 */
export {};
