// Draws a machine from its shapes, in the pose that some signals give it. machines/shapes.py describes them.

import { set, svg } from "../dom.js";
import { styleOf } from "../plots/marks.js";

/** @typedef {Record<string, number>} Pose */

/** @param {Amount} amount @param {Pose} pose */
function valueOf(amount, pose) {
  if (typeof amount === "number") return amount;
  let value = amount.rest;
  for (const name in amount.gains) value += amount.gains[name] * (pose[name] ?? 0);
  return Math.round(100 * value) / 100;
}

/** @param {MachineShape} shape @param {Pose} pose @returns {Record<string, string | number>} */
function attributesOf(shape, pose) {
  if (shape.kind === "outline") {
    const corners = shape.corners.map(([x, y]) => `${valueOf(x, pose)} ${valueOf(y, pose)}`);
    return { d: `M${corners.join("L")}${shape.closed ? "Z" : ""}` };
  }
  const x = valueOf(shape.x, pose);
  const y = valueOf(shape.y, pose);
  if (shape.kind === "placed") return { transform: `translate(${x} ${y}) rotate(${valueOf(shape.turn, pose)})` };
  return shape.kind === "circle" ? { cx: x, cy: y, r: shape.radius } : { x, y, dy: "0.35em" };
}

/** @param {MachineShape} shape */
function moves(shape) {
  const amounts =
    shape.kind === "outline" ? shape.corners.flat() : [shape.x, shape.y, "turn" in shape ? shape.turn : 0];
  return amounts.some((amount) => typeof amount !== "number");
}

export class Machine {
  node;
  /** @type {[SVGElement, MachineShape][]} */
  #moving = [];
  #paints;

  /** @param {StageSetup} setup @param {Looks} paints */
  constructor(setup, paints) {
    this.#paints = paints;
    const shapes = setup.shapes.map((shape) => this.#make(shape));
    this.node = svg("svg", { viewBox: "0 0 240 180", role: "img", "aria-label": setup.description }, ...shapes);
  }

  /** @param {Pose} pose */
  show(pose) {
    for (const [node, shape] of this.#moving) set(node, attributesOf(shape, pose));
  }

  /** @param {MachineShape} shape @returns {SVGElement} */
  #make(shape) {
    const node =
      shape.kind === "placed"
        ? svg("g", {}, ...shape.shapes.map((part) => this.#make(part)))
        : shape.kind === "words"
          ? svg("text", {}, shape.text)
          : svg(shape.kind === "circle" ? "circle" : "path", { style: styleOf(this.#paints[shape.paint]) });
    if (moves(shape)) this.#moving.push([node, shape]);
    return set(node, attributesOf(shape, {}));
  }
}
