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

/** In place of a work centre: only the rows below the machines, which are far down in a large shop. No id has such a character. */
const NO_MACHINES = '\t';

/** Each as `[value, label]`. */
export function centresOf({ machines, state }) {
  const centres = [...new Set(machines.map(({ id, group }) => group ?? id))].map((name) => [name, name]);
  return state.resources.length > 0 || state.materials?.length > 0 ? [...centres, [NO_MACHINES, 'People, stock']] : centres;
}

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
