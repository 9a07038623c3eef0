// Stretches of time as `{from, end}`, in sorted lists that do not overlap.

/** The index of the first item that ends at or after `instant`. */
export function firstEndingAfter(items, instant) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].end < instant) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** From spans in any order. */
export function union(spans) {
  const joined = [];
  for (const { from, end } of [...spans].sort((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last && from <= last.end) last.end = Math.max(last.end, end);
    else joined.push({ from, end });
  }
  return joined;
}

/** What is left of the time from `from` to `end` without several lists of holes. */
export function without(from, end, ...holes) {
  return holes.reduce((spans, list) => spans.flatMap((span) => cut(span, list)), [{ from, end }]);
}

export const total = (spans) => spans.reduce((sum, { from, end }) => sum + end - from, 0);

/** Adds up `[from, end, amount]` to steps with a `level`, from `base`. An end may be infinite. */
export function levels(uses, base = 0) {
  const changes = uses.flatMap(([from, end, amount]) => [[from, amount], [end, -amount]]).filter(([at]) => at !== Infinity).sort((a, b) => a[0] - b[0]);
  const steps = [];
  let level = base;
  changes.forEach(([from, amount], index) => {
    // Rounded, so that fractional needs that add up to the capacity do not seem to pass it.
    level = Math.round((level + amount) * 1e6) / 1e6;
    const end = changes[index + 1]?.[0] ?? Infinity;
    if (end > from && level !== 0) steps.push({ from, end, level });
  });
  return steps;
}

/** The area under steps, within a window. */
export const area = (steps, { from, end }) =>
  steps.reduce((sum, step) => sum + (step.level ?? 1) * Math.max(0, Math.min(end, step.end) - Math.max(from, step.from)), 0);

function cut({ from, end }, holes) {
  const kept = [];
  let at = from;
  for (let i = firstEndingAfter(holes, from); i < holes.length && holes[i].from < end; i++) {
    if (holes[i].from > at) kept.push({ from: at, end: holes[i].from });
    at = Math.max(at, holes[i].end);
  }
  return at < end ? [...kept, { from: at, end }] : kept;
}
