// What the colours of the bars stand for.
import { DAY } from '../time.js';
import { isAtRisk } from './plan.js';

export const COLOURINGS = [['family', 'Colour: family'], ['order', 'Colour: order'], ['lateness', 'Colour: lateness']];

const tint = (hue, saturation = 62) => ({ light: `hsl(${hue} ${saturation}% 80%)`, edge: `hsl(${hue} ${saturation - 20}% 54%)`, dark: `hsl(${hue} ${saturation - 4}% 29%)` });
// No red and no violet: those mean late and moved.
const TINTS = [210, 150, 40, 185, 85, 235, 25, 55, 320, 120].map((hue) => tint(hue));
const PLAIN = tint(210, 22);
const LATENESS = new Map([['Late', tint(4, 85)], ['At risk', tint(42, 95)], ['On time', tint(140, 50)], ['No due date', PLAIN]]);

/** Gives each name a tint, and keeps it from one revision to the next. */
export class Colours {
  #given = { family: new Map(), order: new Map() };

  /** `tintOf(task)`, and the `key` to it: `[name, tint]`, or text where there are too many to list. */
  of(plan, by) {
    if (by === 'lateness') {
      const hint = plan.risk ? 'At risk: under 90% likely on time' : 'At risk: under a day to spare';
      return { tintOf: ({ owner }) => LATENESS.get(lateness(owner, plan)), key: [...LATENESS].map(([name, one]) => [name === 'At risk' ? hint : name, one]) };
    }
    const given = this.#given[by];
    const nameOf = (task) => (by === 'order' ? task.order : (task.step.family ?? task.owner.document.family));
    const names = new Set(plan.tasks.map(nameOf));
    for (const name of names) if (!given.has(name)) given.set(name, name === undefined ? PLAIN : TINTS[given.size % TINTS.length]);
    const key = names.size <= TINTS.length ? [...names].sort().map((name) => [name ?? 'No family', given.get(name)]) : `Each ${by} keeps one colour; with so many, colours repeat`;
    return { tintOf: (task) => given.get(nameOf(task)), key };
  }
}

function lateness(order, plan) {
  if (order.lateBy > 0 || order.blocked) return 'Late';
  if (order.due === undefined) return 'No due date';
  return (plan.risk ? isAtRisk(order) : order.due - order.end < DAY) ? 'At risk' : 'On time';
}
