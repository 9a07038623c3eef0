// Wall-clock time in a shop's zone. Instants are epoch seconds; a "wall" time is one with the zone's offset added.

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86400;
export const UNIT_SECONDS = { second: 1, minute: MINUTE, hour: HOUR, day: DAY };

const DAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

export const parse = (text) => (text ? Date.parse(text) / 1000 : undefined);
export const iso = (instant) => new Date(instant * 1000).toISOString().replace('.000Z', 'Z');

/** The seconds of a duration in a shop's state: a number of its unit, or ISO 8601 text. */
export function secondsOf(value, unit) {
  if (typeof value === 'number') return value * UNIT_SECONDS[unit];
  const sizes = { D: DAY, H: HOUR, M: MINUTE, S: 1 };
  return [...value.matchAll(/([\d.]+)([DHMS])/g)].reduce((sum, [, count, sign]) => sum + count * sizes[sign], 0);
}

/** The parts of a wall time, as they are shown. */
export function parts(wall) {
  const date = new Date(wall * 1000);
  const clock = date.toISOString().split('T')[1];
  return {
    year: date.getUTCFullYear(),
    month: MONTHS[date.getUTCMonth()],
    day: date.getUTCDate(),
    weekday: DAYS[date.getUTCDay()],
    time: clock.slice(0, clock.slice(6, 8) === '00' ? 5 : 8),
  };
}

export class Zone {
  static #known = new Map();
  #offsets = new Map();
  #format;
  #fixed = 0;

  static of(name = 'UTC') {
    if (!Zone.#known.has(name)) Zone.#known.set(name, new Zone(name));
    return Zone.#known.get(name);
  }

  constructor(name) {
    this.name = name;
    try {
      this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
    } catch {
      // Java also knows zones such as "UTC+03:00". For any other, the label must say that times are in UTC.
      this.#fixed = offsetIn(name);
      if (this.#fixed === 0) this.name = 'UTC';
    }
  }

  wall(instant) {
    if (!this.#format) return instant + this.#fixed;
    // Asking Intl is slow, and clocks change only on a quarter hour.
    const quarter = Math.floor(instant / 900);
    if (!this.#offsets.has(quarter)) this.#offsets.set(quarter, offsetIn(this.#format.format(quarter * 900_000)));
    return instant + this.#offsets.get(quarter);
  }

  /** The instant of a wall time: the first where it comes twice, and an hour on where it is skipped. */
  instant(wall) {
    const [early, late] = [wall - DAY, wall + DAY].map((near) => wall - (this.wall(near) - near));
    return this.wall(early) !== wall && this.wall(late) === wall ? late : early;
  }

  /** Such as "Mon 4 Jan 09:12". */
  text(instant) {
    const { weekday, day, month, time } = parts(this.wall(instant));
    return `${weekday} ${day} ${month} ${time.slice(0, 5)}`;
  }

  /** A due date at midnight is the end of the day before: "Mon 4 Jan 24:00". */
  due(instant) {
    return this.wall(instant) % DAY === 0 ? this.text(instant - 1).replace('23:59', '24:00') : this.text(instant);
  }

  /** Such as "Mon 4 Jan 2027 09:12". */
  fullText(instant) {
    const { weekday, day, month, year, time } = parts(this.wall(instant));
    return `${weekday} ${day} ${month} ${year} ${time.slice(0, 5)}`;
  }

  /** Such as "Mon 4 Jan 09:12 – 11:00". */
  span(from, until) {
    const sameDay = Math.floor(this.wall(from) / DAY) === Math.floor(this.wall(until) / DAY);
    return `${this.text(from)} – ${sameDay ? this.text(until).slice(-5) : this.text(until)}`;
  }

  /** The value of a datetime-local input. */
  toInput(instant) {
    return iso(this.wall(instant)).slice(0, 16);
  }

  fromInput(value) {
    return value ? iso(this.instant(parse(`${value}Z`))) : undefined;
  }
}

function offsetIn(text) {
  const found = /([+-])(\d\d):(\d\d)/.exec(text);
  return found ? Number(`${found[1]}1`) * (found[2] * HOUR + found[3] * MINUTE) : 0;
}
