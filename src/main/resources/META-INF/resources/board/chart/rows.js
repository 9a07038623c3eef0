// Arranges a plan into the chart's rows. A lane's tasks do not overlap, so each lane can be searched by time.
import { operationOf } from '../plan/plan.js';
import { duration, number } from '../words.js';

const HEADING_HEIGHT = 26;
const LOAD_HEIGHT = 38;
const THIN_LANE = 22;

/** Rows with their `top` and `height`, grown to fill `room` where there are few. `by` is "machine" or "order". */
export function arrange(plan, by, room) {
  const work = by === 'order' ? orderRows(plan) : machineRows(plan);
  const loads = loadRows(plan);
  const spare = room - HEADING_HEIGHT - loads.length * LOAD_HEIGHT;
  const height = Math.max(32, Math.min(64, Math.floor(spare / work.length)));
  for (const row of work) row.height = Math.max(height, row.lanes.length * THIN_LANE);
  const rows = [...work, { label: 'Load', heading: true, lanes: [], height: HEADING_HEIGHT }, ...loads];
  let top = 0;
  const places = new Map();
  for (const row of rows) {
    row.top = top;
    top += row.height;
    const laneHeight = row.height / row.lanes.length;
    const margin = Math.max(2, Math.round(laneHeight * 0.13));
    row.lanes.forEach((lane, index) => {
      Object.assign(lane, { row, top: Math.round(row.top + index * laneHeight) + margin, height: Math.floor(laneHeight) - 2 * margin });
      for (const task of lane.tasks) places.set(task, lane);
    });
  }
  const lanes = rows.flatMap((row) => row.lanes).filter((lane) => lane.tasks.length > 0);
  const byMachine = new Map(work.filter((row) => row.machine).map((row) => [row.machine.id, row.lanes[0]]));
  return { by, rows, lanes, height: top, laneOf: (task) => places.get(task), laneOfMachine: (id) => byMachine.get(id) };
}

/** The index of the first item that ends at or after `instant`, in a list sorted by end. */
export function firstEndingAfter(items, instant) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].end < instant) low = middle + 1;
    else high = middle;
  }
  return low;
}

function machineRows(plan) {
  const tasks = new Map(plan.machines.map(({ id }) => [id, []]));
  for (const task of plan.tasks) {
    if (!tasks.has(task.machine)) tasks.set(task.machine, []);
    tasks.get(task.machine).push(task);
  }
  const machines = new Map(plan.machines.map((machine) => [machine.id, machine]));
  return [...tasks].map(([id, own]) => {
    const machine = machines.get(id);
    const note = machine ? machine.group : id && 'removed';
    return { label: id ?? 'No machine', note: machine?.down ? '✕ down' : note, alarm: Boolean(machine?.down), machine, lanes: pack(own) };
  });
}

function orderRows(plan) {
  const blocked = new Set(plan.schedule.blocked.map(({ order }) => order));
  return [...plan.orders.values()].map((order) => {
    const trouble = blocked.has(order.id) ? '✕ blocked' : order.lateBy > 0 && `! ${duration(order.lateBy)} late`;
    return { label: order.id, note: trouble || order.document.family, alarm: Boolean(trouble), order, lanes: pack(order.tasks) };
  });
}

function pack(tasks) {
  const lanes = [{ tasks: [] }];
  for (const task of [...tasks].sort((a, b) => a.from - b.from || a.end - b.end)) {
    const free = lanes.find((lane) => lane.tasks.length === 0 || lane.tasks.at(-1).end <= task.from);
    if (free) free.tasks.push(task);
    else lanes.push({ tasks: [task] });
  }
  return lanes;
}

function loadRows({ tasks, state, machines }) {
  const uses = new Map(state.resources.map(({ id }) => [id, []]));
  if (uses.size > 0) {
    for (const task of tasks) {
      for (const [id, amount] of Object.entries(operationOf(task)?.needs ?? {})) uses.get(id)?.push([task.start, task.end, amount]);
    }
  }
  const rows = state.resources.map(({ id, capacity }) => loadRow(id, capacity, uses.get(id)));
  if (state.setupCrew) {
    const setups = tasks.filter((task) => task.setupStart !== undefined);
    rows.push(loadRow('Setup crew', state.setupCrew, setups.map((task) => [task.setupStart, task.setupEnd, 1])));
  }
  const held = tasks.filter((task) => task.machine !== undefined).map((task) => [task.from, task.end, 1]);
  return machines.length > 0 ? [...rows, loadRow('Machines held', machines.length, held)] : rows;
}

function loadRow(label, capacity, uses) {
  const changes = uses.flatMap(([from, until, amount]) => [[from, amount], [until, -amount]]).sort((a, b) => a[0] - b[0]);
  const steps = [];
  let [level, peak] = [0, 0];
  changes.forEach(([from, amount], index) => {
    // Rounded, so that fractional needs that add up to the capacity do not seem to pass it.
    level = Math.round((level + amount) * 1e6) / 1e6;
    const end = changes[index + 1]?.[0];
    if (end > from && level > 0) {
      steps.push({ from, end, level });
      peak = Math.max(peak, level);
    }
  });
  const note = `peak ${number(peak)} of ${number(capacity)}`;
  return { label, note, alarm: peak > capacity, load: { steps, capacity, peak }, lanes: [], height: LOAD_HEIGHT };
}
