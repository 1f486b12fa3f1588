// A live widget in the place of a cell's still. The notebook itself is not changed, so there is nothing to save.

const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
/** It has the width that it will have, and takes no room. */
const BACKSTAGE = "position: absolute; visibility: hidden; width: 100%; height: 0; overflow: hidden";

/** @param {HTMLElement} node */
function scrollerOf(node) {
  const scrolls = (/** @type {Element} */ each) => /auto|scroll/.test(getComputedStyle(each).overflowY);
  /** @type {Element | null} */
  let scroller = node.parentElement;
  while (scroller && !scrolls(scroller)) scroller = scroller.parentElement;
  return scroller;
}

/** The part of a pixel by which each scroller lags behind. @type {WeakMap<Element, number>} */
const lags = new WeakMap();

/**
 * A scroller moves by whole pixels. What is left over goes into its next move, or ten widgets would add up to a jump.
 * @param {Element} scroller
 * @param {number} distance
 */
function scrollExactly(scroller, distance) {
  const wanted = scroller.scrollTop + distance + (lags.get(scroller) ?? 0);
  scroller.scrollTop = wanted;
  const lag = wanted - scroller.scrollTop;
  // More than that is the end of the notebook.
  lags.set(scroller, Math.abs(lag) < 1 ? lag : 0);
}

/**
 * Makes a change of height, and keeps what the reader is looking at where it is.
 * @param {Notebook} notebook
 * @param {() => void} change
 */
function withoutJump(notebook, change) {
  const nodes = notebook.widgets.map((cell) => cell.node).filter((node) => node.isConnected);
  const scroller = nodes.length ? scrollerOf(nodes[0]) : null;
  const top = scroller?.getBoundingClientRect().top ?? 0;
  const anchor = nodes.find((node) => node.getBoundingClientRect().top >= top);
  const before = anchor?.getBoundingClientRect().top ?? 0;
  change();
  if (scroller && anchor) scrollExactly(scroller, anchor.getBoundingClientRect().top - before);
}

export class LiveOutput {
  /** @type {Renderer | null} */
  #live = null;
  /** @type {Widget | undefined} */
  #still;
  #isRemoved = false;
  #drawn = new MutationObserver(() => this.#swap());
  #notebook;
  #outputs;

  /** @param {Notebook} notebook @param {Cell} cell @param {Record<string, unknown>} data */
  constructor(notebook, cell, data) {
    this.#notebook = notebook;
    this.#outputs = cell.model.outputs;
    if (!this.#outputs.length) {
      const note = { "text/plain": "Run this cell to bring it alive." };
      withoutJump(notebook, () => this.#outputs.add({ output_type: "display_data", data: note, metadata: {} }));
    }
    this.#outputs.changed.connect(this.remove, this);
    // JupyterLab may not make a cell's elements until it comes into sight.
    cell.ready.then(() => this.#render(cell, data));
  }

  get holdsHomework() {
    return Boolean(this.#live?.node.querySelector(".pl-homework"));
  }

  remove() {
    if (this.#isRemoved) return;
    this.#isRemoved = true;
    this.#outputs.changed.disconnect(this.remove, this);
    this.#drawn.disconnect();
    this.#live?.dispose();
    if (this.#still && !this.#still.isDisposed) this.#still.show();
  }

  /** @param {Cell} cell @param {Record<string, unknown>} data */
  #render(cell, data) {
    const holder = cell.outputArea.widgets.at(-1);
    if (this.#isRemoved || !holder?.widgets) return;
    this.#still = holder.widgets.at(-1);
    const live = (this.#live = this.#notebook.rendermime.createRenderer(WIDGET_VIEW));
    live.addClass("jp-OutputArea-output");
    live.node.style.cssText = BACKSTAGE;
    this.#drawn.observe(live.node, { childList: true, subtree: true });
    holder.addWidget(live);
    live.renderModel({ data, metadata: {}, trusted: true, setData() {} });
  }

  /** The still stays until the widget is whole, and for good if it never is. */
  #swap() {
    const live = this.#live;
    if (!live?.node.querySelector(".polylab")) return;
    this.#drawn.disconnect();
    withoutJump(this.#notebook, () => {
      this.#still?.hide();
      live.node.style.cssText = "";
    });
  }
}
