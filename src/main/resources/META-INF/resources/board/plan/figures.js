// The strip of headline figures above the chart.
import { h } from '../dom.js';
import { count, duration, number, objectiveName, objectiveValue, proof } from '../words.js';

export function figures({ schedule, unit, zone, late, orders, tasks, extent }) {
  const { objective, blocked, warnings } = schedule;
  const blockedOrders = new Set(blocked.map(({ order }) => order)).size;
  const running = tasks.filter(({ state }) => state === 'running').length;
  const last = tasks.reduce((end, task) => Math.max(end, task.end), extent.from);
  return [
    figure(objectiveName(objective), objectiveValue(objective, unit), proof(objective, unit)),
    figure('Late orders', `${number(late.length)} of ${number(orders.size)}`, late.length > 0 ? `The worst by ${duration(late[0].lateBy)}` : 'Nothing planned is late', late.length > 0),
    figure('Blocked orders', number(blockedOrders), warnings.length > 0 ? count(warnings.length, 'warning') : 'No warnings', blockedOrders > 0),
    figure('Last work ends', tasks.length > 0 ? zone.text(last) : '–', `${count(tasks.length, 'task')}, ${number(running)} running`),
  ];
}

function figure(name, value, note, alarm) {
  return h(alarm ? 'div.figure.alarm' : 'div.figure', {}, h('span', {}, name), h('strong', {}, value), h('small', {}, note));
}
