// What a dispatcher does: fill in a form, see its effect, then send it as an ordinary event.
import { button, fill, h } from '../dom.js';
import { changeCounts, duration, number, objectiveChange } from '../words.js';
import { UNIT_SECONDS } from '../time.js';
import { askInDialog } from './dialog.js';
import * as forms from './forms.js';
import { loadPreview } from './revisions.js';
import { rushOrder } from './rush-order.js';
import { identified, send } from './send.js';

const MOST_NAMED = 5;
const SENT_MILLIS = 6000;

export class Dispatcher {
  banner = h('section.banner', { role: 'status', tabindex: -1, hidden: true });
  /** The what-if answer on screen, if any. */
  preview;
  #stale = h('p', { hidden: true });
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
    return [this.#livePlan().machines.length > 0 && this.#action('Breakdown…', forms.breakdown), this.#action('Rush order…', rushOrder)];
  }

  taskActions(task) {
    const planned = task.state === 'planned';
    return [
      planned && this.#action('Start…', forms.start, task),
      task.state !== 'done' && this.#action('Complete…', forms.complete, task),
      planned && (task.pinned ? this.#action('Unpin…', forms.unpin, task) : this.#action('Pin…', forms.pin, task)),
    ];
  }

  machineActions(machine) {
    return this.#action('Back up…', forms.repaired, machine);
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

  #action(label, formOf, subject) {
    return button(label, () => this.#ask(formOf(this.#livePlan(), subject)));
  }

  async #ask(form) {
    const preview = await askInDialog(form, 'Preview', () => loadPreview(this.#shop, form.event()));
    if (preview) this.#show(form, preview);
  }

  #show(form, preview) {
    const event = identified(form.event());
    const problem = h('p.problem', { role: 'alert' });
    const attempt = (action) => async ({ currentTarget }) => {
      currentTarget.disabled = true;
      await action().catch((failure) => (problem.textContent = failure.message));
      currentTarget.disabled = false;
    };
    const again = attempt(async () => {
      const fresh = await loadPreview(this.#shop, form.event());
      if (this.preview === preview) this.#show(form, fresh);
    });
    const commit = attempt(async () => this.#sent(form, preview, await send(this.#shop, event)));
    this.preview = preview;
    this.#stale.hidden = true;
    fill(this.#stale, 'The live plan has changed since. ', button('Preview again', again, 'link'));
    this.#announce('preview',
      h('div', {}, h('strong', {}, `Preview, not sent: ${form.title}`), h('p', {}, effect(preview)), this.#stale, problem),
      h('div.actions', {}, button('Discard', () => this.discard()), button('Edit', () => this.#ask(form)), button('Send', commit, 'primary')));
    this.#changed();
    this.banner.focus();
  }

  #sent(form, preview, { revision }) {
    if (this.preview && this.preview !== preview) return;
    this.discard();
    this.#announce('sent', h('strong', {}, `✓ Sent: ${form.title}. It is in revision ${revision}.`));
    setTimeout(() => this.preview || (this.banner.hidden = true), SENT_MILLIS);
  }

  #announce(kind, ...content) {
    Object.assign(this.banner, { className: `banner ${kind}`, hidden: false });
    fill(this.banner, content);
  }
}

function effect({ difference, becomeLate, noLongerLate, becomeBlocked, plan }) {
  const named = (title, names) =>
    names.length > 0 && `${title}: ${names.slice(0, MOST_NAMED).join(', ')}${names.length > MOST_NAMED ? ` and ${number(names.length - MOST_NAMED)} more` : ''}`;
  const late = becomeLate.map(({ id, tardiness }) => `${id} (by ${duration(tardiness * UNIT_SECONDS[plan.unit])})`);
  const sentences = [
    changeCounts(difference),
    objectiveChange(difference.objective.before, difference.objective.after, plan.unit),
    named('Would become late', late) || 'No order would become late',
    named('Would be blocked', becomeBlocked),
    named('No longer late', noLongerLate),
  ];
  return `${sentences.filter(Boolean).join('. ')}.`;
}
