// The verdict and the formulas below the pictures.

import { html, set, setMarkup } from "../dom.js";

/** @param {Element} term @returns {Pair[]} the roots of a factor */
function rootsOf(term) {
  const [x, y, isPair] = (term.getAttribute("data-root") ?? "").split(" ").map(Number);
  /** @type {Pair} */
  const root = [x, y];
  return isPair ? [root, [x, -y]] : [root];
}

/** @param {Pair} first @param {Pair} second */
export function isSameRoot([x, y], [otherX, otherY]) {
  return Math.hypot(x - otherX, y - otherY) <= 1e-9 * Math.hypot(x, y);
}

export class ReportView {
  // A screen reader speaks what changes inside an element that stays.
  #status = set(html("div"), { role: "status", "aria-atomic": "true" });
  #lines = html("div", "pl-lines");
  node = html("div", "pl-report", this.#status, this.#lines);
  /** @type {Pair | null} */
  #lit = null;
  // The layout must not be changed from within the observer.
  #sizes = new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width !== this.#size.width) requestAnimationFrame(() => this.relax());
    this.#size = { width: contentRect.width, height: contentRect.height };
    requestAnimationFrame(() => this.#makeRoom());
  });
  #size = { width: 0, height: 0 };

  /** @param {(roots: Pair[]) => void} point hears of the roots of the factor under the pointer */
  constructor(point) {
    this.#lines.addEventListener("pointerover", ({ target }) => {
      const term = target instanceof Element ? target.closest(".pl-term") : null;
      const roots = term ? rootsOf(term) : [];
      this.light(roots[0] ?? null);
      point(roots);
    });
    this.#lines.addEventListener("pointerleave", () => {
      this.light(null);
      point([]);
    });
    this.#sizes.observe(this.node);
  }

  dispose() {
    this.#sizes.disconnect();
  }

  /** Gives back the height that longer lines took. */
  relax() {
    this.node.style.minHeight = "";
  }

  /** A formula that does not fit beside the pictures takes the report below them. It then stays there. */
  #makeRoom() {
    const isCut = [...this.#lines.querySelectorAll("div")].some((line) => line.scrollWidth > line.clientWidth + 1);
    if (isCut) this.node.classList.add("pl-below");
  }

  /** @param {ReportText} text @param {string} refusal */
  show({ verdict, lines }, refusal) {
    // It never shrinks by itself, so that the page below does not shake during a drag.
    this.node.style.minHeight = `${this.#size.height}px`;
    setMarkup(this.#status, refusal + verdict);
    const nodes = this.#lines.children;
    while (nodes.length > lines.length) nodes[nodes.length - 1].remove();
    while (nodes.length < lines.length) this.#lines.append(html("div"));
    lines.forEach((line, index) => setMarkup(nodes[index], line));
    if (this.#lit) this.light(this.#lit);
  }

  /** Lights the factors that have this root. @param {Pair | null} root */
  light(root) {
    this.#lit = root;
    for (const term of this.#lines.querySelectorAll(".pl-term")) {
      term.classList.toggle("pl-lit", root !== null && rootsOf(term).some((own) => isSameRoot(own, root)));
    }
  }
}
