// Keeps a whole edition of the book, so that it works offline. The builder puts `EDITION` before this text.

/* global EDITION */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
/** Several books may share a host, and so its caches. */
const FAMILY = `polylab ${worker.registration.scope} `;
const CACHE = FAMILY + EDITION.name;
/** Milliseconds for which a page is awaited from the network, when there is a copy. */
const PATIENCE = 2500;
const SIDE_BY_SIDE = 3;

/** Such a file has its digest in its path, so any copy of it is good. @param {string} path */
function neverChanges(path) {
  return /^(assets|data)\//.test(path);
}

/** What an attempt that was cut short has fetched stays, so the next goes on from there. */
async function keepEverything() {
  const cache = await caches.open(CACHE);
  const waiting = [...EDITION.files];

  /** @param {string} path */
  async function keep(path) {
    if (await cache.match(path)) return;
    const earlier = neverChanges(path) ? await caches.match(path) : undefined;
    const response = earlier ?? (await fetch(path, { cache: neverChanges(path) ? "force-cache" : "no-cache" }));
    if (!response.ok) throw new Error(`${path}: ${response.status}`);
    // Some hosts redirect to an address without .html, and a browser shows no page from a redirected copy.
    await cache.put(path, new Response(response.body, { headers: response.headers }));
  }

  async function work() {
    for (let path = waiting.pop(); path; path = waiting.pop()) await keep(path);
  }

  await Promise.all(Array.from({ length: SIDE_BY_SIDE }, work));
  await worker.skipWaiting();
}

async function takeOver() {
  const stale = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(stale.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** A page comes from the network if it can, so that a reader sees a new edition at once. @param {Request} request */
async function respond(request) {
  const path = request.url.slice(worker.registration.scope.length).replace(/[?#].*/, "") || "index.html";
  const cache = await caches.open(CACHE);
  const copy = (await cache.match(path)) ?? (await cache.match(`${path}.html`));
  if (!copy) return fetch(request);
  if (neverChanges(path)) return copy;
  const fresh = fetch(request).then(
    (response) => (response.status < 500 ? response : copy),
    () => copy,
  );
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE, copy))]);
}

worker.addEventListener("install", (event) => event.waitUntil(keepEverything()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method === "GET" && url.startsWith(worker.registration.scope)) event.respondWith(respond(event.request));
});
