// Lets the planner say which column each heading is, and shows how the first rows were read.
import { h, select } from '../dom.js';
import { Zone, parse, secondsOf } from '../time.js';
import { amount, duration } from '../words.js';

const NAMES = { meta: 'Keep as a note', ignore: 'Do not read', due: 'Due date', release: 'Earliest start', duration: 'Duration of the batch', unit: 'Unit of the time beside it' };
const UNITS = [['', 'Time unit above'], ['s', 'Seconds'], ['min', 'Minutes'], ['h', 'Hours'], ['d', 'Days']];
const FIRST_ROWS = 5;

const nameOf = (column) => NAMES[column] ?? column[0].toUpperCase() + column.slice(1);
const isTimed = (column) => /^(duration|setup|min wait|max wait)( per piece)?$/.test(column);

/** @param mapping gains each choice, by heading. Where a missing column has one likely heading, that is chosen already. */
export function matching({ headings, missing, choices }, mapping, changed) {
  const guessOf = ({ heading, likely }) => likely.find((column) =>
    missing.length > 0 && !mapping.has(heading) && headings.filter((other) => other.likely.includes(column)).length === 1);
  const card = (entry) => {
    const guess = guessOf(entry);
    const [, column, unit = ''] = /^(.*?)(?: \((\w+)\))?$/.exec(guess ?? entry.column);
    const group = (label, columns) => columns.length > 0 && h('optgroup', { label }, columns.map((one) => h('option', { value: one, selected: one === column }, nameOf(one))));
    const choice = h('select', { 'aria-label': `Column for ${entry.heading}` },
      group('Likely', entry.likely), group(entry.likely.length > 0 ? 'Others' : 'Columns', choices.filter((one) => !entry.likely.includes(one))));
    const units = select({ 'aria-label': `Unit of ${entry.heading}`, hidden: !isTimed(column) }, UNITS, unit);
    const onchange = () => {
      units.hidden = !isTimed(choice.value);
      mapping.set(entry.heading, units.hidden || !units.value ? choice.value : `${choice.value} (${units.value})`);
      changed();
    };
    if (guess) mapping.set(entry.heading, guess);
    return h(guess ? 'li.guessed' : ['meta', 'ignore'].includes(column) ? 'li.unread' : 'li', { onchange },
      h('strong', {}, entry.heading), h('small', {}, entry.values.join(' · ') || 'empty'), choice, units, guess && h('small', {}, 'A guess: please check'));
  };
  return h('ul.columns', {}, headings.map(card));
}

/** @param document the file's own orders, which `state` holds as they were understood */
export function firstRows({ document, state }) {
  const zone = Zone.of(state.timeZone);
  const listed = new Set(document.orders.slice(0, FIRST_ROWS).map(({ id }) => id));
  const time = (value) => (value === undefined ? '' : duration(secondsOf(value, state.timeUnit)));
  const cells = (order, operation) => [
    order.id, operation.id, (operation.machines ?? Object.keys(operation.durations ?? {})).join(' or '), time(operation.setup),
    `${Object.values(operation.durations ?? [operation.duration]).map(time).join(' or ')}${operation.perPiece ? ' each' : ''}`,
    amount(order.quantity ?? 1), order.due ? zone.due(parse(order.due)) : '',
  ];
  const rows = state.orders.filter(({ id }) => listed.has(id)).flatMap((order) => order.operations.map((operation) => cells(order, operation))).slice(0, FIRST_ROWS);
  return h('table.first-rows', {}, h('caption', {}, 'The first rows, as they were read'),
    h('thead', {}, h('tr', {}, ['Order', 'Operation', 'Machine', 'Setup', 'Duration', 'Quantity', 'Due'].map((name) => h('th', { scope: 'col' }, name)))),
    h('tbody', {}, rows.map((row) => h('tr', {}, row.map((cell) => h('td', {}, cell))))));
}

/** The file that `replan solve` and `replan send` take. */
export function mappingLink({ headings }) {
  const text = JSON.stringify(Object.fromEntries(headings.map(({ heading, column }) => [heading, column])), null, 2);
  return h('a', { href: `data:application/json,${encodeURIComponent(text)}`, download: 'mapping.json' }, 'Save these columns for the command line');
}
