// One schedule joined with its shop, in the form that the views use.
import { HOUR, UNIT_SECONDS, Zone, parse } from '../time.js';

export const taskKey = ({ order, operation, batch }) => JSON.stringify([order, operation, batch]);

/**
 * @param schedule the published document
 * @param state the shop's document
 * @param closed each machine's off-shift time, as the working-time route lists it
 * @param marks what to show as changed: see {@link marksOf}
 */
export function buildPlan({ schedule, state, closed = [], marks = new Map() }) {
  const unit = state.timeUnit;
  const orders = ordersOf(schedule, state);
  const tasks = schedule.tasks.map((task) => {
    const key = taskKey(task);
    const owner = orders.get(task.order);
    const mark = marks.get(key);
    const placed = { ...task, ...placeOf(task), key, owner, mark: mark?.kind, was: mark?.before && placeOf(mark.before) };
    owner.tasks.push(placed);
    return placed;
  });
  return {
    schedule,
    state,
    unit,
    zone: Zone.of(state.timeZone),
    asOf: parse(schedule.asOf),
    extent: extentOf(schedule),
    machines: machinesOf(state, closed),
    orders,
    late: [...orders.values()].filter((order) => order.lateBy > 0).sort((a, b) => b.lateBy - a.lateBy),
    tasks,
    byKey: new Map(tasks.map((task) => [task.key, task])),
  };
}

/** The stretch of time that holds the clock and every task. */
export function extentOf(schedule) {
  let from = parse(schedule.asOf);
  let until = from + HOUR;
  for (const task of schedule.tasks) {
    from = Math.min(from, parse(task.setupStart ?? task.start));
    until = Math.max(until, parse(task.end));
  }
  return { from, until };
}

/** The changed tasks of a difference, by key, each with its kind of change and its place before. */
export function marksOf(difference) {
  const marks = new Map();
  for (const kind of ['shifted', 'added', 'moved']) {
    for (const task of difference?.[kind] ?? []) marks.set(taskKey(task), { kind, before: task.before });
  }
  return marks;
}

/** A schedule's own `changes` in the form of the diff route, given the schedule that they compare with. */
export function differenceFrom(base, schedule) {
  const before = new Map(base.tasks.map((task) => [taskKey(task), task]));
  const lists = Object.entries(schedule.changes).map(([kind, tasks]) => [
    kind,
    tasks.map((task) => ({ ...task, before: before.get(taskKey(task)) })),
  ]);
  return { ...Object.fromEntries(lists), objective: { before: base.objective, after: schedule.objective } };
}

export const operationOf = (task) => task.owner.document.operations.find(({ id }) => id === task.operation);

function placeOf(task) {
  const start = parse(task.start);
  const setupStart = parse(task.setupStart);
  return { machine: task.machine, setupStart, setupEnd: parse(task.setupEnd), from: setupStart ?? start, start, end: parse(task.end) };
}

function ordersOf(schedule, state) {
  const outcomes = new Map(schedule.orders.map((outcome) => [outcome.id, outcome]));
  return new Map(
    state.orders.map((document) => {
      const { id, family = id } = document;
      const { end, tardiness = 0, why, shortfall } = outcomes.get(id) ?? {};
      const lateBy = tardiness * UNIT_SECONDS[state.timeUnit];
      return [id, { id, family, document, due: parse(document.due), end: parse(end), lateBy, why: why?.text, shortfall, tasks: [] }];
    }),
  );
}

function machinesOf(state, closed) {
  const offShift = new Map(closed.map((machine) => [machine.id, machine.closed]));
  const span = ({ from, until, reason }) => ({ from: parse(from), end: parse(until) ?? Infinity, reason });
  const asOf = parse(state.asOf);
  return state.machines.map(({ id, group, downtime = [] }) => {
    const outages = downtime.map(span);
    const down = outages.find(({ from, end }) => from <= asOf && asOf < end);
    return { id, group, closed: (offShift.get(id) ?? []).map(span), downtime: outages, down };
  });
}
