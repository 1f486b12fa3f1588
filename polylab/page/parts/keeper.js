// Keeps a copy of the homework file in the browser, and lets it be downloaded and uploaded.

import { button, html, saveAs, set } from "../dom.js";
import { filePicker } from "./transfer.js";

/** @import { Link } from "../link.js" */

/** Milliseconds to wait for the kernel before a download is made from what the browser has. */
const PATIENCE = 3000;

/**
 * The answers in `other` that `file` lacks, or has in an older form. Both are the text of a homework file.
 * @param {string | null} other
 * @param {string} file
 */
function newerAnswers(other, file) {
  const ours = JSON.parse(file);
  try {
    const theirs = JSON.parse(other ?? "");
    if (["format", "version", "assignment"].some((key) => theirs[key] !== ours[key])) return [];
    return Object.entries(theirs.answers).filter(([id, answer]) => answer.time > (ours.answers[id]?.time ?? ""));
  } catch {
    return [];
  }
}

/** Whether `other` is a copy of this homework that is behind `file`. @param {string} other @param {string} file */
function lacksAnswers(other, file) {
  try {
    return newerAnswers(file, other).length > 0;
  } catch {
    return false;
  }
}

/** @param {string} file @param {string | null} other */
function merged(file, other) {
  const newer = newerAnswers(other, file);
  if (!newer.length) return file;
  const record = JSON.parse(file);
  Object.assign(record.answers, Object.fromEntries(newer));
  return JSON.stringify(record, null, 1);
}

/** @param {Link} link @param {KeeperPart} part @returns {PartView<KeeperPart>} */
export function keeper(link, part) {
  const key = `polylab-homework:${part.name}`;
  const formerKey = `polylab-homework:${part.formerName}`;
  // Other views of this homework, in this page or in another, hear through it that the copy has a new answer.
  const channel = new BroadcastChannel(key);
  // The stored copy is left alone until the kernel has said whether it is this student's, and readable.
  let isTaken = false;
  let isDownloading = false;
  let isClosed = false;
  let hasNoStorage = false;

  /** @template T @param {() => T} action */
  function withStorage(action) {
    try {
      return action();
    } catch {
      if (!hasNoStorage) link.send(part.id, { event: "no storage" });
      hasNoStorage = true;
      return null;
    }
  }

  function mirror() {
    if (!isTaken || isClosed) return;
    withStorage(() => {
      const stored = localStorage.getItem(key);
      const file = merged(part.content, stored);
      localStorage.setItem(key, file);
      node.dataset.mirrored = "true";
      const isNews = stored === null || newerAnswers(file, stored).length > 0;
      if (isNews) channel.postMessage("changed");
    });
  }

  async function offerStored() {
    const offer = withStorage(() => {
      const isOurs = (/** @type {string} */ name) => name.startsWith(key) || name.startsWith(formerKey);
      const leftovers = isTaken ? [] : Object.keys(localStorage).filter((name) => name !== key && isOurs(name));
      const texts = leftovers.map((name) => localStorage.getItem(name));
      return { event: "stored", text: localStorage.getItem(key), leftovers: texts };
    });
    if (!offer) return;
    await link.whenDone(link.send(part.id, offer));
    if (isClosed) return;
    withStorage(() => {
      if (part.unreadable && localStorage.getItem(key) === part.unreadable) {
        localStorage.setItem(`${key}:unreadable:${Date.now()}`, part.unreadable);
        localStorage.removeItem(key);
      }
      isTaken = true;
    });
    mirror();
  }

  // Only the kernel sees what was saved from another browser. But it may be busy, or gone with a Binder session.
  async function download() {
    if (isDownloading) return;
    isDownloading = true;
    status.textContent = "";
    const answered = link.whenDone(link.send(part.id, { event: "download" }));
    const isLate = await Promise.race([answered, new Promise((resolve) => setTimeout(resolve, PATIENCE, true))]);
    isDownloading = false;
    const stored = isTaken ? withStorage(() => localStorage.getItem(key)) : null;
    saveAs(part.name, merged(part.content, stored), "application/json");
    if (isLate) {
      status.textContent = "The kernel did not answer, so the file holds the answers that this browser has seen.";
    }
  }

  const picker = filePicker(part.largest, (file) => link.send(part.id, { event: "upload", file }));
  const status = set(html("div"), { role: "status" });
  const buttons = [button("Download my answers", download), button("Upload and resume", () => picker.click())];
  const node = html("div", "", ...buttons, picker, status);
  // The channel's message can overtake the write that it announces, and two tabs can write at once. This event comes
  // only when the other's copy is there to be read.
  /** @param {StorageEvent} event */
  function hearStorage({ key: changed, newValue }) {
    if (changed !== key || !newValue) return;
    if (newerAnswers(newValue, part.content).length) offerStored();
    else if (lacksAnswers(newValue, part.content)) mirror();
  }

  addEventListener("storage", hearStorage);
  channel.onmessage = offerStored;
  offerStored();
  return {
    node,
    update(newer) {
      const hasChanged = newer.content !== part.content;
      part = newer;
      if (hasChanged) mirror();
    },
    dispose() {
      isClosed = true;
      channel.close();
      removeEventListener("storage", hearStorage);
    },
  };
}
