// Follows a shop's revisions, and knows when it has lost them.
import { address, get, shopPath } from './api.js';

const RETRY_MILLIS = 2000;
/** The service pings every 15 s. A cut cable gives no error, only silence. */
const SILENCE_MILLIS = 40_000;

/** Calls `onRevision(number)` for the latest revision and each newer one, and `onLost(failure)` until it is back. */
export function followUpdates(shop, signal, onRevision, onLost) {
  let source;
  let timer;
  const stop = () => {
    source.close();
    clearTimeout(timer);
  };
  const heard = () => {
    clearTimeout(timer);
    timer = setTimeout(lost, SILENCE_MILLIS);
  };
  const lost = async () => {
    stop();
    onLost();
    // An event stream does not say why it failed. A plain request does, and notices a sign-out.
    await get(shopPath(shop, 'revisions'), { limit: 1 }).catch(onLost);
    if (!signal.aborted) timer = setTimeout(connect, RETRY_MILLIS);
  };
  const connect = () => {
    source = new EventSource(address(shopPath(shop, 'updates')));
    source.addEventListener('revision', (event) => {
      heard();
      onRevision(JSON.parse(event.data).revision);
    });
    source.addEventListener('ping', heard);
    source.addEventListener('error', lost);
    heard();
  };
  signal.addEventListener('abort', stop);
  connect();
}
