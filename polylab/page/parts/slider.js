// A slider over whole steps, with a button that makes it play by itself.

import { html, iconButton, set, setIcon, watchSight } from "../dom.js";

export class Slider {
  range = html("input");
  play;
  #label;
  #move;
  #stepTime;
  #bounces;
  #request = 0;
  #sight;

  /**
   * @param {string} label
   * @param {number} last
   * @param {{stepTime: number, bounces: boolean}} playing milliseconds for a step, and whether it turns at the ends
   * @param {(step: number, isFinal: boolean) => void} move
   */
  constructor(label, last, { stepTime, bounces }, move) {
    set(this.range, { type: "range", min: 0, max: last, step: 1, "aria-label": label });
    this.#label = label;
    this.#move = move;
    this.#stepTime = stepTime;
    this.#bounces = bounces;
    this.play = iconButton("play", `Play ${label}`, () => (this.#request ? this.stop() : this.#start()));
    this.range.addEventListener("input", () => {
      this.stop();
      move(this.range.valueAsNumber, false);
    });
    this.range.addEventListener("pointerup", () => move(this.range.valueAsNumber, true));
    this.#sight = watchSight(this.range, (isSeen) => isSeen || this.stop());
  }

  stop() {
    if (!this.#request) return;
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    setIcon(this.play, "play", `Play ${this.#label}`);
  }

  dispose() {
    this.stop();
    this.#sight.disconnect();
  }

  /** @param {number} step */
  #go(step) {
    if (step === this.range.valueAsNumber) return;
    this.range.valueAsNumber = step;
    this.#move(step, false);
  }

  #start() {
    const last = Number(this.range.max);
    if (!last) return;
    if (!this.#bounces && this.range.valueAsNumber === last) this.#go(0);
    const first = this.range.valueAsNumber;
    const begun = performance.now();
    const advance = () => {
      const travelled = first + Math.floor((performance.now() - begun) / this.#stepTime);
      this.#request = requestAnimationFrame(advance);
      this.#go(this.#bounces ? last - Math.abs((travelled % (2 * last)) - last) : Math.min(travelled, last));
      if (!this.#bounces && travelled >= last) this.stop();
    };
    setIcon(this.play, "pause", `Pause ${this.#label}`);
    advance();
  }
}
