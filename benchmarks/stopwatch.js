// Times, by the page's own clock, the way from the reader's action to the paint of the picture that answers it.

window.stopwatch = { acted: 0, painted: 0, sent: 0 };
for (const type of ["keydown", "click"]) {
  addEventListener(type, (event) => (window.stopwatch.acted = event.timeStamp), true);
}

/** A task that is posted from an animation frame runs once that frame has been painted. */
function changed() {
  requestAnimationFrame(() => {
    const channel = new MessageChannel();
    channel.port1.onmessage = () => (window.stopwatch.painted = performance.now());
    channel.port2.postMessage(null);
  });
}

new MutationObserver(changed).observe(document, { subtree: true, attributeFilter: ["data-frame"] });
document.addEventListener("load", (event) => event.target.matches?.(".widget-interact img") && changed(), true);
document.addEventListener("DOMContentLoaded", () => {
  const isFormula = (node) => node.nodeName === "MJX-CONTAINER" && node.closest(".widget-interact");
  const typeset = new MutationObserver((records) => {
    if (records.some((record) => [...record.addedNodes].some(isFormula))) changed();
  });
  typeset.observe(document.body, { subtree: true, childList: true });
});

const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
  window.stopwatch.sent++;
  send.call(this, data);
};
