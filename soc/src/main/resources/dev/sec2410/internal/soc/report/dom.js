// Makes and finds elements. Text only ever enters the page as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {string} hint
 * @param {() => void} action
 */
export function button(label, hint, action) {
  const element = make("button", "", label);
  element.title = hint;
  element.addEventListener("click", action);
  return element;
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
export function findAll(parent, selector) {
  return [...parent.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);
}

/**
 * The element around an event's target that fits a selector.
 * @param {Event} event
 * @param {string} selector
 */
export function targetOf(event, selector) {
  const found = event.target instanceof Element ? event.target.closest(selector) : null;
  return found instanceof HTMLElement ? found : null;
}

/**
 * Reads a section's data, and takes away its excuse for when scripts are blocked.
 * @param {HTMLElement} section
 * @returns {unknown}
 */
export function takeData(section) {
  section.querySelector(".scriptless")?.remove();
  return JSON.parse(section.querySelector("script")?.textContent ?? "null");
}

/**
 * Scrolls a row to the middle of its list, and leaves the page where it is.
 * @param {HTMLElement} row
 */
export function scrollWithinList(row) {
  const list = row.closest(".scroll");
  if (list) {
    const offset = row.getBoundingClientRect().top - list.getBoundingClientRect().top;
    list.scrollTop += offset - list.clientHeight / 2;
  }
}
