// The search. Its index is fetched and built when it is first opened.

import { html, set } from "../../page/dom.js";
import { download, openParcel } from "./parcel.js";
import { part, parts } from "./elements.js";
import { addressOf, library, SETTINGS } from "./settings.js";

const MOST_RESULTS = 30;

/** "Bezout" must find Bézout. The length stays, so a place in the result is one in the text. @param {string} text */
function plain(text) {
  return text.replace(/[A-ZÀ-ɏ]/g, (letter) => letter.toLowerCase().normalize("NFD")[0]);
}

async function load() {
  const [{ default: MiniSearch }, { header }] = await Promise.all([
    library("minisearch.js"),
    download(addressOf(SETTINGS.search)).then(openParcel),
  ]);
  const entries = /** @type {SearchEntry[]} */ (header);
  /** @type {SearchIndex} */
  const index = new MiniSearch({ fields: ["title", "text"], processTerm: plain });
  await index.addAllAsync(
    entries.map((entry, id) => ({ ...entry, id })),
    { chunkSize: 300 },
  );
  return { entries, index };
}

/** A few words around the first match, with each match marked. @param {string} text @param {string[]} terms */
function excerpt(text, terms) {
  const words = text.split(" ");
  const matches = (/** @type {string} */ word) => terms.some((term) => plain(word).split(/\P{L}/u).includes(term));
  const start = Math.max(words.findIndex(matches) - 8, 0);
  const shown = words.slice(start, start + 28).flatMap((word) => [matches(word) ? html("mark", "", word) : word, " "]);
  return html("span", "excerpt", start ? "… " : "", ...shown);
}

/** @param {Awaited<ReturnType<typeof load>>} library @param {string} query */
function results({ entries, index }, query) {
  const found = index.search(query, {
    combineWith: "AND",
    prefix: (/** @type {string} */ term) => term.length > 2,
    fuzzy: (/** @type {string} */ term) => (term.length > 5 ? 1 : 0),
    boost: { title: 4 },
    boostDocument: (/** @type {number} */ id) => (entries[id].kind === "chapter" ? 2 : 1),
  });
  // A name from the package that is typed in full is surely what is meant.
  const isMeant = (/** @type {number} */ id) => Number(entries[id].title === query.replace(/^pl\./, ""));
  found.sort((one, other) => isMeant(other.id) - isMeant(one.id));
  return found.slice(0, MOST_RESULTS).map(({ id, terms }) => {
    const { place, title, address, text } = entries[id];
    const link = html("a", "", html("span", "place", place), html("b", "", title), excerpt(text, terms));
    return html("li", "", set(link, { href: addressOf(address) }));
  });
}

export function offerSearch() {
  const dialog = /** @type {HTMLDialogElement} */ (part("#search"));
  const input = /** @type {HTMLInputElement} */ (part("input", dialog));
  const status = part("[role=status]", dialog);
  const list = part("ol", dialog);
  /** @type {ReturnType<typeof load> | null} */
  let loading = null;

  async function update() {
    try {
      const loaded = await (loading ??= load());
      const query = input.value.trim();
      list.replaceChildren(...results(loaded, query.replace(/^pl\./, "")));
      status.textContent = query && !list.children.length ? `Nothing was found for “${query}”.` : "";
    } catch {
      loading = null;
      status.textContent = "The index could not be downloaded. Type to try again.";
    }
  }

  function open() {
    dialog.showModal();
    input.select();
    update();
  }

  part(".find").addEventListener("click", open);
  input.addEventListener("input", update);
  dialog.addEventListener("click", ({ target }) => {
    if (target === dialog || (target instanceof Element && target.closest("a, button"))) dialog.close();
  });
  dialog.addEventListener("keydown", (event) => {
    const stops = [input, ...parts("a", list)];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
    else if (event.key === "Enter" && event.target === input) stops[1]?.click();
    else if (event.key === "Escape") dialog.close();
    else return;
    event.preventDefault();
  });
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.closest("input, textarea, select");
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey || dialog.open) return;
    event.preventDefault();
    open();
  });
}
