// The side panel where no task is chosen: what changed, and what needs a dispatcher.
import { button, h } from '../dom.js';
import { parse } from '../time.js';
import { causeText, changeCounts, duration, number, objectiveChange, taskName } from '../words.js';
import { taskKey } from './plan.js';

const MOST_LISTED = 30;
const MOST_CHANGES = 6;

/** @param goTo shows a task in the chart */
export function attention(plan, difference, goTo, machineActions) {
  const { schedule, late, machines, zone } = plan;
  const troubles = [
    section('Machines down', machines.filter(({ down }) => down), (machine) => [
      h('strong', {}, machine.id),
      h('p', {}, outage(machine.down, zone)),
      machineActions?.(machine),
    ]),
    section('Blocked', blockedOrders(schedule), ({ order, operation, reason }) => [h('strong', {}, `${order} · ${operation}`), h('p', {}, reason)]),
    section('Late', late, (order) => [
      button(order.id, () => goTo(order.tasks.at(-1)), 'link'),
      h('span.late-by', {}, `${duration(order.lateBy)} late`),
      h('p', {}, order.why),
    ]),
    section('Warnings', schedule.warnings, (warning) => h('p', {}, warning)),
  ].filter(Boolean);
  const calm = h('section', {}, h('h2', {}, 'Needs attention'), h('p.quiet', {}, '✓ Nothing is late, blocked or down.'));
  return [difference && changes(plan, difference, goTo), troubles.length > 0 ? troubles : calm];
}

function changes(plan, difference, goTo) {
  const { from, to, causes, causeCount, moved, objective } = difference;
  const cause = (one) => [h('strong', {}, causeText(one)), h('small', {}, `${plan.zone.text(parse(one.time))}, from ${one.source}`)];
  const move = (entry) => {
    const task = plan.byKey.get(taskKey(entry));
    const where = entry.before?.machine === task.machine ? `within ${task.machine}` : `${entry.before?.machine} → ${task.machine}`;
    return [button(taskName(task), () => goTo(task), 'link'), h('span.quiet', {}, ` ${where}`)];
  };
  return h(
    'section.changes',
    {},
    h('h2', {}, to ? `From revision ${from} to ${to}` : 'What would change'),
    causes && (causeCount > 0 ? list('causes', causes, cause, MOST_CHANGES, causeCount) : h('p', {}, 'No event: the search found a better plan.')),
    h('p', {}, `${changeCounts(difference)}.`),
    h('p.quiet', {}, objectiveChange(objective.before, objective.after, plan.unit)),
    list('moves', moved, move, MOST_CHANGES),
  );
}

function outage({ reason, end }, zone) {
  return `${reason ? `${reason}: down` : 'Down'} ${end === Infinity ? 'with no end time' : `until ${zone.text(end)}`}.`;
}

/** Each order's first blocked operation: the rest only wait for it. */
function blockedOrders({ blocked }) {
  const first = new Map();
  for (const entry of blocked) if (!first.has(entry.order)) first.set(entry.order, entry);
  return [...first.values()];
}

function section(title, items, render) {
  return items.length > 0 && h('section', {}, h('h2', {}, `${title} (${number(items.length)})`), list('cards', items, render, MOST_LISTED));
}

function list(kind, items, render, most, total = items.length) {
  const item = (one) => h('li', {}, render(one));
  const more = h('li.more', {}, button(`and ${number(total - most)} more`, () => {
    const untold = total > items.length ? [h('li.more', {}, `and ${number(total - items.length)} more in the event log`)] : [];
    more.replaceWith(...items.slice(most).map(item), ...untold);
  }, 'link'));
  return h(`ul.${kind}`, {}, items.slice(0, most).map(item), total > most && more);
}
