// Numbers, objectives and events in plain words.
import { DAY, HOUR, MINUTE, UNIT_SECONDS } from './time.js';

export const number = (value) => value.toLocaleString('en-US', { maximumFractionDigits: 1 });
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
};

export const objectiveName = (objective) => OBJECTIVES[objective.name] ?? objective.name;
export const objectiveValue = (objective, unit) => duration(objective.value * UNIT_SECONDS[unit]);

/** What is proven about the plan. A share is rounded up, so that it never claims too much. */
export function proof({ value, lowerBound, optimal }, unit) {
  if (optimal) return 'Proven: no plan is better';
  if (lowerBound <= 0) return 'A better plan is not ruled out';
  const gap = Math.ceil((1000 * (value - lowerBound)) / value) / 10;
  return gap <= 20
    ? `Proven: at most ${number(gap)}% to gain`
    : `Proven: no plan is below ${duration(lowerBound * UNIT_SECONDS[unit])}`;
}

/** Such as "Time to finish all work: 5 h → 6 h". */
export function objectiveChange(before, after, unit) {
  const now = objectiveValue(after, unit);
  if (before.name !== after.name) return `${objectiveName(after)}: ${now}`;
  const change = before.value === after.value ? `still ${now}` : `${objectiveValue(before, unit)} → ${now}`;
  return `${objectiveName(after)}: ${change}`;
}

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
