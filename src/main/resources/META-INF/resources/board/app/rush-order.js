// The form for a rush order: with the operations of an open order, or with its own.
import { button, field, h, select } from '../dom.js';
import { form, moment, numberIn } from './forms.js';

const OWN = '';
const RUSH_WEIGHT = 5;

export function rushOrder(plan) {
  const id = h('input', { required: true });
  const quantity = h('input', { type: 'number', min: 1, value: 1, required: true });
  const weight = h('input', { type: 'number', min: 0, step: 'any', value: RUSH_WEIGHT, required: true });
  const due = moment(plan);
  const steps = ownOperations(plan);
  const models = [...plan.orders.values()].map(({ id: name, document }) => [name, `As ${name}${document.family ? ` (${document.family})` : ''}`]);
  const model = select({ onchange: () => steps.use(model.value === OWN) }, [...models, [OWN, 'Enter them here']]);
  steps.use(model.value === OWN);
  const fields = [
    h('div.pair', {}, field('Order', id), field('Quantity', quantity)),
    h('div.pair', {}, field('Due', due.input), field('Weight', weight, 'An ordinary order has 1.')),
    field('Operations', model),
    steps.element,
  ];
  return form(plan, 'Rush order', 'order.arrived', fields, () => {
    const { family, calendar, minBatch, operations } = plan.orders.get(model.value)?.document ?? { operations: steps.operations() };
    const order = { id: id.value.trim(), family, calendar, operations, quantity: numberIn(quantity), due: due.value(), weight: numberIn(weight) };
    return minBatch <= order.quantity ? { ...order, minBatch } : order;
  });
}

function ownOperations({ machines, unit }) {
  const places = new Set([...machines.map(({ group }) => group).filter(Boolean), ...machines.map(({ id }) => id)]);
  const options = [...[...places].map((place) => [place, place]), ['', 'No machine']];
  const rows = h('div', {});
  const add = () => {
    const row = h('div.step', {},
      field('Operation', h('input', { required: true })),
      field('On', select({}, options)),
      field(`Takes (${unit}s)`, h('input', { type: 'number', min: 0, step: 'any', required: true })),
      h('button.close', { type: 'button', 'aria-label': 'Remove this operation', onclick: () => row.remove() }, '×'));
    rows.append(row);
  };
  const element = h('fieldset', {}, rows, button('Add an operation', add));
  add();
  return {
    element,
    use: (used) => Object.assign(element, { hidden: !used, disabled: !used }),
    operations: () =>
      [...rows.children].map((row) => {
        const [name, place, takes] = row.querySelectorAll('input, select');
        return { id: name.value.trim(), machines: place.value ? [place.value] : undefined, duration: numberIn(takes) };
      }),
  };
}
