// The service's routes.

/** A request that failed. `status` is 0 where the service did not answer. */
export class ApiError extends Error {
  constructor(status, message, { faults = [], columns } = {}) {
    super(message);
    Object.assign(this, { status, faults, columns });
  }
}

export const SIGNED_OUT = 'replan-signed-out';

/** A relative address, so that the board also works below a proxy's path. */
export function address(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return `api/${path}${given.length > 0 ? `?${new URLSearchParams(given)}` : ''}`;
}

export const shopPath = (shop, route) => `shops/${encodeURIComponent(shop)}${route ? `/${route}` : ''}`;
export const get = (path, query) => request(address(path, query), {});
export const remove = (path) => request(address(path), { method: 'DELETE' });

export function post(path, body, query) {
  const content = body instanceof FormData ? { body } : { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
  return request(address(path, query), { method: 'POST', ...content });
}

async function request(url, options) {
  let response;
  let text;
  try {
    response = await fetch(url, { ...options, signal: AbortSignal.timeout(90_000) });
    text = await response.text();
  } catch {
    throw new ApiError(0, 'The service does not answer.');
  }
  const isJson = text !== '' && response.headers.get('Content-Type')?.includes('json');
  const answer = isJson ? JSON.parse(text) : undefined;
  if (response.ok) return answer;
  if (response.status === 401 && url !== address('session')) dispatchEvent(new Event(SIGNED_OUT));
  throw new ApiError(response.status, answer?.error ?? `The service answered with status ${response.status}.`, answer);
}
