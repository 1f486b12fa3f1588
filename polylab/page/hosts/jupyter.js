// The module of each widget in Jupyter. It is small: the page's real code comes once, in a model that all share.

/**
 * JupyterLab would take the arrow keys and single letters for its own commands. It heeds a mark only on the focused
 * element itself. Keys with Ctrl stay its own, so that the notebook can be saved from anywhere.
 * @param {KeyboardEvent} event
 */
function claimKey({ target, ctrlKey, metaKey }) {
  if (target instanceof Element && target.closest(".polylab")) {
    target.toggleAttribute("data-lm-suppress-shortcuts", !ctrlKey && !metaKey);
  }
}

/**
 * Imports modules from their text. Each import of another is pointed at that one's blob.
 * @param {Record<string, string>} sources by their paths
 * @returns {Promise<PageModule>}
 */
async function load(sources) {
  /** @type {Map<string, string>} */
  const urls = new Map();

  /** @param {string} path @returns {string} */
  function urlOf(path) {
    if (!urls.has(path)) {
      const linked = sources[path].replace(/^(import [^;]*?from )"(.+?)"/gm, (_, start, relative) => {
        const target = new URL(relative, `file:///${path}`).pathname.slice(1);
        return `${start}"${urlOf(target)}"`;
      });
      urls.set(path, URL.createObjectURL(new Blob([linked], { type: "text/javascript" })));
    }
    return /** @type {string} */ (urls.get(path));
  }

  const style = document.createElement("style");
  const sheets = Object.keys(sources).filter((path) => path.endsWith(".css"));
  style.textContent = sheets.map((path) => sources[path]).join("\n");
  document.head.append(style);
  addEventListener("keydown", claimKey, { capture: true });
  return import(urlOf("mount.js"));
}

/** @param {{model: WidgetModel, el: HTMLElement}} view */
async function render({ model, el }) {
  const library = await model.widget_manager.get_model(model.get("library").replace("IPY_MODEL_", ""));
  const pages = (globalThis.polylabPages ??= new Map());
  const edition = library.get("edition");
  if (!pages.has(edition)) pages.set(edition, load(JSON.parse(library.get("sources"))));
  /** @type {PageModule} */
  const page = await pages.get(edition);
  /** @type {Transport} */
  const transport = {
    send: (message) => model.send(message),
    listen: (hear) => model.on("msg:custom", hear),
  };
  return page.mount(el, transport, model.get("snapshot"));
}

export default { render };
