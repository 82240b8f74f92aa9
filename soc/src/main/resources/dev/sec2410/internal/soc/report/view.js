// The part of the run that the timeline shows.

const FEWEST_CYCLES = 10;

export class View {
  /**
   * @param {number} start
   * @param {number} end
   */
  constructor(start, end) {
    const margin = Math.max((end - start) / 80, FEWEST_CYCLES);
    this.least = start - margin / 2;
    this.most = end + margin;
    this.from = this.least;
    this.span = this.whole();
    /** In pixels. */
    this.width = 1;
  }

  whole() {
    return this.most - this.least;
  }

  to() {
    return this.from + this.span;
  }

  /**
   * A time's pixel, which is kept near the canvas, since far ones are drawn wrongly.
   * @param {number} time
   */
  xOf(time) {
    return Math.min(Math.max(((time - this.from) / this.span) * this.width, -8), this.width + 8);
  }

  /** @param {number} x */
  timeAt(x) {
    return this.from + this.cyclesIn(x);
  }

  /** @param {number} pixels */
  cyclesIn(pixels) {
    return (pixels / this.width) * this.span;
  }

  /**
   * Shows so many cycles, with a time at some fraction of the width.
   * @param {number} time
   * @param {number} fraction
   * @param {number} span
   */
  show(time, fraction, span) {
    this.span = Math.min(Math.max(span, FEWEST_CYCLES), this.whole());
    this.from = Math.max(Math.min(time - fraction * this.span, this.most - this.span), this.least);
  }

  /**
   * @param {number} factor
   * @param {number} time which stays where it is
   */
  zoom(factor, time) {
    this.show(time, (time - this.from) / this.span, this.span / factor);
  }

  /** @param {number} cycles */
  pan(cycles) {
    this.show(this.from + cycles, 0, this.span);
  }
}
