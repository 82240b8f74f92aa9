// The timeline's controls: wheel, pointer, keys, buttons, and the lists that jump to it.
import { button, findAll, make, scrollWithinList, takeData, targetOf } from "./dom.js";
import { Lane } from "./lane.js";
import { AXIS_HEIGHT, LANE_HEIGHT, Painter } from "./painter.js";
import { hideTooltip, showTooltip } from "./tooltip.js";
import { View } from "./view.js";
import { count, duration, moment, stretch } from "./words.js";

/** @import { LaneData } from "./lane.js" */

/**
 * @typedef {object} TimelineData
 * @property {number} start
 * @property {number} stop the run's last cycle
 * @property {number} end which is later if output was still on its way then
 * @property {LaneData[]} lanes
 */

const REACH_PIXELS = 6;

export class Timeline {
  /**
   * @param {HTMLElement} section
   * @param {HTMLElement} page
   */
  constructor(section, page) {
    this.data = /** @type {TimelineData} */ (takeData(section));
    this.page = page;
    this.lanes = this.data.lanes.map((lane) => new Lane(lane, this.data.start, this.data.end));
    this.faults = this.lanes.find((lane) => lane.data.group === "fault");
    this.view = new View(this.data.start, this.data.end);
    /** @type {number | null} */
    this.cursor = null;
    this.canvas = make("canvas", "");
    this.status = make("output", "");
    this.thumb = make("div", "");
    this.layOut(section);
    this.followPointer();
    this.canvas.addEventListener("wheel", (event) => this.turnWheel(event), { passive: false });
    this.canvas.addEventListener("keydown", (event) => this.pressKey(event));
    page.addEventListener("click", (event) => this.followRow(event));
    new ResizeObserver(() => this.draw()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
    this.draw();
  }

  /** @param {HTMLElement} section */
  layOut(section) {
    const { canvas } = this;
    canvas.tabIndex = 0;
    canvas.style.height = `${AXIS_HEIGHT + LANE_HEIGHT * this.lanes.length}px`;
    canvas.setAttribute("role", "application");
    canvas.setAttribute("aria-label", "Timeline");
    const names = this.lanes.map(({ data }) => {
      const name = make("div", `of-${data.group}`, data.name);
      name.title = data.name;
      return name;
    });
    const buttons = [
      button("+", "Zoom in (+)", () => this.zoom(2)),
      button("−", "Zoom out (-)", () => this.zoom(1 / 2)),
      button("All", "Show the whole run (0)", () => this.zoom(0)),
      button("End", "Go to the end of the run (End)", () => this.goTo(this.data.stop)),
      ...(this.faults ? [button("Next fault", "(F)", () => this.nextFault())] : []),
    ];
    section.querySelector("h2")?.after(make("div", "tools", this.status, ...buttons));
    const hatched = this.lanes.some((lane) => lane.gaps.size > 0);
    section.append(
      make(
        "div",
        "lanes",
        make("div", "names", make("div", "units", "time\ncycle"), ...names),
        make("div", "plot", canvas, make("div", "track", this.thumb)),
      ),
      make(
        "p",
        "hint",
        "Wheel or + and − zoom. Drag or ← and → move. A click sets a cursor to measure from.",
        hatched ? " Hatched parts are left out; their grey bars show how busy they were." : "",
      ),
    );
  }

  draw() {
    const { view, lanes, cursor } = this;
    if (this.canvas.clientWidth === 0) {
      return;
    }
    view.width = this.canvas.clientWidth;
    const painter = new Painter(this.canvas, view);
    painter.axis();
    painter.ending(this.data.stop);
    lanes.forEach((lane, row) => {
      painter.lane(lane, row, lane.data.group !== lanes[row - 1]?.data.group);
    });
    if (this.faults) {
      painter.faultLines(this.faults);
    }
    if (cursor !== null) {
      painter.rule(cursor, "accent", []);
    }
    const from = this.within(view.from);
    const to = this.within(view.to());
    this.status.value =
      `${duration(from)} to ${duration(to)}, cycles ${count(from)} to ${count(to)}` +
      (cursor === null ? "" : ` · cursor at ${moment(cursor)}`);
    this.thumb.style.left = `${(100 * (view.from - view.least)) / view.whole()}%`;
    this.thumb.style.width = `${(100 * view.span) / view.whole()}%`;
  }

  /** @param {number} time */
  within(time) {
    return Math.min(Math.max(Math.round(time), this.data.start), this.data.end);
  }

  /**
   * Zooms on the cursor if it is in view, and else on the middle.
   * @param {number} factor
   */
  zoom(factor) {
    const { view, cursor } = this;
    const isInView = cursor !== null && cursor >= view.from && cursor <= view.to();
    view.zoom(factor, isInView ? cursor : view.from + view.span / 2);
    this.draw();
  }

  /** @param {number} cycles */
  pan(cycles) {
    this.view.pan(cycles);
    this.draw();
  }

  /**
   * @param {number} time
   * @param {number} [span]
   */
  goTo(time, span = Math.min(this.view.span, this.view.whole() / 8)) {
    this.cursor = time;
    this.view.show(time, 1 / 3, span);
    this.draw();
  }

  nextFault() {
    if (this.faults) {
      const { times } = this.faults;
      this.goTo(times[(this.faults.indexAt(this.cursor ?? -1) + 1) % times.length]);
    }
  }

  /** @param {WheelEvent} event */
  turnWheel(event) {
    const { view } = this;
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32;
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      view.pan(view.cyclesIn((event.deltaX || event.deltaY) * pixels));
    } else if (event.deltaY > 0 && view.span >= view.whole()) {
      // There is no more to see, so the page scrolls.
      return;
    } else {
      view.zoom(2 ** ((-event.deltaY * pixels) / 200), view.timeAt(event.offsetX));
    }
    event.preventDefault();
    hideTooltip();
    this.draw();
  }

  /** @param {KeyboardEvent} event */
  pressKey(event) {
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      "+": () => this.zoom(2),
      "=": () => this.zoom(2),
      "-": () => this.zoom(1 / 2),
      0: () => this.zoom(0),
      f: () => this.nextFault(),
      arrowleft: () => this.pan(-this.view.span / 5),
      arrowright: () => this.pan(this.view.span / 5),
      home: () => this.goTo(this.data.start),
      end: () => this.goTo(this.data.stop),
    };
    const action = actions[event.key.toLowerCase()];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  }

  followPointer() {
    const { canvas, view } = this;
    /** @type {{x: number, moved: boolean} | null} */
    let drag = null;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button === 0) {
        drag = { x: event.clientX, moved: false };
        canvas.setPointerCapture(event.pointerId);
      }
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!drag) {
        this.explain(event);
      } else if (drag.moved || Math.abs(event.clientX - drag.x) > 3) {
        hideTooltip();
        this.pan(view.cyclesIn(drag.x - event.clientX));
        drag = { x: event.clientX, moved: true };
      }
    });
    canvas.addEventListener("pointerup", (event) => {
      if (drag && !drag.moved) {
        this.pick(event);
      }
      drag = null;
    });
    canvas.addEventListener("pointercancel", () => {
      drag = null;
    });
    canvas.addEventListener("pointerleave", hideTooltip);
  }

  /**
   * @param {MouseEvent} event
   * @returns {Lane | undefined}
   */
  laneAt(event) {
    return this.lanes[Math.floor((event.offsetY - AXIS_HEIGHT) / LANE_HEIGHT)];
  }

  /** @param {MouseEvent} event */
  explain(event) {
    const { start, end } = this.data;
    const time = Math.min(Math.max(this.view.timeAt(event.offsetX), start), end);
    const reach = this.view.cyclesIn(REACH_PIXELS);
    const lines = this.laneAt(event)?.describe(time, reach) ?? [moment(Math.floor(time))];
    if (time > this.data.stop) {
      lines.push("The run had ended, and this was still on its way out.");
    }
    if (this.cursor !== null) {
      const distance = this.snap(event) - this.cursor;
      lines.push(`${stretch(Math.abs(distance))} ${distance < 0 ? "before" : "after"} the cursor`);
    }
    showTooltip(event, lines);
  }

  /**
   * The pointer's time, or that of an edge or event close to it.
   * @param {MouseEvent} event
   */
  snap(event) {
    const time = this.view.timeAt(event.offsetX);
    const lane = this.laneAt(event);
    const index = lane?.indexAt(time) ?? 0;
    const near = (lane?.times.slice(Math.max(index, 0), index + 2) ?? [])
      .filter((edge) => Math.abs(edge - time) <= this.view.cyclesIn(REACH_PIXELS))
      .sort((one, other) => Math.abs(one - time) - Math.abs(other - time));
    return near[0] ?? this.within(time);
  }

  /**
   * Sets the cursor, and shows an event's row in its list.
   * @param {MouseEvent} event
   */
  pick(event) {
    const lane = this.laneAt(event);
    const index = lane?.find(this.view.timeAt(event.offsetX), this.view.cyclesIn(REACH_PIXELS));
    const row = findAll(this.page, `[data-at="${lane?.times[index ?? -1]}"]`).find(
      (each) => each.dataset.lane === lane?.data.name,
    );
    this.select(row);
    if (row) {
      scrollWithinList(row);
    }
    this.cursor = this.snap(event);
    this.draw();
  }

  /** @param {MouseEvent} event */
  followRow(event) {
    const row = targetOf(event, "[data-at]");
    const isSelectingText = getSelection()?.isCollapsed === false && !targetOf(event, "button");
    if (row && !isSelectingText) {
      this.select(row);
      this.goTo(Number(row.dataset.at), Number(row.dataset.span));
      this.canvas.closest("section")?.scrollIntoView({ block: "nearest" });
    }
  }

  /** @param {HTMLElement | undefined} row */
  select(row) {
    this.page.querySelector(".selected")?.classList.remove("selected");
    row?.classList.add("selected");
  }
}
