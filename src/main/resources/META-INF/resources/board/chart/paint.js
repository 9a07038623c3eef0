// Paints one frame, back to front. Only what is in view is touched.
import { emptiness } from '../plan/figures.js';
import { paintAxis, paintGrid, ticksOf } from './axis.js';
import { barsIn, paintBar, paintLoads, paintPin } from './bars.js';
import { paintChanges, paintSelection } from './changes.js';
import { FONT, INK, rule, write } from './ink.js';
import { inView, paintLoad, paintStock } from './levels.js';
import { paintMove } from './moving.js';
import { AXIS_HEIGHT } from './viewport.js';

export function paint(scene) {
  const { context, view, layout, plan, selected, moving } = scene;
  const ticks = ticksOf(view, plan.zone);
  const rows = layout.rows.filter((row) => view.shows(row));
  const due = (moving?.task ?? selected)?.owner.due;
  const moments = [
    { instant: plan.asOf, label: `Now ${plan.zone.text(plan.asOf).slice(-5)}`, colour: INK.clock },
    ...(due === undefined ? [] : [{ instant: due, label: 'Due', colour: INK.text }]),
  ];
  context.textBaseline = 'middle';
  rule(context, 0, 0, view.width, view.height, INK.paper);
  paintGrid(scene, ticks);
  for (const row of rows) paintRow(scene, row, moments);
  paintChanges(scene);
  paintSelection(scene);
  rule(context, 0, 0, view.left, view.height, INK.paper);
  for (const row of rows) paintRowLabel(scene, row);
  rule(context, view.left - 1, 0, 1, view.height, INK.grid);
  if (moving) paintMove(scene, rows);
  paintAxis(scene, ticks, moments);
  if (plan.tasks.length === 0 || layout.rows.length === 0) paintEmptiness(scene);
}

function paintEmptiness({ context, view, plan }) {
  const text = plan.tasks.length > 0 ? 'No work matches the filter' : emptiness(plan);
  const x = Math.max(view.left, (view.left + view.width) / 2 - 130);
  rule(context, x, AXIS_HEIGHT + 30, 260, 32, INK.text);
  write(context, text, x + 14, AXIS_HEIGHT + 46, 232, FONT.bold, INK.paper);
}

function paintRow(scene, row, moments) {
  const { context, view } = scene;
  const bars = row.lanes.filter((lane) => view.shows(lane)).flatMap((lane) => barsIn(lane, scene));
  context.fillStyle = INK.offShift;
  for (const { from, end } of inView(row.machine?.closed ?? [], view)) context.fillRect(view.x(from), view.y(row.top), view.x(end) - view.x(from), row.height);
  if (row.load) paintLoad(scene, row);
  if (row.stock) paintStock(scene, row);
  const outages = (row.machine ?? row.load?.people)?.downtime ?? [];
  for (const { from, end } of outages) rule(context, view.x(from), view.y(row.top), Math.round(view.x(end) - view.x(from)), row.height, scene.pattern.downtime);
  // Behind the bars, so that no line runs through a label.
  for (const { instant, colour } of moments) rule(context, view.x(instant) - 1, view.y(row.top), 2, row.height, colour);
  for (const bar of bars) paintBar(scene, bar);
  paintLoads(scene, bars);
  paintReasons(scene, row, outages, bars);
  for (const bar of bars) paintPin(scene, bar);
  if (row.order) paintOrderMarks(scene, row);
}

/** Above the thin line of paused work, and only where no bar and no other reason stands. */
function paintReasons({ context, view }, { top, height }, outages, bars) {
  const taken = bars.flatMap(({ parts }) => parts);
  let free = view.left;
  for (const { from, end, reason } of outages) {
    const right = Math.min(view.width, view.x(end));
    const x = taken.reduce((at, part) => (part.x <= at + 1 && part.x + part.width > at ? part.x + part.width : at), Math.max(free, view.x(from)));
    const until = taken.reduce((at, part) => (part.x > x ? Math.min(at, part.x) : at), right);
    if (until - x > 16) write(context, `✕ ${reason ?? 'down'}`, x + 4, view.y(top) + Math.min(height / 2 - 8, 12), until - x - 6, FONT.bold, INK.alarm);
    free = Math.max(free, right);
  }
}

/** Its due date, and a whisker from its planned end to its P90. */
function paintOrderMarks({ context, view }, { order, top, height }) {
  const y = view.y(top);
  if (order.risk?.p90 > order.end) {
    const [from, until] = [view.x(order.end), view.x(order.risk.p90)];
    rule(context, from, y + height / 2, until - from, 1, INK.quiet);
    rule(context, until, y + height / 2 - 5, 1, 11, INK.quiet);
    const crowded = order.due !== undefined && Math.abs(view.x(order.due) - until - 14) < 20;
    if (!crowded) write(context, 'P90', until + 4, y + height / 2, 30, FONT.small, INK.quiet);
  }
  if (order.due === undefined) return;
  const x = Math.round(view.x(order.due));
  rule(context, x - 1, y + 2, 2, height - 4, order.lateBy > 0 ? INK.alarm : INK.text);
  context.fill(new Path2D(`M${x - 5} ${y + 1}h10l-5 7z`));
}

function paintRowLabel({ context, view }, { label, note, alarm, heading, share, top, height }) {
  const y = view.y(top);
  const middle = y + Math.min(height, 64) / 2;
  if (heading) {
    rule(context, 0, y, view.width, height, INK.heading);
    write(context, label, 8, middle, view.left - 14, FONT.bold, INK.text);
    if (note) write(context, note, view.left + 8, middle, view.width - view.left, FONT.small, INK.quiet);
    return;
  }
  if (share > 0) rule(context, 0, y + height - 3, share * (view.left - 1), 2, INK.full);
  write(context, label, 14, note ? middle - 7 : middle, view.left - 20, FONT.bold, INK.text);
  if (note) write(context, note, 14, middle + 7, view.left - 20, FONT.small, alarm ? INK.alarm : INK.quiet);
  rule(context, 0, y + height - 1, view.width, 1, 'rgba(23, 33, 43, 0.09)');
}
