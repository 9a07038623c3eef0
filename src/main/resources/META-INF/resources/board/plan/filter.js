// Which orders, tasks and machines the search and the filters leave.
import { described, isAtRisk } from './plan.js';

const KINDS = {
  '': ['All orders', () => true],
  late: ['Late', (order) => order.lateBy > 0],
  risk: ['At risk', isAtRisk],
  blocked: ['Blocked or held', (order) => order.blocked || order.held],
  running: ['Running', (order) => order.tasks.some(({ state }) => state === 'running')],
  pinned: ['Pinned', (order) => order.tasks.some(({ pinned }) => pinned)],
  closed: ['Finished', () => false],
};

export const ORDER_KINDS = Object.entries(KINDS).map(([kind, [name]]) => [kind, name]);

export const centresOf = (plan) => [...new Set(plan.machines.map(({ id, group }) => group ?? id))];

export function filterOf(plan, { search = '', only = '', centre = '' }) {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const [, isKind] = Object.hasOwn(KINDS, only) ? KINDS[only] : KINDS[''];
  const hasWords = (...texts) => {
    const text = words.length > 0 ? texts.flat().join(' ').toLowerCase() : '';
    return words.every((word) => text.includes(word));
  };
  const textOf = (order) => [order.id, order.family, ...described(order.document).map(([, text]) => text)];
  const machine = (one) => !centre || (one?.group ?? one?.id) === centre;
  const task = (one) => isKind(one.owner) && machine(plan.machineOf.get(one.machine))
    && (words.length === 0 || hasWords(textOf(one.owner), one.operation, one.machine ?? '', described(one.step).map(([, text]) => text)));
  const order = (one) => one.tasks.some(task) || (!centre && isKind(one) && hasWords(textOf(one)));
  return { machine, task, order, narrowsOrders: words.length > 0 || only !== '' };
}
