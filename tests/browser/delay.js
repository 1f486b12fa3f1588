// Holds each WebSocket message back by `window.messageDelay` milliseconds, in both directions and in order.
// While `window.withheld` is a list, the deliveries to the page are put in it instead.

window.messageDelay = 0;
window.withheld = null;
window.WebSocket = class extends WebSocket {
  #queues = { in: [], out: [] };
  #later(way, action) {
    const queue = this.#queues[way];
    if (!window.messageDelay && !queue.length) return action();
    queue.push(action);
    setTimeout(() => queue.shift()(), window.messageDelay);
  }
  send(data) {
    this.#later("out", () => super.send(data));
  }
  set onmessage(handler) {
    const deliver = (event) => (window.withheld ? window.withheld.push(() => handler(event)) : handler(event));
    super.onmessage = handler && ((event) => this.#later("in", () => deliver(event)));
  }
};
