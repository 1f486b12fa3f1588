// A widget as one SVG file. Its words and formulas become plain SVG text, so that any program can open it.

import { set, svg } from "./dom.js";

const LEFT_OUT = "button, [type=range], [type=checkbox], .pl-tools, .pl-trouble, .pl-tip, .pl-cursor, .pl-timeline";
const COLOURS = ["fill", "stroke"];
const STROKES = ["stroke-width", "stroke-dasharray", "stroke-linejoin", "stroke-linecap", "vector-effect", "opacity"];
const FONTS = ["font-family", "font-size", "font-style", "font-weight", "text-anchor", "paint-order"];

function brush() {
  const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  return /** @type {OffscreenCanvasRenderingContext2D} */ (context);
}

class Picture {
  #brush = brush();
  #origin;
  node;

  /** @param {HTMLElement} root */
  constructor(root) {
    const box = root.getBoundingClientRect();
    this.#origin = { x: box.left - root.scrollLeft, y: box.top - root.scrollTop };
    const width = Math.ceil(box.width);
    const height = Math.ceil(Math.max(box.height, root.scrollHeight));
    this.node = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
    this.node.append(svg("title", {}, root.getAttribute("aria-label") ?? "polylab"));
    this.node.append(svg("rect", { width, height, ...this.#paint("fill", getComputedStyle(root).backgroundColor) }));
    for (const child of root.childNodes) this.#add(child);
  }

  /**
   * Any colour of CSS in the old notation, which every program reads.
   * @param {string} name "fill" or "stroke"
   * @param {string} colour
   * @returns {Record<string, string>}
   */
  #paint(name, colour) {
    if (colour === "none") return { [name]: "none" };
    this.#brush.clearRect(0, 0, 1, 1);
    this.#brush.fillStyle = colour;
    this.#brush.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha] = this.#brush.getImageData(0, 0, 1, 1).data;
    if (!alpha) return { [name]: "none" };
    const opacity = alpha < 255 ? { [`${name}-opacity`]: (alpha / 255).toFixed(2) } : {};
    return { [name]: `rgb(${red},${green},${blue})`, ...opacity };
  }

  /** @param {DOMRect} box */
  #place(box) {
    return { x: box.left - this.#origin.x, y: box.top - this.#origin.y, width: box.width, height: box.height };
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {string} colour */
  #rectangle(x, y, width, height, colour) {
    const paint = this.#paint("fill", colour);
    if (width && height && paint.fill !== "none") this.node.append(svg("rect", { x, y, width, height, ...paint }));
  }

  /** @param {Node} node */
  #add(node) {
    if (node instanceof Text) this.#addText(node);
    if (!(node instanceof Element) || !node.getClientRects().length) return;
    if (node.matches(LEFT_OUT) && node.getAttribute("aria-pressed") !== "true") return;
    if (node instanceof SVGSVGElement) {
      const copy = /** @type {SVGSVGElement} */ (node.cloneNode(true));
      this.#fixStyles(node, copy);
      this.node.append(set(copy, this.#place(node.getBoundingClientRect())));
      return;
    }
    this.#addBox(node);
    if (node instanceof HTMLInputElement) {
      const box = node.getBoundingClientRect();
      this.#write(node.value, node, new DOMRect(box.left + 6, box.top, box.width, box.height));
    }
    for (const child of node.childNodes) this.#add(child);
  }

  /** The copy will have no style sheet. @param {Element} original @param {Element} copy */
  #fixStyles(original, copy) {
    const style = getComputedStyle(original);
    const isText = original instanceof SVGTextContentElement;
    copy.removeAttribute("style");
    if (isText || original instanceof SVGGeometryElement) {
      for (const name of COLOURS) set(copy, this.#paint(name, style.getPropertyValue(name)));
      for (const name of [...STROKES, ...(isText ? FONTS : [])]) copy.setAttribute(name, style.getPropertyValue(name));
    }
    [...original.children].forEach((child, index) => this.#fixStyles(child, copy.children[index]));
  }

  /** Its ground and its borders, the bar of a fraction, and the brackets of a matrix. @param {Element} node */
  #addBox(node) {
    const style = getComputedStyle(node);
    const { x, y, width, height } = this.#place(node.getBoundingClientRect());
    const [left, right, top, bottom] = ["left", "right", "top", "bottom"].map((side) =>
      parseFloat(style.getPropertyValue(`border-${side}-width`)),
    );
    this.#rectangle(x, y, width, height, style.backgroundColor);
    this.#rectangle(x, y, left, height, style.borderLeftColor);
    this.#rectangle(x + width - right, y, right, height, style.borderRightColor);
    this.#rectangle(x, y, width, top, style.borderTopColor);
    this.#rectangle(x, y + height - bottom, width, bottom, style.borderBottomColor);
    if (node.localName === "mfrac") {
      const [above, below] = [...node.children].map((half) => this.#place(half.getBoundingClientRect()));
      this.#rectangle(x + 1, (above.y + above.height + below.y) / 2 - 0.5, width - 2, 1, style.color);
    }
    if (node.classList.contains("pl-matrix")) {
      for (const corner of [x, x + width - 5]) {
        for (const edge of [y, y + height - 1]) this.#rectangle(corner, edge, 5, 1, style.color);
      }
    }
  }

  /** Word by word, as a line may break between any two. @param {Text} node */
  #addText(node) {
    const range = document.createRange();
    for (const word of node.data.matchAll(/\S+/g)) {
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      this.#write(word[0], /** @type {Element} */ (node.parentElement), range.getBoundingClientRect(), true);
    }
  }

  /** @param {string} text @param {Element} holder @param {DOMRect} box */
  #write(text, holder, box, fillsBox = false) {
    const style = getComputedStyle(holder);
    this.#brush.font = `${style.fontSize} ${style.fontFamily}`;
    const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = this.#brush.measureText(text);
    const { x, y, width, height } = this.#place(box);
    const isLetter = holder.localName === "mi" && [...text].length === 1 && !holder.hasAttribute("mathvariant");
    const node = svg("text", { x, y: y + (height + ascent - descent) / 2, ...this.#paint("fill", style.color) }, text);
    set(node, { "font-family": style.fontFamily, "font-size": style.fontSize, "font-weight": style.fontWeight });
    set(node, { "font-style": isLetter ? "italic" : style.fontStyle });
    // Another machine may have other fonts, and the words must not run into each other there.
    if (fillsBox && text.length > 1) set(node, { textLength: width, lengthAdjust: "spacingAndGlyphs" });
    this.node.append(node);
  }
}

/** @param {HTMLElement} root */
export function pictureOf(root) {
  return new XMLSerializer().serializeToString(new Picture(root).node);
}
