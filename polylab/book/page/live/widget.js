// One widget in a cell's output.

import { html } from "../../../page/dom.js";
import { mount } from "../../../page/mount.js";
import { parts } from "../elements.js";
import { Line } from "./line.js";
import { loadRecording, walk } from "./recording.js";

/** @import { Shelf } from "../shelf.js" */
/** @import { Python } from "./python.js" */
/** @import { Recording } from "./recording.js" */

/** What the page draws once, and never changes. @param {Description} view */
function shapeOf(view) {
  return JSON.stringify(walk(view).map((part) => [part.id, part.kind, "setup" in part && part.setup]));
}

export class Widget {
  node;
  opening;
  line;
  #hasBeenLive = false;
  /** @type {Promise<Recording | null> | null} */
  #recording = null;
  #takeDown = () => {};
  #note = html("p", "waiting", "This goes on as soon as Python has loaded.");

  /** @param {HTMLElement} node @param {Opening} opening */
  constructor(node, opening) {
    this.node = node;
    this.opening = opening;
    this.#note.setAttribute("role", "status");
    this.line = this.#mount();
  }

  /** Whether the last thing that the reader did here was to type. */
  get hasDraft() {
    return this.line.log.at(-1)?.key === "typed" || this.node.contains(document.querySelector("input:focus"));
  }

  /**
   * What is typed into an exercise outlasts the page, even if Python never came to check it.
   * A draft holds until another answer is saved.
   * @param {Shelf} shelf
   */
  keepDrafts(shelf) {
    const { file } = this.opening;
    if (!file) return;
    const name = `draft:${file}`;
    this.node.addEventListener("input", () => {
      shelf.keepNote(name, JSON.stringify([shelf.file(file), ...this.#answerBoxes().map(({ value }) => value)]));
    });
    try {
      const [savedThen, ...drafts] = JSON.parse(shelf.note(name) ?? "[]");
      if (savedThen === shelf.file(file)) this.#typeAgain(drafts);
    } catch {
      // The note is damaged.
    }
  }

  /** A download that failed is tried again at the next call. */
  recording() {
    const address = this.node.dataset.recording;
    if (!address) return Promise.resolve(null);
    return (this.#recording ??= loadRecording(address).catch(() => (this.#recording = null)));
  }

  /** Python has made this widget anew. @param {Python} python @param {Opening} opening */
  connect(python, opening) {
    const [before, after] = [this.opening, opening].map(({ snapshot }) => /** @type {Description} */ (snapshot.view));
    const isOther = shapeOf(before) !== shapeOf(after);
    // To do its events again would save old answers as new ones. Its files hold all but the drafts.
    if (isOther || (opening.saves && this.#hasBeenLive)) {
      const drafts = this.#answerBoxes().map(({ value }) => value);
      delete this.node.dataset.recording;
      this.close();
      this.opening = opening;
      this.line = this.#mount();
      this.#typeAgain(drafts);
    }
    this.#hasBeenLive = true;
    this.line.connect(python);
    this.node.dataset.live = "true";
  }

  disconnect() {
    this.line.disconnect();
    delete this.node.dataset.live;
  }

  close() {
    this.disconnect();
    this.#takeDown();
  }

  #mount() {
    const showWaiting = (/** @type {boolean} */ isWaiting) => {
      if (!isWaiting) this.#note.remove();
      else if (!this.#note.isConnected) this.node.append(this.#note);
    };
    const line = new Line(this.opening, () => this.recording(), showWaiting);
    this.node.replaceChildren();
    this.#takeDown = mount(this.node, line, this.opening.snapshot);
    return line;
  }

  #answerBoxes() {
    return /** @type {HTMLInputElement[]} */ (parts(".pl-answer input", this.node));
  }

  /** The boxes of a homework come only once it has opened again. @param {string[]} drafts */
  #typeAgain(drafts) {
    const tryNow = () => {
      const boxes = this.#answerBoxes();
      if (boxes.length !== drafts.length) return;
      watcher.disconnect();
      boxes.forEach((box, index) => {
        if (!drafts[index] || box.value === drafts[index]) return;
        box.value = drafts[index];
        box.dispatchEvent(new Event("input"));
      });
    };
    const watcher = new MutationObserver(tryNow);
    watcher.observe(this.node, { childList: true, subtree: true });
    tryNow();
  }
}
