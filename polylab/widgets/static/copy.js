// A button that copies text. Where the clipboard is closed to scripts, the text is shown and selected instead.

function render({ model, el }) {
  const button = document.createElement("button");
  button.className = "jupyter-widgets jupyter-button";
  button.textContent = model.get("label");
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(model.get("text"));
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = model.get("label")), 1500);
    } catch {
      const area = el.querySelector("textarea") ?? el.appendChild(document.createElement("textarea"));
      area.value = model.get("text");
      area.select();
    }
  };
  el.append(button);
}

export default { render };
