// A machine in motion, with play, pause and scrub. It runs on the signals of the frame, and asks Python nothing.

import { html, iconButton, prefersStillness, set, setIcon, watchSight } from "../dom.js";
import { heightAt, unpackLine } from "../plots/lines.js";
import { Machine } from "./machine.js";

/** A run takes its true time in seconds, if that lies between these. */
const SHORTEST_RUN = 5;
const LONGEST_RUN = 12;
/** Milliseconds for which the end is shown before the run begins again. */
const HOLD = 1500;

export class StageView {
  node;
  /** @type {StageFrame | null} */
  #frame = null;
  /** @type {[string, Line][]} */
  #signals = [];
  /** The present time, as a share of the run. */
  #share = -1;
  #held = 0;
  #isPlaying = !prefersStillness();
  #isSeen = false;
  #request = 0;
  #lastTick = 0;
  #machine;
  #play = iconButton("play", "", () => this.#setPlaying(!this.#isPlaying));
  #scrub = set(html("input"), { type: "range", min: 0, max: 1, step: 0.002, "aria-label": "time" });
  #clock = html("span", "pl-clock");
  #mishap = html("div", "pl-mishap");
  #sight;
  #tell;
  #timeName;

  /**
   * @param {StageSetup} setup
   * @param {Looks} paints
   * @param {AxisSetup} axis of the plots in time
   * @param {(time: number | null) => void} tell hears of each new time, for the cursors
   */
  constructor(setup, paints, axis, tell) {
    this.#machine = new Machine(setup, paints);
    this.#tell = tell;
    this.#timeName = axis.name;
    const sheet = html("div", "pl-sheet", this.#machine.node);
    const timeline = html("div", "pl-timeline", this.#play, this.#scrub, this.#clock);
    const title = html("figcaption", "", setup.title);
    this.node = html("figure", "pl-figure pl-machine", title, this.#mishap, sheet, timeline);
    this.#scrub.addEventListener("input", () => this.seek(this.#scrub.valueAsNumber * (this.#frame?.end ?? 0)));
    this.#setPlaying(this.#isPlaying);
    this.#sight = watchSight(this.node, (isSeen) => {
      this.#isSeen = isSeen;
      this.#schedule();
    });
  }

  /** The time runs on, so that the machine changes its ways under the reader's hand. @param {StageFrame | null} frame */
  show(frame) {
    this.#frame = frame;
    this.#signals = Object.entries(frame?.signals ?? {}).map(([name, line]) => [name, unpackLine(line)]);
    this.node.classList.toggle("pl-idle", !frame);
    this.#share = Math.max(this.#share, frame?.start ?? -1);
    this.#draw();
    this.#schedule();
  }

  /** Stops at this time. @param {number} time */
  seek(time) {
    if (!this.#frame) return;
    this.#share = Math.min(Math.max(time / this.#frame.end, 0), 1);
    this.#setPlaying(false);
    this.#draw();
  }

  dispose() {
    this.#setPlaying(false);
    this.#sight.disconnect();
  }

  /** @param {boolean} isPlaying */
  #setPlaying(isPlaying) {
    this.#isPlaying = isPlaying;
    setIcon(this.#play, isPlaying ? "pause" : "play", isPlaying ? "Pause the machine" : "Play the machine");
    this.#schedule();
  }

  #schedule() {
    const shouldRun = this.#isPlaying && this.#isSeen && this.#frame !== null;
    if (shouldRun && !this.#request) {
      this.#lastTick = 0;
      this.#request = requestAnimationFrame((now) => this.#tick(now));
    } else if (!shouldRun) {
      cancelAnimationFrame(this.#request);
      this.#request = 0;
    }
  }

  /** @param {number} now */
  #tick(now) {
    const frame = /** @type {StageFrame} */ (this.#frame);
    // After the page was hidden, the run goes on where it was.
    const elapsed = this.#lastTick ? Math.min(now - this.#lastTick, 100) : 0;
    this.#lastTick = now;
    const last = frame.mishap?.[0] ?? 1;
    if (this.#share < last) {
      const seconds = Math.min(Math.max(frame.end, SHORTEST_RUN), LONGEST_RUN);
      this.#share = Math.min(this.#share + elapsed / (1000 * seconds), last);
      this.#held = 0;
    } else if ((this.#held += elapsed) > HOLD) {
      this.#share = frame.start;
    }
    this.#draw();
    this.#request = requestAnimationFrame((next) => this.#tick(next));
  }

  #draw() {
    const frame = this.#frame;
    const mishap = frame?.mishap && this.#share >= frame.mishap[0] ? frame.mishap : null;
    const share = mishap ? mishap[0] : this.#share;
    this.#machine.show(Object.fromEntries(this.#signals.map(([name, line]) => [name, heightAt(line, share)])));
    const words = frame ? (mishap?.[1] ?? "") : "Here there is no motion to show.";
    if (this.#mishap.textContent !== words) this.#mishap.textContent = words;

    const time = Math.max(this.#share, 0) * (frame?.end ?? 0);
    const decimals = Math.min(Math.max(2 - Math.floor(Math.log10(frame?.end ?? 1)), 0), 20);
    const clock = `${this.#timeName} = ${this.#timeName === "k" ? Math.floor(time) : time.toFixed(decimals)}`;
    if (this.#clock.textContent !== clock) this.#clock.textContent = clock;
    this.#scrub.valueAsNumber = Math.max(this.#share, 0);
    // A screen reader would read it out without end while it plays.
    if (!this.#isPlaying) this.#scrub.setAttribute("aria-valuetext", `${clock}. ${words}`);
    this.#tell(frame ? time : null);
  }
}
