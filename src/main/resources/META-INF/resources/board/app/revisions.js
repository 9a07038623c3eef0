// Fetches all that the board shows of one revision, or of a preview.
import { buildPlan, differenceFrom, extentOf, marksOf } from '../plan/plan.js';
import { UNIT_SECONDS, iso, parse } from '../time.js';
import { CLOCK_SLACK } from './effect.js';
import { get, post, shopPath } from './api.js';

/** The documents of `revision`, and its `difference` from `base` if there is such a revision. */
export async function loadRevision(shop, revision, base) {
  const scheduled = get(shopPath(shop, `revisions/${revision}`));
  const [schedule, state, workingTime, difference] = await Promise.all([
    scheduled,
    get(shopPath(shop), { revision }),
    scheduled.then((document) => closedTime(shop, revision, document)),
    base >= 1 && base !== revision ? get(shopPath(shop, 'diff'), { from: base, to: revision }) : undefined,
  ]);
  return { schedule, state, workingTime, difference };
}

/** The what-if answer for events, with its `plan` and its `difference` from the `live` one. */
export async function loadPreview(shop, events, live) {
  const answer = await post(shopPath(shop, 'what-if'), events, { workingTime: true });
  if (answer.rejected.length > 0) throw new Error(answer.rejected[0].reason);
  return compared(shop, answer, live);
}

/** The same for an answer that is at hand. `leaving` are the orders that would be in the plan no more. */
export async function compared(shop, answer, live) {
  const before = live?.schedule.revision === answer.base ? live.schedule : await get(shopPath(shop, `revisions/${answer.base}`));
  const difference = { ...differenceFrom(before, answer.schedule), blockedOrders: answer.blockedOrders };
  const plan = buildPlan({ ...answer, marks: marksOf(difference) });
  const leaving = [...new Set([...before.orders.map(({ id }) => id), ...before.blocked.map(({ order }) => order)])].filter((id) => !plan.orders.has(id));
  // The moments since the last revision delay all waiting work alike, whatever is decided.
  const passed = plan.asOf - parse(answer.asOfBefore);
  const later = answer.later.filter(({ by }) => passed > CLOCK_SLACK || Math.round(by * UNIT_SECONDS[plan.unit]) > passed);
  return { ...answer, difference, plan, leaving, later };
}

/** With a margin as wide as the chart can pan. A plan too long for the route is drawn without its shifts. */
async function closedTime(shop, revision, schedule) {
  const { from, until } = extentOf(schedule);
  const margin = until - from;
  try {
    return await get(shopPath(shop, 'working-time'), { revision, from: iso(from - margin), until: iso(until + margin) });
  } catch (failure) {
    if (failure.status === 400) return {};
    throw failure;
  }
}
