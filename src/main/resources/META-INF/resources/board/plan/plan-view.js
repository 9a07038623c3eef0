// One plan on screen: figures, tools, the chart or the lists, and the side panel. It knows nothing of the service.
import { Gantt } from '../chart/gantt.js';
import { ZOOM_STEP } from '../chart/keys.js';
import { button, fill, h } from '../dom.js';
import { count, taskName } from '../words.js';
import { attention } from './attention.js';
import { details } from './details.js';
import { DispatchLists } from './dispatch-lists.js';
import { figures } from './figures.js';

const TABS = [['machine', 'By machine'], ['order', 'By order'], ['lists', 'Dispatch lists']];
const LEGEND = [
  ['planned', '', 'Planned'], ['running', '▶', 'Running'], ['done', '✓', 'Done'], ['setup', '', 'Setup'], ['late', '!', 'Late'],
  ['bare', '◆', 'Pinned'], ['moved', '', 'Moved or new'], ['was', '', 'Old place'], ['off', '', 'Off shift'], ['down', '✕', 'Down'],
];

export class PlanView {
  #gantt = new Gantt((task) => this.#choose(task));
  #lists = new DispatchLists();
  #figures = h('div.figures', {});
  #tabs = h('div.tabs', { role: 'group', 'aria-label': 'View' });
  #search = h('input', { type: 'search', placeholder: 'Find order, machine…', 'aria-label': 'Search' });
  #found = h('span.found', { role: 'status' });
  #panel = h('aside.panel', { 'aria-label': 'Details', tabindex: -1 });
  #spoken = h('div.unseen', { 'aria-live': 'polite' });
  #closing = new AbortController();
  #tab = 'machine';
  #matches = [];
  #chosenKey;
  #plan;
  #extras;

  constructor() {
    const legend = h('ul.legend', { 'aria-label': 'Legend' }, LEGEND.map(([kind, sign, name]) => h('li', {}, h(`i.${kind}`, { 'aria-hidden': 'true' }, sign), name)));
    const stage = h('div.stage', {}, this.#toolbar(), this.#gantt.element, legend, this.#lists.element);
    this.element = h('div.plan', {}, this.#figures, stage, this.#panel, this.#spoken);
    this.#search.addEventListener('input', () => this.#choose(undefined));
    this.#search.addEventListener('keydown', (event) => event.key === 'Enter' && this.#nextMatch(event.shiftKey ? -1 : 1));
    addEventListener('keydown', (event) => this.#onSlash(event), { signal: this.#closing.signal });
  }

  /**
   * Shows a plan, keeping the zoom, the search and the chosen task.
   * @param extras any of `difference`, `taskActions(task)`, `machineActions(machine)` and `csvAddress(machine)`
   */
  show(plan, extras = {}) {
    if (plan === this.#plan) return;
    this.#plan = plan;
    this.#extras = extras;
    fill(this.#figures, figures(plan));
    this.#openTab(this.#tab);
  }

  forgetChoice() {
    this.#chosenKey = undefined;
  }

  close() {
    this.#closing.abort();
    this.#gantt.close();
  }

  #toolbar() {
    const gantt = this.#gantt;
    const zoom = (sign, name, factor) => h('button', { type: 'button', 'aria-label': name, onclick: () => gantt.move((view) => view.zoom(factor)) }, sign);
    const fit = button('Fit', () => gantt.move((view) => view.fit()));
    const zooms = h('div.tabs', {}, zoom('−', 'Zoom out', 1 / ZOOM_STEP), zoom('+', 'Zoom in', ZOOM_STEP), fit, button('Now', () => gantt.showClock()));
    return h('div.toolbar', {}, this.#tabs, h('div.chart-tools', {}, this.#found, this.#search, zooms));
  }

  #openTab(tab) {
    this.#tab = tab;
    this.element.dataset.tab = tab;
    fill(this.#tabs, TABS.map(([id, name]) => h('button', { type: 'button', 'aria-pressed': String(id === tab), onclick: () => this.#openTab(id) }, name)));
    if (tab === 'lists') this.#lists.show(this.#plan, this.#extras.csvAddress);
    else this.#gantt.show(this.#plan, tab);
    this.#showChoice();
  }

  #choose(task) {
    this.#chosenKey = task?.key;
    this.#spoken.textContent = task ? `${taskName(task)}, ${task.state}, ${task.machine ?? 'no machine'}, ${this.#plan.zone.span(task.start, task.end)}` : '';
    this.#panel.scrollTop = 0;
    this.#showChoice();
  }

  #showChoice() {
    const plan = this.#plan;
    const { difference, taskActions, machineActions } = this.#extras;
    const chosen = plan.byKey.get(this.#chosenKey);
    const lit = this.#find() ?? chosen?.owner.tasks;
    if (this.#tab !== 'lists') this.#gantt.highlight(chosen, lit && new Set(lit));
    const goTo = (task) => this.#goTo(task);
    const hadFocus = this.#panel.contains(document.activeElement);
    fill(this.#panel, chosen ? details(plan, chosen, goTo, taskActions?.(chosen)) : attention(plan, difference, goTo, machineActions));
    if (hadFocus && !this.#panel.contains(document.activeElement)) this.#panel.focus();
  }

  #goTo(task) {
    if (this.#tab === 'lists') this.#openTab('machine');
    this.#choose(task);
    if (task) this.#gantt.reveal(task);
  }

  /** The tasks that have every word searched for; nothing where there is no search. */
  #find() {
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (task) => {
      const text = `${task.order} ${task.operation} ${task.machine ?? ''} ${task.owner.family}`.toLowerCase();
      return words.every((word) => text.includes(word));
    };
    this.#matches = words.length > 0 ? this.#plan.tasks.filter(matches).sort((a, b) => a.start - b.start) : [];
    this.#found.textContent = words.length > 0 ? count(this.#matches.length, 'task') : '';
    return words.length > 0 ? this.#matches : undefined;
  }

  #nextMatch(by) {
    const index = this.#matches.findIndex(({ key }) => key === this.#chosenKey);
    if (this.#matches.length > 0) this.#goTo(this.#matches.at(index < 0 ? 0 : (index + by) % this.#matches.length));
  }

  #onSlash(event) {
    if (event.key !== '/' || event.target.closest('input, select, dialog')) return;
    event.preventDefault();
    this.#search.focus();
  }
}
