// Paints activity on a canvas: the timeline's lanes, and the strip behind the scrubber.
import { SECOND_NS, jobColour } from "./format.js";

/** @typedef {import("./types.js").Timeline} Timeline */
/** @typedef {import("./types.js").Mark} Mark */
/** @typedef {{from: number, to: number}} Range in nanoseconds */

export const GUTTER = 132;
export const RULER = 34;
const BAR_MARGIN = 3;
const NARROWEST_LABEL = 24;
const TICK_SPACING = 90;
const COLOURS = {
  ink: "#23282b",
  muted: "#5d6466",
  rule: "#d9d3c3",
  band: "#f1ede1",
  signal: "#c93d16",
  lamp: "#ffb938",
};

/** @param {number} lanes how many there are */
const laneHeight = (lanes) => Math.max(Math.min(Math.floor(370 / lanes), 36), 20);

/**
 * Clears the canvas, at the screen's own resolution.
 * @param {HTMLCanvasElement} canvas
 */
function prepare(canvas) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
  pen.textBaseline = "middle";
  return pen;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Timeline} timeline
 * @param {Mark[]} marks
 * @param {number} endNs
 */
export function paintOverview(canvas, { lanes }, marks, endNs) {
  const pen = prepare(canvas);
  const { clientWidth: width, clientHeight: height } = canvas;
  const pitch = height / lanes.length;

  lanes.forEach(({ bars, kind }, row) => {
    for (const [from, to, busy, job] of bars) {
      pen.globalAlpha = 0.35 + 0.0065 * busy;
      pen.fillStyle = kind === "cpu" ? COLOURS.lamp : jobColour(job);
      pen.fillRect((from / endNs) * width, row * pitch, Math.max(((to - from) / endNs) * width, 1), pitch);
    }
  });
  pen.globalAlpha = 1;
  pen.fillStyle = "#f4f0e4";
  for (const mark of marks) pen.fillRect((mark.time_ns / endNs) * width - 1, height - 7, 2, 7);
}

/** The timeline as it stands on its canvas. */
export class Chart {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Range} range
   * @param {number} lanes
   */
  constructor(canvas, range, lanes) {
    this.lane = laneHeight(lanes);
    this.canvas = canvas;
    this.range = range;
    this.width = Math.max(canvas.clientWidth - GUTTER, 1);
  }

  /** @param {number} ns */
  xOf(ns) {
    const x = GUTTER + ((ns - this.range.from) / (this.range.to - this.range.from)) * this.width;
    return Math.min(Math.max(x, GUTTER - 2), GUTTER + this.width + 2);
  }

  /** @param {number} x */
  timeAt(x) {
    return this.range.from + ((x - GUTTER) / this.width) * (this.range.to - this.range.from);
  }

  /**
   * @param {Timeline} timeline
   * @param {Mark[]} marks
   * @param {(lane: import("./types.js").Lane) => string} describe
   * @param {number} cursorNs
   */
  paint({ lanes, time_ns: followedNs }, marks, describe, cursorNs) {
    this.canvas.style.height = `${RULER + lanes.length * this.lane}px`;

    const pen = prepare(this.canvas);
    lanes.forEach((lane, row) => {
      const top = RULER + row * this.lane;
      pen.fillStyle = COLOURS.band;
      if (row % 2 === 0) pen.fillRect(0, top, GUTTER + this.width, this.lane);
      pen.fillStyle = COLOURS.rule;
      if (lane.kind !== lanes[row - 1]?.kind) pen.fillRect(0, top, GUTTER + this.width, 1);
      pen.fillStyle = COLOURS.ink;
      pen.fillText(describe(lane), 8, top + this.lane / 2 + 1, GUTTER - 14);
    });
    pen.beginPath();
    pen.rect(GUTTER, 0, this.width, this.canvas.clientHeight);
    pen.clip();
    this.paintRuler(pen);
    lanes.forEach((lane, row) => {
      this.paintBars(pen, lane.bars, RULER + row * this.lane + BAR_MARGIN);
      this.paintQueue(pen, lane.queue, RULER + (row + 1) * this.lane, followedNs);
    });
    this.paintMarks(pen, marks);
    this.paintCursor(pen, Math.round(this.xOf(cursorNs)));
  }

  /** @param {CanvasRenderingContext2D} pen */
  paintRuler(pen) {
    const { from, to } = this.range;
    const least = ((to - from) / this.width) * TICK_SPACING;
    const decade = 10 ** Math.floor(Math.log10(least));
    const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
    const decimals = Math.max(-Math.floor(Math.log10(step / SECOND_NS) + 1e-9), 0);

    for (let tick = Math.ceil(from / step); tick * step <= to; tick++) {
      const x = Math.round(this.xOf(tick * step));
      pen.fillStyle = COLOURS.rule;
      pen.fillRect(x, 4, 1, this.canvas.clientHeight);
      pen.fillStyle = COLOURS.muted;
      pen.fillText(`${((tick * step) / SECOND_NS).toFixed(decimals)} s`, x + 5, 11);
    }
  }

  /**
   * A bar that stands for many spans is as strong as they were busy.
   * @param {CanvasRenderingContext2D} pen
   * @param {import("./types.js").Bar[]} bars
   * @param {number} top
   */
  paintBars(pen, bars, top) {
    const height = this.lane - 2 * BAR_MARGIN;
    for (const [from, to, busy, job, , label] of bars) {
      const left = this.xOf(from);
      const width = this.xOf(to) - left;
      pen.globalAlpha = 0.45 + 0.0055 * busy;
      pen.fillStyle = jobColour(job);
      pen.fillRect(left, top, width > 4 ? width - 1 : Math.max(width, 1), height);
      pen.globalAlpha = 1;
      pen.fillStyle = "#fff";

      const texts = width > NARROWEST_LABEL ? [label, label.replace(/^.*: /, "")] : [];
      const fitting = texts.find((text) => pen.measureText(text).width + 8 < width);
      if (fitting) pen.fillText(fitting, left + 5, top + height / 2 + 1);
    }
  }

  /**
   * A black step under a channel's lane, higher for each request that waits.
   * @param {CanvasRenderingContext2D} pen
   * @param {import("./types.js").QueueStep[]} steps
   * @param {number} bottom
   * @param {number} endNs
   */
  paintQueue(pen, steps, bottom, endNs) {
    /** @param {number} length */
    const heightOf = (length) => -Math.min(2 * length, this.lane / 2);
    pen.fillStyle = COLOURS.ink;
    steps.forEach(([time, longest, length], index) => {
      const left = this.xOf(time);
      pen.fillRect(left, bottom, 1, heightOf(longest));
      pen.fillRect(left, bottom, this.xOf(steps[index + 1]?.[0] ?? endNs) - left, heightOf(length));
    });
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Mark[]} marks
   */
  paintMarks(pen, marks) {
    let freeFrom = 0;
    for (const mark of [...marks].sort((one, other) => one.time_ns - other.time_ns)) {
      const x = Math.round(this.xOf(mark.time_ns));
      const text = `${mark.subject} ${mark.text}`;
      if (x < GUTTER || x > GUTTER + this.width) continue;
      pen.fillStyle = COLOURS.ink;
      for (let y = RULER - 14; y < this.canvas.clientHeight; y += 6) pen.fillRect(x, y, 1, 3);
      if (x < freeFrom) continue;
      pen.fillText(text, x + 5, RULER - 8);
      freeFrom = x + pen.measureText(text).width + 10;
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} x
   */
  paintCursor(pen, x) {
    if (x < GUTTER || x > GUTTER + this.width) return;
    pen.fillStyle = COLOURS.signal;
    pen.fillRect(x - 1, 0, 2, this.canvas.clientHeight);
    pen.fill(new Path2D(`M${x - 7} 0h14l-7 9z`));
  }
}
