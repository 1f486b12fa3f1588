// A cell's code. It is highlighted text until the reader clicks into it, and then a box to type in.

import { html, set } from "../../../page/dom.js";

export class Editor {
  /** As it was handed out. */
  original;
  #listing;
  #box = set(html("textarea"), {
    "aria-label": "Python code",
    spellcheck: "false",
    autocapitalize: "off",
  });

  /** @param {HTMLElement} listing @param {() => void} changed @param {() => void} run */
  constructor(listing, changed, run) {
    this.#listing = listing;
    this.#box.value = this.original = listing.textContent ?? "";
    this.#box.setAttribute("autocorrect", "off");
    this.#box.hidden = true;
    listing.after(this.#box);
    listing.addEventListener("click", () => {
      const selection = getSelection();
      // Whoever has selected something wants to copy it.
      if (selection?.isCollapsed) this.open(this.#offsetOf(selection));
    });
    this.#box.addEventListener("input", () => {
      this.#fit();
      changed();
    });
    this.#box.addEventListener("blur", () => document.hasFocus() && this.#show(this.isEdited));
    this.#box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      if (event.shiftKey || event.ctrlKey || event.metaKey) run();
      else if (!this.#indentNextLine()) return;
      event.preventDefault();
    });
  }

  get text() {
    return this.#box.value;
  }

  set text(text) {
    if (text !== this.#box.value) this.#box.value = text;
    this.#show(this.isEdited || document.activeElement === this.#box);
  }

  get isEdited() {
    return this.text !== this.original;
  }

  open(offset = this.text.length) {
    this.#show(true);
    this.#box.focus();
    this.#box.setSelectionRange(offset, offset);
  }

  /** @param {boolean} isOpen */
  #show(isOpen) {
    this.#box.hidden = !isOpen;
    this.#listing.hidden = isOpen;
    this.#fit();
  }

  /** For a browser that cannot size the box by its content. */
  #fit() {
    this.#box.rows = this.text.split("\n").length;
  }

  /** @param {Selection} selection */
  #offsetOf({ anchorNode, anchorOffset }) {
    if (!anchorNode || !this.#listing.contains(anchorNode)) return this.text.length;
    const before = document.createRange();
    before.setStart(this.#listing, 0);
    before.setEnd(anchorNode, anchorOffset);
    return before.toString().length;
  }

  /** Whether it did. The old command is the only one that keeps the box's own undo working. */
  #indentNextLine() {
    const line = this.text.slice(0, this.#box.selectionStart).replace(/^[^]*\n/, "");
    const indent = line.replace(/\S.*/, "") + (line.trimEnd().endsWith(":") ? "    " : "");
    return document.execCommand("insertText", false, `\n${indent}`);
  }
}
