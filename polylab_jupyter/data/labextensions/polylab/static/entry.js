// What JupyterLab loads, in the form that its bundler would give it. Installing copies this file out of the package,
// so it only fetches the real plugin from the server's extension.

{
  /** @type {SharedModules} */
  let shared = {};

  /** One of JupyterLab's own modules. @param {string} name */
  const sharedModule = async (name) => (await Object.values(shared[name])[0].get())();

  const plugins = async () => {
    try {
      const { ServerConnection } = /** @type {Services} */ (await sharedModule("@jupyterlab/services"));
      const { ISettingRegistry } = /** @type {SettingsModule} */ (await sharedModule("@jupyterlab/settingregistry"));
      /** @type {typeof import("../../../../page/plugin.js")} */
      const page = await import(`${ServerConnection.makeSettings().baseUrl}polylab/page/plugin.js`);
      return [page.plugin(ServerConnection, ISettingRegistry)];
    } catch {
      // This server lacks the extension, as Voilà does.
      return [];
    }
  };

  (globalThis._JUPYTERLAB ??= {}).polylab = {
    init: (modules) => void (shared = modules),
    get: async () => {
      const found = await plugins();
      return () => ({ __esModule: true, default: found });
    },
  };
}
