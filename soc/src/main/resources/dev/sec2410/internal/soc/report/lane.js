// One lane of the timeline: what it holds at a time.
import { amount, moment, stretch } from "./words.js";

/**
 * @typedef {object} LaneData
 * @property {string} name
 * @property {string} group
 * @property {"level" | "state" | "event"} kind a level or a state lasts until the next one
 * @property {string} noun what one entry is
 * @property {number[]} delays each entry's half cycles after the one before, or after the start
 * @property {number[]} values each entry's index among the labels
 * @property {number[]} lengths of events
 * @property {string[]} labels
 * @property {number[]} alarms the labels that are signs of trouble
 * @property {[index: number, missing: number][]} gaps what is left out before an entry
 * @property {{period: number, counts: number[]}} activity of all entries, if there are gaps
 */

export class Lane {
  /**
   * @param {LaneData} data
   * @param {number} start
   * @param {number} end
   */
  constructor(data, start, end) {
    this.data = data;
    this.start = start;
    this.end = end;
    this.gaps = new Map(data.gaps);
    this.alarms = new Set(data.alarms);
    let time = start;
    this.times = data.delays.map((delay) => {
      time += delay / 2;
      return time;
    });
  }

  /**
   * The last entry that begins at or before a time, or -1.
   * @param {number} time
   */
  indexAt(time) {
    let low = 0;
    let high = this.times.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  /** @param {number} index */
  label(index) {
    return this.data.labels[this.data.values[index]];
  }

  /** @param {number} index */
  isAlarming(index) {
    return this.alarms.has(this.data.values[index]);
  }

  /**
   * Where an entry ends. A level or state before a gap has no known length.
   * @param {number} index
   */
  endOf(index) {
    if (this.data.kind === "event") {
      return this.times[index] + this.data.lengths[index];
    }
    return this.gaps.has(index + 1) ? this.times[index] : (this.times[index + 1] ?? this.end);
  }

  /**
   * The entry at a time, or an event within some cycles of it, or -1.
   * @param {number} time
   * @param {number} reach
   */
  find(time, reach) {
    const index = this.indexAt(time);
    if (this.data.kind !== "event") {
      return this.gaps.has(index + 1) ? -1 : index;
    }
    const before = index < 0 ? Infinity : time - this.endOf(index);
    const after = (this.times[index + 1] ?? Infinity) - time;
    if (Math.min(before, after) > reach) {
      return -1;
    }
    return before <= after ? index : index + 1;
  }

  /**
   * The lines of a tooltip.
   * @param {number} time
   * @param {number} reach
   */
  describe(time, reach) {
    const { name, noun } = this.data;
    const index = this.find(time, reach);
    if (index >= 0 && this.label(index) !== "") {
      const from = this.times[index];
      const length = this.endOf(index) - from;
      const when = length > 0 ? [`from ${moment(from)}`, `for ${stretch(length)}`] : [moment(from)];
      return [name, this.label(index), ...when];
    }
    const next = this.indexAt(time) + 1;
    const missing = this.gaps.get(next);
    if (missing === undefined) {
      return [name, moment(Math.floor(time))];
    }
    return [
      name,
      `${amount(missing, noun)} left out`,
      `from ${moment(this.endOf(next - 1))}`,
      `to ${moment(this.times[next])}`,
    ];
  }
}
