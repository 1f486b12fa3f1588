// Sends the place of the slider beside it as soon as that is let go.
// The widget protocol would first wait for the answer to the last update, which costs a second round trip.

function render({ model, el }) {
  let held = null;
  function press(event) {
    const slider = event.target.closest?.(".widget-slider");
    held = slider && el.parentElement?.contains(slider) ? slider : null;
  }
  function release() {
    const tick = Number(held?.querySelector("[aria-valuenow]")?.getAttribute("aria-valuenow"));
    if (Number.isInteger(tick)) model.send({ tick });
    held = null;
  }
  const listening = new AbortController(), options = { capture: true, signal: listening.signal };
  el.ownerDocument.addEventListener("pointerdown", press, options);
  el.ownerDocument.addEventListener("pointerup", release, options);
  return () => listening.abort();
}

export default { render };
