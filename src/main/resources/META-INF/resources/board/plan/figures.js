// The strip of headline figures above the chart.
import { h } from '../dom.js';
import { count, duration, number, objectiveName, objectiveValue, percent, proof } from '../words.js';
import { isAtRisk } from './plan.js';
import { usageOf } from './usage.js';

export function figures(plan) {
  const { schedule, unit, zone, late, blocked, orders, tasks } = plan;
  const { objective } = schedule;
  const { bottleneck, window } = usageOf(plan);
  const atRisk = [...orders.values()].filter(isAtRisk).length;
  const lateNotes = [late.length > 0 && `Worst ${duration(late[0].lateBy)}`, atRisk > 0 && `${number(atRisk)} ${late.length > 0 ? 'more ' : ''}at risk`].filter(Boolean);
  const open = tasks.filter(({ state }) => state !== 'done');
  const last = open.reduce((end, task) => Math.max(end, task.end), -Infinity);
  const running = open.filter(({ state }) => state === 'running').length;
  return [
    blocked.length > 0 && figure('Blocked orders', `${number(blocked.length)} of ${number(orders.size)}`, 'Not in the other figures', true),
    figure('Late orders', `${number(late.length)} of ${number(orders.size - blocked.length)}`, lateNotes.join(', ') || 'Nothing planned is late', late.length > 0),
    figure(objectiveName(objective), objectiveValue(objective, unit), proof(objective, unit)),
    bottleneck && figure('Bottleneck', bottleneck.name, `${percent(bottleneck.share)} busy to ${zone.text(window.end)}`),
    open.length > 0
      ? figure('Last work ends', zone.text(last), `${count(open.length, 'task')} to do, ${number(running)} running`)
      : figure('Last work ends', '–', emptiness(plan)),
  ];
}

/** Why a plan has no work. */
export const emptiness = ({ blocked }) => (blocked.length > 0 ? 'All work that is left is blocked' : 'No open orders: all work is finished');

function figure(name, value, note, alarm) {
  return h(alarm ? 'div.figure.alarm' : 'div.figure', {}, h('span', {}, name), h('strong', { title: value }, value), h('small', {}, note));
}
