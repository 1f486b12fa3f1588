// The reader's work in the browser's storage. docs/formats.md describes the keys.
//
// Each file has a key of its own, and only a file that has changed is written. So two tabs do not undo each other.

import { saveAs } from "../../page/dom.js";
import { alertReader, dismiss } from "./alerts.js";
import { addressOf } from "./settings.js";

/** Characters that must still fit as a page opens. A homework file with its history has a few thousand. */
const ROOM = 30000;
/** Several books may share a host, and so its storage. */
const BOOK = `polylab-book:${new URL(addressOf("")).pathname}:`;
const FILE = `${BOOK}file:`;

export class Shelf {
  /** What the storage has refused. It lasts as long as the tab shows the book. @type {Map<string, string>} */
  #unsaved = new Map();
  #isDownloaded = true;
  /** @type {Set<(name: string, isFromElsewhere: boolean) => void>} */
  #listeners = new Set();

  constructor() {
    addEventListener("storage", ({ key }) => {
      if (key?.startsWith(BOOK)) this.#tell(key.startsWith(FILE) ? key.slice(FILE.length) : "", true);
    });
    addEventListener("beforeunload", (event) => {
      if (this.#unsaved.size && !this.#isDownloaded) event.preventDefault();
    });
  }

  /** Says so now if work could not be kept, and not only once there is some to lose. */
  test() {
    // There is a stronger warning already.
    if (this.#unsaved.size) return;
    try {
      localStorage.setItem(`${BOOK}test`, "x".repeat(ROOM));
      localStorage.removeItem(`${BOOK}test`);
    } catch (error) {
      this.#warn(error, "Your answers may not be kept, so download them before you leave the book.");
    }
  }

  /**
   * @param {(name: string, isFromElsewhere: boolean) => void} hear the name is empty if only a note has changed
   * @param {AbortSignal} [until]
   */
  listen(hear, until) {
    this.#listeners.add(hear);
    until?.addEventListener("abort", () => this.#listeners.delete(hear));
  }

  /** @param {string} name */
  file(name) {
    return this.#unsaved.get(name) ?? stored(FILE + name);
  }

  /** @returns {Record<string, string>} */
  files() {
    const names = storedKeys().flatMap((key) => (key.startsWith(FILE) ? [key.slice(FILE.length)] : []));
    return Object.fromEntries([...names, ...this.#unsaved.keys()].map((name) => [name, this.file(name) ?? ""]));
  }

  /** With null, the file is removed. @param {string} name @param {string | null} text */
  save(name, text) {
    const wasInTrouble = this.#unsaved.size > 0;
    this.#unsaved.delete(name);
    try {
      if (text === null) localStorage.removeItem(FILE + name);
      else localStorage.setItem(FILE + name, text);
      // There may be room again.
      for (const [other, itsText] of this.#unsaved) {
        localStorage.setItem(FILE + other, itsText);
        this.#unsaved.delete(other);
      }
      if (wasInTrouble) dismiss("storage");
    } catch (error) {
      if (text !== null && stored(FILE + name) !== text) this.#unsaved.set(name, text);
      this.#isDownloaded = false;
      if (this.#unsaved.size)
        this.#warn(error, "Your latest work is not saved. Download it before you leave the book.");
    }
    this.#tell(name, false);
  }

  /** Something that is kept if there is room, and is no part of the downloaded file. @param {string} name */
  note(name) {
    return stored(BOOK + name);
  }

  /** @param {string} name @param {string} text */
  keepNote(name, text) {
    try {
      localStorage.setItem(BOOK + name, text);
    } catch {
      return;
    }
    this.#tell("", false);
  }

  /** As coursework/backup.py writes it. This needs no Python, so it works when nothing else does. */
  download() {
    const file = { format: "polylab-work", version: 1, files: this.files() };
    saveAs("polylab-work.json", JSON.stringify(file, null, 1), "application/json");
    this.#isDownloaded = true;
  }

  /** @param {string} name @param {boolean} isFromElsewhere */
  #tell(name, isFromElsewhere) {
    for (const hear of this.#listeners) hear(name, isFromElsewhere);
  }

  /** @param {unknown} error @param {string} advice */
  #warn(error, advice) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    const words = `This browser's storage is ${isFull ? "full" : "blocked"}. ${advice}`;
    alertReader("storage", words, { "Download my work": () => this.download() });
  }
}

/** @param {string} key */
function stored(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function storedKeys() {
  try {
    return Object.keys(localStorage);
  } catch {
    return [];
  }
}
