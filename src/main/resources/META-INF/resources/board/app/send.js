// Sends one event, and waits to hear whether it applied.
import { get, post, shopPath } from './api.js';

const SOURCE = 'board';
const POLL_MILLIS = 250;
const MOST_POLLS = 120;

/** Gives an event its identity. Sending it twice then has the effect of once. */
export function identified(event) {
  // randomUUID is missing on plain HTTP.
  const id = [...crypto.getRandomValues(new Uint8Array(12))].map((byte) => byte.toString(16).padStart(2, '0')).join('');
  return { source: SOURCE, id, ...event };
}

/** The event's entry in the log once it has applied. Throws where it is refused, or where nothing is heard. */
export async function send(shop, event) {
  await post(shopPath(shop, 'events'), event);
  for (let poll = 0; poll < MOST_POLLS; poll++) {
    await new Promise((resume) => setTimeout(resume, POLL_MILLIS));
    const entry = await entryOf(shop, event);
    if (entry?.outcome === 'rejected') throw new Error(`It was refused: ${entry.reason}`);
    if (entry?.outcome === 'applied') return entry;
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
