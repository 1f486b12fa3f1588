// The plugin for JupyterLab and Notebook 7: it watches each notebook that opens, and offers the switch.

import { Waker } from "./waker.js";

const ID = "polylab:waking";

/**
 * @param {ServerConnection} connection
 * @param {unknown} settingsToken
 */
export function plugin(connection, settingsToken) {
  /** @type {AskServer} */
  async function askServer(path, cells) {
    const server = connection.makeSettings();
    const request = { method: "POST", body: JSON.stringify({ path, cells }) };
    const response = await connection.makeRequest(`${server.baseUrl}polylab/wake`, request, server);
    return response.ok ? (await response.json()).program : null;
  }

  /** @param {Application} app @param {SettingRegistry} registry */
  function activate(app, registry) {
    let isEnabled = true;
    const loaded = registry.load(ID).then((settings) => {
      const read = () => void (isEnabled = settings.get("enabled").composite !== false);
      settings.changed.connect(read);
      read();
      return settings;
    });
    /** @type {AskServer} */
    const ask = async (path, cells) => ((await loaded) && isEnabled ? askServer(path, cells) : null);
    app.docRegistry.addWidgetExtension("Notebook", { createNew: (panel) => new Waker(panel, ask) });
    app.commands.addCommand("polylab:toggle-waking", {
      label: "Bring Chapters Alive as They Open",
      isToggled: () => isEnabled,
      execute: async () => (await loaded).set("enabled", !isEnabled),
    });
  }

  return { id: ID, autoStart: true, requires: [settingsToken], activate };
}
