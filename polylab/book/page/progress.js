// How far the reader has come: the exercises solved in each chapter, and the place to go on from.

import { part, parts } from "./elements.js";
import { addressOf, SETTINGS } from "./settings.js";

/** @import { Shelf } from "./shelf.js" */

/**
 * Python's verdict on the answer that the file now holds, or null if it has given none.
 * @param {Shelf} shelf
 * @param {string} name
 * @returns {boolean | null}
 */
export function verdictOn(shelf, name) {
  const note = shelf.note(`verdict:${name}`);
  const text = shelf.file(name);
  return text !== null && note?.slice(1) === text ? note[0] === "+" : null;
}

/** @param {Shelf} shelf @param {string} name @param {string} text @param {boolean} isSolved */
export function keepVerdict(shelf, name, text, isSolved) {
  shelf.keepNote(`verdict:${name}`, (isSolved ? "+" : "-") + text);
}

/** @param {Shelf} shelf */
function showCounts(shelf) {
  for (const node of parts("[data-answers]")) {
    const names = (node.dataset.answers ?? "").split(" ");
    const solved = names.filter((name) => verdictOn(shelf, name)).length;
    const hasBegun = names.some((name) => shelf.file(name) !== null);
    node.style.setProperty("--share", String(solved / names.length));
    node.textContent = hasBegun ? `${solved}/${names.length}` : "";
    node.title = `${solved} of ${names.length} exercises solved`;
  }
}

/** Marks the section that is being read, and remembers it. @param {Shelf} shelf @param {AbortSignal} signal */
function followReader(shelf, signal) {
  const headings = parts("main h2[id]");
  let present = "?";
  function look() {
    const anchor = headings.findLast((node) => node.getBoundingClientRect().top < innerHeight / 3)?.id ?? "";
    if (anchor === present) return;
    present = anchor;
    for (const link of parts("#contents .sections a")) link.classList.toggle("here", link.dataset.anchor === anchor);
    if (SETTINGS.isChapter) shelf.keepNote("place", `${SETTINGS.path}#${anchor}`);
  }
  addEventListener("scroll", look, { passive: true, signal });
  requestAnimationFrame(() => signal.aborted || look());
}

/** On the front page, the first button leads back to that place. @param {Shelf} shelf */
function offerToGoOn(shelf) {
  const start = /** @type {HTMLAnchorElement | null} */ (document.querySelector("a.start"));
  const place = shelf.note("place");
  if (!start || !place) return;
  const address = addressOf(place);
  const links = /** @type {HTMLAnchorElement[]} */ (parts(".chapters a"));
  const chapter = links.find(({ href }) => address.startsWith(`${href}#`));
  if (!chapter) return;
  start.href = address;
  start.textContent = `Continue: ${part(".title", chapter).textContent}`;
}

/** @param {Shelf} shelf @param {AbortSignal} signal when the page is left */
export function showProgress(shelf, signal) {
  let request = 0;
  shelf.listen(() => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(() => showCounts(shelf));
  }, signal);
  addEventListener("pageshow", () => showCounts(shelf), { signal });
  showCounts(shelf);
  followReader(shelf, signal);
  offerToGoOn(shelf);
}
