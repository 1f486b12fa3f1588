// Gets a page ready to be printed: draws its widgets, and shrinks whatever is too wide.

import { mount } from "../../page/mount.js";
import { parts } from "./elements.js";

/** The share of its run at which a machine is shown. */
const MOMENT = "0.25";
/** Milliseconds for the plots to take their sizes. */
const SETTLING = 300;

/** Paper cannot scroll. @param {HTMLElement[]} nodes */
function shrinkToFit(nodes) {
  const factors = nodes.map((node) => node.clientWidth / node.scrollWidth);
  nodes.forEach((node, index) => {
    if (!(factors[index] < 1)) return;
    for (const child of /** @type {Iterable<HTMLElement>} */ (node.children))
      child.style.zoom = `${0.98 * factors[index]}`;
  });
}

for (const node of parts(".widget")) {
  /** @type {Opening} */
  const { snapshot } = JSON.parse(node.textContent ?? "");
  mount(node, { send() {}, listen() {} }, snapshot);
}
for (const scrub of /** @type {HTMLInputElement[]} */ (parts(".pl-timeline input"))) {
  scrub.value = MOMENT;
  scrub.dispatchEvent(new Event("input"));
}
// A font is asked for only once something has been laid out in it.
document.body.getBoundingClientRect();
await document.fonts.ready;
await new Promise((resolve) => setTimeout(resolve, SETTLING));
shrinkToFit(parts(".math.display, .pl-formula"));
shrinkToFit(parts(".scroll"));
document.body.dataset.ready = "true";
