// The side panel for one order, or for one of its tasks.
import { button, h } from '../dom.js';
import { amount, chance, duration, inBoardWords, riskSource, taskName } from '../words.js';
import { described } from './plan.js';
import { total } from './spans.js';
import { needsOf } from './usage.js';

const STATES = { planned: 'Planned', running: '▶ Running', done: '✓ Done' };
const MARKS = { moved: 'Moved', added: 'New', shifted: 'Retimed' };
const MOST_STEPS = 40;

/** @param goTo shows a task, or closes the details */
export function details(plan, order, task, goTo, actions) {
  const close = h('button.close', { type: 'button', 'aria-label': 'Close the details', onclick: () => goTo(undefined) }, '×');
  return [
    task && h('section.details', {}, h('header', {}, h('h3', {}, taskName(task)), close), aboutTask(plan, task, goTo), buttons(actions?.task(task))),
    h('section', {},
      task ? h('h2', {}, 'Its order') : h('header', {}, h('h3', {}, order.id), close),
      aboutOrder(plan, order),
      buttons(actions?.order(order))),
    order.tasks.length > (task ? 1 : 0) && h('section', {}, h('h2', {}, 'Route'), route(order, task, goTo, plan.zone)),
  ];
}

const buttons = (list) => list && h('div.actions', {}, list);

function aboutTask(plan, task, goTo) {
  const { zone } = plan;
  const { was, load, counts, step } = task;
  const amounts = (pairs) => pairs.map(([id, each]) => `${amount(each)} × ${id}`).join(', ');
  const materials = (map = {}) => amounts(Object.entries(map).map(([id, each]) => [id, each * task.quantity]));
  const stopped = task.end - task.start - total(task.working);
  const tags = [task.paused ? '❚❚ Paused' : STATES[task.state], task.inferred && 'Not reported', task.pinned && '◆ Pinned'];
  const others = load?.tasks.filter((one) => one !== task).map((one) => [' ', button(one.order, () => goTo(one), 'link')]) ?? [];
  return [
    h('p.tags', {}, tags.filter(Boolean).map((tag) => h('span.tag', {}, tag)), task.mark && h('span.tag.changed', {}, MARKS[task.mark])),
    facts([
      ['Machine', task.machine ?? 'None needed'],
      ['Setup', task.setupStart !== undefined && zone.span(task.setupStart, task.setupEnd)],
      ['Work', zone.span(task.start, task.end)],
      ['Takes', `${duration(total(task.working))}${stopped > 0 ? `, and pauses for ${duration(stopped)}` : ''}`],
      ['Quantity', `${amount(task.quantity)}${counts.good === undefined ? '' : `, ${amount(counts.good)} good`}${counts.scrap ? `, ${amount(counts.scrap)} scrap` : ''}`],
      ['Load', load && [`${amount(load.space)} of ${amount(load.capacity)}`, others.length > 0 && ', with', others]],
      ['Needs', amounts(needsOf(plan, { ...task, load: undefined }))],
      ['Set up by', task.setupStart !== undefined && amounts(needsOf(plan, { ...task, load: undefined }, 'setupNeeds'))],
      ['Uses', materials(step.consumes)],
      ['Makes', materials(step.produces)],
      ['Was', was && `${was.machine ?? 'No machine'}, ${zone.span(was.start, was.end)}`],
      ...titled(step),
    ]),
  ];
}

function aboutOrder({ zone, risk: source }, order) {
  const { blocked, risk, document } = order;
  return [
    blocked && h('p.why', {}, h('strong', {}, order.held ? 'On hold. ' : `Blocked at ${blocked.operation}: `), !order.held && inBoardWords(blocked.reason)),
    order.lateBy > 0 && h('p.why', {}, h('strong', {}, `${duration(order.lateBy)} late. `), order.why),
    facts([
      ...titled(document),
      ['Quantity', amount(order.quantity)],
      ['Family', document.family],
      ['Due', order.due !== undefined && zone.due(order.due)],
      ['Ends', order.end !== undefined && zone.text(order.end)],
      ['P50', risk && zone.text(risk.p50)],
      ['P90', risk && zone.text(risk.p90)],
      ['On time', risk?.onTime !== undefined && `${chance(risk.onTime)} likely`],
      ['Weight', document.weight !== undefined && amount(document.weight)],
      ['After', document.after?.join(', ')],
      ['Short by', order.shortfall],
    ]),
    risk && h('small', {}, riskSource(source)),
  ];
}

const titled = (document) => described(document).map(([name, text]) => [name.charAt(0).toUpperCase() + name.slice(1), text]);

function route(order, task, goTo, zone) {
  const steps = [...order.tasks].sort((a, b) => a.start - b.start);
  const first = Math.max(0, steps.indexOf(task) - MOST_STEPS / 2);
  const step = (one) =>
    h('li', { 'aria-current': one === task && 'true' },
      button(`${one.operation}${one.batch > 1 ? ` (batch ${one.batch})` : ''}`, () => goTo(one), 'link'),
      h('span.quiet', {}, ` ${one.machine ?? 'no machine'}, ${one.state === 'done' ? '✓ done' : zone.text(one.start)}`));
  return h('ol.route', { start: first + 1 }, steps.slice(first, first + MOST_STEPS).map(step));
}

function facts(pairs) {
  return h('dl', {}, pairs.filter(([, value]) => value).map(([name, value]) => [h('dt', {}, name), h('dd', {}, value)]));
}
