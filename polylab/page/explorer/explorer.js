// A scene in the page: its knobs, its plots, its machine and its report. panels/explorer.py is the other side.

import { button, html, set, watchSight } from "../dom.js";
import { PlotView } from "../plots/plot.js";
import { Ahead } from "./ahead.js";
import { controlFor } from "./knobs.js";
import { ReportView } from "./report.js";
import { StageView } from "./stage.js";

/** @import { Link } from "../link.js" */
/** @import { Control } from "./knobs.js" */

class Explorer {
  node;
  #link;
  #part;
  /** @type {SceneFrame | null} */
  #shown = null;
  /** The number of the last event that was shown from a frame sent ahead. An older reply must not undo that. */
  #foreseen = 0;
  #painted = 0;
  #isExact;
  /** @type {Map<string, Control>} */
  #controls = new Map();
  #plots;
  /** @type {StageView | null} */
  #stage = null;
  #report = new ReportView((roots) => this.#plots.forEach((plot) => plot.ring(roots)));
  #exactButton = button("Exact values", () => this.#toggleExact());
  #ahead;
  #sight;

  /** @param {Link} link @param {ExplorerPart} part */
  constructor(link, part) {
    /** @type {ExplorerSetup} */
    const setup = JSON.parse(part.setup);
    this.#link = link;
    this.#part = part;
    this.#isExact = setup.prefersFractions;
    for (const knob of setup.knobs) {
      this.#controls.set(
        knob.name,
        controlFor(knob, (value, isFinal) => this.#turn(knob.name, value, isFinal)),
      );
    }
    this.#plots = setup.plots.map((plot, index) => new PlotView(plot, setup.styles.marks, this.#listener(index)));

    const figures = this.#plots.map((plot) => plot.node);
    const inTime = this.#plots.filter((plot) => plot.setup.kind === "time");
    if (setup.stage) {
      const moveCursors = (/** @type {number | null} */ time) => inTime.forEach((plot) => plot.showCursor(time));
      this.#stage = new StageView(setup.stage, setup.styles.paints, inTime[0].setup.x, moveCursors);
      // In two rows, the plots in time then stand above each other.
      figures.splice(2, 0, this.#stage.node);
    }
    const buttons = html(
      "div",
      "pl-row",
      this.#exactButton,
      button("Reset", () => this.#restart("reset")),
    );
    if (figures.length) buttons.prepend(button("Fit view", () => this.#restart("fit")));
    const knobs = html("div", "pl-row pl-knobs", ...[...this.#controls.values()].map(({ node }) => node), buttons);
    const body = set(html("div", "pl-figures", ...figures, this.#report.node), { "data-count": figures.length });
    this.node = set(html("div", "", knobs, body), { role: "group", "aria-label": setup.title });

    const sliders = [...this.#controls].flatMap(([name, { slider }]) =>
      slider ? [{ name, range: slider.range }] : [],
    );
    this.#ahead = new Ahead(
      link,
      part.id,
      sliders.map(({ name }) => name),
    );
    for (const slider of sliders) {
      for (const type of ["pointerenter", "focusin"]) {
        slider.range.parentElement?.addEventListener(type, () => this.#ahead.attend(slider));
      }
    }
    this.#sight = watchSight(this.node, (isSeen) => {
      // Of several sliders, nobody knows which comes next.
      if (isSeen && sliders.length === 1) this.#ahead.attend(sliders[0]);
      if (!isSeen) this.#ahead.attend(null);
    });
  }

  /** @param {ExplorerPart} part */
  update(part) {
    this.#part = part;
    if (this.#link.done >= this.#foreseen) this.#paint(this.#unlessShown(part.frame));
    this.#ahead.rebase(part.bases);
  }

  dispose() {
    this.#sight.disconnect();
    this.#ahead.attend(null);
    this.#stage?.dispose();
    this.#report.dispose();
    for (const plot of this.#plots) plot.dispose();
    for (const control of this.#controls.values()) control.slider?.dispose();
  }

  /** Python's answer to a move that was shown from a frame sent ahead is that frame again. @param {SceneFrame} frame */
  #unlessShown(frame) {
    const isAnswerToForeseen = this.#link.done === this.#foreseen;
    const shown = this.#shown;
    return shown && isAnswerToForeseen && JSON.stringify(frame) === JSON.stringify(shown) ? shown : frame;
  }

  /** @param {SceneFrame} frame */
  #paint(frame) {
    if (frame !== this.#shown) {
      this.#shown = frame;
      this.#plots.forEach((plot, index) => plot.show(frame.plots[index]));
      this.#stage?.show(frame.stage);
      this.node.dataset.frame = String(++this.#painted);
    }
    for (const plot of this.#plots) plot.settle();
    this.#showNumbers(frame);
  }

  /** @param {SceneFrame} frame */
  #showNumbers(frame) {
    const isSettled = !this.#link.isPending(this.#part.id);
    for (const [name, control] of this.#controls) control.show(frame.knobs[name], isSettled, this.#isExact);
    this.#report.show((this.#isExact && frame.exact) || frame.decimal, isSettled ? this.#part.refusal : "");
    set(this.#exactButton, { "aria-pressed": String(this.#isExact) });
  }

  #toggleExact() {
    this.#isExact = !this.#isExact;
    if (this.#shown) this.#showNumbers(this.#shown);
    this.#report.relax();
  }

  /** @param {object} change @param {Urgency} urgency */
  #send(change, urgency, key = "") {
    const number = this.#link.send(this.#part.id, change, urgency, key);
    this.#ahead.outdate(number);
    return number;
  }

  /** @param {string} knob @param {number | string | string[][]} value @param {boolean} isFinal */
  #turn(knob, value, isFinal) {
    const isTick = typeof value === "number";
    for (const [name, control] of this.#controls) if (name !== knob || !isTick) control.slider?.stop();
    const frame = isTick ? this.#ahead.frame(knob, value) : undefined;
    // With the frame at hand, Python need only know where the slider comes to rest.
    const urgency = isFinal ? "now" : frame ? "later" : "soon";
    const number = this.#link.send(this.#part.id, { do: "turn", knob, value }, urgency, isTick ? knob : "");
    this.#ahead.outdate(number, knob);
    if (frame) {
      this.#foreseen = number;
      this.#paint(frame);
    }
  }

  /** @param {"fit" | "reset"} how */
  #restart(how) {
    for (const control of this.#controls.values()) control.slider?.stop();
    for (const plot of this.#plots) plot.followAgain();
    this.#link.whenDone(this.#send({ do: how }, "now")).then(() => this.#report.relax());
  }

  /** @param {number} plot @returns {PlotListener} */
  #listener(plot) {
    return {
      drag: (handle, point, byKey, urgency) => {
        const key = this.#plots[plot].setup.clickable || byKey ? "" : `handle ${plot} ${handle}`;
        this.#send({ do: "drag", plot, handle, point, byKey }, urgency, key);
      },
      look: (window) => {
        const moved = this.#plots[plot];
        for (const other of this.#plots) {
          if (other !== moved && other.setup.kind === "time" && moved.setup.kind === "time") other.showSpan(window);
        }
        this.#send({ do: "look", plot, window }, "later", `window ${plot}`);
      },
      fit: () => this.#restart("fit"),
      point: (spot) => this.#report.light(spot),
      seek: (time) => this.#stage?.seek(time),
      isWaiting: () => this.#link.isPending(this.#part.id),
    };
  }
}

/** @param {Link} link @param {ExplorerPart} part @returns {PartView<ExplorerPart>} */
export function explorer(link, part) {
  return new Explorer(link, part);
}
