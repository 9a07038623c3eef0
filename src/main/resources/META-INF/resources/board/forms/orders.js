// The forms about a whole order.
import { field } from '../dom.js';
import { decision, moment, numberIn, numberInput, pair } from './fields.js';

export function edit(plan, order) {
  const [due, quantity, weight] = [moment(plan, order.due), numberInput(order.quantity, true), numberInput(order.weight, true)];
  const fields = [field('Due', due.input), pair(field('Quantity', quantity), field('Weight', weight, 'An ordinary order has 1.'))];
  const changed = (value, was) => (value === was ? undefined : (value ?? null));
  return decision(plan, `Edit ${order.id}`, fields, () => [['order.changed', {
    id: order.id,
    due: changed(due.value(), order.document.due),
    quantity: changed(numberIn(quantity), order.quantity),
    weight: changed(numberIn(weight), order.weight),
  }]]);
}

const plain = (verb, type) => (plan, { id }) => decision(plan, `${verb} ${id}`, [], () => [[type, { id }]]);

export const hold = plain('Hold', 'order.held');
export const resume = plain('Resume', 'order.resumed');
export const cancel = plain('Cancel', 'order.cancelled');
