// What a page and its Python say to each other. The other side is in book/reader/desk.py.

/** Texts by their paths in the reader's copy of the course. A file that is gone has null. */
type WorkFiles = Record<string, string | null>;
/** The address of a file, and its size in bytes. */
type Download = [string, number];

interface WorkerStart {
  downloads: Record<"interpreter" | "packages" | "polylab" | "course" | "late", Download>;
  latePackages: string[];
  courseRoot: string;
}
type WorkerNews =
  | { is: "loading"; share: number }
  | { is: "ready" }
  | { is: "fetching"; names: string[] }
  | { is: "response"; text: string }
  | { is: "failure"; reason: string };

/** The little that is used of Pyodide. */
interface Pyodide {
  FS: {
    mkdirTree(path: string): void;
    writeFile(path: string, content: Uint8Array, options?: { canOwn: boolean }): void;
    readFile(path: string): Uint8Array;
  };
  runPython(source: string): unknown;
  pyimport(name: "polylab.book.reader.desk"): { Desk(root: string): { serve(text: string): string } };
  pyimport(name: "polylab.book.reader.late"): { LatePackages(names: string, fetch: () => string): unknown };
}
interface PyodideModule {
  loadPyodide(options: object): Promise<Pyodide>;
}
interface KatexModule {
  renderToString(latex: string, options: object): string;
}
declare const EDITION: { name: string; files: string[] };
