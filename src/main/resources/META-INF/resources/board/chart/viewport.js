// Which stretch of time and which rows the canvas shows.
import { iso, parse } from '../time.js';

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
  /** What the view keeps showing as the plan changes: "next" shifts or "all". Nothing, once somebody pans or zooms. */
  follows = 'next';
  /** The time that the next shifts fill, at a scale at which their tasks can be read. */
  next = { from: 0, until: 1 };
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

  /** As an address holds it: "all", or two instants. Nothing, for the next shifts. */
  get window() {
    return { next: undefined, all: 'all', none: `${iso(Math.round(this.from))}/${iso(Math.round(this.until))}` }[this.follows ?? 'none'];
  }

  restore(window = '') {
    const [from, until] = window.split('/').map(parse);
    if (window === 'all') this.follows = 'all';
    else if (until > from) Object.assign(this, { from, span: until - from, follows: undefined });
  }

  /** Takes a new plan's times. A small change leaves the scale alone, so that only what moved seems to move. */
  follow(extent, next) {
    Object.assign(this, { extent, next });
    const length = extent.until - extent.from;
    const wanted = next.until - next.from;
    if (this.follows === 'all' && !(extent.from >= this.from && extent.until <= this.until && length > 0.7 * this.span)) this.fit();
    const stillShown = next.from >= this.from && next.from < this.from + this.span / 3 && wanted > this.span / 2 && wanted < 1.5 * this.span;
    if (this.follows === 'next' && !stillShown) this.showNext();
  }

  fit() {
    this.#show(this.extent, 'all');
  }

  showNext() {
    this.#show(this.next, 'next');
  }

  #show({ from, until }, follows) {
    Object.assign(this, { from: from - 0.03 * (until - from), span: 1.06 * (until - from), follows });
  }

  pan(pixels) {
    this.moveTo(this.from + pixels / this.pixelsPerSecond);
  }

  /** Magnifies by `factor`, keeping the instant at `x` where it is. */
  zoom(factor, x = (this.left + this.width) / 2) {
    const anchor = this.instantAt(x);
    const share = (anchor - this.from) / this.span;
    this.span = Math.max(SHORTEST_SPAN, Math.min(2 * (this.extent.until - this.extent.from), this.span / factor));
    this.moveTo(anchor - share * this.span);
  }

  moveTo(from) {
    this.from = Math.max(this.extent.from - this.span / 3, Math.min(this.extent.until - this.span / 5, from));
    this.follows = undefined;
  }
}
