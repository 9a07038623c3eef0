// Sends events, and waits to hear whether they applied.
import { randomId } from '../forms/fields.js';
import { get, post, shopPath } from './api.js';

const SOURCE = 'board';
const POLL_MILLIS = 150;
const MOST_POLLS = 400;
const MOST_AT_ONCE = 1000;

/** Gives an event its identity. Sending it twice then has the effect of once. */
export const identified = (event) => ({ source: SOURCE, id: randomId(12), ...event });

/** The `revision` that has them, the events that were `applied`, and the reasons of those `refused`. Throws where none applied. */
export async function send(shop, events) {
  for (let at = 0; at < events.length; at += MOST_AT_ONCE) await post(shopPath(shop, 'events'), events.slice(at, at + MOST_AT_ONCE));
  const last = await outcomeOf(shop, events.at(-1));
  const { events: rejected } = events.length > 1 ? await get(shopPath(shop, 'events'), { source: SOURCE, outcome: 'rejected', sort: 'newest', limit: Math.min(MOST_AT_ONCE, events.length) }) : { events: [last] };
  const reasons = new Map(rejected.filter(({ outcome }) => outcome === 'rejected').map(({ event, reason }) => [event.id, reason]));
  const applied = events.filter(({ id }) => !reasons.has(id));
  const refused = events.map(({ id }) => reasons.get(id)).filter(Boolean);
  if (applied.length === 0) throw new Error(`It was refused: ${refused[0]}`);
  return { revision: (last.revision ? last : await outcomeOf(shop, applied.at(-1))).revision, applied, refused };
}

async function outcomeOf(shop, event) {
  for (let poll = 0; poll < MOST_POLLS; poll++) {
    await new Promise((resume) => setTimeout(resume, POLL_MILLIS));
    const entry = await entryOf(shop, event);
    if (['applied', 'rejected'].includes(entry?.outcome)) return entry;
  }
  throw new Error('It was sent, and is still waiting its turn. Sending it again does no harm.');
}

async function entryOf(shop, { source, id }) {
  try {
    return (await get(shopPath(shop, 'events'), { source, id })).events[0];
  } catch (failure) {
    // A new shop is unknown until its first event has applied.
    if (failure.status === 404) return undefined;
    throw failure;
  }
}
