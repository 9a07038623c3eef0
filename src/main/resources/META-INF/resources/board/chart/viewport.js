// Which stretch of time and which rows the canvas shows.

export const AXIS_HEIGHT = 44;
const SHORTEST_SPAN = 30;

export class Viewport {
  from = 0;
  span = 1;
  width = 0;
  height = 0;
  /** The width of the row labels. */
  left = 0;
  scroll = 0;
  /** Whether the view still follows the whole plan, as it does until somebody pans or zooms. */
  fitted = true;
  extent = { from: 0, until: 1 };

  get until() {
    return this.from + this.span;
  }

  get pixelsPerSecond() {
    return Math.max(1, this.width - this.left) / this.span;
  }

  x(instant) {
    // Kept near the canvas: endless downtime and deep zoom would overflow its coordinates.
    return Math.max(-1e5, Math.min(1e5, this.left + (instant - this.from) * this.pixelsPerSecond));
  }

  y(top) {
    return AXIS_HEIGHT + top - this.scroll;
  }

  instantAt(x) {
    return this.from + (x - this.left) / this.pixelsPerSecond;
  }

  shows({ top, height }) {
    return this.y(top + height) > AXIS_HEIGHT && this.y(top) < this.height;
  }

  /** Takes a new plan's extent. A small change leaves the scale alone, so that only what moved seems to move. */
  follow(extent) {
    this.extent = extent;
    const stillFits = extent.from >= this.from && extent.until <= this.until && extent.until - extent.from > 0.7 * this.span;
    if (this.fitted && !stillFits) this.fit();
  }

  fit() {
    const length = this.extent.until - this.extent.from;
    Object.assign(this, { from: this.extent.from - 0.02 * length, span: 1.06 * length, fitted: true });
  }

  pan(pixels) {
    this.moveTo(this.from + pixels / this.pixelsPerSecond);
  }

  /** Magnifies by `factor`, keeping the instant at `x` where it is. */
  zoom(factor, x = (this.left + this.width) / 2) {
    const anchor = this.instantAt(x);
    const share = (anchor - this.from) / this.span;
    this.span = Math.max(SHORTEST_SPAN, Math.min(1.5 * (this.extent.until - this.extent.from), this.span / factor));
    this.moveTo(anchor - share * this.span);
  }

  moveTo(from) {
    this.from = Math.max(this.extent.from - this.span / 3, Math.min(this.extent.until - (2 * this.span) / 3, from));
    this.fitted = false;
  }
}
