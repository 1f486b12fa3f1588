// Frames that Python sends before they are needed, for the slider that the reader is about to move.

import { bytesOf } from "../dom.js";

/** @import { Link } from "../link.js" */

const MOST_FRAMES = 400;
/** Milliseconds of Python's time: for one answer, for all the frames of a slider, and for the dearest frame. */
const BATCH_TIME = 15;
const TOTAL_TIME = 6000;
const DEAREST = 150;
const MOST_QUESTIONS = 9;
const BUSY_WAIT = 400;

/**
 * The frames of one slider, while all else stays as it is.
 * @typedef {object} Store
 * @property {Map<number, SceneFrame>} frames
 * @property {Set<number>} asked
 * @property {number} after the number of the last event that changed anything else
 * @property {number | null} basis Python's name for that state, once it has heard of that event
 */

/** @typedef {{name: string, range: HTMLInputElement}} Watched */

/** @param {number} after @returns {Store} */
function emptyStore(after) {
  return { frames: new Map(), asked: new Set(), after, basis: null };
}

/** @param {string} packed @returns {Promise<Record<string, SceneFrame>>} */
function inflate(packed) {
  const stream = new Blob([bytesOf(packed)]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

export class Ahead {
  /** @type {Map<string, Store>} */
  #stores = new Map();
  /**
   * The one that the reader last came near, and the one before: the keys may be on one and the pointer on another.
   * @type {Watched[]}
   */
  #sliders = [];
  #questions = 0;
  /** Milliseconds for one frame, and for the shortest round trip without Python's own time. */
  #cost = 5;
  #latency = Infinity;
  #rest = 0;
  #link;
  #part;

  /** @param {Link} link @param {number} part @param {string[]} sliders */
  constructor(link, part, sliders) {
    this.#link = link;
    this.#part = part;
    for (const name of sliders) this.#stores.set(name, emptyStore(0));
  }

  /** @param {string} name @param {number} tick */
  frame(name, tick) {
    return this.#stores.get(name)?.frames.get(tick);
  }

  /** Work for this slider from now on, or with null, for none. @param {Watched | null} slider */
  attend(slider) {
    this.#sliders = slider ? [...new Set([slider, ...this.#sliders])].slice(0, 2) : [];
    if (slider) slider.range.dataset.ahead = "some";
    this.#askMore();
  }

  /** The event with this number outdates every frame, except those of a slider that it turned. @param {number} number */
  outdate(number, turned = "") {
    for (const name of this.#stores.keys()) {
      if (name !== turned) this.#stores.set(name, emptyStore(number));
    }
    for (const { name, range } of this.#sliders) if (name !== turned) range.dataset.ahead = "some";
  }

  /** At each reply. @param {Record<string, number>} bases */
  rebase(bases) {
    for (const [name, store] of this.#stores) {
      if (this.#link.done < store.after) continue;
      // If it differs, another view of the same widget has changed something.
      if (store.basis === null) store.basis = bases[name];
      else if (store.basis !== bases[name]) this.#stores.set(name, { ...emptyStore(0), basis: bases[name] });
    }
    this.#askMore();
  }

  /** The nearest ticks that are neither here nor on their way. @param {Store} store @param {HTMLInputElement} range */
  #wanted(store, range) {
    const here = range.valueAsNumber;
    const last = Number(range.max);
    const budget = Math.min(MOST_FRAMES, TOTAL_TIME / this.#cost);
    /** @type {number[]} */
    const near = [here];
    for (let distance = 1; distance <= last && near.length < budget; distance++) {
      near.push(...[here + distance, here - distance].filter((tick) => tick >= 0 && tick <= last));
    }
    if (store.frames.size > 1.5 * MOST_FRAMES) {
      const kept = new Set(near);
      for (const tick of store.frames.keys()) if (!kept.has(tick)) store.frames.delete(tick);
    }
    const missing = near.filter((tick) => !store.frames.has(tick) && !store.asked.has(tick));
    return missing.slice(0, Math.ceil(BATCH_TIME / this.#cost));
  }

  #askMore() {
    if (this.#rest || this.#cost > DEAREST) return;
    for (const slider of this.#sliders) this.#askFor(slider);
  }

  /** @param {Watched} slider */
  #askFor(slider) {
    const store = this.#stores.get(slider.name);
    if (!store || store.basis === null) return;
    // On a slow line several questions are under way, but never so many that they queue up before an event.
    const room = this.#latency === Infinity ? 1 : Math.min(1 + this.#latency / (2 * BATCH_TIME), MOST_QUESTIONS);
    while (this.#questions + 1 <= room) {
      const ticks = this.#wanted(store, slider.range);
      slider.range.dataset.ahead = ticks.length || store.asked.size ? "some" : "all";
      if (!ticks.length) return;
      this.#ask(slider.name, store, ticks);
    }
  }

  /** @param {string} knob @param {Store} store @param {number[]} ticks */
  async #ask(knob, store, ticks) {
    this.#questions++;
    for (const tick of ticks) store.asked.add(tick);
    const begun = performance.now();
    const batch = /** @type {Batch | null} */ (await this.#link.ask(this.#part, { knob, ticks }));
    if (batch) this.#latency = Math.min(this.#latency, Math.max(performance.now() - begun - batch.milliseconds, 0));
    if (batch && batch.basis === store.basis) {
      const frames = Object.entries(typeof batch.frames === "string" ? await inflate(batch.frames) : batch.frames);
      for (const [tick, frame] of frames) store.frames.set(Number(tick), frame);
      // One slow answer, as after an import, must not pass for a dear frame.
      const cost = Math.min(batch.milliseconds / frames.length, 8 * this.#cost);
      this.#cost = Math.max(0.75 * this.#cost + 0.25 * cost, 0.5);
    } else {
      // Python is running a cell, or has moved on.
      this.#rest ||= setTimeout(
        () => {
          this.#rest = 0;
          this.#askMore();
        },
        batch ? 0 : BUSY_WAIT,
      );
    }
    for (const tick of ticks) store.asked.delete(tick);
    this.#questions--;
    this.#askMore();
  }
}
