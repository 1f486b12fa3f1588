// The page's handle on Python, which runs in a worker and takes one request at a time.

import { addressOf, SETTINGS } from "../settings.js";

/** @import { Shelf } from "../shelf.js" */

/** Python was ended before it answered. `isCulprit` says that it was working on this very request. */
export class Ended extends Error {
  /** @param {boolean} isCulprit @param {string} reason empty if the reader stopped it */
  constructor(isCulprit, reason) {
    super(reason);
    this.isCulprit = isCulprit;
  }
}

/**
 * @typedef {object} Listener
 * @property {(share: number) => void} loading
 * @property {(task: string) => void} busy with an empty task when it is idle
 * @property {(widget: string, reply: Snapshot | Answer) => void} reply
 * @property {(reason: string) => void} ended after it had started
 */

/** @typedef {{request: PythonRequest, resolve: (result: unknown) => void, reject: (error: Ended) => void}} Job */

export class Python {
  /** @type {Worker | null} */
  #worker = null;
  /** The first is the one being worked on. @type {Job[]} */
  #jobs = [];
  /** The reader's files as this Python has them. @type {WorkFiles} */
  #known = {};
  #shelf;
  #listener;

  /** @param {Shelf} shelf @param {Listener} listener */
  constructor(shelf, listener) {
    this.#shelf = shelf;
    this.#listener = listener;
  }

  get isReady() {
    return this.#worker !== null;
  }

  /** @returns {Promise<void>} rejected with the reason if it could not be loaded */
  start() {
    const { latePackages, courseRoot } = SETTINGS;
    const downloads = Object.fromEntries(
      Object.entries(SETTINGS.downloads).map(([role, [path, size]]) => [role, [addressOf(path), size]]),
    );
    return new Promise((resolve, reject) => {
      const worker = new Worker(new URL("../workers/python.js", import.meta.url), { type: "module" });
      /** @param {string} reason */
      const fail = (reason) => {
        if (this.#worker === worker) return this.end(reason);
        worker.terminate();
        reject(new Error(reason));
      };
      worker.onerror = (event) => fail(event.message || "its script did not arrive");
      worker.onmessage = (/** @type {MessageEvent<WorkerNews>} */ { data: news }) => {
        if (news.is === "loading") this.#listener.loading(news.share);
        else if (news.is === "fetching") this.#listener.busy(`Loading ${news.names[0]}`);
        else if (news.is === "response") this.#finish(JSON.parse(news.text));
        else if (news.is === "failure") fail(news.reason);
        else {
          this.#worker = worker;
          this.#known = {};
          resolve();
        }
      };
      worker.postMessage({ downloads, latePackages, courseRoot });
    });
  }

  /** @param {PythonRequest} request @returns {Promise<unknown>} rejected with `Ended` */
  request(request) {
    return new Promise((resolve, reject) => {
      if (!this.#worker) return reject(new Ended(false, ""));
      if (this.#jobs.push({ request, resolve, reject }) === 1) this.#postNext();
    });
  }

  /** FLINT cannot be interrupted, so the only way to stop a computation is to end the worker. */
  end(reason = "") {
    if (!this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#worker = null;
    this.#jobs.splice(0).forEach((job, place) => job.reject(new Ended(place === 0, reason)));
    this.#listener.ended(reason);
  }

  #postNext() {
    const job = this.#jobs[0];
    this.#listener.busy(job ? "Running" : "");
    if (job) this.#worker?.postMessage(JSON.stringify({ ...job.request, files: this.#newFiles() }));
  }

  /** Another tab may have saved since the last request. */
  #newFiles() {
    /** @type {WorkFiles} */
    const present = this.#shelf.files();
    const names = Object.keys({ ...this.#known, ...present });
    const changed = names.filter((name) => (present[name] ?? null) !== (this.#known[name] ?? null));
    this.#known = present;
    return Object.fromEntries(changed.map((name) => [name, present[name] ?? null]));
  }

  /** @param {PythonResponse} response */
  #finish({ result, replies, files }) {
    // An answer is saved before its verdict is shown.
    Object.assign(this.#known, files);
    for (const [name, text] of Object.entries(files)) this.#shelf.save(name, text);
    const job = this.#jobs.shift();
    this.#postNext();
    for (const [widget, reply] of replies) this.#listener.reply(widget, reply);
    job?.resolve(result);
  }
}
