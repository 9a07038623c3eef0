// The shops and their health, those in trouble first.
import { link } from '../address.js';
import { fill, h, notice } from '../dom.js';
import { Zone, parse } from '../time.js';
import { count, number, objectiveName, objectiveValue, proof } from '../words.js';
import { get } from './api.js';

const REFRESH_MILLIS = 3000;
const HEALTH = {
  blocked: () => '✕ Work is blocked',
  late: (shop) => `! ${count(shop.late, 'order')} late`,
  warning: (shop) => `△ ${count(shop.warnings, 'warning')}`,
  ok: () => '✓ On time',
};

export function showShopList({ main, heading, signal, session }) {
  const offline = h('p.banner.offline', { role: 'alert', hidden: true });
  const list = h('div.shops', {}, notice('Loading the shops…'));
  const mayUpload = session.methods.length === 0 || session.grants.some(({ role }) => role !== 'read');
  fill(heading, h('h1', {}, 'Shops'), mayUpload && h('div.actions', {}, h('a.button', { href: '#upload' }, 'Upload a shop…')));
  fill(main, offline, list);
  let shown;
  const refresh = async () => {
    if (signal.aborted) return;
    try {
      const { shops } = await get('shops');
      const seen = JSON.stringify(shops);
      if (seen !== shown) fill(list, shops.length > 0 ? shops.sort(byHealth).map(card) : empty(mayUpload));
      shown = seen;
      offline.hidden = true;
    } catch (failure) {
      Object.assign(offline, { hidden: false, textContent: `Disconnected. ${failure.message} Trying again…` });
    }
    setTimeout(refresh, REFRESH_MILLIS);
  };
  refresh();
}

function byHealth(a, b) {
  const rank = (shop) => Object.keys(HEALTH).indexOf(shop.health);
  return rank(a) - rank(b) || a.id.localeCompare(b.id);
}

function card(shop) {
  const { objective, timeUnit } = shop;
  return h(`a.card.shop.${shop.health}`, { href: link({ shop: shop.id }), 'data-key': shop.id },
    h('span.health', {}, HEALTH[shop.health](shop)),
    h('h2', {}, shop.name ?? shop.id),
    h('p.quiet', {}, `${shop.id} · ${count(shop.machines, 'machine')} · ${shop.orders === 0 ? 'all work is finished' : count(shop.orders, 'order')}`),
    h('div.figure', {}, h('span', {}, objectiveName(objective)), h('strong', {}, objectiveValue(objective, timeUnit)), h('small', {}, proof(objective, timeUnit))),
    h('p.quiet', {}, `Revision ${number(shop.revision)}, as of ${Zone.of(shop.timeZone).text(parse(shop.asOf))}`),
    shop.waitingEvents > 0 && h('p', {}, `${count(shop.waitingEvents, 'event')} waiting`));
}

function empty(mayUpload) {
  return notice('No shops yet',
    h('p', {}, 'A shop appears here as soon as it is defined. Begin with your ERP’s export of open operations.'),
    mayUpload && h('a.button.primary', { href: '#upload' }, 'Upload a spreadsheet'));
}
