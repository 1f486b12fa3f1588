// Shows in the top bar how Python is getting on, with the button that stops it.

import { part } from "../elements.js";

/** Milliseconds for which Python may work before the reader is told. */
const BRIEF = 600;

export class Status {
  #node = part("#python");
  #words = part("[role=status]", this.#node);
  #bar = /** @type {HTMLProgressElement} */ (part("progress", this.#node));
  #stop = part(".stop", this.#node);
  #retry = part(".retry", this.#node);
  #resting = "";
  #timer = 0;

  /** @param {() => void} stop @param {() => void} retry */
  constructor(stop, retry) {
    this.#stop.addEventListener("click", stop);
    this.#retry.addEventListener("click", retry);
  }

  get offersStop() {
    return !this.#stop.hidden;
  }

  /** A page's cells are yet to be run. What is said of the download stays. */
  waking() {
    const state = document.documentElement.dataset.python;
    if (state === undefined) this.loading(0);
    else if (state === "live") this.#show("starting", "Starting");
  }

  /** @param {number} share */
  loading(share) {
    this.#bar.value = share;
    this.#show(share < 1 ? "loading" : "starting", share < 1 ? "Loading Python" : "Starting Python");
  }

  live() {
    this.#show("live", "Live");
  }

  failed() {
    this.#show("failed", "No Python");
  }

  /** @param {string} task empty when Python is idle */
  busy(task) {
    clearTimeout(this.#timer);
    if (task) this.#timer = setTimeout(() => this.#say(task, true), this.#stop.hidden ? BRIEF : 0);
    else this.#say(this.#resting, false);
  }

  /** @param {"loading" | "starting" | "live" | "failed"} state @param {string} words */
  #show(state, words) {
    document.documentElement.dataset.python = state;
    this.#node.hidden = false;
    this.#bar.hidden = state !== "loading";
    this.#retry.hidden = state !== "failed";
    this.#resting = words;
    if (state !== "live") clearTimeout(this.#timer);
    this.#say(words, false);
  }

  /** @param {string} words @param {boolean} canStop */
  #say(words, canStop) {
    if (this.#words.textContent !== words) this.#words.textContent = words;
    if (this.#stop.hidden === canStop) this.#stop.hidden = !canStop;
  }
}
