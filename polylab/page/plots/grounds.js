// What lies under the marks: a shaded region, a field in bands, or a surface.

import { set, svg } from "../dom.js";
import { outline } from "./contours.js";
import { corner, unpack, unpackLine } from "./lines.js";

/** @import { Sheet } from "./sheet.js" */

const BANDS = 14;
/** From dark to light, evenly in lightness, as matplotlib's viridis is. */
const SHADES = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

/** @param {number} height from 0 to 1 */
function shadeOf(height) {
  const place = Math.min(Math.max(height, 0), 1) * (SHADES.length - 1);
  const index = Math.min(Math.floor(place), SHADES.length - 2);
  const mixed = SHADES[index].map((low, channel) => low + (place - index) * (SHADES[index + 1][channel] - low));
  return `rgb(${mixed.map(Math.round).join(",")})`;
}

const FACET_STEPS = 40;
const FACET_SHADES = Array.from({ length: FACET_STEPS + 1 }, (_, step) => shadeOf(step / FACET_STEPS));

/** The path around all that is not in one part of a region, as far as it is near the view. @param {RegionPart} part @param {Sheet} sheet */
function outsideOf(part, sheet) {
  const [left, right, top, bottom] = [-9, sheet.width + 9, -9, sheet.height + 9];
  const within = (/** @type {number} */ value, /** @type {number} */ low, /** @type {number} */ high) =>
    Math.min(Math.max(value, low), high);
  if (part.kind === "left")
    return `M${within(sheet.across(part.at), left, right)} ${top}H${right + 9}V${bottom}H${within(sheet.across(part.at), left, right)}Z`;
  const [x, y] = [sheet.across("at" in part ? part.at : 0), sheet.down(0)];
  const far = 2 * (Math.hypot(x, y) + sheet.width + sheet.height);
  if (part.kind === "sector") {
    const [dx, dy] = part.edge.map((component) => far * component);
    return `M${x} ${y}l${dx} ${-dy}V${y - far}H${x + far}V${y + far}H${x + dx}V${y + dy}Z`;
  }
  const r = part.radius * sheet.perX;
  const circle = `M${x - r} ${y}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0Z`;
  const all = `M${x - far - r} ${y - far - r}h${2 * (far + r)}v${2 * (far + r)}h${-2 * (far + r)}Z`;
  return part.kind === "disc" ? all + circle : circle;
}

/**
 * All is shaded and each edge drawn twice as wide. Then the outside of each part is painted over, which leaves the
 * intersection with just its own edge.
 * @param {RegionPart[]} parts
 * @param {Sheet} sheet
 */
export function regionOf(parts, sheet) {
  if (!parts.length) return [];
  const paths = parts.map((part) => outsideOf(part, sheet));
  return [
    svg("rect", { class: "pl-region", width: sheet.width, height: sheet.height }),
    ...paths.map((d) => svg("path", { class: "pl-region-edge", d })),
    ...paths.map((d) => svg("path", { class: "pl-not-region", "fill-rule": "evenodd", d })),
  ];
}

/** A field's outlines are found once, and then only moved with the view. */
export class FieldLayer {
  node = svg("g");
  #heights = "";

  /** @param {Ground | null} ground @param {Sheet} sheet */
  draw(ground, sheet) {
    if ((ground?.heights ?? "") !== this.#heights) {
      this.#heights = ground?.heights ?? "";
      this.node.replaceChildren(...(ground ? FieldLayer.#shapes(ground) : []));
    }
    if (!ground) return;
    const [left, right, bottom, top] = ground.limits;
    const cell = [
      (sheet.perX * (right - left)) / (ground.count - 1),
      (sheet.perY * (top - bottom)) / (ground.count - 1),
    ];
    set(this.node, { transform: `matrix(${cell[0]} 0 0 ${-cell[1]} ${sheet.across(left)} ${sheet.down(bottom)})` });
  }

  /** @param {Ground} ground */
  static #shapes({ kind, count, heights }) {
    const field = unpack(heights);
    if (kind === "sign") return [svg("path", { class: "pl-stable-set", d: outline(field, count, 0) })];
    return Array.from({ length: BANDS }, (_, band) => {
      const d = outline(field, count, band ? band / BANDS : -1);
      return svg("path", { fill: shadeOf(band / (BANDS - 1)), d });
    });
  }
}

/**
 * A new colour, or a new `d` of a path, has the browser work out the element's style again. So the facets are
 * polygons, and their shades come in steps.
 * @param {Facets | null} facets
 * @param {Sheet} sheet
 * @param {SVGGElement} layer whose polygons are used again
 */
export function drawFacets(facets, sheet, layer) {
  const cells = facets ? facets.count - 1 : 0;
  if (layer.childElementCount !== cells * cells) {
    layer.replaceChildren(...Array.from({ length: cells * cells }, () => svg("polygon")));
  }
  if (!facets) return;
  const { x, y } = unpackLine(facets.corners);
  const corners = Array.from(x, (across, index) => corner(sheet.across(across), sheet.down(y[index])));
  const polygons = [...layer.children];
  unpack(facets.heights).forEach((height, index) => {
    const first = index + Math.floor(index / cells);
    const around = [first, first + 1, first + cells + 2, first + cells + 1].map((point) => corners[point]);
    polygons[index].setAttribute("points", around.join(" "));
    set(polygons[index], { fill: FACET_SHADES[Math.round(height * FACET_STEPS)] });
  });
}
