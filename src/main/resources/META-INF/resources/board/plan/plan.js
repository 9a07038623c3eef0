// One schedule joined with its shop, in the form that the views use.
import { HOUR, UNIT_SECONDS, Zone, parse } from '../time.js';
import { union, without } from './spans.js';

export const taskKey = ({ order, operation, batch }) => JSON.stringify([order, operation, batch ?? 1]);

/**
 * @param schedule the published document
 * @param state the shop's document
 * @param workingTime when machines and calendars are closed, as the route of that name lists it
 * @param marks what to show as changed: see {@link marksOf}
 */
export function buildPlan({ schedule, state, workingTime = {}, marks = new Map() }) {
  const asOf = parse(schedule.asOf);
  const orders = ordersOf(schedule, state);
  const calendars = closedById(workingTime.calendars);
  const offShift = closedById(workingTime.machines);
  const machines = state.machines.map((document) => withOutages(document, asOf, offShift.get(document.id) ?? []));
  const machineOf = new Map(machines.map((machine) => [machine.id, machine]));
  const tasks = schedule.tasks.map((task) => {
    const key = taskKey(task);
    const owner = orders.get(task.order);
    const mark = marks.get(key);
    const step = owner.document.operations.find(({ id }) => id === task.operation) ?? {};
    const progress = owner.document.progress?.tasks?.find((one) => one.operation === task.operation && one.batch === task.batch) ?? {};
    const place = placeOf(task);
    const paused = task.state === 'running' && progress.pausedAt !== undefined && !(parse(progress.pausedUntil) <= asOf);
    const pauses = [...(task.pauses ?? []).map(span), ...(paused ? [{ from: parse(progress.pausedAt), end: parse(progress.pausedUntil) ?? asOf }] : [])];
    const stops = [machineOf.get(task.machine)?.stopped, calendars.get(owner.document.calendar), calendars.get(step.calendar), union(pauses)].filter(Boolean);
    const placed = {
      ...task, ...place, key, owner, step, paused, pin: progress.pin, counts: progress,
      mark: mark?.kind,
      was: mark?.before && placeOf(mark.before),
      working: workingSpans(place.start, place.end, stops),
      settingUp: place.setupStart === undefined ? [] : workingSpans(place.setupStart, place.setupEnd, stops),
    };
    owner.tasks.push(placed);
    return placed;
  });
  formLoads(tasks, machineOf);
  return {
    schedule, state, asOf, machines, machineOf, calendars, orders, tasks,
    unit: state.timeUnit,
    zone: Zone.of(state.timeZone),
    extent: extentOf(schedule),
    people: state.resources.filter(({ kind }) => kind === 'people').map((document) => ({ ...withOutages(document, asOf, []), people: true })),
    late: [...orders.values()].filter((order) => order.lateBy > 0).sort((a, b) => b.lateBy - a.lateBy),
    blocked: [...orders.values()].filter((order) => order.blocked),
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

/** Whether a machine can take an operation. */
export function canTake({ id, group }, operation) {
  const allowed = operation.machines ?? Object.keys(operation.durations ?? {});
  return allowed.includes(id) || allowed.includes(group);
}

/** Gives each order its `risk`, from the route of that name. */
export function addRisk(plan, risk) {
  plan.risk = risk;
  for (const { id, onTime, p50, p90 } of risk.orders) {
    const order = plan.orders.get(id);
    if (order && !order.blocked) order.risk = { onTime, p50: parse(p50), p90: parse(p90) };
  }
}

/** On time as planned, but late in more than one of ten replays. */
export const isAtRisk = (order) => order.lateBy === 0 && order.risk?.onTime < 0.9;

/** The plain values of an order's or operation's `meta`, as `[name, text]`. */
export function described({ meta }) {
  const entries = meta && typeof meta === 'object' && !Array.isArray(meta) ? Object.entries(meta) : [];
  return entries.filter(([, value]) => value !== null && typeof value !== 'object').map(([name, value]) => [name, String(value)]);
}

const span = ({ from, until }) => ({ from: parse(from), end: parse(until) ?? Infinity });
const closedById = (list = []) => new Map(list.map(({ id, closed }) => [id, closed.map(span)]));

/** Work that the floor did outside working time is a fact, and is shown whole. */
function workingSpans(from, end, stops) {
  const spans = without(from, end, ...stops);
  return spans.length > 0 ? spans : [{ from, end }];
}

function placeOf(task) {
  const start = parse(task.start);
  const setupStart = parse(task.setupStart);
  return { machine: task.machine, setupStart, setupEnd: parse(task.setupEnd), from: setupStart ?? start, start, end: parse(task.end) };
}

function ordersOf(schedule, state) {
  const outcomes = new Map(schedule.orders.map((outcome) => [outcome.id, outcome]));
  // An order's first blocked operation: the rest only wait for it.
  const blocked = new Map(schedule.blocked.map((entry) => [entry.order, entry]).reverse());
  return new Map(
    state.orders.map((document) => {
      const { id, family = id, quantity = 1, weight = 1 } = document;
      const { end, tardiness = 0, why, shortfall } = outcomes.get(id) ?? {};
      const { part = '', description = '' } = Object.fromEntries(described(document));
      return [id, {
        id, family, quantity, weight, part, description, document, shortfall,
        due: parse(document.due),
        end: parse(end),
        lateBy: tardiness * UNIT_SECONDS[state.timeUnit],
        why: why?.text,
        blocked: blocked.get(id),
        held: Boolean(document.progress?.held),
        tasks: [],
      }];
    }),
  );
}

/** A machine or people. It is `stopped` off shift and in its outages. */
function withOutages(document, asOf, closed) {
  const downtime = (document.downtime ?? []).map((row) => ({ ...span(row), reason: row.reason, row })).sort((a, b) => a.from - b.from);
  const down = downtime.find(({ from, end }) => from <= asOf && asOf < end);
  return { id: document.id, group: document.group, document, closed, downtime, down, stopped: union([...closed, ...downtime]) };
}

/** Gives the tasks that an oven treats together their `load`. */
function formLoads(tasks, machineOf) {
  const loads = new Map();
  for (const task of tasks) {
    const capacity = machineOf.get(task.machine)?.document.capacity;
    if (capacity === undefined) continue;
    const key = `${task.start} ${task.machine}`;
    if (!loads.has(key)) loads.set(key, { tasks: [], space: 0, capacity });
    task.load = loads.get(key);
    task.load.tasks.push(task);
    task.load.space += task.quantity * (task.step.space ?? 1);
  }
}
