// What the forms share. A form gives its `title`, its `fields`, and the `events()` that they hold.
import { field, h } from '../dom.js';
import { DAY, iso } from '../time.js';

/** A shop whose clock is further behind than this is an example or a replay, and does not live by the wall clock. */
const LIVE_CLOCK_LAG = 14 * DAY;

/** The present, for a shop whose clock stands at `asOf`. */
export function present({ state, asOf }) {
  const now = Math.floor(Date.now() / 1000);
  return state.policy.clock === 'wall' || (now > asOf && now - asOf < LIVE_CLOCK_LAG) ? now : asOf;
}

/** For something that is decided now, whenever it takes effect. `parts` gives `[type, data]` for each event. */
export function decision(plan, title, fields, parts) {
  const time = iso(present(plan));
  return { title, fields, events: () => eventsOf(parts(), time) };
}

/** For something that has happened on the floor, perhaps a while ago. */
export function report(plan, title, fields, parts) {
  const when = moment(plan, present(plan), true);
  const hint = `Times are in ${plan.zone.name}. A later time moves the shop’s clock.`;
  return { title, fields: [...fields, field('Happened at', when.input, hint)], events: () => eventsOf(parts(), when.value()) };
}

/** An input for an instant. Left as it was offered, it keeps the seconds that it does not show. */
export function moment({ zone }, offered, required) {
  const shown = offered === undefined ? undefined : zone.toInput(offered);
  const input = h('input', { type: 'datetime-local', value: shown, max: '9999-12-31T23:59', required });
  return { input, value: () => (input.value === shown ? iso(offered) : zone.fromInput(input.value)) };
}

export const numberInput = (value, required) => h('input', { type: 'number', min: 0, step: 'any', value, required });
export const numberIn = (input) => (input.value === '' ? undefined : Number(input.value));
export const pair = (...fields) => h('div.pair', {}, fields);
export const idOf = ({ order, operation, batch }) => ({ order, operation, batch });

/** randomUUID is missing on plain HTTP. */
export const randomId = (bytes) => [...crypto.getRandomValues(new Uint8Array(bytes))].map((byte) => byte.toString(16).padStart(2, '0')).join('');

const eventsOf = (parts, time) => parts.filter(Boolean).map(([type, data]) => ({ type, time, data }));
