// What an export would change in a shop that exists.
import { h } from '../dom.js';
import { parse } from '../time.js';
import { number } from '../words.js';

const MOST_SHOWN = 6;
const INSTANTS = ['due', 'release'];

/** @param missing the control that says what becomes of orders that the export does not list */
export function syncSummary({ sync, plan }, missing) {
  const value = (field, given) => (given === undefined ? 'none' : INSTANTS.includes(field) ? plan.zone.due(parse(given)) : given);
  const change = ({ field, before, after }) =>
    before === undefined && after === undefined ? (field === 'meta' ? 'notes' : field) : `${field} ${value(field, before)} → ${value(field, after)}`;
  const lists = [
    ['New', sync.new, true],
    ['Changed', sync.changed.map(({ id, fields }) => `${id}: ${fields.map(change).join(', ')}`), true],
    ['Missing', sync.missing, true, sync.missing.length > 0 && missing],
    ['Finished', sync.finished], ['Cancelled', sync.cancelled], ['Put on hold', sync.held], ['Closed already', sync.closed],
    ['Operations done', sync.done.map(({ order, operation }) => `${order} · ${operation}`)],
    ['New machines', sync.machines],
  ];
  const lines = (items) => h('ul', {}, items.map((item) => h('li', {}, item)));
  const block = ([title, items, always, control]) => (always || items.length > 0) && h('section', {},
    h('h3', {}, `${title} (${number(items.length)})`), control, lines(items.slice(0, MOST_SHOWN)),
    items.length > MOST_SHOWN && h('details', {}, h('summary', {}, `and ${number(items.length - MOST_SHOWN)} more`), lines(items.slice(MOST_SHOWN))));
  return h('div.sync', {}, lists.map(block));
}
