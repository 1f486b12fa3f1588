// Keeps a copy of the homework file in the browser, and lets it be downloaded and uploaded.

function render({ model, el }) {
  function add(label, action) {
    const button = document.createElement("button");
    button.className = "jupyter-button widget-button";
    button.style.margin = "2px";
    button.textContent = label;
    button.onclick = action;
    el.append(button);
  }
  add("Download my answers", () => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([model.get("content")], { type: "application/json" }));
    link.download = model.get("name");
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });

  const picker = document.createElement("input");
  picker.type = "file";
  picker.hidden = true;
  picker.onchange = async () => {
    if (!picker.files.length) return;
    const bytes = await picker.files[0].slice(0, model.get("largest") + 1).arrayBuffer();
    model.send({ event: "upload" }, undefined, [bytes]);
    picker.value = "";
  };
  add("Upload and resume", () => picker.click());
  el.append(picker);

  // The stored copy is replaced only after the kernel has taken it in, and one that it cannot read is set aside.
  const key = `polylab-homework:${model.get("name")}`;
  let merged = false, stored = null;
  function mirror() {
    try {
      if (merged) localStorage.setItem(key, model.get("content"));
      el.dataset.mirrored = merged;
    } catch {
      model.send({ event: "no storage" });
    }
  }
  model.on("msg:custom", (message) => {
    try {
      if (message.unreadable) localStorage.setItem(`${key}:unreadable:${Date.now()}`, stored);
      merged = true;
    } finally {
      mirror();
    }
  });
  model.on("change:content", mirror);
  try {
    stored = localStorage.getItem(key);
    model.send({ event: "stored", text: stored });
  } catch {
    model.send({ event: "no storage" });
  }
}

export default { render };
