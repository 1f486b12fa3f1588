// The area of a plot, and the way from its coordinates to its pixels.

export class Sheet {
  /**
   * @param {Limits} view
   * @param {number} width in pixels
   * @param {number} height
   * @param {number} zoom how much larger than usual marks are drawn, as on a projector
   */
  constructor(view, width, height, zoom) {
    this.view = view;
    this.width = width;
    this.height = height;
    this.zoom = zoom;
    this.perX = width / (view[1] - view[0]);
    this.perY = height / (view[3] - view[2]);
  }

  /** @param {number} x */
  across(x) {
    return (x - this.view[0]) * this.perX;
  }

  /** @param {number} y */
  down(y) {
    return (this.view[3] - y) * this.perY;
  }

  /** @param {number} across @param {number} down @returns {Pair} */
  pointAt(across, down) {
    return [this.view[0] + across / this.perX, this.view[3] - down / this.perY];
  }

  /** Within half a pixel. @param {number} x @param {number} y */
  holds(x, y) {
    const isWithin = (/** @type {number} */ place, /** @type {number} */ size) => place >= -0.5 && place <= size + 0.5;
    return isWithin(this.across(x), this.width) && isWithin(this.down(y), this.height);
  }

  /**
   * In pixels: where a point is, or the nearest place on the frame. So a root that leaves by the top keeps its side
   * of the imaginary axis.
   * @param {number} x
   * @param {number} y
   * @returns {Pair}
   */
  nearest(x, y) {
    return [Math.min(Math.max(this.across(x), 0), this.width), Math.min(Math.max(this.down(y), 0), this.height)];
  }
}
