// What is under the pointer, in words.

import { heightAt, lastBefore } from "./lines.js";
import { writtenComplex, writtenOn } from "./numbers.js";

/** @import { Sheet } from "./sheet.js" */

/** Pixels within which the pointer is on a spot, and on a line. */
const SPOT_REACH = 16;
const LINE_REACH = 24;
/** Marks that only guide the eye. */
const SILENT = new Set(["stem", "axis", "trail"]);

/** @typedef {{place: Pair, lines: string[], spot: Pair | null}} Reading `place` is in pixels. */

/** @param {Pair} pointer @param {Spot[]} spots @param {PlotSetup} setup @param {Sheet} sheet @returns {Reading | null} */
function readSpot([across, down], spots, setup, sheet) {
  const distances = spots.map(([, x, y]) => Math.hypot(sheet.nearest(x, y)[0] - across, sheet.nearest(x, y)[1] - down));
  const least = Math.min(...distances);
  if (!(least <= SPOT_REACH * sheet.zoom)) return null;
  const [, x, y, , reading] = spots[distances.indexOf(least)];
  const kinds = spots.filter((spot) => spot[1] === x && spot[2] === y).map(([mark]) => setup.legend[mark]);
  const lines = [...new Set(kinds.filter(Boolean))].concat(reading.map((line) => line.replace(/(?<!e)-/g, "−")));
  if (!sheet.holds(x, y)) lines.push("outside the view");
  return { place: sheet.nearest(x, y), lines, spot: [x, y] };
}

/** The point of a signal at the pointer's time. @param {Pair} point @param {Line} line @param {boolean} isSampled @returns {Pair} */
function atTime([time], line, isSampled) {
  if (!isSampled) {
    const within = Math.min(Math.max(time, line.x[0]), line.x[line.x.length - 1]);
    return [within, heightAt(line, within)];
  }
  const before = lastBefore(line, time);
  const index = before + Number(line.x[before + 1] - time < time - line.x[before]);
  return [line.x[index], line.y[index]];
}

/** @param {Pair} pointer @param {Line} line @param {boolean} isSampled @param {Sheet} sheet @returns {Pair} */
function nearestOn([across, down], { x, y }, isSampled, sheet) {
  /** @type {Pair} */
  let best = [NaN, NaN];
  let least = Infinity;
  for (let index = 0; index < x.length; index++) {
    const following = isSampled || Number.isNaN(x[index + 1] + y[index + 1]) ? index : index + 1;
    const [fromX, fromY] = [sheet.across(x[index]) - across, sheet.down(y[index]) - down];
    const [stepX, stepY] = [sheet.across(x[following]) - across - fromX, sheet.down(y[following]) - down - fromY];
    const share = Math.min(Math.max(-(fromX * stepX + fromY * stepY) / (stepX ** 2 + stepY ** 2) || 0, 0), 1);
    const distance = Math.hypot(fromX + share * stepX, fromY + share * stepY);
    if (distance < least) {
      least = distance;
      best = [x[index] + share * (x[following] - x[index]), y[index] + share * (y[following] - y[index])];
    }
  }
  return best;
}

/** @param {Pair} point @param {string} name @param {PlotSetup} setup @param {Sheet} sheet @returns {Reading} */
function readPoint([x, y], name, setup, sheet) {
  const [left, right, bottom, top] = sheet.view;
  const coordinates = [
    `${setup.x.name} = ${writtenOn(x, setup.x, right - left)}`,
    `${setup.y.name} = ${writtenOn(y, setup.y, top - bottom)}`,
  ];
  const [real, imaginary] = [x, y].map((part) => (Math.abs(part) < 1e-6 * (right - left) ? 0 : part));
  const lines = setup.kind === "plane" ? [writtenComplex(real, imaginary, 3)] : coordinates;
  return { place: sheet.nearest(x, y), lines: name ? [name, ...lines] : lines, spot: null };
}

/**
 * A spot if one is near, and else the nearest line. In time, every place has a reading.
 * @param {Pair} pointer in pixels
 * @param {{setup: PlotSetup, frame: PlotFrame, lines: Map<string, Line>, looks: Looks, sheet: Sheet}} plot
 * @returns {Reading | null}
 */
export function readAt(pointer, { setup, frame, lines, looks, sheet }) {
  if (setup.kind === "picture") return null;
  const onSpot = readSpot(pointer, frame.spots, setup, sheet);
  if (onSpot) return onSpot;
  const isTime = setup.kind === "time";
  let least = isTime ? Infinity : LINE_REACH * sheet.zoom;
  let best = frame.ground ? readPoint(sheet.pointAt(...pointer), "", setup, sheet) : null;
  for (const [mark, line] of lines) {
    if (SILENT.has(mark) || (isTime && mark === "guide") || !line.x.length) continue;
    const isSampled = looks[mark].shape !== "";
    const point = isTime
      ? atTime(sheet.pointAt(...pointer), line, isSampled)
      : nearestOn(pointer, line, isSampled, sheet);
    const distance = Math.hypot(sheet.across(point[0]) - pointer[0], sheet.down(point[1]) - pointer[1]);
    if (distance < least) {
      least = distance;
      best = readPoint(point, setup.legend[mark] ?? "", setup, sheet);
    }
  }
  return best;
}
