// Numbers, objectives and events in plain words.
import { DAY, HOUR, MINUTE, UNIT_SECONDS } from './time.js';

export const number = (value) => value.toLocaleString('en-US', { maximumFractionDigits: 1 });
export const amount = (value) => value.toLocaleString('en-US', { maximumFractionDigits: 3 });
export const percent = (share) => `${Math.round(100 * share)}%`;
/** Replays cannot show that anything is certain. */
export const chance = (share) => (share > 0.99 ? '>99%' : share < 0.01 ? '<1%' : `${Math.floor(100 * share)}%`);
export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? '' : 's'}`;
export const taskName = ({ order, operation, batch }) => `${order} · ${operation}${batch > 1 ? ` (batch ${batch})` : ''}`;

/** Such as "2 d 3 h": the two largest units. */
export function duration(seconds) {
  const whole = Math.round(seconds);
  for (const [large, name, small, smallName] of [[DAY, 'd', HOUR, 'h'], [HOUR, 'h', MINUTE, 'min'], [MINUTE, 'min', 1, 's']]) {
    if (whole < large) continue;
    const rest = Math.floor((whole % large) / small);
    return `${number(Math.floor(whole / large))} ${name}${rest ? ` ${rest} ${smallName}` : ''}`;
  }
  return whole === 0 ? '0 min' : `${whole} s`;
}

const OBJECTIVES = {
  makespan: 'Time to finish all work',
  'total-tardiness': 'Total lateness, weighted',
  'total-completion': 'Total time in the shop, weighted',
  'total-cost': 'Total cost',
};

export const objectiveName = (objective) => OBJECTIVES[objective.name] ?? objective.name;
export const objectiveValue = ({ name, value }, unit) => (name === 'total-cost' ? number(Math.round(value)) : duration(value * UNIT_SECONDS[unit]));

/** What is proven about the plan. A share is rounded up, so that it never claims too much. */
export function proof({ name, value, lowerBound, optimal }, unit) {
  if (optimal) return 'Proven: no plan is better';
  if (lowerBound <= 0) return 'A better plan is not ruled out';
  const gap = Math.ceil((1000 * (value - lowerBound)) / value) / 10;
  return gap <= 20
    ? `Proven: at most ${number(gap)}% to gain`
    : `Proven: no plan is below ${objectiveValue({ name, value: lowerBound }, unit)}`;
}

/** Such as "Time to finish all work: 5 h → 6 h". */
export function objectiveChange(before, after, unit) {
  const now = objectiveValue(after, unit);
  if (before.name !== after.name) return `${objectiveName(after)}: ${now}`;
  const change = before.value === after.value ? `still ${now}` : `${objectiveValue(before, unit)} → ${now}`;
  return `${objectiveName(after)}: ${change}`;
}

/** Blocked orders leave the objective, so a comparison tells of them first. Nothing where there are none. */
export function blockedChange({ before = 0, after = 0 } = {}) {
  if (before === after) return after > 0 && `${count(after, 'order')} still blocked`;
  return `Blocked orders: ${number(before)} → ${number(after)}, and the figures leave those out`;
}

/** Where the chances and the P50 and P90 ends come from. */
export function riskSource({ runs, variation }) {
  const source = variation.source === 'actuals'
    ? `varying as this shop’s last ${number(variation.samples)} reported operations did`
    : `varying by an assumed ${percent(variation.spread)}, until more work is reported`;
  return `P50 and P90: by then it ends in 50% and 90% of ${number(runs)} replays, with times ${source}.`;
}

/** The service's messages name flags and events. On the board, these are controls. */
const CONTROLS = [
  [/--date-order dmy or mdy/g, 'the Date order'], [/--date-order dmy/g, 'the day first'], [/--date-order mdy/g, 'the month first'],
  [/--decimal (point|comma)/g, 'a decimal $1'], [/Give the right flag/g, 'Choose which under Date order or Decimal'],
  [/(in )?--mapping/g, (found, within) => (within ? 'under Columns' : 'Columns')],
  [/--([a-z])([a-z]+)(?:-([a-z]+))?/g, (found, first, rest, second) => `${first.toUpperCase()}${rest}${second ? ` ${second}` : ''}`],
  [/([Ss])end (?:an? )?(?=(event\.retracted|operation\.(interrupted|unpinned)|machine\.up|order\.(resumed|changed))\b)/g, (found, s) => (s === 'S' ? 'Use ' : 'use ')],
  [/event\.retracted/g, '“Undo”'], [/operation\.interrupted/g, '“Interrupt”'], [/operation\.unpinned/g, '“Unpin”'],
  [/machine\.up\b/g, '“Back up”'], [/order\.resumed/g, '“Resume”'], [/order\.changed/g, '“Edit”'],
];

/** Leaves alone what is in quotes, which is the user's own. */
export const inBoardWords = (message) =>
  message.split(/("[^"]*")/).map((part, index) => (index % 2 ? part : CONTROLS.reduce((text, [flag, control]) => text.replace(flag, control), part))).join('');

/** Such as "2 tasks moved, 9 retimed". */
export function changeCounts({ added, moved, shifted, removed }) {
  const kinds = [[moved, 'moved'], [added, 'added'], [shifted, 'retimed'], [removed, 'left the plan']];
  const phrases = kinds
    .filter(([tasks]) => tasks.length > 0)
    .map(([tasks, verb], index) => `${index === 0 ? count(tasks.length, 'task') : number(tasks.length)} ${verb}`);
  return phrases.join(', ') || 'Nothing moved';
}

/** A cause of a revision, such as "Machine down: lathe-1". */
export function causeText({ type, text }) {
  const kind = type === 'clock.ticked' ? 'Time passed' : type[0].toUpperCase() + type.slice(1).replace('.', ' ');
  const subject = text.slice(type.length).trim();
  return subject ? `${kind}: ${subject}` : kind;
}
