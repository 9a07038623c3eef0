// The forms for reports from the floor. Each gives its `title`, its `fields`, and the `event()` that they hold.
import { field, h, select } from '../dom.js';
import { operationOf } from '../plan/plan.js';
import { DAY, iso } from '../time.js';
import { taskName } from '../words.js';

/** A shop whose clock is further behind than this is an example or a replay, and does not live by the wall clock. */
const LIVE_CLOCK_LAG = 14 * DAY;

export function start(plan, task) {
  const machine = task.machine && machineChoice(plan, task);
  return form(plan, `Start ${taskName(task)}`, 'operation.started', [machine && field('Machine', machine)], () => ({ ...idOf(task), machine: machine?.value }));
}

export function complete(plan, task) {
  const [good, scrap] = [0, 1].map(() => h('input', { type: 'number', min: 0 }));
  const fields = [field('Good pieces', good, `Leave empty if all ${task.quantity} are good.`), field('Scrap', scrap)];
  return form(plan, `Complete ${taskName(task)}`, 'operation.completed', fields, () => ({ ...idOf(task), good: numberIn(good), scrap: numberIn(scrap) }));
}

export function pin(plan, task) {
  const machine = task.machine && machineChoice(plan, task);
  const at = moment(plan, undefined, !machine);
  const fields = [machine && field('Machine', machine), field('Start', at.input, `Now planned for ${plan.zone.text(task.start)}. Leave empty to pin only the machine.`)];
  return form(plan, `Pin ${taskName(task)}`, 'operation.pinned', fields, () => ({ ...idOf(task), machine: machine?.value, start: at.value() }));
}

export function unpin(plan, task) {
  return form(plan, `Unpin ${taskName(task)}`, 'operation.unpinned', [], () => idOf(task));
}

export function breakdown(plan) {
  const machine = select({}, plan.machines.map(({ id }) => [id, id]));
  const until = moment(plan);
  const reason = h('input', {});
  const fields = [field('Machine', machine), field('Expected back', until.input, 'Leave empty if nobody knows yet.'), field('Reason', reason)];
  return form(plan, 'Breakdown', 'machine.down', fields, () => ({ machine: machine.value, until: until.value(), reason: reason.value.trim() || undefined }));
}

export function repaired(plan, machine) {
  return form(plan, `${machine.id} is back up`, 'machine.up', [], () => ({ machine: machine.id }));
}

/** Adds the field for when it happened, so that the preview and the event that is sent have the same time. */
export function form(plan, title, type, fields, data) {
  const now = Math.floor(Date.now() / 1000);
  const when = moment(plan, now > plan.asOf && now - plan.asOf < LIVE_CLOCK_LAG ? now : plan.asOf, true);
  return {
    title,
    fields: [...fields, field('Happened at', when.input, `Times are in ${plan.zone.name}.`)],
    event: () => ({ type, time: when.value(), data: data() }),
  };
}

/** An input for an instant. Left as it was offered, it keeps the seconds that it does not show. */
export function moment({ zone }, offered, required) {
  const shown = offered === undefined ? undefined : zone.toInput(offered);
  const input = h('input', { type: 'datetime-local', value: shown, max: '9999-12-31T23:59', required });
  return { input, value: () => (input.value === shown ? iso(offered) : zone.fromInput(input.value)) };
}

export const numberIn = (input) => (input.value === '' ? undefined : Number(input.value));

const idOf = ({ order, operation, batch }) => ({ order, operation, batch });

function machineChoice(plan, task) {
  const operation = operationOf(task);
  const allowed = operation.machines ?? Object.keys(operation.durations ?? {});
  const label = ({ id, group }) => (allowed.includes(id) || allowed.includes(group) ? id : `${id} (not meant for this operation)`);
  return select({}, plan.machines.map((machine) => [machine.id, label(machine)]), task.machine);
}
