// The one tooltip, which follows the pointer.
import { make } from "./dom.js";

const tooltip = make("div", "tooltip");
tooltip.hidden = true;
tooltip.setAttribute("role", "tooltip");
document.body.append(tooltip);
addEventListener("scroll", hideTooltip, true);
addEventListener("hashchange", hideTooltip);

/**
 * @param {MouseEvent} pointer
 * @param {string[]} lines the first is the heading
 */
export function showTooltip(pointer, lines) {
  const margin = 14;
  tooltip.replaceChildren(...lines.map((line) => make("div", "", line)));
  tooltip.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const left = Math.min(pointer.clientX + margin, document.body.clientWidth - width - 4);
  const fitsBelow = pointer.clientY + margin + height < innerHeight;
  const top = fitsBelow ? pointer.clientY + margin : pointer.clientY - margin - height;
  tooltip.style.transform = `translate(${Math.max(left, 0)}px, ${Math.max(top, 0)}px)`;
}

export function hideTooltip() {
  tooltip.hidden = true;
}
