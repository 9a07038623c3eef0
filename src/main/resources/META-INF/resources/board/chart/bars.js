// Tasks as bars. Every state has a shape or a sign as well as a colour.
import { FONT, INK, write } from './ink.js';
import { firstEndingAfter } from './rows.js';

const SIGNS = { running: '▶ ', done: '✓ ' };
const DETAILED_WIDTH = 6;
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
    const x = Math.round(view.x(task.start));
    bars.push({ task, x, y, width: Math.max(1, right - x), height: lane.height, alpha: bright ? 1 : DIMMED });
    reached = right;
  }
  return bars;
}

export const standsOut = (task) => task.mark === 'moved' || task.mark === 'added';

export function paintBar({ context, view, tintOf, pattern }, { task, x, y, width, height, alpha }) {
  context.globalAlpha = alpha;
  const setupWidth = task.setupStart === undefined ? 0 : (task.setupEnd - task.setupStart) * view.pixelsPerSecond;
  if (setupWidth >= 1) {
    const [from, until, inset] = [Math.round(view.x(task.setupStart)), Math.round(view.x(task.setupEnd)), Math.round(height / 5)];
    context.fillStyle = INK.rule;
    if (x > until) context.fillRect(until, y + height / 2 - 1, x - until, 2);
    context.fillStyle = setupWidth < 3 ? INK.rule : pattern.setup;
    context.fillRect(from, y + inset, until - from, height - 2 * inset);
  }
  const tint = tintOf(task.owner.family);
  const body = { done: INK.done, running: tint.dark }[task.state] ?? tint.light;
  const gap = width < 3 ? 0 : 1;
  if (width >= DETAILED_WIDTH) {
    context.fillStyle = task.state === 'done' ? INK.rule : tint.edge;
    context.fillRect(x, y, width - gap, height);
    context.fillStyle = body;
    context.fillRect(x + 1, y + 1, width - gap - 2, height - 2);
  } else {
    context.fillStyle = body;
    context.fillRect(x, y, width - gap, height);
  }
  context.globalAlpha = 1;
}

/** What lies above the off-shift shading: lateness, pins and the label. */
export function paintSigns(scene, bar) {
  const { context } = scene;
  const { task, x, y, width, height } = bar;
  context.globalAlpha = bar.alpha;
  const late = task.owner.lateBy > 0 && task.state !== 'done';
  if (late) {
    context.fillStyle = INK.alarm;
    context.fillRect(x, y + height - 3, Math.max(1, width - 1), 3);
  }
  if (width >= 14) paintLabel(scene, bar, late);
  if (task.pinned) paintPin(context, x + 1, y);
  context.globalAlpha = 1;
}

function paintLabel({ context, view, layout }, { task, x, y, width, height }, late) {
  const from = Math.max(x, view.left) + 4;
  const room = Math.min(x + width, view.width) - from - 3;
  const sign = `${SIGNS[task.state] ?? ''}${late ? '! ' : ''}`;
  const [name, note] = layout.by === 'order' ? [task.operation, task.machine ?? ''] : [task.order, task.operation];
  const colour = { running: INK.paper, done: INK.quiet }[task.state] ?? INK.text;
  const middle = y + height / 2;
  context.font = FONT.bold;
  const fits = (text) => context.measureText(text).width <= room * 1.15;
  // Ids in one shop tend to differ at their ends, so a bar too short for the whole id shows its last part.
  const label = [sign + name, sign + name.split(/[-_/ ]/).at(-1)].find(fits) ?? (room > 60 ? sign + name : sign.trim());
  const twoLines = height >= 30 && room > 24 && label.length > sign.length;
  context.fillStyle = colour;
  if (fits(label)) context.fillText(label, from, twoLines ? middle - 6 : middle, room);
  else write(context, label, from, twoLines ? middle - 6 : middle, room, FONT.bold, colour);
  if (twoLines) write(context, note, from, middle + 7, room, FONT.small, colour);
}

function paintPin(context, x, y) {
  context.fillStyle = INK.text;
  context.fill(new Path2D(`M${x} ${y - 5}l6 6l-6 6l-6 -6z`));
}
