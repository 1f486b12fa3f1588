// Stands in for Python with what was recorded when the book was built. book/recordings.py is the other side.

import { download, openParcel } from "../parcel.js";

/** A part and all below it, in the order in which Python walks them. @param {Description} part @returns {Description[]} */
export function walk(part) {
  return [part, ...part.children.flatMap(walk)];
}

/**
 * Undoes the steps of `_Curves`, in the opposite order.
 * @param {Uint8Array} body
 * @param {[number, number, number]} place
 * @returns {string} floats of 32 bits in base 64
 */
function curveAt(body, [start, length, dropped]) {
  const floats = new Int32Array(length);
  let slope = 0;
  let value = 0;
  for (let index = 0; index < length; index++) {
    let folded = 0;
    for (let byte = 0; byte < 4; byte++) folded |= body[start + byte * length + index] << (8 * byte);
    slope = (slope + ((folded >>> 1) ^ -(folded & 1))) | 0;
    value = (value + slope) | 0;
    floats[index] = value << dropped;
  }
  const bytes = new Uint8Array(floats.buffer);
  // Newer browsers have it built in, and far faster.
  if ("toBase64" in bytes && typeof bytes.toBase64 === "function") return String(bytes.toBase64());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export class Frames {
  knob;
  #frames;
  #body;

  /** @param {SliderRecording} header @param {Uint8Array} body */
  constructor({ knob, frames }, body) {
    this.knob = knob;
    this.#frames = frames;
    this.#body = body;
  }

  /** @param {number} tick */
  at(tick) {
    return /** @type {SceneFrame} */ (this.#withCurves(this.#frames[tick]));
  }

  /**
   * The view after an event, or null if only Python can tell.
   * @param {Description} view
   * @param {PartEvent} event
   * @param {Description} first the view that the widget opened with
   * @returns {Description | null}
   */
  play(view, { value }, first) {
    const change = /** @type {{do: string, knob?: string, value?: unknown}} */ (value);
    if (change.do === "reset") return first;
    // The page has moved its own window, and Python would only draw the curves more finely.
    if (change.do === "look" || change.do === "fit") return view;
    if (change.knob !== this.knob || typeof change.value !== "number") return null;
    return /** @type {ExplorerPart} */ ({ ...view, frame: this.at(change.value) });
  }

  /** @param {unknown} item @returns {unknown} */
  #withCurves(item) {
    if (typeof item !== "object" || item === null) return item;
    if (Array.isArray(item)) return item.map((each) => this.#withCurves(each));

    if ("packedAt" in item) {
      return curveAt(this.#body, /** @type {[number, number, number]} */ (item.packedAt));
    }
    return Object.fromEntries(Object.entries(item).map(([key, each]) => [key, this.#withCurves(each)]));
  }
}

class Positions {
  #recording;

  /** @param {PlayerRecording} recording */
  constructor(recording) {
    this.#recording = recording;
  }

  /** As for `Frames`. @param {Description} view @param {PartEvent} event @returns {Description | null} */
  play(view, { part, value }) {
    const { settings, positions, states } = this.#recording;
    const shown = new Map(walk(view).map((each) => [each.id, /** @type {StepsPart} */ (each)]));
    const here = settings.map((id) => Number(id === part ? value : shown.get(id)?.value)).join();
    const position = positions[settings.includes(part) ? here : positions[here]?.moves[part]];
    if (!position) return null;
    const next = structuredClone(view);
    walk(next).forEach((each, index) => Object.assign(each, states[position.parts[index]]));
    return next;
  }
}

/** @typedef {Frames | Positions} Recording */

/** @param {string} address @returns {Promise<Recording>} */
export async function loadRecording(address) {
  const { header, body } = await openParcel(await download(address));
  const recording = /** @type {SliderRecording | PlayerRecording} */ (header);
  return recording.kind === "slider" ? new Frames(recording, body) : new Positions(recording);
}
