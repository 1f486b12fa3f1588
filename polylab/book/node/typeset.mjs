// Sets the formulas in FOLDER/formulas.json with the KaTeX that lies in FOLDER, and writes FOLDER/typeset.json.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";
import { pathToFileURL } from "node:url";

const folder = argv[2];
/** @type {KatexModule} */
const { renderToString } = await import(pathToFileURL(join(folder, "katex.mjs")).href);

/** Its HTML, and what was wrong with it. @param {[string, boolean]} formula */
function typeset([latex, displayMode]) {
  const options = { displayMode, strict: false };
  try {
    return [renderToString(latex, options), ""];
  } catch (error) {
    return [renderToString(latex, { ...options, throwOnError: false }), String(error)];
  }
}

const formulas = JSON.parse(readFileSync(join(folder, "formulas.json"), "utf8"));
writeFileSync(join(folder, "typeset.json"), JSON.stringify(formulas.map(typeset)));
