// The little that is used of JupyterLab's interfaces.

interface Signal<T = unknown> {
  connect(slot: (sender: unknown, value: T) => void, self?: object): void;
  disconnect(slot: (sender: unknown, value: T) => void, self?: object): void;
}
interface Widget {
  node: HTMLElement;
  isDisposed: boolean;
  addClass(name: string): void;
  show(): void;
  hide(): void;
  dispose(): void;
}
interface Renderer extends Widget {
  renderModel(model: { data: object; metadata: object; trusted: boolean; setData(): void }): Promise<void>;
}
interface Cell extends Widget {
  ready: Promise<void>;
  outputArea: { widgets: { widgets?: Widget[]; addWidget(widget: Widget): void }[] };
  model: {
    type: string;
    executionCount: number | null;
    executionState?: string;
    sharedModel: { getSource(): string };
    outputs: { length: number; changed: Signal; add(output: object): void };
  };
}
interface Notebook extends Widget {
  widgets: Cell[];
  rendermime: { createRenderer(type: string): Renderer };
}
interface DisplayMessage {
  content: { data: Record<string, unknown>; metadata?: { polylab?: { cell: number } } };
}
interface Kernel {
  info: Promise<{ language_info: { name: string } }>;
  requestExecute(content: object): { done: Promise<unknown>; onIOPub: (message: DisplayMessage) => void };
}
interface NotebookPanel extends Widget {
  content: Notebook;
  context: { ready: Promise<void>; localPath: string };
  sessionContext: {
    ready: Promise<void>;
    session: { kernel: Kernel | null } | null;
    kernelChanged: Signal;
    statusChanged: Signal<string>;
  };
}
interface Settings {
  changed: Signal;
  get(key: string): { composite: unknown };
  set(key: string, value: boolean): Promise<void>;
}
interface SettingRegistry {
  load(id: string): Promise<Settings>;
}
interface Application {
  docRegistry: { addWidgetExtension(kind: string, extension: { createNew(panel: NotebookPanel): object }): void };
  commands: { addCommand(id: string, command: { label: string; isToggled(): boolean; execute(): unknown }): void };
}
interface ServerConnection {
  makeSettings(): { baseUrl: string };
  makeRequest(url: string, request: RequestInit, settings: object): Promise<Response>;
}
interface Services {
  ServerConnection: ServerConnection;
}
interface SettingsModule {
  ISettingRegistry: unknown;
}
/** By name and by version. */
type SharedModules = Record<string, Record<string, { get(): Promise<() => unknown> }>>;
declare var _JUPYTERLAB:
  Record<string, { init(shared: SharedModules): void; get(): Promise<() => object> }> | undefined;

/** Gives the program that brings these cells alive, if any of them may run. */
type AskServer = (path: string, cells: (string | null)[]) => Promise<string | null>;
