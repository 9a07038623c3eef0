// Every order in a table that sorts.
import { button, fill, h } from '../dom.js';
import { amount, chance, count, duration, number, riskSource } from '../words.js';
import { isAtRisk } from './plan.js';

const PAGE = 200;

/** Each with its id, its heading, what it sorts by, and what it shows. One that is empty throughout is left out. */
const COLUMNS = [
  ['order', 'Order', ({ id }) => id],
  ['part', 'Part', ({ part }) => part || undefined],
  ['description', 'Description', ({ description }) => description || undefined],
  ['quantity', 'Qty', ({ quantity }) => quantity, amount],
  ['state', 'State', stateOf],
  ['due', 'Due', ({ due }) => due, (due, zone) => zone.due(due)],
  ['end', 'Ends', ({ end }) => end, (end, zone) => zone.text(end)],
  ['margin', 'Margin', ({ due, end }) => (due === undefined || end === undefined ? undefined : due - end), (margin) => (margin < 0 ? `${duration(-margin)} late` : duration(margin))],
  ['chance', 'On time', ({ risk }) => risk?.onTime, chance],
  ['p50', 'P50', ({ risk }) => risk?.p50, (end, zone) => zone.text(end)],
  ['p90', 'P90', ({ risk }) => risk?.p90, (end, zone) => zone.text(end)],
];
const collator = new Intl.Collator(undefined, { numeric: true });

export class OrdersTable {
  #open = h('div', {});
  #closed = h('section.closed', {});
  element = h('div.orders', {}, this.#open, this.#closed);
  #most = PAGE;
  #asked;

  /** @param sortBy is told a column's id, with a minus where it falls */
  constructor(choose, sortBy) {
    Object.assign(this, { choose, sortBy });
  }

  /** @param findClosed gives the finished and cancelled orders that match a text; absent where there is no service */
  show(plan, filter, settings, findClosed) {
    const { sort = 'margin', search = '', only, order: chosen } = settings;
    const all = [...plan.orders.values()];
    const columns = COLUMNS.filter(([, , value]) => all.some((order) => value(order) !== undefined));
    const orders = sorted(all.filter(filter.order), sort);
    const heading = ([id, name]) => h(`th.${id}`, { scope: 'col', 'aria-sort': { [id]: 'ascending', [`-${id}`]: 'descending' }[sort] },
      button(name, () => this.sortBy(sort === id ? `-${id}` : id), 'link'));
    const cell = (order) => ([id, , value, text = (plain) => plain]) =>
      h(`td.${id}`, {}, id === 'order' ? button(order.id, () => this.choose(order), 'link') : value(order) !== undefined && text(value(order), plan.zone));
    const tone = (order) => (order.blocked || order.lateBy > 0 ? 'tr.grave' : isAtRisk(order) ? 'tr.mild' : 'tr');
    const row = (order) => h(tone(order), { 'aria-current': order.id === chosen && 'true' }, columns.map(cell(order)));
    const more = () => {
      this.#most += 5 * PAGE;
      this.show(plan, filter, settings, findClosed);
    };
    fill(this.#open,
      h('p.quiet', {}, `${orders.length < all.length ? `${number(orders.length)} of ` : ''}${count(all.length, 'open order')}. `, plan.risk && riskSource(plan.risk)),
      orders.length > 0 && h('table', {}, h('thead', {}, h('tr', {}, columns.map(heading))), h('tbody', {}, orders.slice(0, this.#most).map(row))),
      orders.length > this.#most && button(`Show more of the other ${number(orders.length - this.#most)}`, more));
    if (findClosed && (only === 'closed' || (!only && search.trim()))) this.#showClosed(plan, search.trim(), findClosed);
    else this.#asked = fill(this.#closed);
  }

  async #showClosed({ orders: open, zone }, search, findClosed) {
    const asked = `${open.size} ${search}`;
    if (asked === this.#asked) return;
    this.#asked = asked;
    try {
      const { orders, more } = await findClosed(search);
      const row = ({ id, closure, asOf, link }) => h('tr', {},
        h('td', {}, id), h('td', {}, closure === 'finished' ? '✓ Finished' : 'Cancelled'), h('td', {}, asOf && zone.text(asOf)), h('td', {}, link && h('a', { href: link }, 'Its last plan')));
      if (asked !== this.#asked) return;
      fill(this.#closed, [h('h3', {}, `Finished and cancelled${orders.length > 0 ? '' : ': none found'}`), h('table', {}, h('tbody', {}, orders.map(row))), more && h('p.quiet', {}, 'There are more. Search for an order’s id.')]);
    } catch (failure) {
      this.#asked = undefined;
      fill(this.#closed, h('p.problem', {}, `Finished orders could not be loaded. ${failure.message}`));
    }
  }
}

function stateOf({ held, blocked, tasks }) {
  if (blocked) return held ? 'On hold' : '✕ Blocked';
  if (tasks.some(({ state }) => state === 'running')) return '▶ Running';
  return tasks.some(({ state }) => state === 'done') ? 'Begun' : 'Planned';
}

/** Empty values come last, but a blocked order has less margin than any. */
function sorted(orders, sort) {
  const [id, , value] = COLUMNS.find(([one]) => one === sort.replace(/^-/, '')) ?? COLUMNS[0];
  const key = (order) => (id === 'margin' && order.blocked ? -Number.MAX_SAFE_INTEGER : value(order));
  return orders.sort((one, other) => {
    const [a, b] = [key(one), key(other)];
    if (a === undefined || b === undefined) return (a === undefined) - (b === undefined);
    return (sort.startsWith('-') ? -1 : 1) * (typeof a === 'string' ? collator.compare(a, b) : a - b);
  });
}
