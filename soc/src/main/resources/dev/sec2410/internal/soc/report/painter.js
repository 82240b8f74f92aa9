// Draws the timeline on its canvas.
import { count, unitOf } from "./words.js";

/** @import { Lane } from "./lane.js" */
/** @import { View } from "./view.js" */

/** These two are also in timeline.css. */
export const AXIS_HEIGHT = 36;
export const LANE_HEIGHT = 24;

const TOP = 4;
const BOTTOM = LANE_HEIGHT - 4;
const CHARACTER_WIDTH = 6.7;
const MOST_FAULT_LINES = 24;

/** @type {Record<string, number>} */
const HEIGHT_OF_LEVEL = { high: TOP + 1, low: BOTTOM - 1 };

export class Painter {
  /**
   * Clears a canvas for one picture.
   * @param {HTMLCanvasElement} canvas
   * @param {View} view
   */
  constructor(canvas, view) {
    this.view = view;
    this.height = canvas.clientHeight;
    canvas.width = Math.round(view.width * devicePixelRatio);
    canvas.height = Math.round(this.height * devicePixelRatio);
    this.style = getComputedStyle(canvas);
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = `11px ${this.style.getPropertyValue("--mono")}`;
    this.pen.textBaseline = "middle";
  }

  /**
   * @param {string} name of a colour in the style sheet
   * @param {number} [opacity]
   */
  use(name, opacity = 1) {
    this.pen.fillStyle = this.style.getPropertyValue(`--${name}`);
    this.pen.strokeStyle = this.pen.fillStyle;
    this.pen.globalAlpha = opacity;
  }

  /** Ticks fall on round times, or on whole cycles once those are far apart. */
  axis() {
    const { view, pen } = this;
    const [unit, name] = unitOf(view.to());
    const characters = Math.max(count(Math.round(view.to())).length + 4, 12);
    const wanted = view.cyclesIn(characters * CHARACTER_WIDTH);
    const base = wanted < 60 ? 1 : unit;
    const power = 10 ** Math.floor(Math.log10(Math.max(wanted, 1) / base));
    const step = base * power * ([1, 2, 5].find((n) => n * power * base >= wanted) ?? 10);
    const digits = Math.max(Math.ceil(-Math.log10(step / unit) - 1e-9) + (base === 1 ? 1 : 0), 0);
    const first = Math.max(Math.ceil(view.from / step), 0);
    for (let i = 0; i <= view.span / step; i++) {
      const time = (first + i) * step;
      const x = Math.round(view.xOf(time));
      this.use("line");
      pen.fillRect(x, 4, 1, this.height);
      const texts = [`${(time / unit).toFixed(digits)} ${name}`, count(Math.round(time))];
      if (texts.every((text) => x + 5 + text.length * CHARACTER_WIDTH <= view.width)) {
        this.use("text");
        pen.fillText(texts[0], x + 5, 11);
        this.use("muted");
        pen.fillText(texts[1], x + 5, 26);
      }
    }
  }

  /**
   * @param {Lane} lane
   * @param {number} row
   * @param {boolean} beginsGroup
   */
  lane(lane, row, beginsGroup) {
    const { view, pen } = this;
    pen.save();
    pen.translate(0, AXIS_HEIGHT + row * LANE_HEIGHT);
    this.use("line", beginsGroup ? 1 : 0.35);
    pen.fillRect(0, 0, view.width, 1);
    for (const index of lane.gaps.keys()) {
      this.gap(lane, index);
    }
    const first = Math.max(lane.indexAt(view.from), 0);
    const last = lane.indexAt(view.to());
    if (lane.data.kind === "level") {
      this.levels(lane, first, last);
    } else {
      this.boxes(lane, first, last, false);
      this.boxes(lane, first, last, true);
      this.texts(lane, first, last);
    }
    pen.restore();
  }

  /**
   * @param {Lane} lane
   * @param {number} first
   * @param {number} last
   */
  levels(lane, first, last) {
    const { view, pen } = this;
    const wash = new Path2D();
    const line = new Path2D();
    let edge = -Infinity;
    for (let i = first; i <= last; i++) {
      const left = Math.round(view.xOf(lane.times[i]));
      const right = Math.round(view.xOf(lane.endOf(i)));
      const y = HEIGHT_OF_LEVEL[lane.label(i)] ?? LANE_HEIGHT / 2;
      if (i > 0 && left > edge) {
        line.rect(left, TOP + 1, 1, BOTTOM - TOP - 1);
        edge = left;
      }
      if (right > left) {
        line.rect(left, y, right - left, 1);
        wash.rect(left, y, right - left, BOTTOM - 1 - y);
      }
    }
    this.use(lane.data.group, 0.14);
    pen.fill(wash);
    this.use(lane.data.group);
    pen.fill(line);
  }

  /**
   * @param {Lane} lane
   * @param {number} first
   * @param {number} last
   * @param {boolean} alarming which ones, since trouble is drawn over all else
   */
  boxes(lane, first, last, alarming) {
    const { view, pen } = this;
    const wash = new Path2D();
    const line = new Path2D();
    let drawn = -Infinity;
    for (let i = first; i <= last; i++) {
      const left = Math.round(view.xOf(lane.times[i]));
      const width = Math.round(view.xOf(lane.endOf(i))) - left;
      const isBlank = lane.data.kind === "state" && lane.label(i) === "";
      if (lane.isAlarming(i) === alarming && !isBlank && left + width > drawn) {
        wash.rect(left, TOP, width, BOTTOM - TOP);
        line.rect(left, TOP, alarming ? 3 : 1, BOTTOM - TOP);
        drawn = left + width;
      }
    }
    const colour = alarming ? "bad" : lane.data.group;
    this.use(colour, 0.22);
    pen.fill(wash);
    this.use(colour);
    pen.fill(line);
  }

  /**
   * An event's text may run on up to the next event, unless it is a single byte.
   * @param {Lane} lane
   * @param {number} first
   * @param {number} last
   */
  texts(lane, first, last) {
    const { view, pen } = this;
    for (let i = first; i <= last; i++) {
      const left = Math.max(view.xOf(lane.times[i]), 0) + (lane.isAlarming(i) ? 6 : 4);
      const text = lane.label(i).replace("\n", " ");
      const runsOn = lane.data.kind === "event" && text.length > 2 && !lane.gaps.has(i + 1);
      const right = view.xOf(runsOn ? (lane.times[i + 1] ?? Infinity) : lane.endOf(i));
      const room = Math.floor((Math.min(right, view.width) - left) / CHARACTER_WIDTH);
      const isLegible = room >= Math.min(text.length, lane.isAlarming(i) ? 3 : 5);
      if (isLegible && lane.endOf(i) >= view.from) {
        this.use(lane.isAlarming(i) ? "bad" : "text");
        pen.fillText(text.length > room ? `${text.slice(0, room - 1)}…` : text, left, 12.5);
      }
    }
  }

  /**
   * What is left out is hatched, with grey bars for how much happened when.
   * @param {Lane} lane
   * @param {number} index of the entry after it
   */
  gap(lane, index) {
    const { view, pen } = this;
    const left = view.xOf(lane.endOf(index - 1));
    const right = view.xOf(lane.times[index]);
    if (right <= left) {
      return;
    }
    pen.save();
    pen.beginPath();
    pen.rect(left, TOP, right - left, BOTTOM - TOP);
    pen.clip();
    const { period, counts } = lane.data.activity;
    const most = Math.max(...counts);
    pen.beginPath();
    counts.forEach((entries, i) => {
      const from = view.xOf(lane.start + i * period);
      const height = entries === 0 ? 0 : 2 + ((BOTTOM - TOP - 2) * entries) / most;
      pen.rect(from, BOTTOM - height, view.xOf(lane.start + (i + 1) * period) - from, height);
    });
    this.use("muted", 0.25);
    pen.fill();
    pen.beginPath();
    for (let x = Math.floor(left / 8) * 8 - LANE_HEIGHT; x < right; x += 8) {
      pen.moveTo(x, LANE_HEIGHT);
      pen.lineTo(x + LANE_HEIGHT, 0);
    }
    this.use("muted", 0.55);
    pen.stroke();
    pen.restore();
  }

  /**
   * Carries a lane's events through all lanes, unless they would hide them.
   * @param {Lane} lane
   */
  faultLines(lane) {
    const times = lane.times.filter((time) => time >= this.view.from && time <= this.view.to());
    if (times.length <= MOST_FAULT_LINES) {
      for (const time of times) {
        this.rule(time, "bad", [3, 3]);
      }
    }
  }

  /**
   * @param {number} time
   * @param {string} colour
   * @param {number[]} dashes
   */
  rule(time, colour, dashes) {
    const { pen } = this;
    const x = Math.round(this.view.xOf(time)) + 0.5;
    this.use(colour, 0.8);
    pen.setLineDash(dashes);
    pen.beginPath();
    pen.moveTo(x, AXIS_HEIGHT);
    pen.lineTo(x, this.height);
    pen.stroke();
  }

  /**
   * Shades what follows the run's last cycle.
   * @param {number} time
   */
  ending(time) {
    const x = Math.round(this.view.xOf(time));
    this.use("muted", 0.12);
    this.pen.fillRect(x, AXIS_HEIGHT, this.view.width - x, this.height);
    this.rule(time, "muted", []);
  }
}
