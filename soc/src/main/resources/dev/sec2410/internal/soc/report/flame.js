// The flame graph: callers above their callees, each as wide as its cycles.
import { make, takeData } from "./dom.js";
import { hideTooltip, showTooltip } from "./tooltip.js";
import { amount, percent } from "./words.js";

/** @typedef {[name: string, self: number, total: number, callees: Frame[]]} Frame */

const FRAME_HEIGHT = 20;
const NARROWEST_SHARE = 0.001;
const NARROWEST_WITH_NAME = 0.025;

export class FlameGraph {
  /** @param {HTMLElement} holder */
  constructor(holder) {
    this.root = /** @type {Frame} */ (takeData(holder));
    this.graph = make("div", "frames");
    this.graph.addEventListener("pointerleave", hideTooltip);
    this.graph.addEventListener("keydown", (event) => this.pressKey(event));
    holder.append(
      this.graph,
      make("p", "hint", "A click zooms in on a function, and one on a caller above it zooms out."),
    );
    this.zoomTo([this.root]);
  }

  /** @param {Frame[]} path from the root to the frame that fills the width */
  zoomTo(path) {
    this.graph.replaceChildren();
    for (let depth = 1; depth < path.length; depth++) {
      this.addFrame(path.slice(0, depth), 0, 1).classList.add("caller");
    }
    const depth = this.addTree(path, 0, 1);
    // It never shrinks, so that the page stays where it is.
    const height = Math.max(depth * FRAME_HEIGHT, this.graph.clientHeight);
    this.graph.style.height = `${height}px`;
    const top = /** @type {HTMLElement} */ (this.graph.children[path.length - 1]);
    top.tabIndex = 0;
    return top;
  }

  /**
   * @param {Frame[]} path
   * @param {number} left as a share of the graph's width
   * @param {number} width
   * @returns {number} the greatest depth drawn
   */
  addTree(path, left, width) {
    const [, , total, callees] = path[path.length - 1];
    this.addFrame(path, left, width);
    let deepest = path.length;
    let next = left;
    for (const callee of callees) {
      const share = (width * callee[2]) / total;
      if (share >= NARROWEST_SHARE) {
        deepest = Math.max(deepest, this.addTree([...path, callee], next, share));
      }
      next += share;
    }
    return deepest;
  }

  /**
   * @param {Frame[]} path
   * @param {number} left
   * @param {number} width
   */
  addFrame(path, left, width) {
    const [name, self, total] = path[path.length - 1];
    const lines = [
      name,
      `total: ${amount(total, "cycle")}, ${percent(total, this.root[2])}`,
      `self: ${amount(self, "cycle")}, ${percent(self, this.root[2])}`,
    ];
    const frame = make("button", name.startsWith("[") ? "frame exception" : "frame", name);
    const shade = [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 997, 0);
    frame.classList.toggle("thin", width < NARROWEST_WITH_NAME);
    frame.tabIndex = -1;
    frame.setAttribute("aria-label", lines.join("; "));
    frame.style.setProperty("--shade", String(shade % 36));
    frame.style.left = `${100 * left}%`;
    frame.style.width = `${100 * width}%`;
    frame.style.top = `${(path.length - 1) * FRAME_HEIGHT}px`;
    frame.addEventListener("pointermove", (event) => showTooltip(event, lines));
    frame.addEventListener("click", () => this.zoomTo(path).focus({ preventScroll: true }));
    this.graph.append(frame);
    return frame;
  }

  /**
   * The arrows walk through the frames, each before its callees.
   * @param {KeyboardEvent} event
   */
  pressKey(event) {
    const frame = /** @type {HTMLElement} */ (event.target);
    /** @type {Record<string, Element | null | undefined>} */
    const moves = {
      ArrowLeft: frame.previousElementSibling,
      ArrowUp: frame.previousElementSibling,
      ArrowRight: frame.nextElementSibling,
      ArrowDown: frame.nextElementSibling,
    };
    const next = moves[event.key];
    if (next instanceof HTMLElement) {
      event.preventDefault();
      next.focus();
    } else if (event.key === "Escape") {
      this.zoomTo([this.root]).focus();
    }
  }
}
