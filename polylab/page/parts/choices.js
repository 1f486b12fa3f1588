// One of some words: a row of buttons, or a list if there are many.

import { button, html, set } from "../dom.js";

const MOST_BUTTONS = 14;

export class Choices {
  node;
  /** @type {string[]} */
  #options = [];
  #holder = html("span", "pl-options");
  #label;
  #choose;

  /** @param {string} label @param {boolean} showsLabel @param {(word: string) => void} choose */
  constructor(label, showsLabel, choose) {
    this.node = set(html("div", "pl-choice", showsLabel ? label : "", this.#holder), { role: "group" });
    this.node.setAttribute("aria-label", label);
    this.#label = label;
    this.#choose = choose;
  }

  /** @param {string[]} options */
  offer(options) {
    if (options.join("\n") === this.#options.join("\n")) return;
    this.#options = options;
    if (options.length <= MOST_BUTTONS) {
      this.#holder.replaceChildren(...options.map((word) => button(word, () => this.#pick(word))));
      return;
    }
    const list = set(html("select", "", ...options.map((word) => new Option(word))), { "aria-label": this.#label });
    list.addEventListener("change", () => this.#pick(list.value));
    this.#holder.replaceChildren(list);
  }

  /** @param {string} word */
  show(word) {
    for (const child of this.#holder.children) {
      if (child instanceof HTMLSelectElement) child.value = word;
      else set(child, { "aria-pressed": String(child.textContent === word) });
    }
  }

  /** @param {string} word */
  #pick(word) {
    this.show(word);
    this.#choose(word);
  }
}
