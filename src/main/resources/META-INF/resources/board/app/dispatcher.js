// What a dispatcher does: fill in a form, see its effect, then send it as ordinary events.
import { link } from '../address.js';
import { button, fill, h } from '../dom.js';
import { present } from '../forms/fields.js';
import * as orders from '../forms/orders.js';
import * as plant from '../forms/plant.js';
import { rushOrder } from '../forms/rush-order.js';
import * as tasks from '../forms/tasks.js';
import { iso, parse } from '../time.js';
import { inBoardWords } from '../words.js';
import { post, shopPath } from './api.js';
import { askInDialog } from './dialog.js';
import { effect } from './effect.js';
import { loadPreview } from './revisions.js';
import { identified, send } from './send.js';
import { undoChoice, undoing } from './undo.js';

const SENT_MILLIS = 20_000;

export class Dispatcher {
  banner = h('section.banner', { role: 'status', tabindex: -1, hidden: true });
  /** The what-if answer on screen, if any. */
  preview;
  /** What the plan's view offers. */
  actions = {
    task: (task) => this.#taskActions(task),
    order: (order) => [
      this.#action('Edit…', orders.edit, order),
      order.held ? this.#action('Resume', orders.resume, order) : this.#action('Hold', orders.hold, order),
      this.#action('Cancel order', orders.cancel, order),
    ],
    outage: (owner, outage) => [
      this.#action('Move…', plant.moveOutage, { owner, outage }),
      this.#action(outage.from > this.#livePlan().asOf ? 'Cancel' : owner.people ? 'Back…' : 'Back up…', plant.endOutage, { owner, outage }),
    ],
    move: (task, machine, start) => this.#previewAtOnce(tasks.move(this.#livePlan(), task, { machine, start })),
  };
  #stale = h('p', { hidden: true });
  #hiding;
  #shop;
  #livePlan;
  #changed;

  /** @param changed is called when a preview comes or goes */
  constructor(shop, livePlan, changed) {
    this.#shop = shop;
    this.#livePlan = livePlan;
    this.#changed = changed;
  }

  shopActions() {
    const { machines, people, state } = this.#livePlan();
    const promise = (order) => post(shopPath(this.#shop, 'promise'), order, { time: iso(present(this.#livePlan())) });
    const close = () => (menu.open = false);
    const menu = h('details.menu', { onkeydown: ({ key }) => key === 'Escape' && close(), onfocusout: ({ relatedTarget }) => relatedTarget && !menu.contains(relatedTarget) && close() },
      h('summary.button', {}, 'More'),
      h('div', { onclick: close },
        machines.length > 0 && this.#action('Maintenance…', plant.maintenance),
        people.length > 0 && this.#action('Absence…', plant.absence),
        state.calendars.length > 0 && this.#action('Overtime…', plant.overtime),
        state.materials?.length > 0 && this.#action('Receive material…', plant.receipt),
        h('a.button', { href: link({ upload: this.#shop }) }, 'Upload an export…'),
        this.#action('Undo…', (plan) => undoChoice(this.#shop, plan))));
    return [machines.length > 0 && this.#action('Breakdown…', plant.breakdown), this.#action('Rush order…', rushOrder, promise), menu];
  }

  revised(revision) {
    this.#stale.hidden = !this.preview || revision <= this.preview.base;
  }

  discard() {
    this.banner.hidden = true;
    if (!this.preview) return;
    this.preview = undefined;
    this.#changed();
  }

  #taskActions(task) {
    const action = (label, form) => this.#action(label, form, task);
    if (task.state === 'done') return [];
    if (task.state === 'planned') return [action('Move…', tasks.move), task.pinned && action('Unpin', tasks.unpin), action('Start…', tasks.start), action('Complete…', tasks.complete)];
    const settingUp = task.counts.state === 'setting-up';
    return [
      settingUp ? action('Start…', tasks.start) : action('Progress…', tasks.progress),
      action('Complete…', tasks.complete),
      !settingUp && (task.paused ? action('Go on…', tasks.start) : action('Pause…', tasks.pause)),
      action('Interrupt…', tasks.interrupt),
    ];
  }

  /** A form with nothing to fill in goes straight to its preview. */
  #action(label, formOf, subject) {
    return button(label, async () => {
      try {
        const form = await formOf(this.#livePlan(), subject);
        await (form.fields.length > 0 ? this.#ask(form) : this.#previewAtOnce(form));
      } catch (failure) {
        this.#fail(failure);
      }
    });
  }

  #load(form) {
    return loadPreview(this.#shop, form.events(), this.#livePlan());
  }

  async #ask(form) {
    const preview = await askInDialog(form, 'Preview', () => this.#load(form));
    if (preview) this.#show(form, preview);
  }

  #previewAtOnce(form) {
    return this.#load(form).then((preview) => this.#show(form, preview), (failure) => this.#fail(failure));
  }

  #show(form, preview) {
    const events = form.events().map(identified);
    const title = form.detail?.() ?? form.title;
    const problem = h('p.problem', { role: 'alert' });
    const attempt = (action) => async ({ currentTarget }) => {
      currentTarget.disabled = true;
      await action().catch((failure) => (problem.textContent = inBoardWords(failure.message)));
      currentTarget.disabled = false;
    };
    const again = attempt(async () => {
      const fresh = await this.#load(form);
      if (this.preview === preview) this.#show(form, fresh);
    });
    const commit = attempt(async () => this.#sent(title, preview, await send(this.#shop, events)));
    this.preview = preview;
    this.#stale.hidden = true;
    fill(this.#stale, 'The live plan has changed since. ', button('Preview again', again, 'link'));
    this.#announce('preview',
      h('div', {}, h('strong', {}, `Preview, not sent: ${title}`), effect(preview), this.#stale, problem),
      h('div.actions', {}, button('Discard', () => this.discard()), form.fields.length > 0 && button('Edit', () => this.#ask(form)), button('Send', commit, 'primary')));
    this.#changed();
    this.banner.focus();
  }

  #sent(title, preview, { revision, applied, refused }) {
    if (this.preview && this.preview !== preview) return;
    this.discard();
    const undo = () => this.#previewAtOnce(undoing(this.#livePlan(), title, applied, parse(preview.asOfBefore)));
    const text = `Sent: ${title}. It is in revision ${revision}.${refused.length > 0 ? ` A part was refused: ${inBoardWords(refused[0])}` : ''}`;
    this.#toast(refused.length > 0 ? 'failed' : 'sent', text, applied[0].type !== 'event.retracted' && button('Undo', undo));
  }

  #fail(failure) {
    if (!this.preview) this.#toast('failed', inBoardWords(failure.message));
  }

  #toast(kind, text, action) {
    this.#announce(`toast ${kind}`, h('strong', {}, text), action, h('button.close', { type: 'button', 'aria-label': 'Close the message', onclick: () => this.discard() }, '×'));
    this.#hiding = setTimeout(() => this.discard(), SENT_MILLIS);
  }

  #announce(kind, ...content) {
    clearTimeout(this.#hiding);
    Object.assign(this.banner, { className: `banner ${kind}`, hidden: false });
    fill(this.banner, content);
  }
}
