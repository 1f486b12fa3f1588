// Has the browser keep the whole book, and says how that went.

import { part } from "./elements.js";
import { addressOf } from "./settings.js";

/** @param {"ready" | "saving" | "not"} state @param {string} words */
function show(state, words) {
  const node = part(".offline");
  node.dataset.state = state;
  node.textContent = words;
}

export async function keepForOffline() {
  const cannot = isSecureContext ? "This browser does not keep the book" : "Only a book served by HTTPS can be kept";
  try {
    const registration = await navigator.serviceWorker.register(addressOf("service-worker.js"));
    const report = () => {
      if (registration.active) show("ready", "The book is kept for reading offline.");
      else if (registration.installing || registration.waiting) show("saving", "Keeping the book for reading offline…");
      else show("not", "The book could not be kept for reading offline. The next page tries again.");
    };
    (registration.installing ?? registration.waiting)?.addEventListener("statechange", report);
    report();
  } catch {
    show("not", `${cannot} for reading offline.`);
  }
}
