// The side panel for one task.
import { button, h } from '../dom.js';
import { duration, number, taskName } from '../words.js';
import { operationOf } from './plan.js';

const STATES = { planned: 'Planned', running: '▶ Running', done: '✓ Done' };
const MARKS = { moved: 'Moved', added: 'New', shifted: 'Retimed' };
const MOST_STEPS = 40;

export function details({ zone }, task, goTo, actions) {
  const { owner, was } = task;
  const needs = Object.entries(operationOf(task)?.needs ?? {}).map(([id, amount]) => `${number(amount)} × ${id}`);
  const close = h('button.close', { type: 'button', 'aria-label': 'Close the details', onclick: () => goTo(undefined) }, '×');
  return [
    h(
      'section.details',
      {},
      h('header', {}, h('h3', {}, taskName(task)), close),
      h('p.tags', {}, h('span.tag', {}, STATES[task.state]), task.pinned && h('span.tag', {}, '◆ Pinned'), task.mark && h('span.tag.changed', {}, MARKS[task.mark])),
      facts([
        ['Machine', task.machine ?? 'None needed'],
        ['Setup', task.setupStart !== undefined && zone.span(task.setupStart, task.setupEnd)],
        ['Work', zone.span(task.start, task.end)],
        ['Quantity', number(task.quantity)],
        ['Needs', needs.join(', ')],
        ['Was', was && `${was.machine ?? 'No machine'}, ${zone.span(was.start, was.end)}`],
      ]),
      actions && h('div.actions', {}, actions),
    ),
    h(
      'section',
      {},
      h('h2', {}, 'Its order'),
      owner.lateBy > 0 && h('p.why', {}, h('strong', {}, `${duration(owner.lateBy)} late. `), owner.why),
      facts([
        ['Family', owner.document.family],
        ['Due', owner.due !== undefined && zone.text(owner.due)],
        ['Ends', owner.end === undefined ? 'Blocked' : zone.text(owner.end)],
        ['Weight', owner.document.weight],
        ['After', owner.document.after?.join(', ')],
        ['Short by', owner.shortfall],
      ]),
      owner.tasks.length > 1 && route(task, goTo, zone),
    ),
  ];
}

function route(task, goTo, zone) {
  const steps = [...task.owner.tasks].sort((a, b) => a.start - b.start);
  const first = Math.max(0, steps.indexOf(task) - MOST_STEPS / 2);
  const step = (one) =>
    h('li', { 'aria-current': one === task && 'true' },
      button(`${one.operation}${one.batch > 1 ? ` (batch ${one.batch})` : ''}`, () => goTo(one), 'link'),
      h('span.quiet', {}, ` ${one.machine ?? 'no machine'}, ${zone.text(one.start)}`));
  return h('ol.route', { start: first + 1 }, steps.slice(first, first + MOST_STEPS).map(step));
}

function facts(pairs) {
  return h('dl', {}, pairs.filter(([, value]) => value).map(([name, value]) => [h('dt', {}, name), h('dd', {}, value)]));
}
