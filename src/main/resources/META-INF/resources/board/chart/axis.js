// The time axis, in the shop's zone: fine ticks below, and the days, months or years that they lie in above.
import { DAY, HOUR, MINUTE, parts } from '../time.js';
import { FONT, INK, rule, write } from './ink.js';
import { AXIS_HEIGHT } from './viewport.js';

const MONDAY = 4 * DAY;
const LEAST_TICK_WIDTH = 54;

const every = (seconds, label, origin = 0) => ({
  seconds,
  label,
  floor: (wall) => Math.floor((wall - origin) / seconds) * seconds + origin,
  next: (wall) => wall + seconds,
});

function months(n, label) {
  const step = (wall, by) => {
    const date = new Date(wall * 1000);
    return Date.UTC(0, (Math.floor(((date.getUTCFullYear() - 1900) * 12 + date.getUTCMonth()) / n) + by) * n) / 1000;
  };
  return { seconds: n * 30 * DAY, label, floor: (wall) => step(wall, 0), next: (wall) => step(wall, 1) };
}

const BY_DAY = every(DAY, (at) => `${at.weekday} ${at.day} ${at.month} ${at.year}`);
const BY_MONTH = months(1, (at) => `${at.month} ${at.year}`);
const BY_YEAR = months(12, (at) => `${at.year}`);
const CLOCK_STEPS = [5, 15, MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR];
const SCALES = [
  ...CLOCK_STEPS.map((seconds) => [every(seconds, (at) => at.time), BY_DAY]),
  [every(DAY, (at) => `${at.weekday} ${at.day}`), BY_MONTH],
  [every(7 * DAY, (at) => `${at.weekday} ${at.day}`, MONDAY), BY_MONTH],
  ...[1, 3, 12].map((n) => [months(n, (at) => at.month), BY_YEAR]),
];

/** The `fine` and `coarse` ticks in view, each with its `x` and `label`. */
export function ticksOf(view, zone) {
  const [fine, coarse] = SCALES.find(([scale]) => scale.seconds * view.pixelsPerSecond >= LEAST_TICK_WIDTH) ?? SCALES.at(-1);
  return { fine: ticks(fine, view, zone), coarse: ticks(coarse, view, zone) };
}

function ticks(scale, view, zone) {
  const found = [];
  const add = (instant, wall) => found.push({ x: view.x(instant), label: scale.label(parts(wall)) });
  if (scale.seconds <= HOUR) {
    // Stepping through instants shows the hour that comes twice when the clocks go back.
    const first = view.from - (zone.wall(view.from) - scale.floor(zone.wall(view.from)));
    for (let instant = Math.round(first); instant < view.until; instant += scale.seconds) add(instant, zone.wall(instant));
  } else {
    for (let wall = scale.floor(zone.wall(view.from)); zone.instant(wall) < view.until; wall = scale.next(wall)) add(zone.instant(wall), wall);
  }
  return found;
}

export function paintGrid({ context, view }, { fine, coarse }) {
  for (const { x } of fine) rule(context, x, AXIS_HEIGHT, 1, view.height, INK.grid);
  for (const { x } of coarse) rule(context, x, AXIS_HEIGHT, 1, view.height, INK.rule);
}

/** @param moments each with its `instant`, `colour` and the `label` of its flag */
export function paintAxis({ context, view, plan }, { fine, coarse }, moments) {
  rule(context, 0, 0, view.width, AXIS_HEIGHT, INK.panel);
  const flags = flagsOf(context, view, moments);
  context.font = FONT.small;
  const isClear = ({ x, label }) => {
    const right = x + context.measureText(label).width + 8;
    return x >= view.left && right <= view.width && flags.every(({ from, width }) => right < from || x > from + width);
  };
  for (const { x, label } of fine.filter(isClear)) {
    rule(context, x, 26, 1, 18, INK.rule);
    write(context, label, x + 4, 34, 80, FONT.small, INK.quiet);
  }
  coarse.forEach(({ x, label }, index) => {
    if (x >= view.left) rule(context, x, 0, 1, AXIS_HEIGHT, INK.rule);
    const from = Math.max(x, view.left) + 5;
    write(context, label, from, 13, Math.min(view.width, coarse[index + 1]?.x ?? Infinity) - from - 3, FONT.bold, INK.text);
  });
  write(context, plan.zone.name, 8, 34, view.left - 12, FONT.small, INK.quiet);
  rule(context, 0, AXIS_HEIGHT - 1, view.width, 1, INK.rule);
  for (const { x, from, width, label, colour } of flags) {
    rule(context, x - 1, 25, 2, AXIS_HEIGHT - 25, colour);
    rule(context, from, 25, width, 18, colour);
    write(context, label, from + 6, 34.5, width, FONT.bold, INK.paper);
  }
}

/** From left to right. A flag that would cover the next one flies to the left, and else pushes it on. */
function flagsOf(context, view, moments) {
  context.font = FONT.bold;
  const flags = moments
    .map((moment) => ({ ...moment, x: view.x(moment.instant), width: Math.ceil(context.measureText(moment.label).width) + 12 }))
    .filter(({ x }) => x >= view.left && x <= view.width)
    .sort((a, b) => a.x - b.x);
  let free = view.left;
  flags.forEach((flag, index) => {
    const next = flags[index + 1];
    const limit = next ? Math.min(next.x - 1, view.width - next.width) : view.width;
    flag.from = Math.max(free, Math.min(flag.x - 1, limit - flag.width));
    free = flag.from + flag.width;
  });
  return flags;
}
