// The chart: a canvas that stays put inside a scrolling frame, and is painted again when its view changes.
import { h } from '../dom.js';
import { standsOut } from './bars.js';
import { palette, patterns } from './ink.js';
import { listenToKeys } from './keys.js';
import { paint } from './paint.js';
import { listenToPointers } from './pointers.js';
import { arrange, firstEndingAfter } from './rows.js';
import { AXIS_HEIGHT, Viewport } from './viewport.js';

const HELP = 'Gantt chart. Arrow keys choose a task, Shift with left or right pans, plus and minus zoom, 0 shows everything.';
const NEAR_PIXELS = 3;

export class Gantt {
  view = new Viewport();
  canvas = h('canvas', { tabindex: 0, role: 'application', 'aria-label': HELP });
  #sheet = h('div', {}, this.canvas);
  element = h('div.gantt', { onscroll: () => this.redraw() }, this.#sheet);
  #context = this.canvas.getContext('2d', { alpha: false });
  #scene = { context: this.#context, view: this.view, tintOf: palette(), pattern: patterns(this.#context) };
  #resizes = new ResizeObserver(() => this.#arrange());
  #by = 'machine';
  #frame = 0;

  /** @param choose is told of the task that the user chooses, or of none */
  constructor(choose) {
    this.choose = choose;
    listenToPointers(this);
    listenToKeys(this);
    this.#resizes.observe(this.element);
  }

  get plan() {
    return this.#scene.plan;
  }

  get layout() {
    return this.#scene.layout;
  }

  get selected() {
    return this.#scene.selected;
  }

  show(plan, by) {
    if (by !== this.#by) this.element.scrollTop = 0;
    this.#by = by;
    for (const order of plan.orders.values()) this.#scene.tintOf(order.family);
    Object.assign(this.#scene, { plan, changed: plan.tasks.filter(standsOut), selected: undefined, lit: undefined });
    this.view.follow(plan.extent);
    this.#arrange();
  }

  /** Frames the `selected` task, and dims all but the set `lit`. Either may be absent. */
  highlight(selected, lit) {
    Object.assign(this.#scene, { selected, lit });
    this.redraw();
  }

  /** Changes the view with a function of it. */
  move(change) {
    change(this.view);
    this.redraw();
  }

  showClock() {
    this.move((view) => view.moveTo(this.plan.asOf - view.span / 10));
  }

  reveal(task) {
    const { view, element } = this;
    const { top, height } = this.layout.laneOf(task);
    const width = (task.end - task.start) * view.pixelsPerSecond;
    if (width > 0 && width < 4) view.zoom(40 / width, view.x(task.start));
    if (task.start > view.until - view.span / 20 || task.end < view.from + view.span / 100) view.moveTo(task.start - view.span / 3);
    element.scrollTop = Math.min(top - 8, Math.max(element.scrollTop, top + height + 8 + AXIS_HEIGHT - view.height));
    this.redraw();
  }

  taskAt(x, y) {
    const { view } = this;
    if (x < view.left || y < AXIS_HEIGHT) return undefined;
    const lane = this.layout?.lanes.find(({ top, height }) => y >= view.y(top) && y <= view.y(top + height));
    if (!lane) return undefined;
    const touches = (slack) => {
      const task = lane.tasks[firstEndingAfter(lane.tasks, view.instantAt(x - slack))];
      return task?.from <= view.instantAt(x + slack) ? task : undefined;
    };
    return touches(0) ?? touches(NEAR_PIXELS);
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (this.layout && this.view.width > 0) this.#paint();
    });
  }

  close() {
    this.#resizes.disconnect();
  }

  #arrange() {
    if (!this.plan) return;
    const { clientWidth: width, clientHeight: height } = this.element;
    Object.assign(this.view, { width, height, left: width < 700 ? 104 : 124 });
    this.#scene.layout = arrange(this.plan, this.#by, height - AXIS_HEIGHT);
    this.#sheet.style.height = `${Math.max(height, this.layout.height + AXIS_HEIGHT)}px`;
    this.redraw();
  }

  #paint() {
    const { canvas, view } = this;
    const [width, height] = [view.width, view.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    Object.assign(canvas.style, { width: `${view.width}px`, height: `${view.height}px` });
    this.#context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    view.scroll = Math.round(this.element.scrollTop);
    paint(this.#scene);
    canvas.dataset.tasks = this.plan.tasks.length;
  }
}
