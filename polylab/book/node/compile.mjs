// Compiles the Python files in FOLDER/sources.zip into FOLDER/compiled.zip, with the Pyodide that lies in FOLDER.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";
import { pathToFileURL } from "node:url";

const PROGRAM = `
import importlib.util, marshal, warnings, zipfile

warnings.simplefilter("ignore")
# The flags, the time and the size of the source are all zero, as there will be no source to compare with.
header = importlib.util.MAGIC_NUMBER + bytes(12)
with zipfile.ZipFile("/sources.zip") as sources, zipfile.ZipFile("/compiled.zip", "w") as compiled:
    for name in sources.namelist():
        content = sources.read(name)
        if name.endswith(".py"):
            content = header + marshal.dumps(compile(content, name, "exec", dont_inherit=True))
            name += "c"
        compiled.writestr(name, content)
`;

const folder = argv[2];
/** @type {PyodideModule} */
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")).href);
const pyodide = await loadPyodide({ indexURL: folder });
pyodide.FS.writeFile("/sources.zip", readFileSync(join(folder, "sources.zip")));
pyodide.runPython(PROGRAM);
writeFileSync(join(folder, "compiled.zip"), pyodide.FS.readFile("/compiled.zip"));
