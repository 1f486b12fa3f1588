// The line between one widget and whoever answers it: first its recording, then Python, and after a stop another Python.
//
// The widget must not notice a change. So each new Python is first told what the reader has done so far, and its serial
// numbers are shifted to follow on from those that the widget has seen.

import { Ended } from "./python.js";
import { Frames } from "./recording.js";

/** @import { Python } from "./python.js" */
/** @import { Recording } from "./recording.js" */

/** No part has this number, so Python passes over such an event. */
const NO_PART = 0;

/** @implements {Transport} */
export class Line {
  /** The view that the widget has. */
  view;
  /** The events that have been done, without those that a later one has made pointless. @type {PartEvent[]} */
  log = [];
  /** @type {Python | null} */
  #python = null;
  #hasBeenLive = false;
  #serial;
  #shift = 0;
  /** What the present Python has yet to be told. @type {PartEvent[]} */
  #backlog = [];
  /** The widget's latest message. It holds all that any earlier one did. @type {PageMessage | null} */
  #waiting = null;
  #page = "";
  #isBusy = false;
  /** The numbers of events that Python was stopped over. @type {Set<number>} */
  #dropped = new Set();
  /** The names of the knobs that were turned since the start or the last reset, and "" for any other change. */
  #changed = new Set();
  /** @type {(reply: Snapshot | Answer) => void} */
  #hear = () => undefined;
  #opening;
  #first;
  #recording;
  #showWaiting;

  /**
   * @param {Opening} opening
   * @param {() => Promise<Recording | null>} recording
   * @param {(isWaiting: boolean) => void} showWaiting
   */
  constructor(opening, recording, showWaiting) {
    this.#opening = opening;
    this.#first = this.view = /** @type {Description} */ (opening.snapshot.view);
    this.#serial = opening.snapshot.serial;
    this.#recording = recording;
    this.#showWaiting = showWaiting;
  }

  /** @param {(reply: Snapshot | Answer) => void} hear */
  listen(hear) {
    this.#hear = hear;
  }

  /** @param {PageMessage} message */
  send(message) {
    this.#page = message.page;
    if (message.question) {
      this.#answer(message, message.question);
      return;
    }
    for (const { value } of message.events) {
      const change = /** @type {{do?: string, knob?: string} | null} */ (value);
      if (change?.do === "reset") this.#changed.clear();
      else this.#changed.add(change?.knob ?? "");
    }
    this.#waiting = message;
    this.#pump();
  }

  /** From now on this Python answers. It has just made the widget anew. @param {Python} python */
  connect(python) {
    this.#python = python;
    this.#hasBeenLive = true;
    this.#shift = this.#serial + 1;
    this.#backlog = [...this.log];
    this.#waiting ??= { page: this.#page, serial: this.#serial, events: [] };
    this.#showWaiting(false);
    this.#pump();
  }

  disconnect() {
    this.#python = null;
  }

  /** @param {Snapshot | Answer} reply from Python */
  receive(reply) {
    // It is meant for a widget that had this name before.
    if (!this.#python) return;
    if ("asked" in reply) this.#hear(reply);
    else this.#show({ ...reply, serial: reply.serial + this.#shift });
  }

  /** @param {Snapshot} snapshot */
  #show(snapshot) {
    this.#serial = snapshot.serial;
    this.view = snapshot.view ?? this.view;
    this.#hear(snapshot);
  }

  async #pump() {
    if (this.#isBusy) return;
    this.#isBusy = true;
    // A widget sends while it is being drawn, and cannot take a reply until that is over.
    await Promise.resolve();
    try {
      while (this.#waiting) {
        const message = this.#waiting;
        if (this.#python) await this.#askPython(this.#python, message);
        else await this.#play(message);
        if (!this.#python && this.#waiting === message) break;
      }
    } finally {
      this.#isBusy = false;
    }
  }

  /** @param {PartEvent[]} events */
  #notDone(events) {
    const done = this.log.at(-1)?.number ?? 0;
    return events.filter(({ number }) => number > done);
  }

  /** @param {PartEvent} event */
  #keep(event) {
    const last = this.log.at(-1);
    if (event.key && last?.part === event.part && last.key === event.key) this.log.pop();
    this.log.push(event);
  }

  /** @param {Python} python @param {PageMessage} sent */
  async #askPython(python, sent) {
    this.#waiting = null;
    const fresh = this.#notDone(sent.events);
    const events = [...this.#backlog.splice(0), ...fresh].map((event) =>
      this.#dropped.has(event.number) ? { ...event, part: NO_PART } : event,
    );
    const message = { page: sent.page, serial: sent.serial - this.#shift, events };
    try {
      await python.request({ do: "hear", widget: this.#opening.name, message });
      fresh.forEach((event) => this.#keep(event));
    } catch (error) {
      if (!(error instanceof Ended)) throw error;
      // The last is the likeliest. If it was an earlier one, the next stop drops that.
      const culprit = error.isCulprit && events.findLast(({ part }) => part !== NO_PART);
      if (culprit) this.#dropped.add(culprit.number);
      this.#waiting ??= sent;
      this.disconnect();
    }
  }

  /** Does as many of the events as were recorded. The rest wait for Python. @param {PageMessage} message */
  async #play(message) {
    const events = this.#notDone(message.events);
    const recording = events.length && !this.#hasBeenLive ? await this.#recording() : null;
    if (this.#python) return;
    let view = this.view;
    for (const event of events) {
      const next = recording?.play(view, event, this.#first);
      if (!next) break;
      view = next;
      this.#keep(event);
    }
    this.#showWaiting(this.#notDone(events).some(({ key }) => key !== "typed"));
    const done = { [message.page]: this.log.at(-1)?.number ?? 0 };
    this.#show({ serial: this.#serial + Number(view !== this.view), view, done, trouble: "" });
  }

  /** The recorded frames spare Python the work for as long as they hold. @param {PageMessage} message @param {PartEvent} question */
  async #answer(message, question) {
    const { knob, ticks } = /** @type {{knob: string, ticks: number[]}} */ (question.value);
    const recording = await this.#recording();
    const holds = !this.#hasBeenLive || [...this.#changed].every((name) => name === knob);
    /** @param {Batch | null} answer */
    const reply = (answer) => this.#hear({ page: message.page, asked: question.number, answer });
    if (recording instanceof Frames && holds) {
      const frames = Object.fromEntries(ticks.map((tick) => [tick, recording.at(tick)]));
      const basis = /** @type {ExplorerPart} */ (this.view).bases[knob];
      // The next batch must leave the page time to paint.
      setTimeout(reply, 0, { basis, frames, milliseconds: 0 });
    } else if (this.#python) {
      this.#python.request({ do: "hear", widget: this.#opening.name, message }).catch(() => reply(null));
    } else {
      reply(null);
    }
  }
}
