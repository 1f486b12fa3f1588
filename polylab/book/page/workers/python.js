// The worker in which Python runs. Its first message says how to start, and each later one is a request.

import { download, openParcel } from "../parcel.js";

/** Milliseconds without a byte after which a download counts as failed. */
const PATIENCE = 30000;
const LIBRARIES = new URL("../../../libraries/", import.meta.url).href;
const IMPORTS = `
import gc, os, sys

# Nothing that is made here is garbage, so looking for some would only take time.
gc.disable()
# Otherwise all of FLINT's symbols are copied for each of its modules.
flags = sys.getdlopenflags()
sys.setdlopenflags(flags | os.RTLD_GLOBAL)
import flint
sys.setdlopenflags(flags)
import polylab.book.reader.desk
gc.freeze()
gc.enable()
`;

/** @param {WorkerNews} news */
function tell(news) {
  postMessage(news);
}

/**
 * Starts all the downloads, and tells how far they have come together.
 * @param {Download[]} downloads
 * @returns {Promise<Map<string, Uint8Array<ArrayBuffer>>>[]} the files in each
 */
function fetchAll(downloads) {
  const total = downloads.reduce((sum, [, size]) => sum + size, 0);
  const stall = new AbortController();
  let received = 0;
  let told = 0;
  let watch = 0;

  /** @param {number} bytes */
  function count(bytes) {
    received += bytes;
    clearTimeout(watch);
    if (received < total) watch = setTimeout(() => stall.abort(new Error("the download stalled")), PATIENCE);
    const share = Math.floor((100 * received) / total) / 100;
    if (share > told) tell({ is: "loading", share: (told = share) });
  }

  count(0);
  return downloads.map(async ([address]) => {
    const counter = new TransformStream({
      transform(chunk, controller) {
        count(chunk.length);
        controller.enqueue(chunk);
      },
    });
    const { header, body } = await openParcel((await download(address, stall.signal)).pipeThrough(counter));
    let end = 0;
    const sizes = /** @type {[string, number][]} */ (header);
    return new Map(sizes.map(([path, size]) => [path, body.subarray(end, (end += size))]));
  });
}

/** @param {Promise<Map<string, Uint8Array<ArrayBuffer>>>} interpreter */
async function startPyodide(interpreter) {
  /** @type {[PyodideModule, {default: unknown}, Map<string, Uint8Array<ArrayBuffer>>]} */
  const [{ loadPyodide }, machinery, files] = await Promise.all([
    import(`${LIBRARIES}pyodide.js`),
    import(`${LIBRARIES}pyodide.asm.js`),
    interpreter,
  ]);
  // Pyodide fetches these two by itself. They are here already, and nothing else may be asked of any host.
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async (address) => {
    if (String(address).endsWith("pyodide.asm.wasm")) return new Response(files.get("wasm"), { headers });
    if (String(address).endsWith("python_stdlib.zip")) return new Response(files.get("library"));
    throw new TypeError("the book asks no host for anything");
  };
  return loadPyodide({
    indexURL: LIBRARIES,
    packageBaseUrl: LIBRARIES,
    createPyodideModule: machinery.default,
    lockFileContents: new TextDecoder().decode(files.get("lock")),
  });
}

/**
 * An import cannot wait for a promise, so this download blocks.
 * @param {Pyodide} pyodide
 * @param {WorkerStart} start
 * @returns {string} the archive's path, or nothing if it failed
 */
function fetchLatePackages(pyodide, { downloads, latePackages }) {
  const [address, size] = downloads.late;
  tell({ is: "fetching", names: latePackages });
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return "";
  }
  if (request.status !== 200 || request.response.byteLength !== size) return "";
  pyodide.FS.writeFile("/lib/late.zip", new Uint8Array(request.response), { canOwn: true });
  return "/lib/late.zip";
}

/** @param {WorkerStart} start */
async function open(start) {
  const { interpreter, packages, polylab, course } = start.downloads;
  const [first, ...rest] = fetchAll([interpreter, packages, polylab, course]);
  const [pyodide, ...parcels] = await Promise.all([startPyodide(first), ...rest]);
  const folders = new Set();
  for (const [path, content] of parcels.flatMap((files) => [...files])) {
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (!folders.has(folder)) pyodide.FS.mkdirTree(folder);
    folders.add(folder);
    pyodide.FS.writeFile(path, content, { canOwn: true });
  }
  pyodide.runPython(IMPORTS);
  const late = pyodide.pyimport("polylab.book.reader.late");
  late.LatePackages(start.latePackages.join(" "), () => fetchLatePackages(pyodide, start));
  return pyodide.pyimport("polylab.book.reader.desk").Desk(start.courseRoot);
}

/** @param {unknown} error */
function fail(error) {
  const lines = (error instanceof Error ? error.message : String(error)).trim().split("\n");
  tell({ is: "failure", reason: lines[lines.length - 1] });
}

self.onmessage = async ({ data }) => {
  try {
    const desk = await open(data);
    self.onmessage = ({ data: request }) => {
      try {
        tell({ is: "response", text: desk.serve(request) });
      } catch (error) {
        // FLINT ends the whole interpreter when memory runs out.
        fail(error);
      }
    };
    tell({ is: "ready" });
  } catch (error) {
    fail(error);
  }
};
