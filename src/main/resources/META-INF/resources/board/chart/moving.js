// A task on its way to another time or machine, by pointer or by keyboard.
import { canTake } from '../plan/plan.js';
import { firstEndingAfter, total, without } from '../plan/spans.js';
import { DAY, HOUR, MINUTE } from '../time.js';
import { taskName } from '../words.js';
import { partsOf } from './bars.js';
import { FONT, INK, rule, write } from './ink.js';

const STEPS = [1, MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 3 * HOUR, 6 * HOUR, DAY];
const LEAST_STEP_WIDTH = 6;

/** Its `machine`, and its `start` unless only the machine changes. It is `refused` over a row that cannot take it. */
export class Move {
  start;
  refused = false;

  constructor(gantt, task) {
    Object.assign(this, { gantt, task, machine: task.machine });
  }

  get changesSomething() {
    return !this.refused && (this.machine !== this.task.machine || (this.start !== undefined && this.start !== this.task.start));
  }

  /** The rows that can take it. By order, and with no machine, that is its own. */
  get rows() {
    const { layout } = this.gantt;
    const own = layout.laneOf(this.task).row;
    return layout.rows.filter((row) => row === own || (row.machine && canTake(row.machine, this.task.step)));
  }

  get row() {
    return this.rows.find(({ machine }) => machine && machine.id === this.machine) ?? this.gantt.layout.laneOf(this.task).row;
  }

  get text() {
    if (this.refused) return `This row cannot take ${this.task.operation}`;
    const when = this.start === undefined ? 'at the best time' : this.gantt.plan.zone.text(this.start);
    return `${taskName(this.task)}: ${this.machine ? `${this.machine}, ` : ''}${when}`;
  }

  /** @param wanted absent to leave the time to the planner */
  to(row, wanted) {
    this.refused = !this.rows.includes(row);
    if (!this.refused) this.machine = row.machine?.id ?? this.task.machine;
    this.start = wanted === undefined ? undefined : this.#inWorkingTime(this.#rounded(wanted), 1);
  }

  /** By so many steps in time, or to the next row that can take it. */
  nudge(along, across) {
    const { rows } = this;
    this.to(rows[rows.indexOf(this.row) + across] ?? this.row, this.start);
    if (along) this.start = this.#inWorkingTime(this.#rounded((this.start ?? this.task.start) + along * this.#step()), along);
  }

  #step() {
    return STEPS.find((seconds) => seconds * this.gantt.view.pixelsPerSecond >= LEAST_STEP_WIDTH) ?? DAY;
  }

  #rounded(instant) {
    const { zone } = this.gantt.plan;
    return zone.instant(Math.round(zone.wall(Math.round(instant)) / this.#step()) * this.#step());
  }

  #inWorkingTime(instant, direction) {
    const { asOf, machineOf } = this.gantt.plan;
    const stopped = machineOf.get(this.machine)?.stopped ?? [];
    const wanted = Math.max(asOf, instant);
    const stop = stopped[firstEndingAfter(stopped, wanted + 1)];
    if (!(stop?.from <= wanted) || stop.end === Infinity) return wanted;
    return direction < 0 && stop.from - this.#step() >= asOf ? this.#inWorkingTime(stop.from - this.#step(), direction) : stop.end;
  }
}

export function paintMove({ context, view, plan, moving }, shown) {
  const { rows, row, task } = moving;
  for (const one of shown) {
    const fit = rows.includes(one);
    rule(context, 0, view.y(one.top), view.width, one.height, fit ? 'rgba(23, 112, 63, 0.09)' : 'rgba(255, 255, 255, 0.7)');
    if (fit) rule(context, 0, view.y(one.top), 6, one.height - 1, INK.good);
  }
  const [start, y] = [moving.start ?? task.start, view.y(row.top)];
  const parts = partsOf(workFrom(start, total(task.working), plan.machineOf.get(moving.machine)?.stopped ?? []), view);
  Object.assign(context, { strokeStyle: moving.refused ? INK.alarm : INK.change, lineWidth: 2 });
  for (const { x, width } of parts) {
    rule(context, x, y + 3, width, row.height - 6, 'rgba(107, 33, 200, 0.35)');
    context.strokeRect(x, y + 3, width, row.height - 6);
  }
  context.font = FONT.bold;
  const width = Math.min(view.width, context.measureText(moving.text).width + 16);
  const [left, top] = [Math.max(0, Math.min(view.x(start), view.width - width)), y + row.height + 24 > view.height ? y - 24 : y + row.height + 2];
  rule(context, left, top, width, 22, moving.refused ? INK.alarm : INK.change);
  write(context, moving.text, left + 8, top + 11.5, width - 15, FONT.bold, INK.paper);
}

function workFrom(start, seconds, stopped) {
  const spans = [];
  let left = seconds;
  for (const { from, end } of without(start, Infinity, stopped)) {
    spans.push({ from, end: Math.min(end, from + left) });
    left -= end - from;
    if (left <= 0) break;
  }
  return spans;
}
