// Each machine's work still to do, as a table that prints on a page of its own.
import { button, fill, h, select } from '../dom.js';
import { duration, number } from '../words.js';

/** With more tasks than this, one machine is shown at first: tables for all of them take seconds to lay out. */
const MOST_TASKS_AT_FIRST = 1000;
const ALL = '';
const COLUMNS = ['#', 'Order', 'Operation', 'Quantity', 'Setup from', 'Work', 'Due', 'Note'];

export class DispatchLists {
  element = h('div.lists', {});
  #machine;

  /** @param csvAddress gives the address of a machine's list, or of all; absent where there is no service */
  show(plan, csvAddress) {
    const ids = plan.machines.map(({ id }) => id);
    if (this.#machine !== ALL && !ids.includes(this.#machine)) this.#machine = plan.tasks.length > MOST_TASKS_AT_FIRST ? (ids[0] ?? ALL) : ALL;
    const onchange = (event) => {
      this.#machine = event.target.value;
      this.show(plan, csvAddress);
    };
    const choice = select({ 'aria-label': 'Machine', 'data-key': 'machine', onchange }, [[ALL, 'All machines'], ...ids.map((id) => [id, id])], this.#machine);
    const download = csvAddress && h('a.button', { href: csvAddress(this.#machine || undefined), download: true }, 'Download CSV');
    fill(
      this.element,
      h('div.actions', {}, choice, button('Print', () => print()), download),
      (this.#machine === ALL ? ids : [this.#machine]).map((id) => sheet(plan, id)),
    );
  }
}

function sheet({ tasks, zone, state, schedule, asOf }, machine) {
  const work = tasks.filter((task) => task.machine === machine && task.state !== 'done').sort((a, b) => a.from - b.from);
  const row = (task, index) => [
    index + 1,
    task.order,
    `${task.operation}${task.batch > 1 ? ` (batch ${task.batch})` : ''}`,
    number(task.quantity),
    task.setupStart === undefined ? '' : zone.text(task.setupStart),
    zone.span(task.start, task.end),
    task.owner.due === undefined ? '' : zone.text(task.owner.due),
    [task.state === 'running' && 'Running', task.pinned && 'Pinned', task.owner.lateBy > 0 && `${duration(task.owner.lateBy)} late`].filter(Boolean).join(', '),
  ];
  const head = h('thead', {}, h('tr', {}, COLUMNS.map((name) => h('th', { scope: 'col' }, name))));
  const body = h('tbody', {}, work.map((task, index) => h('tr', {}, row(task, index).map((cell) => h('td', {}, cell)))));
  return h(
    'section.sheet',
    {},
    h('h3', {}, machine),
    h('p.quiet', {}, `${state.name ?? schedule.shop}, revision ${schedule.revision}, as of ${zone.fullText(asOf)} (${zone.name})`),
    work.length > 0 ? h('table', {}, head, body) : h('p', {}, 'No work is planned.'),
  );
}
