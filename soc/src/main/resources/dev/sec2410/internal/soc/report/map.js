// A campaign's map of outcomes. A long one wraps into bands, like a score.
import { findAll, make, takeData, targetOf } from "./dom.js";
import { withCopyButton } from "./lists.js";
import { hideTooltip, showTooltip } from "./tooltip.js";
import { amount, count, stretch } from "./words.js";

/**
 * Some runs, and the worst of them. Its place counts along the rows.
 * @typedef {[place: number, outcome: number, fault: string, cycles: number, runs: number,
 *   findings: number]} Cell
 */

/**
 * @typedef {object} MapData
 * @property {{columns: string[], rows: string[], cells: Cell[]}} grid
 * @property {[name: string, sign: string, style: string][]} outcomes
 * @property {number} faultFreeCycles
 * @property {[before: string, after: string]} replay around a fault
 */

const LABEL_CHARACTER_WIDTH = 6.7;
const SMALLEST_CELL = 11;

export class OutcomeMap {
  /**
   * @param {HTMLElement} section
   * @param {HTMLElement} page
   */
  constructor(section, page) {
    this.data = /** @type {MapData} */ (takeData(section));
    this.page = page;
    const { cells } = this.data.grid;
    this.cells = new Map(cells.map((cell) => [cell[0], cell]));
    this.cellSize = 0;
    this.columnsInBand = 0;
    this.place = (cells.find((cell) => cell[5] > 0) ?? cells[0])[0];
    this.bands = make("div", "bands");
    this.bands.tabIndex = 0;
    this.bands.setAttribute("role", "application");
    this.bands.setAttribute("aria-label", "Map of outcomes; the arrow keys choose a run");
    this.detail = make("div", "run");
    this.detail.setAttribute("aria-live", "polite");
    section.append(make("div", "chart", this.bands, this.detail));
    this.listen();
    this.layOut();
  }

  listen() {
    /** @param {Event} event */
    const cellOf = (event) => this.cells.get(Number(targetOf(event, ".cell")?.dataset.place));
    this.bands.addEventListener("click", (event) => this.choose(cellOf(event)));
    this.bands.addEventListener("pointerleave", hideTooltip);
    this.bands.addEventListener("pointermove", (event) => {
      const cell = cellOf(event);
      if (cell) {
        showTooltip(event, [this.data.outcomes[cell[1]][0], cell[2], ...this.company(cell)]);
      } else {
        hideTooltip();
      }
    });
    this.bands.addEventListener("keydown", (event) => this.pressKey(event));
    addEventListener("resize", () => this.layOut());
    addEventListener("hashchange", () => this.layOut());
  }

  layOut() {
    const { columns, rows } = this.data.grid;
    const longest = Math.min(Math.max(...rows.map((row) => row.length)), 24);
    const margin = longest === 0 ? 0 : Math.ceil(longest * LABEL_CHARACTER_WIDTH) + 8;
    const room = this.bands.clientWidth - margin;
    const usual = this.cells.size > 1500 ? 14 : 22;
    const inOneBand = Math.floor(room / columns.length);
    const size = inOneBand >= SMALLEST_CELL ? Math.min(inOneBand, usual) : usual;
    const fitting = Math.max(Math.floor(room / size), 4);
    if (
      this.bands.clientWidth === 0 ||
      (fitting === this.columnsInBand && size === this.cellSize)
    ) {
      return;
    }
    this.cellSize = size;
    this.columnsInBand = fitting;
    this.bands.style.setProperty("--cell", `${size}px`);
    this.bands.style.setProperty("--margin", `${margin}px`);
    this.bands.replaceChildren();
    for (let first = 0; first < columns.length; first += fitting) {
      const end = Math.min(first + fitting, columns.length);
      const lines = rows.map((_, row) => this.line(row, first, end));
      this.bands.append(make("div", "band", this.ruler(first, end), ...lines));
    }
    this.choose(this.cells.get(this.place));
  }

  /**
   * Labels as many columns as there is room for.
   * @param {number} first
   * @param {number} end
   */
  ruler(first, end) {
    const ruler = make("div", "ruler");
    for (let column = first; column < end; ) {
      const text = this.data.grid.columns[column];
      const taken = Math.ceil(((text.length + 2) * LABEL_CHARACTER_WIDTH) / this.cellSize);
      if (text !== "" && (column === first || column + taken <= first + this.columnsInBand)) {
        const label = make("span", "", text);
        label.style.left = `${(column - first) * this.cellSize}px`;
        ruler.append(label);
      }
      column += taken;
    }
    return ruler;
  }

  /**
   * @param {number} row
   * @param {number} first
   * @param {number} end
   */
  line(row, first, end) {
    const { columns, rows } = this.data.grid;
    const line = make("div", "line", make("span", "", rows[row]));
    for (let place = row * columns.length + first; place < row * columns.length + end; place++) {
      const cell = this.cells.get(place);
      const element = cell ? this.sign(cell) : make("i", "cell");
      element.dataset.place = String(place);
      line.append(element);
    }
    return line;
  }

  /** @param {Cell} cell */
  sign(cell) {
    const [, sign, style] = this.data.outcomes[cell[1]];
    return make("i", `cell ${style}${cell[5] > 0 ? " finding" : ""}`, sign);
  }

  /** @param {Cell} cell */
  company([, , , , runs, findings]) {
    return runs === 1
      ? []
      : [`The worst of this cell's ${count(runs)} runs, with ${amount(findings, "finding")}.`];
  }

  /** @param {KeyboardEvent} event */
  pressKey(event) {
    const { columns, rows } = this.data.grid;
    const down = rows.length > 1 ? columns.length : this.columnsInBand;
    /** @type {Record<string, number | undefined>} */
    const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -down, ArrowDown: down };
    const step = steps[event.key];
    if (step === undefined) {
      return;
    }
    event.preventDefault();
    let place = this.place + step;
    while (place >= 0 && place < columns.length * rows.length && !this.cells.has(place)) {
      place += step;
    }
    this.choose(this.cells.get(place));
    this.bands.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {Cell | undefined} cell */
  choose(cell) {
    if (!cell) {
      return;
    }
    const [place, outcome, fault, cycles, , findings] = cell;
    this.place = place;
    this.bands.querySelector(".chosen")?.classList.remove("chosen");
    this.bands.querySelector(`[data-place="${place}"]`)?.classList.add("chosen");
    const name = this.data.outcomes[outcome][0] + (findings > 0 ? ", not allowed" : "");
    const extra = cycles - this.data.faultFreeCycles;
    const difference =
      extra === 0 ? "as" : `${count(Math.abs(extra))} ${extra < 0 ? "fewer" : "more"} than`;
    const told = findAll(this.page, "[data-fault]").find((item) => item.dataset.fault === fault);
    const [before, after] = this.data.replay;
    const quoted = after === "'" ? fault.replaceAll("'", "'\\''") : fault;
    this.detail.replaceChildren(
      make("h3", "", this.sign(cell), " ", name),
      make("code", "", fault),
      ...this.company(cell).map((text) => make("p", "", text)),
      make("p", "", `It took ${stretch(cycles)}, ${difference} without the fault.`),
      ...linksToReplay(fault),
      told?.querySelector("pre")?.cloneNode(true) ?? make("p", "", "A replay tells what happened."),
      withCopyButton(make("code", "command", before + quoted + after)),
    );
  }
}

/**
 * A link to the page of this file whose title ends with a fault, if there is one.
 * @param {string} fault
 */
export function linksToReplay(fault) {
  return findAll(document, ".page[id]")
    .filter((page) => page.querySelector("h1")?.textContent?.endsWith(` ${fault}`))
    .slice(0, 1)
    .map((page) => {
      const link = make("a", "", "See this run's timeline");
      link.href = `#${page.id}`;
      return link;
    });
}
