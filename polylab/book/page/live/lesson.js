// The cells of one page: it brings them alive, and runs what the reader asks for.

import { parts } from "../elements.js";
import { Cell } from "./cell.js";
import { Ended } from "./python.js";

/** @import { Shelf } from "../shelf.js" */
/** @import { Guest, Host } from "./host.js" */

/** Milliseconds for which Python's download leaves the line to the recordings in sight. */
const HEAD_START = 2000;

/** @typedef {{cell: Cell, source: string}} Run */

/** @implements {Guest} */
export class Lesson {
  #cells;
  /** What a new Python must run to be where the last one was. @type {Run[]} */
  #history;
  /** What the reader has asked for, and has not yet been run. @type {Run[]} */
  #asked = [];
  #isLive = false;
  #isRunning = false;
  #host;
  #folder;
  #closed;

  /** @param {Host} host @param {Shelf} shelf @param {string} folder @param {AbortSignal} closed when the page is left */
  constructor(host, shelf, folder, closed) {
    this.#host = host;
    this.#folder = folder;
    this.#closed = closed;
    host.guest = this;
    host.status.waking();
    // It then takes nothing from the line, and may start while the widgets are drawn.
    if (host.isAtHand) host.load();
    this.#cells = parts(".cell").map(
      (node, index) => new Cell(node, shelf, (isOnward) => this.#ask(index, isOnward), closed),
    );
    const needed = this.#cells.filter(({ node }) => "needed" in node.dataset);
    this.#history = needed.map((cell) => ({ cell, source: cell.editor.original }));
    shelf.test();
    shelf.listen((name, isFromElsewhere) => name && isFromElsewhere && this.#followOtherTab(name), closed);
    closed.addEventListener("abort", () => this.#close());
    this.#begin();
  }

  get #widgets() {
    return this.#cells.flatMap((cell) => cell.widgets);
  }

  /** @param {string} name @param {Snapshot | Answer} reply */
  reply(name, reply) {
    this.#widgets.find(({ opening }) => opening.name === name)?.line.receive(reply);
  }

  restart() {
    this.#isLive = false;
    for (const widget of this.#widgets) widget.disconnect();
    for (const { cell } of this.#asked.splice(0)) cell.tell();
    this.#wake();
  }

  #close() {
    this.#host.guest = null;
    this.#isLive = false;
    for (const widget of this.#widgets) widget.close();
    // A computation that has run away must not hold up the next page.
    if (this.#host.status.offersStop) this.#host.python.end();
    else if (this.#host.python.isReady) this.#host.status.live();
  }

  async #begin() {
    const recordings = this.#fetchRecordings();
    const patience = new Promise((resolve) => setTimeout(resolve, HEAD_START));
    if (!this.#host.isAtHand) await Promise.race([recordings, patience]);
    await this.#wake();
  }

  /** Each is fetched as its widget comes near. Resolves once those that are near now have come. */
  #fetchRecordings() {
    const widgets = new Map(this.#widgets.map((widget) => [/** @type {Element} */ (widget.node), widget]));
    return new Promise((resolve) => {
      /** @type {IntersectionObserverCallback} */
      const fetchNear = (entries) => {
        const near = entries.filter((entry) => entry.isIntersecting);
        resolve(Promise.all(near.map(({ target }) => widgets.get(target)?.recording())));
      };
      const observer = new IntersectionObserver(fetchNear, { rootMargin: "100% 0px" });
      for (const node of widgets.keys()) observer.observe(node);
      this.#closed.addEventListener("abort", () => observer.disconnect());
      if (!widgets.size) resolve(undefined);
    });
  }

  async #wake() {
    const { python, status } = this.#host;
    await this.#host.load();
    if (this.#closed.aborted) return;
    // If Python is ended over this, the requests behind it fail too.
    const opened = python.request({ do: "open", folder: this.#folder }).catch(() => undefined);
    for (const run of [...this.#history]) {
      const result = await this.#execute(run);
      if (!result) return;
      if (run === this.#history.findLast(({ cell }) => cell === run.cell)) run.cell.connect(result, python);
    }
    await opened;
    this.#isLive = true;
    status.live();
    this.#host.judgeSoon();
    this.#runAsked();
  }

  /** @param {Run} run @returns {Promise<CellResult | null>} null if Python was ended, or the page left */
  async #execute(run) {
    try {
      const cell = this.#cells.indexOf(run.cell);
      const result = await this.#host.python.request({ do: "run", cell, source: run.source });
      return this.#closed.aborted ? null : /** @type {CellResult} */ (result);
    } catch (error) {
      if (!(error instanceof Ended)) throw error;
      if (error.isCulprit) {
        this.#history = this.#history.filter((other) => other !== run);
        run.cell.showStop(error.message ? `Python gave up on this cell: ${error.message}` : "Stopped.");
      }
      return null;
    }
  }

  /** @param {number} first @param {boolean} isOnward */
  #ask(first, isOnward) {
    for (const cell of this.#cells.slice(first, isOnward ? undefined : first + 1)) {
      this.#asked.push({ cell, source: cell.editor.text });
      cell.tell("Waiting for Python");
    }
    this.#runAsked();
  }

  async #runAsked() {
    if (this.#isRunning) return;
    this.#isRunning = true;
    while (this.#isLive && this.#asked.length) {
      const run = this.#asked[0];
      run.cell.tell("Running");
      // Their names are about to go to new widgets, which must not get events that were meant for these.
      for (const widget of run.cell.widgets) widget.disconnect();
      const result = await this.#execute(run);
      if (!result) break;
      this.#asked.shift();
      this.#history.push(run);
      run.cell.show(run.source, result, this.#host.python);
    }
    this.#isRunning = false;
  }

  /** This tab must show the other's answer, or its next move would start from an old one. @param {string} name */
  #followOtherTab(name) {
    const cell = this.#cells.find(({ widgets }) => widgets.some((one) => one.opening.file === name && !one.hasDraft));
    const last = this.#history.findLast((run) => run.cell === cell);
    // The first may be running already, on the file as it was before.
    if (!last || this.#asked.slice(1).some((run) => run.cell === cell)) return;
    this.#asked.push({ ...last });
    this.#runAsked();
  }
}
