// A plot in two layers, with handles that follow the pointer or the arrow keys.

function decode(bytes) {
  return createImageBitmap(new Blob([bytes]));
}

function render({ model, el }) {
  const canvas = document.createElement("canvas");
  canvas.setAttribute("role", "img");
  [canvas.width, canvas.height] = model.get("size");
  el.classList.add("pl-picture");
  el.append(canvas);

  // Both layers are decoded before either is painted, so nothing flickers; a frame that is overtaken is dropped.
  let backdrop, latest = 0;
  async function paint() {
    const mine = ++latest, [left, top] = model.get("corner");
    const [back, front] = await Promise.all([backdrop, decode(model.get("frame"))]);
    if (mine === latest) {
      const context = canvas.getContext("2d");
      context.drawImage(back, 0, 0);
      context.drawImage(front, left, top);
      canvas.dataset.frame = mine;
    }
    front.close();
  }
  function repaintAll() {
    backdrop = decode(model.get("backdrop"));
    canvas.setAttribute("aria-label", model.get("description"));
    paint();
  }

  // The widget protocol keeps one update in flight and merges the rest, so the kernel sees only the newest position.
  // The last one of a drag is also sent as a message, which does not wait for that.
  const buttons = [];
  let held = null, moved = false, sent = 0;
  function place(button, x, y) {
    const [left, top, right, bottom] = model.get("area");
    button.at = [Math.min(Math.max(x, left), right), Math.min(Math.max(y, top), bottom)];
    button.style.left = `${100 * button.at[0]}%`;
    button.style.top = `${100 * button.at[1]}%`;
  }
  function move(button, x, y, byKey) {
    place(button, x, y);
    model.set("pointer", [buttons.indexOf(button), ...button.at, byKey, ++sent + Math.random()]);
    model.save_changes();
    moved = true;
  }
  function follow(button, event) {
    const box = canvas.getBoundingClientRect();
    move(button, (event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height, false);
  }
  function makeButton() {
    const button = document.createElement("button");
    button.className = "pl-handle";
    button.dataset.lmSuppressShortcuts = "true";
    if (model.get("clickable")) {
      button.classList.add("pl-clickable");
      button.onclick = () => move(button, ...button.at, false);
      el.append(button);
      return button;
    }
    button.onpointerdown = (event) => {
      held = button;
      moved = false;
      button.setPointerCapture(event.pointerId);
    };
    button.onpointermove = (event) => held === button && follow(button, event);
    button.onlostpointercapture = () => {
      if (moved) model.send({ pointer: model.get("pointer") });
      held = null;
      placeAll();
    };
    button.onkeydown = (event) => {
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (!way) return;
      event.preventDefault();
      event.stopPropagation();
      const [across, up] = model.get("steps");
      move(button, button.at[0] + way[0] * across, button.at[1] + way[1] * up, true);
    };
    el.append(button);
    return button;
  }
  function placeAll() {
    const handles = model.get("handles");
    while (buttons.length > handles.length) buttons.pop().remove();
    while (buttons.length < handles.length) buttons.push(makeButton());
    handles.forEach(([x, y, label], index) => {
      buttons[index].setAttribute("aria-label", model.get("clickable") ? label : `${label}; move it with the arrow keys`);
      if (buttons[index] !== held) place(buttons[index], x, y);
    });
  }
  canvas.onclick = (event) => buttons.length === 1 && !model.get("clickable") && follow(buttons[0], event);

  model.on("change:backdrop", repaintAll);
  model.on("change:frame change:corner", paint);
  model.on("change:handles change:answered", placeAll);
  repaintAll();
  placeAll();
}

export default { render };
