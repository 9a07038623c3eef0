// The forms about machines, people, shifts and stock.
import { field, fill, h, select } from '../dom.js';
import { parse } from '../time.js';
import { amount } from '../words.js';
import { decision, moment, numberIn, numberInput, pair, present, randomId, report } from './fields.js';

const choiceOf = (things) => select({}, things.map(({ id }) => [id, id]));
const textIn = (input) => input.value.trim() || undefined;

/** An event about a machine, or the same about people. */
const about = ({ id, people }, verb, data) => (people ? [`resource.${verb}`, { resource: id, ...data }] : [`machine.${verb}`, { machine: id, ...data }]);

export function breakdown(plan) {
  const [machine, until, reason, id] = [choiceOf(plan.machines), moment(plan), h('input', {}), randomId(4)];
  const fields = [
    h('p', {}, 'For a machine that has stopped. For a stop that is still to come, use Maintenance.'),
    field('Machine', machine), field('Expected back', until.input, 'Leave empty if nobody knows yet.'), field('Reason', reason),
  ];
  return report(plan, 'Breakdown', fields, () => [about({ id: machine.value }, 'down', { id, until: until.value(), reason: textIn(reason) })]);
}

export const maintenance = (plan) => booking(plan, 'Maintenance', 'Machine', plan.machines);
export const absence = (plan) => booking(plan, 'Absence', 'Who', plan.people);

function booking(plan, title, label, owners) {
  const [owner, from, until, reason, id] = [choiceOf(owners), moment(plan, undefined, true), moment(plan, undefined, true), h('input', { value: title }), randomId(4)];
  return decision(plan, title, [field(label, owner), pair(field('From', from.input), field('Until', until.input)), field('Reason', reason)], () =>
    [about(owners[owner.selectedIndex], 'down', { id, from: from.value(), until: until.value(), reason: textIn(reason) })]);
}

export function moveOutage(plan, { owner, outage }) {
  const begun = outage.from <= plan.asOf;
  const [from, until] = [moment(plan, outage.from, true), moment(plan, outage.end === Infinity ? undefined : outage.end)];
  const id = outage.row.id ?? randomId(4);
  const fields = begun ? [field('Expected back', until.input, 'Leave empty if nobody knows yet.')] : [pair(field('From', from.input), field('Until', until.input))];
  return decision(plan, `Move ${outageName(owner, outage)}`, fields, () => [
    !outage.row.id && ending(plan, owner, outage),
    about(owner, 'down', { id, from: begun ? undefined : from.value(), until: until.value(), reason: outage.reason }),
  ]);
}

export function endOutage(plan, { owner, outage }) {
  const parts = () => [ending(plan, owner, outage)];
  return outage.from <= plan.asOf ? report(plan, `${owner.id} is back`, [], parts) : decision(plan, `Cancel ${outageName(owner, outage)}`, [], parts);
}

const outageName = (owner, { reason = 'the downtime' }) => `${reason} of ${owner.id}`;

/** A coming outage with no id can only be left out of a new list. */
function ending(plan, owner, { row, from }) {
  if (row.id || from <= plan.asOf) return about(owner, 'up', { id: row.id });
  const downtime = owner.document.downtime.filter((other) => other !== row).map(({ reported, ...given }) => given);
  const { upAt, ...people } = owner.document;
  return owner.people ? ['shop.changed', { resources: [{ ...people, downtime }] }] : ['machine.changed', { id: owner.id, downtime }];
}

/** For all that share a calendar, or for one machine, which then gets a copy of its own. */
export function overtime(plan) {
  const { calendars } = plan.state;
  const users = (calendar) => [...plan.machines, ...plan.people].filter(({ document }) => [document, ...(document.staff ?? [])].some((row) => row.calendar === calendar));
  const targets = [
    ...calendars.map(({ id }) => ({ calendar: id, label: `All on “${id}”` })),
    ...plan.machines.filter(({ document }) => document.calendar).map(({ id, document }) => ({ calendar: document.calendar, machine: id, label: `Only ${id}` })),
  ];
  const hint = h('small', {});
  const target = select({ onchange: () => explain() }, targets.map(({ label }, index) => [index, label]));
  const explain = () => {
    const { calendar, machine } = targets[target.value];
    const names = users(calendar).map(({ id }) => id);
    hint.textContent = machine ? 'People whom it needs must be there too.' : `${names.slice(0, 8).join(', ')}${names.length > 8 ? ` and ${names.length - 8} more` : ''}`;
  };
  explain();
  const [from, until] = [moment(plan, undefined, true), moment(plan, undefined, true)];
  const suffix = randomId(2);
  return decision(plan, 'Overtime', [field('For', target), hint, pair(field('From', from.input), field('Until', until.input))], () => {
    const { calendar, machine } = targets[target.value];
    const was = calendars.find(({ id }) => id === calendar);
    const wanted = `${calendar} + ${machine}`;
    const copy = machine && users(calendar).length > 1 && (calendars.some(({ id }) => id === wanted) ? `${wanted} ${suffix}` : wanted);
    return [
      ['shop.changed', { calendars: [{ ...was, id: copy || calendar, open: [...(was.open ?? []), { from: from.value(), until: until.value() }] }] }],
      copy && ['machine.changed', { id: machine, calendar: copy }],
    ];
  });
}

export function receipt(plan) {
  const { materials } = plan.state;
  const [material, expected, quantity] = [choiceOf(materials), h('select', {}), numberInput(undefined, true)];
  const receipts = () => (materials[material.selectedIndex].receipts ?? []).filter(({ id }) => id);
  const offerQuantity = () => (quantity.value = receipts()[expected.selectedIndex]?.quantity ?? '');
  const offerReceipts = () => {
    const label = ({ id, at, quantity: due }) => `${id}: ${amount(due)}, ${parse(at) < present(plan) ? 'overdue since' : 'due'} ${plan.zone.text(parse(at))}`;
    fill(expected, receipts().map((one) => h('option', { value: one.id }, label(one))), h('option', { value: '' }, 'None that was expected'));
    offerQuantity();
  };
  material.addEventListener('change', offerReceipts);
  expected.addEventListener('change', offerQuantity);
  offerReceipts();
  return report(plan, 'Receive material', [pair(field('Material', material), field('Quantity', quantity)), field('Delivery', expected)], () =>
    [['material.received', { material: material.value, quantity: numberIn(quantity), receipt: expected.value || undefined }]]);
}
