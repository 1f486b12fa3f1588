// The grid of a plot, and the numbers along its edges.

import { svg } from "../dom.js";
import { powerOfTen, written } from "./numbers.js";

/** @import { Sheet } from "./sheet.js" */

/** The least pixels between two numbers, across and up. */
const ROOM_ACROSS = 38;
const ROOM_UP = 30;

/** The least of 1, 2, 5, 10, 20, … that is not below this. @param {number} least */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} least the smallest step
 * @param {AxisSetup} axis
 * @returns {[number, string][]} places and their numbers
 */
function ticksOf(low, high, least, axis) {
  const step = roundStep(axis.scale === "linear" || high - low < 1 ? least : Math.max(least, 1));
  const digits = Math.min(Math.max(Math.ceil(Math.log10(Math.max(-low, high, step) / step)) + 1, 1), 15);
  const first = Math.ceil(low / step - 1e-6);
  const count = Math.min(Math.floor(high / step + 1e-6) - first + 1, 100);
  return Array.from({ length: count }, (_, index) => {
    const place = (first + index) * step;
    if (axis.scale !== "power") return [place, written(place, digits)];
    return [place, step >= 1 ? powerOfTen(Math.round(place)) : written(10 ** place, 3)];
  });
}

/**
 * @param {Sheet} sheet
 * @param {PlotSetup} setup
 * @returns {{grid: SVGElement[], numbers: SVGElement[]}} in the pixels of the area
 */
export function axesOf(sheet, setup) {
  const [left, right, bottom, top] = sheet.view;
  const { width, height, zoom } = sheet;
  const ticksAcross = (/** @type {number} */ room) => ticksOf(left, right, (room * zoom) / sheet.perX, setup.x);
  // Long numbers, as in a deep zoom, need more room.
  const room = Math.max(ROOM_ACROSS, ...ticksAcross(ROOM_ACROSS).map(([, text]) => 9 * text.length));
  const across = ticksAcross(room);
  const ticksUp = (/** @type {number} */ room) => ticksOf(bottom, top, (room * zoom) / sheet.perY, setup.y);
  // Equal scales get square cells, unless that leaves too few numbers to read the scale from.
  const isSquare = setup.kind === "plane" && ticksUp(room).length > 2;
  const up = ticksUp(isSquare ? room : ROOM_UP);

  const upright = (/** @type {number} */ x) => `M${sheet.across(x).toFixed(1)} 0V${height}`;
  const level = (/** @type {number} */ y) => `M0 ${sheet.down(y).toFixed(1)}H${width}`;
  const lines = [...across.map(([x]) => upright(x)), ...up.map(([y]) => level(y))];
  const origin = [
    left < 0 && right > 0 && setup.x.scale === "linear" ? upright(0) : "",
    bottom < 0 && top > 0 && setup.y.scale === "linear" ? level(0) : "",
  ];
  const below = { y: height, dy: "1.25em", "text-anchor": "middle" };
  const beside = { x: -4 * zoom, dy: "0.35em", "text-anchor": "end" };
  return {
    grid: [
      svg("path", { class: "pl-grid", d: lines.join("") }),
      svg("path", { class: "pl-origin", d: origin.join("") }),
    ],
    numbers: [
      svg("rect", { class: "pl-edge", width, height }),
      ...across.map(([x, text]) => svg("text", { x: sheet.across(x).toFixed(1), ...below }, text)),
      ...up.map(([y, text]) => {
        const squeezed = text.length > 6 ? { textLength: 40 * zoom, lengthAdjust: "spacingAndGlyphs" } : undefined;
        return svg("text", { y: sheet.down(y).toFixed(1), ...beside, ...squeezed }, text);
      }),
    ],
  };
}
