// A file on its way between the reader's disk and Python.

import { button, html, saveAs, set } from "../dom.js";

/** @import { Link } from "../link.js" */

/** @param {Blob} file @returns {Promise<string>} */
function inBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,?/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/**
 * An unseen input. Of a file that is too large it gives one byte too many, by which Python can tell.
 * @param {number} largest
 * @param {(base64: string) => void} take
 */
export function filePicker(largest, take) {
  const picker = set(html("input"), { type: "file", hidden: "" });
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (!file) return;
    take(await inBase64(file.slice(0, largest + 1)));
    picker.value = "";
  });
  return picker;
}

/** @param {Link} link @param {TransferPart} part @returns {PartView<TransferPart>} */
export function transfer(link, part) {
  async function download() {
    await link.whenDone(link.send(part.id, null));
    if (part.content) saveAs(part.name, part.content, "application/json");
  }
  const picker = filePicker(part.largest, (file) => link.send(part.id, file));
  const buttons = [button("Download my work", download), button("Restore from a file", () => picker.click())];
  return { node: html("div", "", ...buttons, picker), update: (newer) => void (part = newer) };
}
