// What the builder puts into a page, and what Python answers. See book/site/whole.py and book/reader/desk.py.

interface PageSettings extends WorkerStart {
  /** The way from this page to the top of the site. Every other path starts there. */
  root: string;
  path: string;
  search: string;
  isChapter: boolean;
  /** Null on a page with no cells. */
  folder: string | null;
}

interface Opening {
  name: string;
  snapshot: Snapshot;
  /** Whether its state is kept in the reader's files. */
  saves: boolean;
  /** The file of an exercise's answer. */
  file: string | null;
}
interface CellResult {
  /** HTML and widgets, in their order. */
  shown: (string | Opening)[];
}
type PythonRequest =
  | { do: "open"; folder: string }
  | { do: "run"; cell: number; source: string }
  | { do: "hear"; widget: string; message: PageMessage }
  | { do: "judge"; names: string[] };
interface PythonResponse {
  result: unknown;
  replies: [string, Snapshot | Answer][];
  files: WorkFiles;
}

interface SliderRecording {
  kind: "slider";
  knob: string;
  /** SceneFrames in which each packed line is `{packedAt: [start, length, dropped bits]}`. */
  frames: unknown[];
}
interface PlayerRecording {
  kind: "player";
  settings: number[];
  /** By the values of the settings: the state of each part, and the position that each button leads to. */
  positions: Record<string, { parts: number[]; moves: Record<string, string> }>;
  states: object[];
}

interface SearchEntry {
  kind: "chapter" | "other";
  place: string;
  title: string;
  address: string;
  text: string;
}
interface SearchIndex {
  addAllAsync(entries: object[], options: object): Promise<void>;
  search(query: string, options: object): { id: number; terms: string[] }[];
}
