// The page's side of the talk with Python, which survives lost messages. panels/session.py is the other side.

/** Milliseconds without an event after which the reader has paused. */
const PAUSE = 120;
/** Milliseconds before a message is first sent again. The wait then doubles, up to the longest. */
const FIRST_WAIT = 1500;
const LONGEST_WAIT = 12000;

export class Link {
  /** The number of the last event that Python has done. */
  done = 0;
  #page = Math.random().toString(36).slice(2);
  #count = 0;
  /** The number of the last event that was sent. */
  #sent = 0;
  /** @type {(PartEvent & {key: string, urgency: Urgency})[]} */
  #pending = [];
  /** @type {{number: number, resolve: () => void}[]} */
  #promised = [];
  /** @type {Map<number, (answer: unknown) => void>} */
  #questions = new Map();
  #wait = FIRST_WAIT;
  #retry = 0;
  #pause = 0;
  #isClosed = false;
  #transport;
  #serial;
  #show;
  #warn;

  /**
   * @param {Transport} transport
   * @param {number} serial of the view that the page starts with
   * @param {(view: Description | undefined) => void} show called at each reply, with the view if it is new
   * @param {(trouble: string) => void} warn
   */
  constructor(transport, serial, show, warn) {
    this.#transport = transport;
    this.#serial = serial;
    this.#show = show;
    this.#warn = warn;
    transport.listen((reply) => this.#hear(reply));
  }

  /**
   * Tells Python what the reader did. Of events in a row that have the same `key`, only the last matters.
   * @param {number} part
   * @param {unknown} value
   * @param {Urgency} [urgency]
   * @returns {number} the event's number
   */
  send(part, value, urgency = "now", key = "") {
    const last = this.#pending.at(-1);
    if (key && last?.part === part && last.key === key) this.#pending.pop();
    this.#pending.push({ number: ++this.#count, part, value, key, urgency });
    clearTimeout(this.#pause);
    if (urgency === "later") this.#pause = setTimeout(() => this.flush(), PAUSE);
    else if (urgency === "now" || this.#sent <= this.done) this.flush();
    return this.#count;
  }

  /** Resolves once the event with this number is done, and its view shown. @param {number} number */
  whenDone(number) {
    return new Promise((resolve) => this.#promised.push({ number, resolve: () => resolve(undefined) }));
  }

  /** Whether Python has yet to hear something of a part. Until it has, the page knows better. @param {number} part */
  isPending(part) {
    return this.#pending.some((event) => event.part === part);
  }

  /** Sends all that is not done, and again until that is answered. With nothing to send, it asks for the view. */
  flush() {
    if (this.#isClosed) return;
    this.#sent = this.#count;
    this.#post({ events: this.#pending.map(({ number, part, value, key }) => ({ number, part, value, key })) });
    this.#retry ||= setTimeout(() => this.#resend(), this.#wait);
  }

  /**
   * Asks for something that changes nothing. The answer is null if none comes.
   * @param {number} part
   * @param {unknown} value
   * @returns {Promise<unknown>}
   */
  ask(part, value) {
    const number = Math.random();
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.#questions.get(number)?.(null), LONGEST_WAIT);
      this.#questions.set(number, (answer) => {
        clearTimeout(timer);
        this.#questions.delete(number);
        resolve(answer);
      });
      this.#post({ events: [], question: { number, part, value } });
    });
  }

  close() {
    // What the reader typed last must still arrive.
    if (this.#sent < this.#count) this.flush();
    this.#isClosed = true;
    clearTimeout(this.#retry);
    clearTimeout(this.#pause);
  }

  /** @param {Pick<PageMessage, "events" | "question">} content */
  #post(content) {
    try {
      this.#transport.send({ page: this.#page, serial: this.#serial, ...content });
    } catch {
      // The kernel is gone. That counts as a lost message.
    }
  }

  #resend() {
    this.#retry = 0;
    if (this.#pending.length && this.#wait > FIRST_WAIT) {
      this.#warn("Waiting for Python. If this lasts, run the cell again.");
    }
    this.#wait = Math.min(2 * this.#wait, LONGEST_WAIT);
    this.flush();
  }

  /** @param {Snapshot | Answer} reply */
  #hear(reply) {
    if (this.#isClosed) return;
    if ("asked" in reply) {
      if (reply.page === this.#page) this.#questions.get(reply.asked)?.(reply.answer);
      return;
    }
    if (reply.serial < this.#serial) return;
    if (!reply.view && reply.serial > this.#serial) {
      // This reply was meant for another page, and the view that it leaves out never came here.
      this.flush();
      return;
    }
    const isNew = reply.serial > this.#serial;
    this.#serial = reply.serial;
    this.done = Math.max(this.done, reply.done[this.#page] ?? 0);
    this.#pending = this.#pending.filter((event) => event.number > this.done);
    if (this.#page in reply.done) this.#heard();
    this.#warn(reply.trouble);
    this.#show(isNew ? reply.view : undefined);
    const kept = this.#promised.filter((promise) => promise.number <= this.done);
    this.#promised = this.#promised.filter((promise) => promise.number > this.done);
    for (const promise of kept) promise.resolve();
  }

  #heard() {
    clearTimeout(this.#retry);
    this.#retry = 0;
    this.#wait = FIRST_WAIT;
    if (this.#sent > this.done) this.#retry = setTimeout(() => this.#resend(), this.#wait);
    else if (this.#pending.some((event) => event.urgency !== "later")) this.flush();
  }
}
