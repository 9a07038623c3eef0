// Fetches all that the board shows of one revision, or of a preview.
import { buildPlan, differenceFrom, extentOf, marksOf } from '../plan/plan.js';
import { iso } from '../time.js';
import { get, post, shopPath } from './api.js';

/** The documents of `revision`, and its `difference` from `base` if there is such a revision. */
export async function loadRevision(shop, revision, base) {
  const scheduled = get(shopPath(shop, `revisions/${revision}`));
  const [schedule, state, closed, difference] = await Promise.all([
    scheduled,
    get(shopPath(shop), { revision }),
    scheduled.then((document) => closedTime(shop, revision, document)),
    base >= 1 && base !== revision ? get(shopPath(shop, 'diff'), { from: base, to: revision }) : undefined,
  ]);
  return { schedule, state, closed, difference };
}

/** The what-if answer for one event, with its `plan` and its `difference` from the live one. */
export async function loadPreview(shop, event) {
  const answer = await post(shopPath(shop, 'what-if'), [event]);
  if (answer.rejected.length > 0) throw new Error(answer.rejected[0].reason);
  const { base, schedule, state } = answer;
  const [before, closed] = await Promise.all([get(shopPath(shop, `revisions/${base}`)), closedTime(shop, base, schedule)]);
  const difference = differenceFrom(before, schedule);
  return { ...answer, difference, plan: buildPlan({ schedule, state, closed, marks: marksOf(difference) }) };
}

/** With a margin as wide as the chart can pan. A plan too long for the route is drawn without its shifts. */
async function closedTime(shop, revision, schedule) {
  const { from, until } = extentOf(schedule);
  const margin = Math.ceil((until - from) / 2);
  try {
    return (await get(shopPath(shop, 'working-time'), { revision, from: iso(from - margin), until: iso(until + margin) })).machines;
  } catch (failure) {
    if (failure.status === 400) return [];
    throw failure;
  }
}
