// The marks of a plot, in the looks of plots/style.py.

import { html, svg } from "../dom.js";
import { corner, pathOf } from "./lines.js";
import { writtenComplex } from "./numbers.js";

/** @import { Sheet } from "./sheet.js" */

/** @param {Look} look */
export function styleOf({ stroke, width, dash, fill }, zoom = 1) {
  const colour = (/** @type {string} */ name) => (name ? `var(--pl-${name})` : "none");
  const dashes = dash.length ? `;stroke-dasharray:${dash.map((length) => length * zoom).join(" ")}` : "";
  return `stroke:${colour(stroke)};stroke-width:${width * zoom};fill:${colour(fill)}${dashes}`;
}

/** The outline of a mark about a place. @param {string} shape @param {number} size @param {number} x @param {number} y */
function glyph(shape, size, x, y) {
  const r = size / 2;
  const at = (/** @type {number} */ across, /** @type {number} */ down) => corner(x + across * r, y + down * r);
  switch (shape) {
    case "circle":
      return `M${at(-1, 0)}A${r} ${r} 0 0 0 ${at(1, 0)}A${r} ${r} 0 0 0 ${at(-1, 0)}Z`;
    case "square":
      return `M${at(-1, -1)}L${at(1, -1)}L${at(1, 1)}L${at(-1, 1)}Z`;
    case "diamond":
      return `M${at(0, -1.4)}L${at(1.4, 0)}L${at(0, 1.4)}L${at(-1.4, 0)}Z`;
    case "triangle":
      return `M${at(0, -1.2)}L${at(1.1, 0.8)}L${at(-1.1, 0.8)}Z`;
    case "plus":
      return `M${at(-1, 0)}L${at(1, 0)}M${at(0, -1)}L${at(0, 1)}`;
    default:
      return `M${at(-1, -1)}L${at(1, 1)}M${at(-1, 1)}L${at(1, -1)}`;
  }
}

/**
 * An arrow at the edge, for what lies beyond it.
 * @param {Pair} tip in pixels
 * @param {number} angle in radians
 * @param {Look} look whose colour it takes
 * @param {number} zoom
 */
function arrow([x, y], angle, look, zoom) {
  const transform = `translate(${corner(x, y)}) rotate(${(180 * angle) / Math.PI}) scale(${zoom})`;
  const style = styleOf({ ...look, stroke: look.stroke || look.fill, fill: "", width: 1.8, dash: [] });
  return svg("path", { class: "pl-beyond", d: "M-8 -5L-2 0L-8 5M-13 -5L-7 0L-13 5", transform, style });
}

/** @param {string} mark @param {Line} line @param {Look} look @param {Sheet} sheet @param {boolean} marksExit */
export function lineMarks(mark, line, look, sheet, marksExit) {
  const attributes = { "data-mark": mark, style: styleOf(look, sheet.zoom) };
  /** @type {Pair | null} */
  let exit = null;
  let path = "";
  if (look.shape) {
    line.x.forEach((x, index) => {
      const y = line.y[index];
      if (sheet.holds(x, y)) path += glyph(look.shape, look.size * sheet.zoom, sheet.across(x), sheet.down(y));
      else if (x >= sheet.view[0] && x <= sheet.view[1] && !Number.isNaN(y)) exit ??= sheet.nearest(x, y);
    });
  } else {
    ({ path, exit } = pathOf(line, sheet));
  }
  const nodes = [svg("path", { ...attributes, d: path })];
  if (exit && marksExit) nodes.push(arrow(exit, exit[1] ? Math.PI / 2 : -Math.PI / 2, look, sheet.zoom));
  return nodes;
}

/**
 * Spots in view as their marks. One outside is never drawn: an arrow points to it, and a label says where it is.
 * @param {Spot[]} spots
 * @param {Looks} looks
 * @param {Sheet} sheet
 */
export function spotMarks(spots, looks, sheet) {
  const { zoom, width, height } = sheet;
  const order = Object.keys(looks);
  /** @type {SVGElement[]} */
  const nodes = [];
  /** @type {Pair[]} */
  const labelled = [];
  for (const [mark, x, y, multiplicity] of spots.toSorted(([a], [b]) => order.indexOf(a) - order.indexOf(b))) {
    const look = looks[mark];
    const [across, down] = sheet.nearest(x, y);
    if (sheet.holds(x, y)) {
      const d = glyph(look.shape, look.size * zoom, across, down);
      nodes.push(svg("path", { class: "pl-spot", "data-mark": mark, style: styleOf(look, zoom), d }));
      if (multiplicity > 1) nodes.push(label(across + 17 * zoom, down - 13 * zoom, `×${multiplicity}`));
      continue;
    }
    const angle = Math.atan2(sheet.down(y) - down, sheet.across(x) - across);
    nodes.push(arrow([across, down], angle, look, zoom));
    const side = across < width / 5 ? "start" : across > (4 * width) / 5 ? "end" : "middle";
    const isLevel = down > 0 && down < height;
    const labelX = Math.min(Math.max(across, 5 * zoom), width - 5 * zoom);
    const labelY = Math.min(Math.max(down - (isLevel ? 15 * zoom : 0), 24 * zoom), height - 24 * zoom);
    const isCrowded = labelled.some(([a, b]) => Math.abs(a - labelX) < 70 * zoom && Math.abs(b - labelY) < 13 * zoom);
    if (!isCrowded) {
      labelled.push([labelX, labelY]);
      nodes.push(label(labelX, labelY, writtenComplex(x, y, 3), side));
    }
  }
  return nodes;
}

/** @param {number} x @param {number} y @param {string} text */
export function label(x, y, text, anchor = "middle") {
  return svg("text", { class: "pl-tag", x: x.toFixed(1), y: y.toFixed(1), dy: "0.35em", "text-anchor": anchor }, text);
}

/** @param {Record<string, string>} legend @param {Looks} looks */
export function legendOf(legend, looks) {
  const keys = Object.entries(legend).map(([mark, words]) => {
    const look = looks[mark];
    const d = look.shape ? glyph(look.shape, Math.min(look.size, 10), 11, 8) : "M0 8H22";
    const key = svg("svg", { viewBox: "0 0 22 16", "aria-hidden": "true" }, svg("path", { d, style: styleOf(look) }));
    return html("span", "", key, words);
  });
  return html("div", "pl-legend", ...keys);
}
