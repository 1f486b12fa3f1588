// The one Python of a tab. It loads when a page first needs it, and then serves each page in turn.

import { alertReader, dismiss } from "../alerts.js";
import { keepVerdict, verdictOn } from "../progress.js";
import { SETTINGS } from "../settings.js";
import { Ended, Python } from "./python.js";
import { Status } from "./status.js";

/** @import { Shelf } from "../shelf.js" */

/**
 * @typedef {object} Guest
 * @property {(widget: string, reply: Snapshot | Answer) => void} reply
 * @property {() => void} restart called when Python has been ended
 */

export class Host {
  /** The page that is shown, if it has cells. @type {Guest | null} */
  guest = null;
  /** @type {Python} */
  python;
  status = new Status(
    () => this.python.end(),
    () => this.#retry(),
  );
  /** @type {Promise<void> | null} */
  #loading = null;
  #retry = () => {};
  #judging = 0;
  #shelf;
  #loaded;

  /** @param {Shelf} shelf @param {() => void} loaded called whenever Python has started */
  constructor(shelf, loaded) {
    this.#shelf = shelf;
    this.#loaded = loaded;
    this.python = new Python(shelf, {
      loading: (share) => this.status.loading(share),
      busy: (task) => this.status.busy(task),
      reply: (widget, reply) => this.guest?.reply(widget, reply),
      ended: (reason) => this.#ended(reason),
    });
    shelf.listen((name, isFromElsewhere) => name.startsWith("my-answers/") && !isFromElsewhere && this.judgeSoon());
    addEventListener("online", () => this.#retry());
  }

  /** Whether this browser has most likely no need to download it. */
  get isAtHand() {
    return this.#loading !== null || this.#shelf.note("python") === SETTINGS.downloads.packages[0];
  }

  /** Resolves when Python is there, however many attempts that takes. */
  load() {
    return (this.#loading ??= this.#keepTrying());
  }

  /** The contents count the right answers. This waits until the reader has had her verdict. */
  judgeSoon() {
    clearTimeout(this.#judging);
    this.#judging = setTimeout(() => this.#judge());
  }

  async #keepTrying() {
    for (;;) {
      this.status.loading(0);
      try {
        await this.python.start();
        break;
      } catch (error) {
        const reason = error instanceof Error ? error.message.replace(/\.$/, "") : error;
        const words = `Python could not be loaded (${reason}). The text, the traces and the simpler widgets still work.`;
        this.status.failed();
        alertReader("download", words, { "Try again": () => this.#retry() });
        await new Promise((resolve) => (this.#retry = () => resolve(undefined)));
        this.#retry = () => {};
        dismiss("download");
      }
    }
    this.#shelf.keepNote("python", SETTINGS.downloads.packages[0]);
    if (!this.guest) this.status.live();
    this.#loaded();
  }

  /** @param {string} reason empty if the reader stopped it */
  #ended(reason) {
    if (reason) alertReader("crash", `Python had to be started again (${reason}). Your answers are kept.`);
    this.#loading = null;
    this.load();
    this.guest?.restart();
  }

  async #judge() {
    const shelf = this.#shelf;
    const files = shelf.files();
    const names = Object.keys(files).filter(
      (name) => name.startsWith("my-answers/") && verdictOn(shelf, name) === null,
    );
    if (!names.length) return;
    try {
      const verdicts = /** @type {Record<string, boolean>} */ (await this.python.request({ do: "judge", names }));
      for (const name of names) keepVerdict(shelf, name, files[name], verdicts[name]);
    } catch (error) {
      if (!(error instanceof Ended)) throw error;
      // Otherwise each new Python would run away over the same answer.
      if (error.isCulprit) for (const name of names) keepVerdict(shelf, name, files[name], false);
    }
  }
}
