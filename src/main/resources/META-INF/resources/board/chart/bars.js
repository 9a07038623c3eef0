// Tasks as bars. Every state has a shape or a sign as well as a colour. Where work pauses, its bar is thin.
import { firstEndingAfter } from '../plan/spans.js';
import { FONT, INK, rule, write } from './ink.js';

const SIGNS = { running: '▶ ', done: '✓ ' };
const DETAILED_WIDTH = 6;
const LEAST_PAUSE_WIDTH = 3;
const LEAST_LABEL_HEIGHT = 13;
const DIMMED = 0.25;

/** The bars of a lane that are in view. Plain tasks that share one pixel are drawn once. */
export function barsIn(lane, { view, lit }) {
  const bars = [];
  const y = view.y(lane.top);
  let reached = -Infinity;
  for (let i = firstEndingAfter(lane.tasks, view.from); i < lane.tasks.length && lane.tasks[i].from <= view.until; i++) {
    const task = lane.tasks[i];
    const right = Math.round(view.x(task.end));
    const bright = !lit || lit.has(task);
    if (right <= reached && !standsOut(task) && !(lit && bright)) continue;
    bars.push({ task, y, parts: partsOf(task.working, view), height: lane.height, alpha: bright ? 1 : DIMMED });
    reached = right;
  }
  return bars;
}

export const standsOut = (task) => task.mark === 'moved' || task.mark === 'added';

/** Each stretch as `{x, width}`. Those with too small a pause between them are one. */
export function partsOf(spans, view) {
  const parts = [];
  for (const { from, end } of spans) {
    const [x, right, last] = [Math.round(view.x(from)), Math.round(view.x(end)), parts.at(-1)];
    if (last && x - last.x - last.width < LEAST_PAUSE_WIDTH) last.width = Math.max(1, right - last.x);
    else parts.push({ x, width: Math.max(1, right - x) });
  }
  return parts;
}

export function paintBar(scene, bar) {
  const { context, view, tintOf, pattern } = scene;
  const { task, y, height, parts, alpha } = bar;
  const tint = tintOf(task);
  const body = { done: INK.done, running: tint.dark }[task.state] ?? tint.light;
  const edge = task.state === 'done' ? INK.rule : tint.edge;
  const [from, until] = [view.x(task.from), parts.at(-1).x];
  context.globalAlpha = alpha;
  if (until > from) rule(context, from, y + height / 2 - 1, until - from, 2, edge);
  const inset = Math.round(height / 5);
  for (const { x, width } of partsOf(task.settingUp, view)) rule(context, x, y + inset, width, height - 2 * inset, width < 3 ? INK.rule : pattern.setup);
  const late = task.owner.lateBy > 0 && task.state !== 'done';
  for (const { x, width } of parts) {
    const shown = width < 3 ? width : width - 1;
    rule(context, x, y, shown, height, width >= DETAILED_WIDTH ? edge : body);
    if (width >= DETAILED_WIDTH) rule(context, x + 1, y + 1, shown - 2, height - 2, body);
    if (late) rule(context, x, y + height - Math.min(3, inset), shown, Math.min(3, inset), INK.alarm);
  }
  if (height >= LEAST_LABEL_HEIGHT) paintLabel(scene, bar, late);
  context.globalAlpha = 1;
}

export function paintPin({ context }, { task, y, parts }) {
  if (!task.pinned) return;
  context.fillStyle = INK.text;
  context.fill(new Path2D(`M${parts[0].x + 1} ${y - 4}l5 5l-5 5l-5 -5z`));
}

/** A frame around the tasks that an oven treats together. */
export function paintLoads({ context, view, layout }, bars) {
  Object.assign(context, { strokeStyle: INK.text, lineWidth: 1 });
  for (const { task, parts, alpha } of bars) {
    if (task.load?.tasks[0] !== task || task.load.tasks.length < 2 || layout.by !== 'machine') continue;
    const lanes = task.load.tasks.map(layout.laneOf);
    const [top, bottom] = [Math.min(...lanes.map((lane) => lane.top)), Math.max(...lanes.map((lane) => lane.top + lane.height))];
    context.globalAlpha = alpha;
    for (const { x, width } of parts) if (width >= DETAILED_WIDTH) context.strokeRect(x + 0.5, view.y(top) - 0.5, width - 2, bottom - top + 1);
  }
  context.globalAlpha = 1;
}

/** On the widest stretch in view, and never outside it. */
function paintLabel({ context, view, layout }, { task, y, parts, height }, late) {
  const visible = parts.map(({ x, width }) => ({ from: Math.max(x, view.left) + 4, until: Math.min(x + width, view.width) - 3 }));
  const { from, until } = visible.reduce((widest, one) => (one.until - one.from > widest.until - widest.from ? one : widest));
  const room = until - from;
  if (room < 7) return;
  const sign = `${task.paused ? '❚❚ ' : (SIGNS[task.state] ?? '')}${late ? '! ' : ''}`;
  const [name, note] = layout.by === 'order' ? [task.operation, task.machine ?? ''] : [task.order, task.owner.part || task.operation];
  const colour = { running: INK.paper, done: INK.quiet }[task.state] ?? INK.text;
  const middle = y + height / 2;
  context.font = FONT.bold;
  const fits = (text) => context.measureText(text).width <= room * 1.15;
  // Ids in one shop tend to differ at their ends, so a bar too short for the whole id shows its last part.
  const tail = name.split(/[-_/ ]/).at(-1);
  const label = [sign + name, sign + tail, tail].find(fits) ?? (room > 60 ? sign + name : sign.trim());
  const twoLines = height >= 28 && room > 24 && label !== sign.trim();
  context.fillStyle = colour;
  if (fits(label)) context.fillText(label, from, twoLines ? middle - 6 : middle, room);
  else write(context, label, from, twoLines ? middle - 6 : middle, room, FONT.bold, colour);
  if (twoLines) write(context, note, from, middle + 6, room, FONT.small, colour);
}
