// The form for a rush order, with the operations of an open order or with its own, and the dates that can be promised for it.
import { button, field, fill, h, select } from '../dom.js';
import { canTake } from '../plan/plan.js';
import { UNIT_SECONDS, parse, secondsOf } from '../time.js';
import { count, duration, inBoardWords } from '../words.js';
import { decision, idOf, moment, numberIn, numberInput, pair } from './fields.js';

const OWN = '';
const RUSH_WEIGHT = 5;
const HARMLESS = 'No order becomes late, and no late one later.';
const MOST_NAMED = 8;

/** @param promise asks the service when an order could end */
export function rushOrder(plan, promise) {
  const id = h('input', { required: true });
  const quantity = numberInput(1, true);
  const weight = numberInput(RUSH_WEIGHT, true);
  const due = moment(plan);
  const steps = ownOperations(plan);
  const models = [...plan.orders.values()].map((one) => [one.id, `As ${one.id}${one.part || one.document.family ? ` (${one.part || one.family})` : ''}`]);
  const model = select({}, [...models, [OWN, 'Enter them here']]);
  const offers = h('div.offers', { role: 'status' });
  let [taken, asked] = [undefined, 0];
  const useModel = () => {
    steps.use(model.value === OWN);
    quantity.value = plan.orders.get(model.value)?.quantity ?? quantity.value;
  };
  const order = () => {
    const copied = plan.orders.has(model.value) ? copyOf(plan, plan.orders.get(model.value), numberIn(quantity)) : { operations: steps.operations() };
    return { id: id.value.trim(), ...copied, quantity: numberIn(quantity), due: due.value(), weight: numberIn(weight) };
  };
  const take = (offer) => {
    // The field shows minutes, and the date that is promised must not be before the end.
    due.input.value = plan.zone.toInput(parse(offer.end) + 59);
    taken = offer;
  };
  const ask = async () => {
    if (!id.form.reportValidity()) return;
    const turn = ++asked;
    fill(offers, h('p.quiet', {}, 'Looking for dates…'));
    const content = await promise(order()).then((answer) => dates(plan, answer, take), (failure) => h('p.problem', {}, inBoardWords(failure.message)));
    if (turn === asked) fill(offers, content);
  };
  const forget = () => {
    [taken, asked] = [undefined, asked + 1];
    fill(offers, button('Find dates to promise', ask));
  };
  model.addEventListener('change', useModel);
  for (const control of [model, quantity, steps.element]) control.addEventListener('input', forget);
  due.input.addEventListener('input', () => (taken = undefined));
  useModel();
  forget();
  const fields = [
    pair(field('Order', id), field('Operations', model)),
    steps.element,
    pair(field('Quantity', quantity, 'Copied times grow with it.'), field('Weight', weight, 'An ordinary order has 1.')),
    offers,
    field('Due', due.input),
  ];
  return decision(plan, 'Rush order', fields, () => [['order.arrived', order()], ...pinsFor(taken, id.value.trim())]);
}

/** Left to itself, the planner would weigh the harm against the date that was given to the customer. */
function pinsFor(offer, order) {
  const holds = offer && offer.harms.length + offer.blocks.length > 0 && offer.tasks.every(({ batch }) => batch === 1);
  return holds ? offer.tasks.map((task) => ['operation.pinned', { ...idOf(task), order, machine: task.machine, start: task.start }]) : [];
}

function dates({ zone, unit }, { earliest, harmless, blocked }, take) {
  if (blocked) return h('p.problem', {}, `No date can be promised: ${inBoardWords(blocked)}.`);
  const card = (title, offer, note) => h('label.offer', {},
    h('input', { type: 'radio', name: 'offer', onchange: () => take(offer) }), h('span', {}, title), h('strong', {}, zone.fullText(parse(offer.end))), h('small', {}, note));
  const harms = [...earliest.blocks.map((id) => `${id} (blocked)`), ...earliest.harms.map(({ id, by }) => `${id} (+${duration(by * UNIT_SECONDS[unit])})`)];
  if (harms.length === 0) return card('Earliest, and it harms no order', earliest, HARMLESS);
  return [
    card('Earliest', earliest, `Harms ${count(harms.length, 'order')}: ${harms.slice(0, MOST_NAMED).join(', ')}${harms.length > MOST_NAMED ? '…' : ''}`),
    harmless ? card('Harming none', harmless, HARMLESS) : h('p.problem', {}, 'No date was found that harms none.'),
  ];
}

/** Times for a whole batch grow with the quantity, but not those of waiting or of an oven. The model's own dates stay behind. */
function copyOf({ machines, unit }, { document, quantity: before, part, description }, quantity) {
  const scale = (time) => `PT${Math.ceil((secondsOf(time, unit) * quantity) / before)}S`;
  const operations = document.operations.map(({ release, after, ...operation }) => {
    const fixed = operation.perPiece || machines.every((one) => !canTake(one, operation) || one.document.capacity !== undefined);
    if (fixed || quantity === before) return operation;
    return operation.durations
      ? { ...operation, durations: Object.fromEntries(Object.entries(operation.durations).map(([id, time]) => [id, scale(time)])) }
      : { ...operation, duration: scale(operation.duration) };
  });
  const { family, calendar, minBatch, maxBatch } = document;
  const meta = part || description ? { part: part || undefined, description: description || undefined } : undefined;
  return { family, calendar, operations, maxBatch, meta, minBatch: minBatch <= quantity ? minBatch : undefined };
}

function ownOperations({ machines, unit }) {
  const places = new Set([...machines.map(({ group }) => group).filter(Boolean), ...machines.map(({ id }) => id)]);
  const options = [...[...places].map((place) => [place, place]), ['', 'No machine']];
  const rows = h('div', {});
  const add = () => {
    const row = h('div.step', {},
      field('Operation', h('input', { required: true })),
      field('On', select({}, options)),
      field(`Takes (${unit}s)`, numberInput(undefined, true)),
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
