// Chooses the page: sign-in, the list of shops, an upload, or one shop.
import { readAddress } from '../address.js';
import { button, fill, h, notice } from '../dom.js';
import { SIGNED_OUT, get, remove } from './api.js';
import { showShopList } from './shop-list.js';
import { ShopPage } from './shop-page.js';
import { showSignIn } from './sign-in.js';
import { showUpload } from '../upload/upload.js';

const RETRY_MILLIS = 3000;
const main = document.querySelector('main');
const heading = document.getElementById('heading');
const account = document.getElementById('account');
let leaving = new AbortController();

async function route() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  document.title = 'Replan';
  document.querySelector('dialog')?.close();
  fill(heading);
  try {
    const session = await get('session');
    if (signal.aborted) return;
    fill(account, session.signedIn && session.methods.length > 0 && [h('span', {}, session.name), button('Sign out', signOut)]);
    open({ main, heading, signal, session });
  } catch (failure) {
    if (signal.aborted) return;
    fill(main, notice('Disconnected', h('p', {}, `${failure.message} Trying again…`)));
    setTimeout(() => signal.aborted || route(), RETRY_MILLIS);
  }
}

/** A page draws into `main` and `heading`, and stops all that it does when `signal` aborts. */
function open(page) {
  const { shop, upload } = readAddress(['shop', 'upload']);
  if (!page.session.signedIn) showSignIn(page, route);
  else if (shop !== undefined) new ShopPage(page, shop).open();
  else if (upload !== undefined) showUpload(page, upload);
  else showShopList(page);
}

function signOut() {
  remove('session').then(route, route);
}

addEventListener('hashchange', route);
addEventListener(SIGNED_OUT, route);
route();
