// Which part of a plot is in view. It holds still while it can, and glides when the marks need another.

import { prefersStillness } from "../dom.js";

const GLIDE_TIME = 220;
/** Room that is left around the marks when the view moves, as a share of their extent. */
const HEADROOM = 0.22;
/** A view is given up when the marks fill less than this share of it. The first view is kept for longer. */
const EMPTIEST = 0.3;
const EMPTIEST_HOME = 0.12;

/** @param {Pair} outer @param {Pair} inner */
function holds([low, high], [innerLow, innerHigh], margin = 0) {
  const room = (margin - 1e-9) * (high - low);
  return low + room <= innerLow && innerHigh <= high - room;
}

/** @param {Pair} range */
function span([low, high]) {
  return high - low;
}

/** @param {Limits} limits @returns {[Pair, Pair]} */
function ranges([left, right, bottom, top]) {
  return [
    [left, right],
    [bottom, top],
  ];
}

/** @param {Pair} present @param {Pair} home @param {Pair} needed @returns {Pair} */
function followRange(present, home, needed) {
  const size = span(needed);
  // A signal that is zero up to round-off needs no view of its own.
  if (size < 1e-9 * span(home)) return holds(home, needed) ? home : [needed[0] - span(home), needed[1] + span(home)];
  if (holds(home, needed) && size >= EMPTIEST_HOME * span(home)) return home;
  if (holds(present, needed) && size >= EMPTIEST * span(present)) return present;
  return [needed[0] - HEADROOM * size, needed[1] + HEADROOM * size];
}

/** With equal scales, and never smaller than at home. @param {Limits} present @param {PlotFrame} frame @returns {Limits} */
function followPlane(present, { home, needs }) {
  const needed = ranges(needs);
  /** @param {Limits} limits */
  const serves = (limits) => ranges(limits).every((range, axis) => holds(range, needed[axis], 0.02));
  if (String(needs) === String(home) || serves(home)) return home;
  const grown = ranges(home).map((range, axis) => {
    const room = (HEADROOM / 2) * Math.max(span(needed[axis]), span(range));
    return /** @type {Pair} */ ([
      Math.min(range[0], needed[axis][0] - room),
      Math.max(range[1], needed[axis][1] + room),
    ]);
  });
  const factor = Math.max(...grown.map((range, axis) => span(range) / span(ranges(home)[axis])));
  const width = factor * span(ranges(home)[0]);
  if (serves(present) && width >= 0.55 * span(ranges(present)[0])) return present;
  const [x, y] = grown.map(([low, high]) => (low + high) / 2);
  const height = factor * span(ranges(home)[1]);
  return [x - width / 2, x + width / 2, y - height / 2, y + height / 2];
}

export class View {
  /** What is in view at this moment. @type {Limits} */
  now = [0, 1, 0, 1];
  /** Where it is going. @type {Limits | null} */
  #target = null;
  /** For each axis, whether the reader has taken it in hand. */
  #isManual = [false, false];
  /** The glide that is under way. @type {{from: Limits, to: Limits, begun: number} | null} */
  #glide = null;
  /** Whether a new frame has just been drawn, so that the glide need not draw again before the next paint. */
  #isFresh = false;
  #request = 0;
  #kind;
  #redraw;

  /** @param {PlotSetup["kind"]} kind @param {() => void} redraw */
  constructor(kind, redraw) {
    this.#kind = kind;
    this.#redraw = redraw;
  }

  /** @param {PlotFrame} frame */
  follow(frame) {
    const present = this.#target ?? frame.home;
    const [presentX, presentY] = ranges(present);
    const [homeX, homeY] = ranges(frame.home);
    const [neededX, neededY] = ranges(frame.needs);
    if (this.#isManual[1]) return;
    if (this.#kind === "plane") {
      this.#glideTo(followPlane(present, frame));
      return;
    }
    const x = this.#kind === "time" ? neededX : followRange(presentX, homeX, neededX);
    this.#glideTo([...(this.#isManual[0] ? presentX : x), ...followRange(presentY, homeY, neededY)]);
  }

  /** The reader has panned or zoomed. @param {Limits} limits */
  take(limits, isBoth = true) {
    this.stop();
    this.#isManual = [true, isBoth || this.#isManual[1]];
    this.now = this.#target = limits;
    this.#redraw();
  }

  followAgain() {
    this.#isManual = [false, false];
  }

  stop() {
    cancelAnimationFrame(this.#request);
    this.#glide = null;
    if (this.#target) this.#target = this.now;
  }

  /** @param {Limits} target */
  #glideTo(target) {
    if (!this.#target || prefersStillness()) {
      this.stop();
      this.now = target;
    } else if (String(target) !== String(this.#target)) {
      // The first step is taken with the frame itself, so a view that keeps being sent on still gets there.
      this.#glide = { from: this.now, to: target, begun: performance.now() - 16 };
    }
    this.#target = target;
    this.#isFresh = true;
    this.#advance();
  }

  #advance() {
    if (!this.#glide) return;
    const { from, to, begun } = this.#glide;
    const time = Math.min((performance.now() - begun) / GLIDE_TIME, 1);
    const rest = (1 - time) ** 3;
    this.now = /** @type {Limits} */ (to.map((end, index) => end + rest * (from[index] - end)));
    cancelAnimationFrame(this.#request);
    if (time === 1) this.#glide = null;
    else this.#request = requestAnimationFrame(() => this.#tick());
  }

  #tick() {
    if (this.#isFresh) {
      this.#isFresh = false;
      this.#request = requestAnimationFrame(() => this.#tick());
      return;
    }
    this.#advance();
    this.#redraw();
  }
}
