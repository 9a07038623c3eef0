// What a preview would do, in a few sentences: the worst first.
import { h } from '../dom.js';
import { present } from '../forms/fields.js';
import { taskKey } from '../plan/plan.js';
import { MINUTE, UNIT_SECONDS, parse } from '../time.js';
import { changeCounts, count, duration, number, objectiveChange, taskName } from '../words.js';

const MOST_NAMED = 4;
/** A clock that moves no further is not worth a word. */
export const CLOCK_SLACK = 5 * MINUTE;

/** The side panel lists every order that these sentences leave out. */
export function effect(preview) {
  const { difference, becomeLate, noLongerLate, becomeBlocked, later, leaving, blockedOrders, plan } = preview;
  const time = (units) => duration(units * UNIT_SECONDS[plan.unit]);
  const newlyLate = new Set(becomeLate.map(({ id }) => id));
  const clock = clockChange(preview);
  const grave = [
    named('Would be blocked', becomeBlocked),
    clock.surprising && clock.text,
    ...brokenPins(preview),
    named('Would become late', becomeLate.map(({ id, tardiness }) => `${id} (by ${time(tardiness)})`)),
  ].filter(Boolean);
  const rest = [
    becomeBlocked.length === 0 && blockedOrders.after > 0 && `${count(blockedOrders.after, 'order')} would still be blocked`,
    named('Would leave the plan as finished or cancelled', leaving),
    becomeLate.length === 0 && plan.schedule.orders.length > 0 && (blockedOrders.after + leaving.length > 0 ? 'No other order would become late' : 'No order would become late'),
    named('Would end later', later.filter(({ id }) => !newlyLate.has(id)).map(({ id, by }) => `${id} (+${time(by)})`)),
    named('No longer late', noLongerLate),
    changeCounts(difference),
    objectiveChange(difference.objective.before, difference.objective.after, plan.unit) + (blockedOrders.after > 0 ? ', without the blocked orders' : ''),
    !clock.surprising && clock.text,
  ].filter(Boolean);
  return [grave.map((text) => h('p.grave', {}, `${text}.`)), h('p', {}, `${rest.join('. ')}.`)];
}

export const named = (title, names, most = MOST_NAMED) =>
  names.length > 0 && `${title}: ${names.slice(0, most).join(', ')}${names.length > most ? ` and ${number(names.length - most)} more` : ''}`;

/** That the clock catches up with the present is no surprise. That it passes it is. */
function clockChange({ asOfBefore, plan }) {
  const before = parse(asOfBefore);
  const by = plan.asOf - before;
  const surprising = plan.asOf > Math.max(before, present({ state: plan.state, asOf: before })) + CLOCK_SLACK;
  const verb = by < 0 ? 'go back' : surprising ? 'jump ahead' : 'move on';
  return { surprising, text: Math.abs(by) > CLOCK_SLACK && `The shop’s clock would ${verb} by ${duration(Math.abs(by))}, to ${plan.zone.fullText(plan.asOf)}` };
}

function brokenPins({ brokenPins: broken, plan }) {
  const sentence = (id) => {
    const task = plan.byKey.get(taskKey(id));
    return `The pin of ${taskName(task)} cannot hold: it would start ${plan.zone.text(task.start)}${task.machine ? ` on ${task.machine}` : ''}`;
  };
  return [...broken.slice(0, 2).map(sentence), named('Nor can those of', broken.slice(2).map(taskName))];
}
