// The rows below the work: how much of a resource is in use, and how much of a material is in stock.
import { firstEndingAfter } from '../plan/spans.js';
import { amount } from '../words.js';
import { FONT, INK, rule, write } from './ink.js';

export function inView(spans, view) {
  return spans.slice(firstEndingAfter(spans, view.from), firstEndingAfter(spans, view.until) + 1);
}

/** White is what there is, grey is what is off shift, and blue is what is in use. */
export function paintLoad({ context, view }, { load, top, height }) {
  const floor = view.y(top + height) - 1;
  const scale = (height - 7) / Math.max(load.capacity, load.peak, Number.EPSILON);
  rule(context, view.left, view.y(top), view.width, height, INK.offShift);
  for (const { from, end, level } of inView(load.limits, view)) {
    const [x, width] = [view.x(from), Math.round(view.x(end)) - Math.round(view.x(from))];
    rule(context, x, floor - level * scale, width, level * scale, INK.paper);
    rule(context, x, floor - level * scale - 1, width, 1, INK.quiet);
  }
  paintSteps(context, view, load.steps, floor, scale, ({ from, level }) => {
    const limit = load.limits[firstEndingAfter(load.limits, from + 1)];
    const there = limit?.from <= from ? limit.level : 0;
    return level > there ? INK.alarm : level === there ? INK.full : INK.load;
  });
}

export function paintStock({ context, view }, { stock, top, height }) {
  const floor = view.y(top + height) - 1;
  paintSteps(context, view, stock.steps, floor, (height - 10) / Math.max(stock.peak, Number.EPSILON), ({ level }) => (level < 0 ? INK.alarm : INK.stock));
  for (const { from, end, level } of inView(stock.steps, view)) {
    const x = Math.max(view.left, view.x(from)) + 4;
    const room = Math.min(view.width, view.x(end)) - x - 4;
    context.font = FONT.small;
    if (context.measureText(amount(level)).width <= room) write(context, amount(level), x, floor - 8, room, FONT.small, INK.text);
  }
  context.fillStyle = INK.text;
  for (const at of stock.receipts) context.fill(new Path2D(`M${view.x(at) - 4} ${view.y(top) + 2}h8l-4 6z`));
}

function paintSteps(context, view, steps, floor, scale, colourOf) {
  let [reached, drawn] = [-Infinity, 0];
  for (const step of inView(steps, view)) {
    const [x, right] = [Math.round(view.x(step.from)), Math.round(view.x(step.end))];
    if (right <= reached && step.level <= drawn) continue;
    const tall = step.level < 0 ? 3 : step.level * scale;
    context.fillStyle = colourOf(step);
    context.fillRect(x, floor - tall, Math.max(1, right - x), tall);
    [reached, drawn] = [right, step.level];
  }
}
