// Each machine's work still to do, as a table that prints on a page of its own.
import { button, fill, h, select } from '../dom.js';
import { amount, duration } from '../words.js';
import { described } from './plan.js';

/** With more tasks than this, one machine is shown at first: tables for all of them take seconds to lay out. */
const MOST_TASKS_AT_FIRST = 1000;
const ALL = '';

/** Each with its heading and its share of the width, which is the same on every sheet so that they line up. */
const COLUMNS = [
  ['#', 4, (task, zone, index) => index + 1],
  ['Order', 12, ({ order }) => order],
  ['Part', 12, ({ owner }) => owner.part],
  ['Description', 17, ({ owner, step }) => [owner.description, Object.fromEntries(described(step)).description].filter(Boolean).join(': ')],
  ['Operation', 12, ({ operation, batch }) => `${operation}${batch > 1 ? ` (batch ${batch})` : ''}`],
  ['Qty', 6, ({ quantity }) => amount(quantity)],
  ['Setup from', 15, ({ setupStart }, zone) => (setupStart === undefined ? '' : zone.text(setupStart))],
  ['Start', 15, ({ start }, zone) => zone.text(start)],
  ['End', 15, ({ end }, zone) => zone.text(end)],
  ['Due', 15, ({ owner }, zone) => (owner.due === undefined ? '' : zone.due(owner.due))],
  ['Note', 12, ({ state, paused, pinned, owner }) =>
    [state === 'running' && (paused ? 'Paused' : 'Running'), pinned && 'Pinned', owner.lateBy > 0 && `${duration(owner.lateBy)} late`].filter(Boolean).join(', ')],
];

export class DispatchLists {
  element = h('div.lists', {});
  #machine;

  /** @param csvAddress gives the address of a machine's list, or of all; absent where there is no service */
  show(plan, filter, csvAddress) {
    const ids = plan.machines.filter(filter.machine).map(({ id }) => id);
    const open = plan.tasks.filter(({ state }) => state !== 'done');
    if (this.#machine !== ALL && !ids.includes(this.#machine)) this.#machine = open.length > MOST_TASKS_AT_FIRST ? (ids[0] ?? ALL) : ALL;
    const onchange = (event) => {
      this.#machine = event.target.value;
      this.show(plan, filter, csvAddress);
    };
    const choice = select({ 'aria-label': 'Machine', 'data-key': 'machine', onchange }, [[ALL, 'All machines'], ...ids.map((id) => [id, id])], this.#machine);
    const download = csvAddress && h('a.button', { href: csvAddress(this.#machine || undefined), download: true }, 'Download CSV');
    const columns = COLUMNS.filter(([name, , text]) => name === 'Note' || open.some((task) => text(task, plan.zone, 0)));
    fill(
      this.element,
      h('div.actions', {}, choice, button('Print', () => print()), download),
      (this.#machine === ALL ? ids : [this.#machine]).map((id) => sheet(plan, id, open.filter((task) => task.machine === id), filter, columns)),
    );
  }
}

function sheet({ zone, state, schedule, asOf }, machine, tasks, filter, columns) {
  const width = columns.reduce((sum, [, share]) => sum + share, 0);
  const kind = (name) => (name === 'Qty' ? '.quantity' : '');
  const head = h('thead', {}, h('tr', {}, columns.map(([name, share]) => h(`th${kind(name)}`, { scope: 'col', style: `width: ${(100 * share) / width}%` }, name))));
  const rows = tasks.sort((a, b) => a.from - b.from)
    .map((task, index) => filter.task(task) && h('tr', {}, columns.map(([name, , text]) => h(`td${kind(name)}`, {}, text(task, zone, index)))))
    .filter(Boolean);
  return h(
    'section.sheet',
    {},
    h('h3', {}, machine),
    h('p.quiet', {}, `${state.name ?? schedule.shop}, revision ${schedule.revision}, as of ${zone.fullText(asOf)} (${zone.name})`,
      rows.length < tasks.length && `. The filter shows ${rows.length} of ${tasks.length} tasks`),
    rows.length > 0 ? h('table', {}, head, h('tbody', {}, rows)) : tasks.length === 0 && h('p', {}, 'No work is planned.'),
  );
}
