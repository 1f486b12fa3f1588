// The points of a plot that can be dragged, moved by the arrow keys, or clicked.

import { html, set } from "../dom.js";

/** @import { Sheet } from "./sheet.js" */

/** @type {Record<string, Pair>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @typedef {object} Holder what the handles need of their plot
 * @property {boolean} clickable
 * @property {PlotListener} listener
 * @property {() => Sheet} sheet
 * @property {(event: PointerEvent | MouseEvent) => Pair} pixelsOf
 * @property {(pixels: Pair | null) => void} read
 * @property {() => void} released
 */

export class Handles {
  node = html("div", "pl-handles");
  /** The index of the one that the pointer holds. @type {number | null} */
  held = null;
  /** Where each is shown. While the reader moves one, that is ahead of Python. @type {Pair[]} */
  #points = [];
  /** @type {number | null} */
  #lastMoved = null;
  /** @type {Pair} */
  #grid = [1, 1];
  #plot;

  /** @param {Holder} plot */
  constructor(plot) {
    this.#plot = plot;
  }

  get count() {
    return this.#points.length;
  }

  /** @param {PlotFrame} frame */
  show({ handles, grid }) {
    const buttons = this.node.children;
    while (buttons.length > handles.length) buttons[buttons.length - 1].remove();
    while (buttons.length < handles.length) this.node.append(this.#make(buttons.length));
    this.#grid = grid;
    const ahead = this.held ?? (this.#plot.listener.isWaiting() ? this.#lastMoved : null);
    this.#points = handles.map(([x, y], index) => (index === ahead && this.#points[index]) || [x, y]);
    handles.forEach(([, , label], index) => {
      set(buttons[index], { "aria-label": this.#plot.clickable ? label : `${label}; move it with the arrow keys` });
    });
  }

  place() {
    const sheet = this.#plot.sheet();
    this.#points.forEach(([x, y], index) => {
      const button = /** @type {HTMLElement} */ (this.node.children[index]);
      const [across, down] = sheet.nearest(x, y);
      button.style.translate = `${across}px ${down}px`;
      button.classList.toggle("pl-off-view", !sheet.holds(x, y));
    });
  }

  /** @param {number} index @param {Pair} point @param {boolean} byKey @param {Urgency} urgency */
  move(index, point, byKey, urgency) {
    this.#points[index] = point;
    this.#lastMoved = index;
    this.place();
    this.#plot.listener.drag(index, point, byKey, urgency);
  }

  /** @param {number} index */
  #make(index) {
    const button = set(html("button", "pl-handle"), { type: "button" });
    button.addEventListener("focus", () => this.#plot.read(this.#plot.sheet().nearest(...this.#points[index])));
    button.addEventListener("blur", () => this.#plot.read(null));
    if (this.#plot.clickable) {
      button.classList.add("pl-clickable");
      button.addEventListener("click", () => this.#plot.listener.drag(index, this.#points[index], false, "now"));
    } else {
      this.#makeDraggable(button, index);
      button.addEventListener("keydown", (event) => this.#press(event, index));
    }
    return button;
  }

  /** @param {HTMLElement} button @param {number} index */
  #makeDraggable(button, index) {
    let hasMoved = false;
    button.addEventListener("pointerdown", (event) => {
      this.held = index;
      hasMoved = false;
      button.setPointerCapture(event.pointerId);
    });
    button.addEventListener("pointermove", (event) => {
      if (this.held !== index) return;
      const sheet = this.#plot.sheet();
      hasMoved = true;
      this.move(index, sheet.pointAt(...sheet.nearest(...sheet.pointAt(...this.#plot.pixelsOf(event)))), false, "soon");
    });
    button.addEventListener("lostpointercapture", () => {
      // The last place does not wait for the answer to the one before.
      if (hasMoved) this.#plot.listener.drag(index, this.#points[index], false, "now");
      this.held = null;
      this.#plot.released();
    });
  }

  /** @param {KeyboardEvent} event @param {number} index */
  #press(event, index) {
    const way = ARROWS[event.key];
    if (!way) return;
    event.preventDefault();
    event.stopPropagation();
    const [x, y] = this.#points[index];
    const steps = event.shiftKey ? 5 : 1;
    const point = /** @type {Pair} */ ([x + steps * way[0] * this.#grid[0], y + steps * way[1] * this.#grid[1]]);
    this.move(index, point, true, "soon");
    this.#plot.read(this.#plot.sheet().nearest(...point));
  }
}
