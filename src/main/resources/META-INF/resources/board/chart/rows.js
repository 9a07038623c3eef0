// Arranges a plan into the chart's rows. A lane's tasks do not overlap, so each lane can be searched by time.
import { usageOf } from '../plan/usage.js';
import { amount, duration, percent } from '../words.js';

const HEADING_HEIGHT = 22;
const LOAD_HEIGHT = 40;
const THIN_LANE = 22;
/** An oven's load, or the work on no machine, may be many tasks at once. A row grows no further than this while they can be told apart. */
const TALLEST_ROW = 80;
const THINNEST_LANE = 7;

/** Rows with their `top` and `height`, grown to fill `room` where there are few. `by` is "machine" or "order". */
export function arrange(plan, by, filter, room) {
  const usage = usageOf(plan);
  const rows = [...(by === 'order' ? orderRows(plan, filter) : machineRows(plan, filter, usage)), ...loadRows(usage)];
  const work = rows.filter((row) => row.lanes.length > 0);
  const spare = rows.reduce((left, row) => left - (row.height ?? 0), room);
  const height = Math.max(34, Math.min(60, Math.floor(spare / work.length)));
  for (const row of work) {
    const lanes = row.lanes.length;
    row.height = Math.max(height, lanes * THINNEST_LANE, Math.min(TALLEST_ROW, lanes * THIN_LANE));
  }
  let top = 0;
  const places = new Map();
  for (const row of rows) {
    row.top = top;
    top += row.height;
    const laneHeight = row.height / row.lanes.length;
    const margin = Math.max(1, Math.round(laneHeight * 0.1));
    row.lanes.forEach((lane, index) => {
      Object.assign(lane, { row, top: Math.round(row.top + index * laneHeight) + margin, height: Math.floor(laneHeight) - 2 * margin });
      for (const task of lane.tasks) places.set(task, lane);
    });
  }
  const lanes = rows.flatMap((row) => row.lanes).filter((lane) => lane.tasks.length > 0);
  const byMachine = new Map(work.filter((row) => row.machine).map((row) => [row.machine.id, row.lanes[0]]));
  return { by, rows, lanes, height: top, laneOf: (task) => places.get(task), laneOfMachine: (id) => byMachine.get(id) };
}

const heading = (label, note, alarm) => ({ label, note, alarm, heading: true, lanes: [], height: HEADING_HEIGHT });
const busy = (use, usage) => `${percent(use.share)}${use === usage.bottleneck ? ', bottleneck' : ' busy'}`;

/** By work centre, and then those that are in none. */
function machineRows(plan, filter, usage) {
  const tasks = new Map(plan.machines.map(({ id }) => [id, []]));
  for (const task of plan.tasks) {
    if (!tasks.has(task.machine)) tasks.set(task.machine, []);
    tasks.get(task.machine).push(task);
  }
  const centres = new Map([...usage.centres.keys(), undefined].map((name) => [name, []]));
  for (const [id, own] of tasks) {
    const machine = plan.machineOf.get(id);
    if (!filter.machine(machine)) continue;
    const use = usage.machines.get(id);
    const note = machine?.down ? '✕ down' : use ? busy(use, usage) : id && 'removed';
    centres.get(machine?.group).push({ label: id ?? 'No machine', note, alarm: Boolean(machine?.down), share: use?.share, machine, lanes: pack(own) });
  }
  const filled = [...centres].filter(([, rows]) => rows.length > 0);
  return filled.flatMap(([name, rows]) => {
    if (name === undefined) return filled.length > 1 ? [heading('Others'), ...rows] : rows;
    return [heading(name, busy(usage.centres.get(name), usage)), ...rows];
  });
}

/** The first to begin at the top, so that the next shifts' work is in view. Blocked orders go before them all. */
function orderRows(plan, filter) {
  const begin = (order) => (order.blocked ? 0 : order.tasks.find(({ state }) => state !== 'done')?.from ?? 0);
  return [...plan.orders.values()].filter(filter.order).sort((a, b) => begin(a) - begin(b)).map((order) => {
    const trouble = order.blocked ? (order.held ? 'on hold' : '✕ blocked') : order.lateBy > 0 && `! ${duration(order.lateBy)} late`;
    return { label: order.id, note: trouble || order.part || order.document.family, alarm: Boolean(trouble), order, lanes: pack(order.tasks) };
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

function loadRows(usage) {
  const row = (label, note, alarm, content) => ({ label, note, alarm, ...content, lanes: [], height: LOAD_HEIGHT });
  const loads = usage.resources.map((load) =>
    row(load.name, load.people?.down ? '✕ away' : `${percent(load.share)} of ${amount(load.capacity)}${load === usage.bottleneck ? ', bottleneck' : ''}`, Boolean(load.people?.down), { load }));
  const stocks = usage.stocks.map((stock) => row(stock.name, `${amount(stock.stock)} now, peak ${amount(stock.peak)}`, stock.stock < 0, { stock }));
  return [
    ...(loads.length > 0 ? [heading('People and tools', 'in use, against how many there are'), ...loads] : []),
    ...(stocks.length > 0 ? [heading('Stock', '▼ marks a receipt'), ...stocks] : []),
  ];
}
