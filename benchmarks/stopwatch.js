// Notes, by the page's own clock, when the user last acted and when a picture last changed.

window.stopwatch = { acted: 0, shown: 0 };
for (const type of ["keydown", "pointerup"]) {
  addEventListener(type, (event) => (stopwatch.acted = event.timeStamp), true);
}
function shown() {
  stopwatch.shown = performance.now();
}
new MutationObserver(shown).observe(document, { subtree: true, attributeFilter: ["data-frame"] });
document.addEventListener("load", (event) => event.target.matches?.(".widget-interact img") && shown(), true);
