// The slider through a shop's revisions, and the choice of one to compare with.
import { button, h } from '../dom.js';

export class HistoryBar {
  #slider = h('input', { type: 'range', min: 1, max: 1, 'aria-label': 'History' });
  #revision = h('input', { type: 'number', min: 1, required: true });
  #base = h('input', { type: 'number', min: 1, placeholder: 'previous' });
  #latest = h('span.quiet', {});
  #live = button('Back to live', () => this.#choose(undefined, undefined), 'primary');
  #choose;

  /** @param choose is told the revision to show and the one to compare it with; no revision means live */
  constructor(choose) {
    this.#choose = choose;
    const base = () => (this.#base.value && this.#base.validity.valid ? Number(this.#base.value) : undefined);
    const pick = (input) => {
      if (!input.reportValidity()) return;
      const revision = Number((input === this.#base ? this.#slider : input).value);
      choose(revision === Number(this.#slider.max) && base() === undefined ? undefined : revision, base());
    };
    this.#slider.addEventListener('input', () => pick(this.#slider));
    for (const input of [this.#revision, this.#base]) input.addEventListener('change', () => pick(input));
    this.element = h('footer.history', {}, h('strong', {}, 'History'), this.#slider,
      h('label', {}, 'Revision ', this.#revision), this.#latest, h('label', {}, 'Compare with ', this.#base), this.#live);
  }

  /** Leaves alone a number that is being typed. */
  show({ latest, revision, base }) {
    for (const input of [this.#slider, this.#revision, this.#base]) input.max = latest;
    this.#slider.value = revision ?? latest;
    if (document.activeElement !== this.#revision) this.#revision.value = revision ?? latest;
    if (document.activeElement !== this.#base) this.#base.value = base ?? '';
    this.#latest.textContent = `of ${latest}`;
    this.#live.disabled = revision === undefined;
  }
}
