// One plan on screen: figures, tools, the chart or a table, and the side panel. It knows nothing of the service.
import { Gantt } from '../chart/gantt.js';
import { fill, h } from '../dom.js';
import { count, taskName } from '../words.js';
import { attention } from './attention.js';
import { COLOURINGS, Colours } from './colours.js';
import { details } from './details.js';
import { DispatchLists } from './dispatch-lists.js';
import { figures } from './figures.js';
import { centresOf, filterOf } from './filter.js';
import { OrdersTable } from './orders-table.js';
import { taskKey } from './plan.js';
import { TABS, Toolbar } from './toolbar.js';

/** What a user has chosen. All are text, so that an address can hold them. */
export const SETTINGS = ['view', 'search', 'only', 'centre', 'colour', 'sort', 'order', 'task', 'batch', 'window'];

export class PlanView {
  #gantt = new Gantt({
    choose: (task) => this.#choose(task),
    say: (text) => (this.#spoken.textContent = text),
    looked: (window) => this.#remember({ window }),
  });
  #toolbar = new Toolbar(this.#gantt, (changed) => this.#change(changed));
  #table = new OrdersTable((order) => this.#choose(undefined, order), (sort) => this.#change({ sort }));
  #lists = new DispatchLists();
  #colours = new Colours();
  #figures = h('div.figures', {});
  #panel = h('aside.panel', { 'aria-label': 'Details', tabindex: -1 });
  #spoken = h('div.unseen', { 'aria-live': 'polite' });
  #closing = new AbortController();
  #matches = [];
  #settings;
  #onSettings;
  #plan;
  #extras;

  /** @param onSettings is told of the {@link SETTINGS} whenever the user changes one */
  constructor(settings = {}, onSettings = () => {}) {
    this.#settings = settings;
    this.#onSettings = onSettings;
    const toolbar = this.#toolbar;
    const stage = h('div.stage', {}, toolbar.element, this.#gantt.element, toolbar.legend, this.#table.element, this.#lists.element);
    this.element = h('div.plan', {}, this.#figures, stage, this.#panel, this.#spoken);
    this.#gantt.view.restore(settings.window);
    toolbar.search.addEventListener('keydown', (event) => event.key === 'Enter' && this.#nextMatch(event.shiftKey ? -1 : 1));
    addEventListener('keydown', (event) => this.#onSlash(event), { signal: this.#closing.signal });
  }

  /**
   * Shows a plan, keeping the zoom, the filters and what is chosen.
   * @param extras any of `difference`, a preview's `effect`, a dispatcher's `actions`, `csvAddress(machine)` and `findClosed(text)`
   */
  show(plan, extras = {}) {
    this.#plan = plan;
    this.#extras = extras;
    this.element.dataset.revision = extras.effect ? 0 : plan.schedule.revision;
    fill(this.#figures, figures(plan));
    this.#render();
  }

  forgetChoice() {
    this.#remember({ order: undefined, task: undefined, batch: undefined });
  }

  close() {
    this.#closing.abort();
    this.#gantt.close();
  }

  #remember(changed) {
    this.#settings = { ...this.#settings, ...changed };
    this.#onSettings(this.#settings);
  }

  #change(changed) {
    this.#remember(changed);
    this.#render();
  }

  /** An address may hold settings that are mistyped, or are of another day. */
  #valid() {
    const { view, colour, centre } = this.#settings;
    const among = (value, choices, standard) => (choices.some(([id]) => id === value) ? value : standard);
    return {
      ...this.#settings,
      view: among(view, TABS, 'machine'),
      colour: among(colour, COLOURINGS, this.#plan.state.orders.some(({ family }) => family) ? 'family' : 'order'),
      centre: among(centre, centresOf(this.#plan), ''),
    };
  }

  #render() {
    const plan = this.#plan;
    const settings = this.#valid();
    const filter = filterOf(plan, settings);
    const { tintOf, key } = this.#colours.of(plan, settings.colour);
    const { actions, csvAddress, findClosed } = this.#extras;
    this.element.dataset.tab = settings.view;
    this.#toolbar.show(plan, settings, key);
    this.#matches = filter.narrowsOrders ? plan.tasks.filter(filter.task).sort((a, b) => a.start - b.start) : undefined;
    this.#toolbar.found.textContent = this.#matches ? count(this.#matches.length, 'task') : '';
    if (settings.view === 'lists') this.#lists.show(plan, filter, csvAddress);
    else if (settings.view === 'table') this.#table.show(plan, filter, settings, findClosed);
    else this.#gantt.show(plan, { by: settings.view, filter, tintOf, onMove: actions?.move });
    this.#showChoice();
  }

  #inChart() {
    return !['lists', 'table'].includes(this.element.dataset.tab);
  }

  #chosenTask() {
    const { order, task, batch = 1 } = this.#settings;
    return this.#plan.byKey.get(taskKey({ order, operation: task, batch: Number(batch) }));
  }

  #choose(task, order = task?.owner) {
    this.#remember({ order: order?.id, task: task?.operation, batch: task?.batch > 1 ? task.batch : undefined });
    this.#spoken.textContent = task ? `${taskName(task)}, ${task.state}, ${task.machine ?? 'no machine'}, ${this.#plan.zone.span(task.start, task.end)}` : '';
    this.#panel.scrollTop = 0;
    if (this.#inChart()) this.#showChoice();
    else this.#render();
  }

  #showChoice() {
    const plan = this.#plan;
    const order = plan.orders.get(this.#settings.order);
    const task = this.#chosenTask();
    const lit = this.#matches ?? (order?.tasks.length > 0 ? order.tasks : undefined);
    if (this.#inChart()) this.#gantt.highlight(task, lit && new Set(lit));
    const goTo = (target) => this.#goTo(target);
    const hadFocus = this.#panel.contains(document.activeElement);
    this.element.classList.toggle('chosen', Boolean(order));
    fill(this.#panel, order ? details(plan, order, task, goTo, this.#extras.actions) : attention(plan, this.#extras, goTo));
    if (hadFocus && !this.#panel.contains(document.activeElement)) this.#panel.focus();
  }

  /** To a task, an order or nothing. A filter that hides the task is lifted. */
  #goTo(target) {
    const isOrder = target?.tasks !== undefined;
    const task = isOrder ? target.tasks.find(({ state }) => state !== 'done') : target;
    if (!isOrder && task && !this.#inChart()) this.#change({ view: 'machine' });
    if (task && this.#inChart() && !this.#gantt.layout?.laneOf(task)) this.#change({ centre: '', only: '', search: '' });
    this.#choose(isOrder ? undefined : task, isOrder ? target : task?.owner);
    if (task && this.#inChart()) this.#gantt.reveal(task);
  }

  #nextMatch(by) {
    const matches = this.#inChart() ? (this.#matches ?? []) : [];
    const index = matches.indexOf(this.#chosenTask());
    if (matches.length > 0) this.#goTo(matches.at(index < 0 ? 0 : (index + by) % matches.length));
  }

  #onSlash(event) {
    if (event.key !== '/' || event.target.closest('input, select, dialog')) return;
    event.preventDefault();
    this.#toolbar.search.focus();
  }
}
