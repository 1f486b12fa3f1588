// Keeps a copy of the homework file in the browser, and lets it be downloaded and uploaded.

// Milliseconds to wait for the kernel before a download is made from what the browser has.
const PATIENCE = 3000;

// The answers in `other` that `file` lacks, or has in an older form. Both are the text of a homework file.
function newerAnswers(other, file) {
  const ours = JSON.parse(file);
  try {
    const theirs = JSON.parse(other);
    if (["format", "version", "assignment"].some((key) => theirs[key] !== ours[key])) return [];
    return Object.entries(theirs.answers).filter(([id, answer]) => answer.time > (ours.answers[id]?.time ?? ""));
  } catch {
    return [];
  }
}

function merged(file, other) {
  const newer = newerAnswers(other, file);
  if (!newer.length) return file;
  const record = JSON.parse(file);
  Object.assign(record.answers, Object.fromEntries(newer));
  return JSON.stringify(record, null, 1);
}

function saveAs(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function render({ model, el }) {
  const key = `polylab-homework:${model.get("name")}`;
  const formerKey = `polylab-homework:${model.get("former_name")}`;
  // Other views of this homework, in this page or in another, hear through it that the copy has a new answer.
  const channel = new BroadcastChannel(key);
  // The stored copy is left alone until the kernel has said whether it is this student's, and readable.
  let isTaken = false;
  let download = null;

  function withStorage(action) {
    try {
      return action();
    } catch {
      model.send({ event: "no storage" });
      return null;
    }
  }

  function offerStored() {
    withStorage(() => {
      const isLeftover = (name) => name !== key && (name.startsWith(key) || name.startsWith(formerKey));
      const leftovers = isTaken ? [] : Object.keys(localStorage).filter(isLeftover);
      const texts = leftovers.map((name) => localStorage.getItem(name));
      model.send({ event: "stored", text: localStorage.getItem(key), leftovers: texts });
    });
  }

  function mirror() {
    if (!isTaken) return;
    withStorage(() => {
      const stored = localStorage.getItem(key);
      const file = merged(model.get("content"), stored);
      localStorage.setItem(key, file);
      el.dataset.mirrored = true;
      const isNews = stored === null || newerAnswers(file, stored).length > 0;
      if (isNews) channel.postMessage("changed");
    });
  }

  function taken({ unreadable }) {
    withStorage(() => {
      if (unreadable && localStorage.getItem(key) === unreadable) {
        localStorage.setItem(`${key}:unreadable:${Date.now()}`, unreadable);
        localStorage.removeItem(key);
      }
      isTaken = true;
    });
    mirror();
  }

  // Only the kernel sees what was saved from another browser. But it may be busy, or gone with a Binder session.
  function startDownload() {
    if (download) return;
    const timer = setTimeout(() => {
      finishDownload(model.get("content"));
      status.textContent = "The kernel did not answer, so the file holds the answers that this browser has seen.";
    }, PATIENCE);
    download = { request: String(Math.random()), timer };
    status.textContent = "";
    model.send({ event: "download", request: download.request });
  }

  function finishDownload(content) {
    clearTimeout(download.timer);
    download = null;
    const stored = isTaken ? withStorage(() => localStorage.getItem(key)) : null;
    saveAs(model.get("name"), merged(content, stored));
  }

  function addButton(label, action) {
    const button = document.createElement("button");
    button.className = "jupyter-button widget-button";
    button.style.margin = "2px";
    button.textContent = label;
    button.onclick = action;
    el.append(button);
  }

  const picker = document.createElement("input");
  picker.type = "file";
  picker.hidden = true;
  picker.onchange = async () => {
    if (!picker.files.length) return;
    const bytes = await picker.files[0].slice(0, model.get("largest") + 1).arrayBuffer();
    model.send({ event: "upload" }, undefined, [bytes]);
    picker.value = "";
  };
  const status = document.createElement("div");
  status.setAttribute("role", "status");
  addButton("Download my answers", startDownload);
  addButton("Upload and resume", () => picker.click());
  el.append(picker, status);

  model.on("msg:custom", (message) => {
    if (message.event === "taken") taken(message);
    if (message.event === "file" && message.request === download?.request) finishDownload(message.content);
  });
  model.on("change:content", mirror);
  channel.onmessage = offerStored;
  offerStored();
  return () => channel.close();
}

export default { render };
