// Lists and tables: keys, sorting, and commands to copy.
import { button, findAll, make, targetOf } from "./dom.js";

/**
 * Makes a list one stop for the Tab key, within which the arrows move and Enter jumps.
 * @param {HTMLElement} list
 */
export function enableRows(list) {
  const rows = findAll(list, "[data-at]");
  let current = rows.at(-1);
  if (!current) {
    return;
  }
  current.tabIndex = 0;
  list.addEventListener("keydown", (event) => {
    const row = targetOf(event, "[data-at]");
    const index = row ? rows.indexOf(row) : -1;
    /** @type {Record<string, number | undefined>} */
    const moves = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: rows.length - 1 };
    const next = rows[moves[event.key] ?? -1];
    if (event.key === "Enter") {
      row?.click();
    } else if (next) {
      event.preventDefault();
      current?.removeAttribute("tabindex");
      current = next;
      next.tabIndex = 0;
      next.focus();
    }
  });
}

/**
 * Sorts by a click on a heading: the first column as text, the others as numbers, largest first.
 * @param {HTMLElement} table
 */
export function enableSorting(table) {
  const headings = findAll(table, "th");
  const rows = findAll(table, "tbody tr");
  headings.forEach((heading, column) => {
    /** @param {HTMLElement} row */
    const text = (row) => row.children[column].textContent ?? "";
    /** @param {HTMLElement} row */
    const number = (row) => Number(text(row).replace(/[,%]/g, ""));
    const sort = () => {
      const before = heading.getAttribute("aria-sort");
      const ascends = before === null ? column === 0 : before === "descending";
      for (const other of headings) {
        other.removeAttribute("aria-sort");
      }
      heading.setAttribute("aria-sort", ascends ? "ascending" : "descending");
      rows.sort(
        (one, other) =>
          (ascends ? 1 : -1) *
          (column === 0 ? text(one).localeCompare(text(other)) : number(one) - number(other)),
      );
      table.querySelector("tbody")?.append(...rows);
    };
    heading.replaceChildren(button(heading.textContent ?? "", heading.title || "Sort", sort));
  });
}

/**
 * A command beside a button that copies it. Where that is not allowed, it is left selected.
 * @param {HTMLElement} command
 */
export function withCopyButton(command) {
  const copy = button("Copy", "Copy the command", () => {
    getSelection()?.selectAllChildren(command);
    navigator.clipboard?.writeText(command.textContent ?? "").catch(() => undefined);
  });
  const row = make("div", "replay");
  command.replaceWith(row);
  row.append(command, copy);
  return row;
}
