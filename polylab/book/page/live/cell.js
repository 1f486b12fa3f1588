// A code cell: its editor, its buttons and its output.

import { button, html } from "../../../page/dom.js";
import { part, parts } from "../elements.js";
import { library } from "../settings.js";
import { Editor } from "./editor.js";
import { Widget } from "./widget.js";

/** @import { Shelf } from "../shelf.js" */
/** @import { Python } from "./python.js" */

/** Sets the formulas that Python has left as LaTeX. @param {HTMLElement[]} formulas */
async function typeset(formulas) {
  if (!formulas.length) return;
  /** @type {KatexModule} */
  const { renderToString } = await library("katex.js");
  for (const node of formulas) {
    const options = { displayMode: node.classList.contains("display"), strict: false, throwOnError: false };
    node.innerHTML = renderToString(node.textContent ?? "", options);
  }
}

export class Cell {
  node;
  /** @type {Widget[]} */
  widgets;
  editor;
  #output;
  /** The code from which the output came. */
  #ran;
  /** An edit that Reset has taken away. @type {string | null} */
  #undone = null;
  #state = html("span", "state");
  #reset;
  #shelf;
  #file;

  /**
   * @param {HTMLElement} node
   * @param {Shelf} shelf
   * @param {(isOnward: boolean) => void} run
   * @param {AbortSignal} closed when the page is left
   */
  constructor(node, shelf, run, closed) {
    this.node = node;
    this.#shelf = shelf;
    this.#file = node.dataset.edit ?? "";
    this.#output = part(".output", node);
    this.widgets = parts(".widget", node).map((each) => new Widget(each, JSON.parse(part("script", each).innerHTML)));
    for (const widget of this.widgets) widget.keepDrafts(shelf);
    this.editor = new Editor(
      part(".code pre", node),
      () => this.#edited(),
      () => run(false),
    );
    this.#ran = this.editor.original;
    this.#reset = button("Reset", () => {
      const text = this.editor.isEdited ? this.editor.original : (this.#undone ?? this.editor.original);
      const undone = this.editor.isEdited ? this.editor.text : null;
      this.editor.text = text;
      this.#edited(undone);
      // What was undone may have been stopped for running away.
      if (undone !== null) run(false);
    });
    const edit = button("Edit", () => this.editor.open(), "seldom");
    const onward = button("Run from here", () => run(true), "seldom");
    onward.title = "Run this cell and all below it";
    const once = button("Run", () => run(false));
    once.title = "Shift+Enter";
    this.#state.setAttribute("role", "status");
    part(".code", node).append(html("div", "actions", this.#state, edit, onward, this.#reset, once));
    shelf.listen((name) => name === this.#file && this.#takeSavedEdit(), closed);
    this.#takeSavedEdit();
  }

  /** @param {string} [words] by default, whether the output belongs to the code that is shown */
  tell(words) {
    this.node.toggleAttribute("data-busy", words !== undefined);
    this.#state.textContent = words ?? (this.editor.text === this.#ran ? "" : "Not run yet");
  }

  /** Shows what the reader's run has given. @param {string} source @param {CellResult} result @param {Python} python */
  show(source, { shown }, python) {
    const anchors = this.widgets.map(({ node }) => node.id);
    this.#clear();
    for (const item of shown) {
      if (typeof item === "string") {
        this.#output.insertAdjacentHTML("beforeend", item);
        continue;
      }
      const widget = new Widget(this.#output.appendChild(html("div", "widget")), item);
      if (anchors[this.widgets.length]) widget.node.id = anchors[this.widgets.length];
      widget.connect(python, item);
      widget.keepDrafts(this.#shelf);
      this.widgets.push(widget);
    }
    const notebook = document.querySelector(".offers [download]")?.getAttribute("href");
    for (const link of parts("[data-notebook]", this.#output)) if (notebook) link.setAttribute("href", notebook);
    // If KaTeX cannot be fetched, the LaTeX is still something to read.
    typeset(parts(".math", this.#output)).catch(() => undefined);
    this.#ran = source;
    this.tell();
  }

  /** Python has run again what the output already shows. @param {CellResult} result @param {Python} python */
  connect(result, python) {
    const openings = result.shown.filter((item) => typeof item !== "string");
    if (openings.length === this.widgets.length) {
      this.widgets.forEach((widget, index) => widget.connect(python, openings[index]));
    } else if (this.widgets.length) {
      // It went otherwise than before, and a widget that no Python answers would only mislead.
      this.show(this.#ran, result, python);
    }
  }

  /** @param {string} words */
  showStop(words) {
    this.#clear();
    this.#output.append(html("pre", "error", words));
    this.#ran = this.editor.text;
    this.tell();
  }

  #clear() {
    for (const widget of this.widgets.splice(0)) widget.close();
    this.#output.replaceChildren();
  }

  /** @param {string | null} [undone] */
  #edited(undone = null) {
    this.#undone = undone;
    this.#shelf.save(this.#file, this.editor.isEdited ? this.editor.text : null);
  }

  /** It is only shown. Code never runs unless it is the course's own, or the reader has asked. */
  #takeSavedEdit() {
    this.editor.text = this.#shelf.file(this.#file) ?? this.editor.original;
    this.node.classList.toggle("edited", this.editor.isEdited || this.#undone !== null);
    this.#reset.hidden = !this.editor.isEdited && this.#undone === null;
    this.#reset.textContent = this.editor.isEdited ? "Reset" : "Undo reset";
    if (!this.node.hasAttribute("data-busy")) this.tell();
  }
}
