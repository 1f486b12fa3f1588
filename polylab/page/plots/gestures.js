// Panning and zooming a plot, by mouse, by touch and by keys.

import { html, iconButton } from "../dom.js";
import { ARROWS } from "./handles.js";

/** @import { Sheet } from "./sheet.js" */

/** Pixels that a pointer may stray and still click. */
const SLOP = 4;
const ZOOM_STEP = 1.5;

/**
 * @typedef {object} Viewer what the gestures need of their plot
 * @property {() => Sheet} sheet
 * @property {(event: PointerEvent | MouseEvent) => Pair} pixelsOf
 * @property {(limits: Limits) => void} look
 * @property {(pixels: Pair) => void} click
 * @property {() => void} fit
 */

/** The middle of the fingers, and their distance. @param {Pair[]} fingers */
function gripOf(fingers) {
  const [first, second = first] = fingers;
  /** @type {Pair} */
  const middle = [(first[0] + second[0]) / 2, (first[1] + second[1]) / 2];
  return { middle, spread: Math.hypot(first[0] - second[0], first[1] - second[1]) };
}

/**
 * @param {HTMLElement} area
 * @param {Viewer} plot
 * @returns {HTMLElement} the buttons that zoom
 */
export function addGestures(area, plot) {
  /** What was at `from` comes to `to`, larger by a factor. @param {Pair} from @param {Pair} to @param {number} factor */
  function carry(from, to, factor) {
    const sheet = plot.sheet();
    const [x, y] = sheet.pointAt(...from);
    const width = sheet.width / sheet.perX / factor;
    const height = sheet.height / sheet.perY / factor;
    // The lines have seven digits, and a view must stay within the range of floats.
    const isTooFine =
      factor > 1 && (width < 1e-5 * Math.abs(x) || height < 1e-5 * Math.abs(y) || width * height < 1e-150);
    if (isTooFine || (factor < 1 && Math.max(width, height) > 1e90)) return;
    const left = x - (width * to[0]) / sheet.width;
    const top = y + (height * to[1]) / sheet.height;
    plot.look([left, left + width, top - height, top]);
  }

  /** @param {number} factor @param {Pair} [way] in tenths of the view */
  function nudge(factor, [across, up] = [0, 0]) {
    const { width, height } = plot.sheet();
    carry([width * (0.5 + across / 10), height * (0.5 - up / 10)], [width / 2, height / 2], factor);
  }

  /** @type {Map<number, Pair>} */
  const fingers = new Map();
  let isPanning = false;
  area.addEventListener("pointerdown", (event) => {
    if (event.button || (event.target instanceof Element && event.target.closest("button"))) return;
    isPanning = fingers.size > 0;
    fingers.set(event.pointerId, plot.pixelsOf(event));
    area.setPointerCapture(event.pointerId);
  });
  area.addEventListener("pointermove", (event) => {
    const last = fingers.get(event.pointerId);
    const now = plot.pixelsOf(event);
    if (!last || (!isPanning && Math.hypot(now[0] - last[0], now[1] - last[1]) < SLOP)) return;
    // One finger that moves up or down is scrolling the page, which the browser is about to take over.
    const isScrolling = event.pointerType === "touch" && Math.abs(now[1] - last[1]) > Math.abs(now[0] - last[0]);
    if (!isPanning && isScrolling) return;
    isPanning = true;
    const before = gripOf([...fingers.values()]);
    fingers.set(event.pointerId, now);
    const after = gripOf([...fingers.values()]);
    carry(before.middle, after.middle, before.spread && after.spread ? after.spread / before.spread : 1);
  });
  area.addEventListener("pointerup", (event) => {
    if (fingers.delete(event.pointerId) && !isPanning) plot.click(plot.pixelsOf(event));
  });
  area.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId));

  // The bare wheel scrolls the page, unless the reader has chosen this plot. A pinch on a touchpad comes with Ctrl.
  const turnWheel = (/** @type {WheelEvent} */ event) => {
    if (!event.ctrlKey && !event.metaKey && document.activeElement !== area) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    carry(plot.pixelsOf(event), plot.pixelsOf(event), 1.004 ** -Math.min(Math.max(pixels, -80), 80));
  };
  area.addEventListener("wheel", turnWheel, { passive: false });
  area.addEventListener("dblclick", (event) => event.target === area && plot.fit());
  area.addEventListener("keydown", (event) => {
    if (event.target !== area || event.ctrlKey || event.metaKey) return;
    if (event.key in ARROWS) nudge(1, ARROWS[event.key]);
    else if (event.key === "+" || event.key === "=") nudge(ZOOM_STEP);
    else if (event.key === "-") nudge(1 / ZOOM_STEP);
    else if (event.key === "0") plot.fit();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });

  const buttons = [
    iconButton("plus", "Zoom in", () => nudge(ZOOM_STEP)),
    iconButton("minus", "Zoom out", () => nudge(1 / ZOOM_STEP)),
  ];
  // The keys + and − do the same, with two stops fewer for Tab.
  for (const button of buttons) button.tabIndex = -1;
  return html("div", "pl-zoom", ...buttons);
}
