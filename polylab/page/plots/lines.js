// Lines: unpacking them, reading a value off them, and cutting them to the view.

import { bytesOf } from "../dom.js";

/** @import { Sheet } from "./sheet.js" */

/** Pixels by which a line may overhang, so that its cut end is not seen. */
const OVERHANG = 4;

/** @param {string} packed */
export function unpack(packed) {
  return new Float32Array(bytesOf(packed).buffer);
}

/** @param {PackedLine} packed @param {Pair} [units] @returns {Line} */
export function unpackLine(packed, units = [1, 1]) {
  const [x, y] = packed.map((numbers, axis) =>
    units[axis] === 1 ? unpack(numbers) : Float64Array.from(unpack(numbers), (value) => value * units[axis]),
  );
  return { x, y };
}

/** The index of the last point that is not to the right of a place. @param {Line} line @param {number} place */
export function lastBefore({ x }, place) {
  let low = 0;
  let high = x.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (x[middle] <= place) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Of a line that runs from left to right. Beyond its ends it stays level. @param {Line} line @param {number} place */
export function heightAt(line, place) {
  const { x, y } = line;
  const index = lastBefore(line, place);
  if (index === x.length - 1 || place <= x[index]) return y[index];
  return y[index] + ((y[index + 1] - y[index]) * (place - x[index])) / (x[index + 1] - x[index]);
}

/**
 * The shares of a step at which it enters and leaves an interval.
 * @param {number} start
 * @param {number} end
 * @param {number} size of the interval, which begins at 0
 * @returns {Pair}
 */
function crossing(start, end, size) {
  if (start === end) return start < -OVERHANG || start > size + OVERHANG ? [1, 0] : [0, 1];
  const low = (-OVERHANG - start) / (end - start);
  const high = (size + OVERHANG - start) / (end - start);
  return [Math.min(low, high), Math.max(low, high)];
}

/** @param {number} x @param {number} y */
export function corner(x, y) {
  return `${Math.round(100 * x) / 100} ${Math.round(100 * y) / 100}`;
}

/**
 * The path of what is in view. A browser would spend seconds on the dashes of a line that runs far outside.
 * @param {Line} line
 * @param {Sheet} sheet
 * @returns {{path: string, exit: Pair | null}} `exit` is where it last leaves by the top or the bottom, in pixels
 */
export function pathOf({ x, y }, sheet) {
  const { width, height } = sheet;
  let path = "";
  /** @type {Pair | null} */
  let exit = null;
  let isDrawing = false;
  let [fromX, fromY] = [NaN, NaN];
  for (let index = 0; index < x.length; index++) {
    const toX = sheet.across(x[index]);
    const toY = sheet.down(y[index]);
    if (Number.isNaN(fromX + fromY + toX + toY)) {
      isDrawing = false;
    } else if (isDrawing && toX >= 0 && toX <= width && toY >= 0 && toY <= height) {
      path += `L${corner(toX, toY)}`;
    } else {
      const [enterX, leaveX] = crossing(fromX, toX, width);
      const [enterY, leaveY] = crossing(fromY, toY, height);
      const enter = Math.max(enterX, enterY, 0);
      const leave = Math.min(leaveX, leaveY, 1);
      if (enter <= leave) {
        if (!isDrawing) path += `M${corner(fromX + enter * (toX - fromX), fromY + enter * (toY - fromY))}`;
        path += `L${corner(fromX + leave * (toX - fromX), fromY + leave * (toY - fromY))}`;
        if (leaveY < Math.min(leaveX, 1)) exit = [fromX + leave * (toX - fromX), toY < fromY ? 0 : height];
      }
      isDrawing = enter <= leave && leave === 1;
    }
    [fromX, fromY] = [toX, toY];
  }
  return { path, exit };
}
