// What the page's address holds after its #, so that a view can be bookmarked and sent to others.

export const link = (values) => `#${new URLSearchParams(Object.entries(values).filter(([, value]) => value !== undefined && value !== ''))}`;

export function readAddress(names) {
  const held = new URLSearchParams(location.hash.slice(1));
  return Object.fromEntries(names.filter((name) => held.has(name)).map((name) => [name, held.get(name)]));
}

/** Changes some values, without a new entry in the browser's history. */
export function writeAddress(changed) {
  const address = link({ ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))), ...changed });
  if (address !== location.hash) history.replaceState(null, '', address);
}
