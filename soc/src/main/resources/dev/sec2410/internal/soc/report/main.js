// Brings each page to life when it is first shown. The style sheet chooses the page.
import { findAll } from "./dom.js";
import { FlameGraph } from "./flame.js";
import { enableRows, enableSorting, withCopyButton } from "./lists.js";
import { linksToReplay, OutcomeMap } from "./map.js";
import { Timeline } from "./timeline.js";

/** @type {Record<string, (element: HTMLElement, page: HTMLElement) => unknown>} */
const PARTS = {
  ".timeline:has(script)": (section, page) => new Timeline(section, page),
  ".scroll": enableRows,
  ".flame": (holder) => new FlameGraph(holder),
  ".functions": enableSorting,
  ".command": withCopyButton,
  "[data-fault]": (item) => item.append(...linksToReplay(item.dataset.fault ?? "")),
  ".map": (section, page) => new OutcomeMap(section, page),
  ".from-end": (list) => list.scrollTo(0, list.scrollHeight),
};

/** @type {Set<HTMLElement>} */
const livePages = new Set();

function showPage() {
  const page = findAll(document, ".page:target")[0] ?? findAll(document, ".home")[0];
  if (!livePages.has(page)) {
    livePages.add(page);
    for (const [selector, enliven] of Object.entries(PARTS)) {
      for (const element of findAll(page, selector)) {
        enliven(element, page);
      }
    }
  }
}

addEventListener("hashchange", () => {
  showPage();
  scrollTo(0, 0);
});
// Only once it has loaded is a browser sure to know the page that the address names.
addEventListener("load", showPage);
