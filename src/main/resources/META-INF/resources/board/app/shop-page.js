// One shop: live, at an earlier revision, or as a preview would leave it.
import { link, readAddress, writeAddress } from '../address.js';
import { button, fill, h, notice } from '../dom.js';
import { PlanView, SETTINGS } from '../plan/plan-view.js';
import { addRisk, buildPlan, marksOf } from '../plan/plan.js';
import { parse } from '../time.js';
import { address, get, shopPath } from './api.js';
import { Dispatcher } from './dispatcher.js';
import { HistoryBar } from './history-bar.js';
import { loadRevision } from './revisions.js';
import { followUpdates } from './updates.js';

/** How long a move stays marked while newer revisions come, so that a busy shop does not wipe it unseen. */
const MARK_MILLIS = 8000;
const RETRY_MILLIS = 2000;
/** Replaying the plan takes the service a moment, so a busy shop's figures of risk lag by this much. */
const RISK_MILLIS = 3000;

export class ShopPage {
  #view = new PlanView(readAddress(SETTINGS), (settings) => this.#page.signal.aborted || writeAddress(settings));
  #history = new HistoryBar((revision, base) => this.#travel(revision, base));
  #title = h('h1', {});
  #clock = h('span.clock', {});
  #status = h('span.status', { role: 'status' });
  #buttons = h('div.actions', {});
  #offline = h('p.banner.offline', { role: 'alert', hidden: true });
  #page;
  #shop;
  #dispatcher;
  #mayDispatch = false;
  #latest = 0;
  /** The revision and base chosen in the history; both absent while live. */
  #chosen = Object.fromEntries(Object.entries(readAddress(['revision', 'base'])).filter(([, text]) => /^[1-9]\d*$/.test(text)).map(([name, text]) => [name, Number(text)]));
  #shown;
  #connected = true;
  #loading = false;
  #assessing = false;
  #drawn;

  constructor(page, shop) {
    this.#page = page;
    this.#shop = shop;
    this.#dispatcher = new Dispatcher(shop, () => this.#shown.plan, () => {
      this.#view.forgetChoice();
      this.#render();
    });
  }

  open() {
    const { main, heading, signal } = this.#page;
    this.#title.textContent = this.#shop;
    fill(heading, this.#title, this.#status, this.#clock, this.#buttons);
    fill(main, notice('Loading the plan…'));
    signal.addEventListener('abort', () => this.#view.close());
    followUpdates(this.#shop, signal, (revision) => this.#revised(revision), (failure) => this.#lost(failure));
  }

  #revised(revision) {
    this.#latest = revision;
    if (this.#chosen.revision > revision || this.#chosen.base > revision) this.#travel(undefined, undefined);
    this.#connected = true;
    this.#dispatcher.revised(revision);
    this.#renderStatus();
    this.#load();
  }

  #travel(revision, base) {
    this.#chosen = { revision, base };
    writeAddress(this.#chosen);
    this.#dispatcher.discard();
    this.#renderStatus();
    this.#load();
  }

  #lost(failure) {
    if (this.#page.signal.aborted) return;
    this.#connected = false;
    this.#renderStatus();
    if (this.#shown || !failure) return;
    const title = [403, 404].includes(failure.status) ? 'This shop is not here' : 'Disconnected';
    fill(this.#page.main, notice(title, h('p', {}, failure.message), h('a.button', { href: '#/' }, 'All shops')));
  }

  /** One load at a time, then the newest wish: a burst of revisions or a dragged slider cannot pile up requests. */
  async #load() {
    if (this.#loading) return;
    this.#loading = true;
    while (!this.#page.signal.aborted && this.#shown?.wish !== this.#wish()) {
      try {
        await this.#fetchWish();
        this.#connected = true;
        if (!this.#page.signal.aborted) this.#render();
      } catch (failure) {
        this.#lost(failure);
        await new Promise((resume) => setTimeout(resume, RETRY_MILLIS));
      }
    }
    this.#loading = false;
    this.#assess();
  }

  /** The plan is of use without these figures, so a failure only leaves them out. */
  async #assess() {
    if (this.#assessing) return;
    this.#assessing = true;
    while (!this.#page.signal.aborted && this.#shown && !this.#shown.assessed) {
      const shown = Object.assign(this.#shown, { assessed: true });
      const risk = await get(shopPath(this.#shop, 'risk'), { revision: shown.plan.schedule.revision }).catch(() => undefined);
      if (risk && (shown === this.#shown || (shown.live && this.#shown.live))) {
        addRisk(this.#shown.plan, risk);
        this.#drawn = this.#dispatcher.preview?.plan;
        this.#render();
      }
      await new Promise((resume) => setTimeout(resume, shown.live ? RISK_MILLIS : 0));
    }
    this.#assessing = false;
  }

  async #findClosed(search) {
    const { orders, more } = await get(shopPath(this.#shop, 'closed-orders'), { search });
    const last = ({ id, revision }) => revision > 1 && link({ shop: this.#shop, revision: revision - 1, view: 'order', search: id, order: id });
    return { more, orders: orders.map((order) => ({ ...order, asOf: parse(order.asOf), link: last(order) })) };
  }

  #wish() {
    const { revision, base } = this.#chosen;
    return revision === undefined ? `live ${this.#latest}` : `${base} to ${revision}`;
  }

  async #fetchWish() {
    const wish = this.#wish();
    const live = this.#chosen.revision === undefined;
    const revision = this.#chosen.revision ?? this.#latest;
    const previous = live && this.#shown?.live ? this.#shown : undefined;
    const base = this.#chosen.base ?? previous?.plan.schedule.revision ?? revision - 1;
    const [documents, list] = await Promise.all([loadRevision(this.#shop, revision, base), !this.#shown && get('shops')]);
    if (list) this.#mayDispatch = list.shops.some(({ id, role }) => id === this.#shop && role === 'dispatch');
    const marks = keepRecent(marksOf(documents.difference), previous?.marks);
    this.#shown = { wish, live, marks, difference: documents.difference, plan: buildPlan({ ...documents, marks }) };
    if (previous?.plan.risk) addRisk(this.#shown.plan, previous.plan.risk);
  }

  #render() {
    const { main, signal } = this.#page;
    if (signal.aborted) return;
    const dispatcher = this.#dispatcher;
    const { plan, difference } = dispatcher.preview ?? this.#shown;
    const acting = this.#mayDispatch && this.#shown.live && !dispatcher.preview;
    if (!this.#view.element.isConnected) fill(main, this.#offline, dispatcher.banner, this.#view.element, this.#history.element);
    this.#title.textContent = plan.state.name ?? this.#shop;
    document.title = `${this.#title.textContent} · Replan`;
    this.#clock.textContent = plan.zone.fullText(plan.asOf);
    this.#buttons.hidden = !acting;
    if (acting && !this.#buttons.querySelector('[open]')) fill(this.#buttons, dispatcher.shopActions());
    this.#renderStatus();
    if (plan === this.#drawn) return;
    this.#drawn = plan;
    this.#view.show(plan, {
      difference,
      effect: dispatcher.preview,
      actions: acting ? dispatcher.actions : undefined,
      findClosed: (search) => this.#findClosed(search),
      csvAddress: dispatcher.preview ? undefined : (machine) => address(shopPath(this.#shop, 'dispatch-list'), { machine, revision: plan.schedule.revision }),
    });
  }

  #renderStatus() {
    const [kind, text] = this.#mode();
    Object.assign(this.#status, { className: `status ${kind}`, textContent: text });
    this.#offline.hidden = this.#connected;
    fill(this.#offline, !this.#connected && ['Disconnected: this plan may be out of date. Trying again… ', button('Reload', () => location.reload())]);
    this.#history.show({ latest: this.#latest, ...this.#chosen });
  }

  #mode() {
    if (!this.#connected) return ['offline', '✕ Disconnected'];
    if (this.#dispatcher.preview) return ['preview', 'Preview'];
    return this.#chosen.revision === undefined ? ['live', '● Live'] : ['past', `History: revision ${this.#chosen.revision}`];
  }
}

function keepRecent(marks, earlier = new Map()) {
  const now = Date.now();
  for (const mark of marks.values()) mark.at = now;
  for (const [key, mark] of earlier) {
    if (mark.kind !== 'shifted' && now - mark.at < MARK_MILLIS && marks.get(key)?.kind !== 'moved') marks.set(key, mark);
  }
  return marks;
}
