// Takes events back.
import { field, h, select } from '../dom.js';
import { decision } from '../forms/fields.js';
import { parse } from '../time.js';
import { causeText } from '../words.js';
import { get, shopPath } from './api.js';

const LOOKED_AT = 1000;
const MOST_OFFERED = 100;

/** A retraction's own time counts, so it is dated by the clock as it stood before: a wrong clock then goes back. */
export function undoing({ state }, title, events, asOfBefore) {
  return decision({ state, asOf: asOfBefore }, `Undo ${title}`, [], () => [...events].reverse().map(({ source, id }) => ['event.retracted', { source, id }]));
}

/** The form that offers the latest events, from whichever source. */
export async function undoChoice(shop, plan) {
  const [{ events }, { revisions }] = await Promise.all([
    get(shopPath(shop, 'events'), { outcome: 'applied', sort: 'newest', limit: LOOKED_AT }),
    get(shopPath(shop, 'revisions'), { sort: 'newest', limit: LOOKED_AT / 4 }),
  ]);
  const isOwnTick = ({ type }) => type === 'clock.ticked' && plan.state.policy.clock === 'wall';
  const offered = events
    .filter(({ event, retractedBy }) => !['shop.defined', 'event.retracted'].includes(event.type) && !isOwnTick(event) && !retractedBy)
    .slice(0, MOST_OFFERED);
  if (offered.length === 0) throw new Error('There is nothing to undo.');
  const text = ({ event, text: headline }) => causeText({ type: event.type, text: headline });
  const label = (entry) => `${text(entry)} · ${plan.zone.text(parse(entry.event.time ?? entry.receivedAt))} · ${entry.postedBy ?? entry.event.source}`;
  const choice = select({ size: Math.min(10, offered.length + 1), required: true }, offered.map((entry, index) => [index, label(entry)]), 0);
  const chosen = () => {
    const entry = offered[choice.value];
    const before = revisions.find(({ revision }) => revision < entry.revision) ?? revisions.at(-1);
    return undoing(plan, text(entry), [entry.event], parse(before.asOf));
  };
  const fields = [h('p', {}, 'The shop becomes what it would be without that event. The history keeps both.'), field('Event', choice)];
  return { title: 'Undo', fields, events: () => chosen().events(), detail: () => chosen().title };
}
