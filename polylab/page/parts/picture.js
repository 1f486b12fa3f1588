// Plots with no knobs. They can be read, moved and zoomed, and ask Python nothing.

import { html, set } from "../dom.js";
import { PlotView } from "../plots/plot.js";

/** @import { Link } from "../link.js" */

/** @param {Link} _link @param {PicturePart} part @returns {PartView<PicturePart>} */
export function picture(_link, { title, plots, frames, looks }) {
  /** @type {PlotListener} */
  const listener = {
    drag() {},
    look() {},
    point() {},
    seek() {},
    fit: () => views.forEach((view) => view.followAgain()),
    isWaiting: () => false,
  };
  const views = plots.map((setup) => new PlotView(setup, looks, listener));
  views.forEach((view, index) => view.show(frames[index]));
  const figures = set(html("div", "pl-figures", ...views.map(({ node }) => node)), { "data-count": views.length });
  return {
    node: set(html("div", "", figures), { role: "group", "aria-label": title }),
    update() {},
    dispose: () => views.forEach((view) => view.dispose()),
  };
}
