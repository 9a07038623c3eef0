// How busy machines, work centres and people are, and how stock runs.
import { parse } from '../time.js';
import { area, levels, total, union, without } from './spans.js';

/** The plan's tail is left out of the shares, as one long order would make every machine look idle. */
const SHARE_OF_TASKS = 0.9;
const known = new WeakMap();

/** `{window, machines, centres, resources, stocks, bottleneck}`. A `share` is of the working time within `window`. */
export function usageOf(plan) {
  if (!known.has(plan)) known.set(plan, measure(plan));
  return known.get(plan);
}

/** What a task holds while it is processed or set up, by resource. Of a load, only the first task holds the oven's. */
export function needsOf(plan, task, kind = 'needs') {
  const first = !task.load || task.load.tasks[0] === task;
  const named = { ...(first && plan.machineOf.get(task.machine)?.document[kind]), ...task.step[kind] };
  return Object.entries(named).map(([name, amount]) => [task.uses?.[name] ?? name, amount]);
}

function measure(plan) {
  const ends = plan.tasks.filter(({ state }) => state !== 'done').map(({ end }) => end).sort((a, b) => a - b);
  const window = { from: plan.asOf, end: Math.max(plan.asOf, ends[Math.ceil(SHARE_OF_TASKS * ends.length) - 1] ?? plan.asOf) };
  const work = new Map(plan.machines.map(({ id }) => [id, []]));
  for (const task of plan.tasks) work.get(task.machine)?.push(...task.settingUp, ...task.working);
  const machines = new Map();
  const centres = new Map();
  for (const { id, group, stopped } of plan.machines) {
    const own = { name: id, busy: area(union(work.get(id)), window), open: total(without(window.from, window.end, stopped)) };
    machines.set(id, withShare(own));
    if (group === undefined) continue;
    const sum = centres.get(group) ?? { name: group, busy: 0, open: 0 };
    centres.set(group, withShare({ name: group, busy: sum.busy + own.busy, open: sum.open + own.open }));
  }
  const resources = resourcesOf(plan, window);
  // Like one machine of a work centre, one of several with the same skills is no bottleneck.
  const isIrreplaceable = ({ name, skills = [] }) =>
    skills.length === 0 || skills.some((skill) => resources.every((other) => other.name === name || !other.skills?.includes(skill)));
  const rivals = [...centres.values(), ...plan.machines.filter(({ group }) => group === undefined).map(({ id }) => machines.get(id)), ...resources.filter(isIrreplaceable)];
  const bottleneck = rivals.reduce((most, one) => (one.share > (most?.share ?? 0) ? one : most), undefined);
  return { window, machines, centres, resources, stocks: stocksOf(plan), bottleneck };
}

const withShare = (use) => ({ ...use, share: use.open > 0 ? Math.min(1, use.busy / use.open) : 0 });

function resourcesOf(plan, window) {
  const { state, tasks } = plan;
  const people = new Map(plan.people.map((one) => [one.id, one]));
  const uses = new Map(state.resources.map(({ id }) => [id, []]));
  const hold = (needs, working, from, end) => {
    // People are free while the work pauses. Tools are not.
    for (const [id, amount] of needs) uses.get(id)?.push(...(people.has(id) ? working : [{ from, end }]).map((span) => [span.from, span.end, amount]));
  };
  const setups = [];
  for (const task of tasks) {
    hold(needsOf(plan, task), task.working, task.start, task.end);
    if (task.setupStart === undefined) continue;
    hold(needsOf(plan, task, 'setupNeeds'), task.settingUp, task.setupStart, task.setupEnd);
    if (!task.load || task.load.tasks[0] === task) setups.push([task.setupStart, task.setupEnd, 1]);
  }
  const load = (name, held, staff, absent = []) => {
    const steps = levels(held);
    const rows = staff.flatMap(({ calendar, capacity }) =>
      without(Number.MIN_SAFE_INTEGER, Infinity, plan.calendars.get(calendar) ?? [], absent).map(({ from, end }) => [from, end, capacity]));
    const limits = levels(rows);
    const highest = (list) => list.reduce((most, { level }) => Math.max(most, level), 0);
    return withShare({ name, steps, limits, peak: highest(steps), capacity: highest(limits), busy: area(steps, window), open: area(limits, window) });
  };
  const rows = state.resources.map((one) => ({ ...load(one.id, uses.get(one.id), one.staff ?? [one], people.get(one.id)?.stopped), people: people.get(one.id), skills: one.skills }));
  return state.setupCrew ? [...rows, load('Setup crew', setups, [{ capacity: state.setupCrew }])] : rows;
}

/** The state's stock is that at the clock: begun work has taken its share. */
function stocksOf({ state, tasks, asOf }) {
  const moves = new Map((state.materials ?? []).map(({ id, receipts = [] }) =>
    [id, [[asOf, Infinity, 0], ...receipts.map(({ at, quantity }) => [Math.max(asOf, parse(at)), Infinity, quantity])]]));
  for (const { step, state: stage, start, end, quantity, counts } of tasks) {
    const takes = stage !== 'done' && counts.state !== 'running' && !counts.shareLeft;
    for (const [id, each] of Object.entries((takes && step.consumes) || {})) moves.get(id)?.push([start, Infinity, -each * quantity]);
    for (const [id, each] of Object.entries((stage !== 'done' && step.produces) || {})) moves.get(id)?.push([end, Infinity, each * quantity]);
  }
  return (state.materials ?? []).map(({ id, stock = 0, receipts = [] }) => {
    const steps = levels(moves.get(id), stock);
    const peak = steps.reduce((most, { level }) => Math.max(most, level), 0);
    return { name: id, stock, steps, peak, receipts: receipts.map(({ at }) => Math.max(asOf, parse(at))) };
  });
}
