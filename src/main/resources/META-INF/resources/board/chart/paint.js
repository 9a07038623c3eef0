// Paints one frame, back to front. Only what is in view is touched.
import { paintAxis, paintGrid, paintMoment, ticksOf } from './axis.js';
import { barsIn, paintBar, paintSigns } from './bars.js';
import { paintChanges, paintSelection } from './changes.js';
import { FONT, INK, rule, write } from './ink.js';
import { firstEndingAfter } from './rows.js';

export function paint(scene) {
  const { context, view, layout, plan, selected } = scene;
  const ticks = ticksOf(view, plan.zone);
  const rows = layout.rows.filter((row) => view.shows(row));
  context.textBaseline = 'middle';
  rule(context, 0, 0, view.width, view.height, INK.paper);
  paintGrid(scene, ticks);
  for (const row of rows) paintRow(scene, row);
  paintChanges(scene);
  paintSelection(scene);
  rule(context, 0, 0, view.left, view.height, INK.paper);
  for (const row of rows) paintRowLabel(scene, row);
  paintAxis(scene, ticks);
  rule(context, view.left - 1, 0, 1, view.height, INK.rule);
  if (selected?.owner.due !== undefined) paintMoment(scene, selected.owner.due, 'Due', INK.text);
  paintMoment(scene, plan.asOf, `Now ${plan.zone.text(plan.asOf).slice(-5)}`, INK.clock);
}

function paintRow(scene, row) {
  const bars = row.lanes.filter((lane) => scene.view.shows(lane)).flatMap((lane) => barsIn(lane, scene));
  // Work pauses outside working time, so the shading lies over planned bars. Begun work is a fact, and stays clear.
  for (const bar of bars) if (bar.task.state !== 'running') paintBar(scene, bar);
  if (row.machine) paintOffShift(scene, row);
  for (const bar of bars) if (bar.task.state === 'running') paintBar(scene, bar);
  if (row.machine) paintDowntime(scene, row);
  for (const bar of bars) paintSigns(scene, bar);
  if (row.order?.due !== undefined) paintDue(scene, row);
  if (row.load) paintLoad(scene, row);
}

function paintOffShift({ context, view }, { machine, top, height }) {
  context.fillStyle = INK.offShift;
  for (const { from, end } of inView(machine.closed, view)) context.fillRect(view.x(from), view.y(top), view.x(end) - view.x(from), height);
}

function paintDowntime({ context, view, pattern }, { machine, top, height }) {
  for (const { from, end, reason } of machine.downtime) {
    const [x, right] = [Math.max(view.left, view.x(from)), Math.min(view.width, view.x(end))];
    if (right <= x) continue;
    rule(context, x, view.y(top), right - x, height, pattern.downtime);
    write(context, `✕ ${reason ?? 'down'}`, x + 5, view.y(top) + height / 2, right - x - 8, FONT.bold, INK.alarm);
  }
}

function paintDue({ context, view }, { order, top, height }) {
  const [x, y] = [Math.round(view.x(order.due)), view.y(top)];
  rule(context, x - 1, y + 2, 2, height - 4, order.lateBy > 0 ? INK.alarm : INK.text);
  context.fill(new Path2D(`M${x - 5} ${y + 1}h10l-5 7z`));
}

function paintLoad({ context, view }, { load, top, height }) {
  const floor = view.y(top + height) - 1;
  const scale = (height - 9) / Math.max(load.capacity, load.peak, Number.EPSILON);
  let [reached, drawn] = [-Infinity, 0];
  for (const { from, end, level } of inView(load.steps, view)) {
    const [x, right] = [Math.round(view.x(from)), Math.round(view.x(end))];
    if (right <= reached && level <= drawn) continue;
    context.fillStyle = level > load.capacity ? INK.alarm : level === load.capacity ? INK.full : INK.load;
    context.fillRect(x, floor - level * scale, Math.max(1, right - x), level * scale);
    [reached, drawn] = [right, level];
  }
  Object.assign(context, { strokeStyle: INK.quiet, lineWidth: 0.5 });
  context.setLineDash([3, 3]);
  context.stroke(new Path2D(`M${view.left} ${floor - load.capacity * scale}H${view.width}`));
  context.setLineDash([]);
}

function paintRowLabel({ context, view }, { label, note, alarm, heading, top, height }) {
  const y = view.y(top);
  const middle = y + Math.min(height, 64) / 2;
  if (heading) rule(context, 0, y, view.width, height, INK.panel);
  write(context, label, 12, note ? middle - 6 : middle, view.left - 18, FONT.bold, heading ? INK.quiet : INK.text);
  if (note) write(context, note, 12, middle + 8, view.left - 18, FONT.small, alarm ? INK.alarm : INK.quiet);
  rule(context, 0, y + height - 1, view.width, 1, 'rgba(23, 33, 43, 0.09)');
}

function inView(spans, view) {
  return spans.slice(firstEndingAfter(spans, view.from), firstEndingAfter(spans, view.until) + 1);
}
