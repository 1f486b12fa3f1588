// Brings one open notebook alive. The server says what may run, and polylab/widgets/waking.py runs it.

import { LiveOutput } from "./live-output.js";

/** @param {Cell} cell */
function runOf({ model }) {
  return model.executionState === "running" ? "running" : model.executionCount;
}

export class Waker {
  isDisposed = false;
  /** @type {Map<Cell, LiveOutput>} */
  #outputs = new Map();
  /** Counts the kernels, so that what comes late from an earlier one is dropped. */
  #life = 0;
  #panel;
  #askServer;

  /** @param {NotebookPanel} panel @param {AskServer} askServer */
  constructor(panel, askServer) {
    this.#panel = panel;
    this.#askServer = askServer;
    this.#start();
  }

  dispose() {
    this.isDisposed = true;
    this.#life++;
    for (const output of this.#outputs.values()) output.remove();
  }

  async #start() {
    const session = this.#panel.sessionContext;
    await Promise.all([this.#panel.context.ready, session.ready]);
    let isRestarting = false;
    session.kernelChanged.connect(() => this.#wake(false));
    session.statusChanged.connect((_, status) => {
      if (["restarting", "autorestarting", "dead"].includes(status)) {
        isRestarting = true;
        this.#sleep();
      } else if (isRestarting && status === "idle") {
        isRestarting = false;
        this.#wake(false);
      }
    });
    this.#wake(true);
  }

  /** The stills come back. Homework stays until it is replaced, as its answers can be downloaded with no kernel. */
  #sleep() {
    this.#life++;
    for (const output of this.#outputs.values()) if (!output.holdsHomework) output.remove();
  }

  /** @param {boolean} isOpening later on, a cell without output was just cleared, and should stay so */
  async #wake(isOpening) {
    this.#sleep();
    const life = this.#life;
    const kernel = this.#panel.sessionContext.session?.kernel;
    if (!kernel || this.isDisposed) return;
    const cells = [...this.#panel.content.widgets];
    const sources = cells.map(({ model }) => (model.type === "code" ? model.sharedModel.getSource() : null));
    const runs = cells.map(runOf);
    const [program, info] = await Promise.all([this.#askServer(this.#panel.context.localPath, sources), kernel.info]);
    if (!program || info.language_info.name !== "python" || life !== this.#life) return;

    const request = kernel.requestExecute({ code: program, silent: true, store_history: false, stop_on_error: false });
    request.onIOPub = ({ content }) => {
      const number = content.metadata?.polylab?.cell ?? -1;
      const cell = cells[number];
      if (!cell || cell.isDisposed || life !== this.#life) return;
      // A cell that the reader has run in the meantime makes its own widget.
      if (runOf(cell) !== runs[number] || runs[number] === "running") return;
      if (!isOpening && !cell.model.outputs.length) return;
      this.#outputs.get(cell)?.remove();
      this.#outputs.set(cell, new LiveOutput(this.#panel.content, cell, content.data));
    };
    // A kernel that is shut down cancels the request.
    await request.done.catch(() => undefined);
    if (life === this.#life) this.#panel.node.dataset.polylabWoken = "true";
  }
}
