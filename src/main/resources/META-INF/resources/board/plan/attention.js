// The side panel where nothing is chosen: what changed, and what needs a dispatcher.
import { button, h } from '../dom.js';
import { UNIT_SECONDS, parse } from '../time.js';
import { blockedChange, causeText, chance, changeCounts, duration, inBoardWords, number, objectiveChange, taskName } from '../words.js';
import { isAtRisk, taskKey } from './plan.js';

const MOST_LISTED = 12;
const MOST_CHANGES = 4;

/** @param goTo shows a task or an order */
export function attention(plan, { difference, effect, actions }, goTo) {
  const { schedule, late, blocked, zone } = plan;
  const link = (order) => button(order.id, () => goTo(order), 'link');
  const outages = [...plan.machines, ...plan.people]
    .flatMap((owner) => owner.downtime.filter(({ end }) => end > plan.asOf).map((outage) => ({ owner, outage })))
    .sort((a, b) => a.outage.from - b.outage.from);
  const card = ({ owner, outage }) => [h('strong', {}, owner.id), h('p', {}, outageText(outage, plan)), actions && h('div.actions', {}, actions.outage(owner, outage))];
  const atRisk = [...plan.orders.values()].filter(isAtRisk).sort((a, b) => a.risk.onTime - b.risk.onTime);
  const troubles = [
    section('Blocked', blocked, (order) => [link(order), h('p', {}, order.held ? 'On hold.' : `${order.blocked.operation}: ${inBoardWords(order.blocked.reason)}`)]),
    section('Down or away', outages.filter(({ outage }) => outage.from <= plan.asOf), card),
    section('Warnings', schedule.warnings, (warning) => h('p', {}, inBoardWords(warning)), 'mild'),
    section('Late', late, (order) => [link(order), h('span.late-by', {}, `${duration(order.lateBy)} late`), h('p', {}, order.why)]),
    section('At risk', atRisk, (order) => [link(order), h('span.aside', {}, `${chance(order.risk.onTime)} on time`), h('p', {}, `P90 ${zone.text(order.risk.p90)}, due ${zone.due(order.due)}`)], 'mild'),
  ].filter(Boolean);
  const calm = h('section', {}, h('h2', {}, 'Needs attention'), h('p.quiet', {}, '✓ Nothing is late, blocked or down.'));
  return [
    effect && consequences(plan, effect, link),
    difference && changes(plan, difference, goTo),
    section('Booked downtime', outages.filter(({ outage }) => outage.from > plan.asOf), card, 'plain', MOST_CHANGES),
    troubles.length > 0 ? troubles : calm,
  ];
}

/** Each order that a preview would harm. */
function consequences({ orders, unit, zone }, { becomeBlocked, becomeLate, later }, link) {
  const time = (units) => duration(units * UNIT_SECONDS[unit]);
  const newlyLate = new Set(becomeLate.map(({ id }) => id));
  const slips = later.filter(({ id }) => !newlyLate.has(id)).sort((a, b) => (b.tardiness > 0) - (a.tardiness > 0));
  const line = (id, figure, text) => [link(orders.get(id)), figure, h('p', {}, text)];
  return [
    section('Would be blocked', becomeBlocked, (id) => line(id, false, inBoardWords(orders.get(id).blocked.reason))),
    section('Would become late', becomeLate, ({ id, end, tardiness }) => line(id, h('span.late-by', {}, `by ${time(tardiness)}`), `Ends ${zone.text(parse(end))}`)),
    section('Would end later', slips, ({ id, by, tardiness }) =>
      line(id, h('span.aside', {}, `+${time(by)}`), tardiness > 0 ? `Then ${time(tardiness)} late` : orders.get(id).due === undefined ? 'It has no due date' : 'Still on time'), 'mild'),
  ];
}

function changes(plan, difference, goTo) {
  const { from, to, causes, causeCount, moved, objective, blockedOrders } = difference;
  const cause = (one) => [h('strong', {}, causeText(one)), h('small', {}, `${plan.zone.text(parse(one.time))}, from ${one.source}`)];
  const move = (entry) => {
    const task = plan.byKey.get(taskKey(entry));
    const where = entry.before?.machine === task.machine ? `within ${task.machine}` : `${entry.before?.machine} → ${task.machine}`;
    return [button(taskName(task), () => goTo(task), 'link'), h('span.quiet', {}, ` ${where}`)];
  };
  const blocked = blockedChange(blockedOrders);
  return h(
    'section.changes',
    {},
    h('h2', {}, to ? `From revision ${from} to ${to}` : 'What would change'),
    blocked && h('p.problem', {}, `${blocked}.`),
    causes && (causeCount > 0 ? list('causes', causes, cause, MOST_CHANGES, causeCount) : h('p', {}, 'No event: the search found a better plan.')),
    h('p', {}, `${changeCounts(difference)}.`),
    h('p.quiet', {}, objectiveChange(objective.before, objective.after, plan.unit)),
    list('moves', moved, move, MOST_CHANGES),
  );
}

function outageText({ reason, from, end }, { zone, asOf }) {
  const open = from > asOf ? `from ${zone.text(from)}, with no end time` : 'with no end time';
  const when = end === Infinity ? open : from > asOf ? zone.span(from, end) : `until ${zone.text(end)}`;
  return `${reason ?? 'Down'}, ${when}.`;
}

function section(title, items, render, tone = 'grave', most = MOST_LISTED) {
  return items.length > 0 && h('section', {}, h('h2', {}, `${title} (${number(items.length)})`), list(`cards.${tone}`, items, render, most));
}

function list(kind, items, render, most, total = items.length) {
  const item = (one) => h('li', {}, render(one));
  const more = h('li.more', {}, button(`and ${number(total - most)} more`, () => {
    const untold = total > items.length ? [h('li.more', {}, `and ${number(total - items.length)} more in the event log`)] : [];
    more.replaceWith(...items.slice(most).map(item), ...untold);
  }, 'link'));
  return h(`ul.${kind}`, {}, items.slice(0, most).map(item), total > most && more);
}
