// The chart: a canvas that stays put inside a scrolling frame, and is painted again when its view changes.
import { h } from '../dom.js';
import { firstEndingAfter, total } from '../plan/spans.js';
import { DAY, HOUR } from '../time.js';
import { standsOut } from './bars.js';
import { FONT, patterns } from './ink.js';
import { listenToKeys } from './keys.js';
import { Move } from './moving.js';
import { paint } from './paint.js';
import { listenToPointers } from './pointers.js';
import { arrange } from './rows.js';
import { AXIS_HEIGHT, Viewport } from './viewport.js';

const HELP = 'Gantt chart. Arrow keys choose a task, M moves it, Shift with left or right pans, plus and minus zoom, 0 shows everything.';
const NEAR_PIXELS = 3;
/** The next shifts are shown at a scale that gives a usual task this width. */
const USUAL_TASK_PIXELS = 46;
const LOOK_MILLIS = 300;

export class Gantt {
  view = new Viewport();
  canvas = h('canvas', { tabindex: 0, role: 'application', 'aria-label': HELP });
  #sheet = h('div', {}, this.canvas);
  element = h('div.gantt', { onscroll: () => this.redraw() }, this.#sheet);
  #context = this.canvas.getContext('2d', { alpha: false });
  #scene = { context: this.#context, view: this.view, pattern: patterns(this.#context) };
  #resizes = new ResizeObserver(() => this.#arrange());
  #options = {};
  #looking;
  #frame = 0;

  /** @param listeners `choose(task)` hears of the user's choice, `say(text)` speaks, and `looked(window)` hears where the view has come to rest */
  constructor(listeners) {
    Object.assign(this, listeners);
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

  get moving() {
    return this.#scene.moving;
  }

  /** @param options `by` machine or order, the `filter`, `tintOf(task)`, and `onMove(task, machine, start)` where tasks may be moved */
  show(plan, options) {
    if (options.by !== this.#options.by) this.element.scrollTop = 0;
    this.#options = options;
    Object.assign(this.#scene, { plan, tintOf: options.tintOf, changed: plan.tasks.filter(standsOut), selected: undefined, lit: undefined });
    this.#arrange();
    // A revision may come in the middle of a move.
    const task = this.moving && plan.byKey.get(this.moving.task.key);
    if (this.canMove(task)) this.moving.task = task;
    else this.#scene.moving = undefined;
  }

  canMove(task) {
    return Boolean(this.#options.onMove) && task?.state === 'planned' && Boolean(this.layout.laneOf(task));
  }

  beginMove(task) {
    this.#scene.moving = new Move(this, task);
    this.redraw();
  }

  /** Asks for the move's preview, or drops the move. */
  endMove(wanted) {
    const { moving } = this;
    this.#scene.moving = undefined;
    this.redraw();
    if (wanted && moving?.changesSomething) this.#options.onMove(moving.task, moving.machine, moving.start);
  }

  /** Frames the `selected` task, and dims all but the set `lit`. Either may be absent. */
  highlight(selected, lit) {
    Object.assign(this.#scene, { selected: this.layout.laneOf(selected) && selected, lit });
    this.redraw();
  }

  /** Changes the view with a function of it. */
  move(change) {
    change(this.view);
    this.redraw();
    clearTimeout(this.#looking);
    this.#looking = setTimeout(() => this.looked(this.view.window), LOOK_MILLIS);
  }

  showNext() {
    this.move((view) => view.showNext());
  }

  reveal(task) {
    const width = total(task.working) * this.view.pixelsPerSecond;
    if (width > 0 && width < 4) this.move((view) => view.zoom(40 / width, view.x(task.start)));
    this.revealPlace(this.layout.laneOf(task), task.start, task.end);
  }

  revealPlace({ top, height }, start, end) {
    const { view, element } = this;
    if (start > view.until - view.span / 20 || end < view.from + view.span / 100) this.move(() => view.moveTo(start - view.span / 3));
    element.scrollTop = Math.min(top - 8, Math.max(element.scrollTop, top + height + 30 + AXIS_HEIGHT - view.height));
    this.redraw();
  }

  rowAt(y) {
    return this.layout?.rows.find(({ top, height }) => y >= this.view.y(top) && y < this.view.y(top + height));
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
    clearTimeout(this.#looking);
    this.#resizes.disconnect();
  }

  #arrange() {
    if (!this.plan) return;
    const { clientWidth: width, clientHeight: height } = this.element;
    this.#scene.layout = arrange(this.plan, this.#options.by, this.#options.filter, height - AXIS_HEIGHT);
    this.#context.font = FONT.bold;
    const longest = this.layout.rows.reduce((most, { label }) => (label.length > most.length ? label : most), '');
    const left = Math.round(Math.min(width / 4, Math.max(140, this.#context.measureText(longest).width + 26)));
    Object.assign(this.view, { width, height, left });
    if (width > 0) this.view.follow(this.plan.extent, nextShifts(this.plan, width - left));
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

/** From the clock, or from the first work after a long stop. A plan that is hardly longer is shown to its end. */
function nextShifts({ tasks, asOf, extent }, pixels) {
  const open = tasks.filter(({ state }) => state !== 'done');
  const lengths = open.map(({ working }) => total(working)).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1] ?? DAY;
  const span = Math.max(usual < HOUR / 4 ? HOUR : 10 * HOUR, (usual * pixels) / USUAL_TASK_PIXELS);
  const resumes = ({ settingUp, working }) => Math.max(asOf, [...settingUp, ...working].find(({ end }) => end > asOf)?.from ?? asOf);
  const first = open.reduce((soonest, task) => Math.min(soonest, resumes(task)), extent.until);
  const from = first - asOf > span / 2 && open.length > 0 ? first : asOf;
  const until = extent.until - from < 1.5 * span ? extent.until : from + span;
  return { from: Math.max(extent.from, from - (until - from) / 12), until };
}
