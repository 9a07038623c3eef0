// The controls above a plan, and the legend below it.
import { ZOOM_STEP } from '../chart/keys.js';
import { button, fill, h, select } from '../dom.js';
import { COLOURINGS } from './colours.js';
import { ORDER_KINDS, centresOf } from './filter.js';

export const TABS = [['machine', 'By machine'], ['order', 'By order'], ['table', 'Orders'], ['lists', 'Dispatch lists']];
const SIGNS = [
  ['running', '▶', 'Running'], ['done', '✓', 'Done'], ['setup', '', 'Setup'], ['paused', '', 'Paused'], ['late', '!', 'Late'],
  ['bare', '◆', 'Pinned'], ['moved', '', 'Moved or new'], ['was', '', 'Old place'], ['off', '', 'Off shift'], ['down', '✕', 'Down'],
];

export class Toolbar {
  search = h('input', { type: 'search', placeholder: 'Find order, part…', 'aria-label': 'Search' });
  found = h('span.found', { role: 'status' });
  legend = h('ul.legend', { 'aria-label': 'Legend' });
  #tabs = h('div.tabs', { role: 'group', 'aria-label': 'View' });
  #centre = h('select', { 'aria-label': 'Work centre' });
  #only = select({ 'aria-label': 'Orders shown' }, ORDER_KINDS);
  #colour = select({ 'aria-label': 'Colours', class: 'for-chart' }, COLOURINGS);
  #centres;
  #change;

  /** @param change is told of the settings that the user changes */
  constructor(gantt, change) {
    this.#change = change;
    for (const [name, control] of Object.entries({ centre: this.#centre, only: this.#only, colour: this.#colour })) {
      control.addEventListener('change', () => change({ [name]: control.value, ...(control.value === 'closed' && name === 'only' && { view: 'table' }) }));
    }
    this.search.addEventListener('input', () => change({ search: this.search.value, order: undefined, task: undefined }));
    const zoom = (sign, name, factor) => h('button', { type: 'button', 'aria-label': name, onclick: () => gantt.move((view) => view.zoom(factor)) }, sign);
    const zooms = h('div.tabs.for-chart', {}, zoom('−', 'Zoom out', 1 / ZOOM_STEP), zoom('+', 'Zoom in', ZOOM_STEP),
      button('Next shifts', () => gantt.showNext()), button('All', () => gantt.move((view) => view.fit())));
    this.element = h('div.toolbar', {}, this.#tabs, h('div.tools', {}, this.search, this.#only, this.#centre, this.found), h('div.tools.last', {}, this.#colour, zooms));
  }

  /** @param key explains the colours */
  show(plan, { view, search = '', only = '', centre = '', colour }, key) {
    fill(this.#tabs, TABS.map(([id, name]) => h('button', { type: 'button', 'aria-pressed': String(id === view), onclick: () => this.#change({ view: id }) }, name)));
    const centres = centresOf(plan);
    // A list that is open would close if it were filled again.
    if (centres.join('\n') !== this.#centres) fill(this.#centre, h('option', { value: '' }, 'All centres'), centres.map(([value, label]) => h('option', { value }, label)));
    this.#centres = centres.join('\n');
    for (const [control, value] of [[this.search, search], [this.#only, only], [this.#centre, centre], [this.#colour, colour]]) {
      if (control.value !== value) control.value = value;
    }
    const swatch = ([name, { light, edge }]) => h('li', {}, h('i', { style: `border: 1px solid ${edge}; background: ${light}` }), name);
    fill(this.legend,
      Array.isArray(key) ? key.map(swatch) : h('li', {}, key),
      SIGNS.map(([kind, sign, name], index) => h(index === 0 ? 'li.apart' : 'li', {}, h(`i.${kind}`, { 'aria-hidden': 'true' }, sign), name)));
  }
}
