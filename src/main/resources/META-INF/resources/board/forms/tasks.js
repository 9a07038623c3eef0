// The forms about one task.
import { field, h, select } from '../dom.js';
import { canTake } from '../plan/plan.js';
import { parse } from '../time.js';
import { amount, taskName } from '../words.js';
import { decision, idOf, moment, numberIn, numberInput, pair, report } from './fields.js';

export function start(plan, task) {
  const machine = task.machine && machineChoice(plan, task);
  const title = `${task.paused ? 'Go on with' : 'Start'} ${taskName(task)}`;
  return report(plan, title, [machine && field('Machine', machine)], () => [['operation.started', { ...idOf(task), machine: machine?.value }]]);
}

export function progress(plan, task) {
  const [good, scrap, remaining] = [numberInput(task.counts.good), numberInput(task.counts.scrap), numberInput()];
  const fields = [pair(field('Good pieces so far', good, `Of ${amount(task.quantity)}.`), field('Scrap so far', scrap)), timeLeft(plan, remaining, 'Where empty, the pieces decide.')];
  return report(plan, `Progress of ${taskName(task)}`, fields, () =>
    [['operation.progressed', { ...idOf(task), good: numberIn(good), scrap: numberIn(scrap), remaining: numberIn(remaining) }]]);
}

export function complete(plan, task) {
  const [good, scrap] = [numberInput(), numberInput(task.counts.scrap)];
  const fields = [pair(field('Good pieces', good, `Leave empty if the rest of ${amount(task.quantity)} are good.`), field('Scrap', scrap))];
  return report(plan, `Complete ${taskName(task)}`, fields, () => [['operation.completed', { ...idOf(task), good: numberIn(good), scrap: numberIn(scrap) }]]);
}

export function pause(plan, task) {
  const until = moment(plan);
  return report(plan, `Pause ${taskName(task)}`, [field('Goes on at', until.input, 'It keeps its machine and its setup. Leave empty if nobody knows yet.')], () =>
    [['operation.paused', { ...idOf(task), until: until.value() }]]);
}

export function interrupt(plan, task) {
  const remaining = numberInput();
  const others = plan.machines.filter((machine) => canTake(machine, task.step)).map(({ id, down }) => [id, down ? `${id} (down)` : id]);
  const machine = select({}, [['', 'Wherever is best'], ...others]);
  const fields = [
    h('p', {}, 'The task leaves its machine. What is left is planned afresh, with a new setup.'),
    timeLeft(plan, remaining, 'Where empty, it is estimated.'),
    others.length > 1 && field('Goes on on', machine),
  ];
  return report(plan, `Interrupt ${taskName(task)}`, fields, () => [
    ['operation.interrupted', { ...idOf(task), remaining: numberIn(remaining) }],
    machine.value && ['operation.pinned', { ...idOf(task), machine: machine.value }],
  ]);
}

/** @param place the `machine` and `start` that a drag has chosen */
export function move(plan, task, place = { machine: task.machine, start: parse(task.pin?.start) }) {
  const machine = task.machine && machineChoice(plan, task, place.machine);
  const at = moment(plan, place.start, !machine);
  const fields = [machine && field('Machine', machine), field('Start', at.input, `Now planned for ${plan.zone.text(task.start)}. Leave empty to pin only the machine.`)];
  return decision(plan, `Move and pin ${taskName(task)}`, fields, () => [
    task.pin?.start && !at.value() && ['operation.unpinned', idOf(task)],
    ['operation.pinned', { ...idOf(task), machine: machine?.value, start: at.value() }],
  ]);
}

export const unpin = (plan, task) => decision(plan, `Unpin ${taskName(task)}`, [], () => [['operation.unpinned', idOf(task)]]);

const timeLeft = ({ unit }, input, hint) => field(`Time left (${unit}s)`, input, hint);

function machineChoice(plan, task, chosen = task.machine) {
  const fit = (machine) => canTake(machine, task.step);
  const options = [...plan.machines].sort((a, b) => fit(b) - fit(a)).map((one) => [one.id, fit(one) ? one.id : `${one.id} (not meant for this operation)`]);
  return select({}, options, chosen);
}
