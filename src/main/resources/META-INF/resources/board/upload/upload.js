// Reads a workbook, CSV files or a shop document, previews its plan, and defines the shop or brings it up to date.
import { link } from '../address.js';
import { post, shopPath } from '../app/api.js';
import { effect } from '../app/effect.js';
import { compared } from '../app/revisions.js';
import { identified, send } from '../app/send.js';
import { button, field, fill, h, notice, select } from '../dom.js';
import { PlanView } from '../plan/plan-view.js';
import { buildPlan } from '../plan/plan.js';
import { count, inBoardWords } from '../words.js';
import { firstRows, mappingLink, matching } from './columns.js';
import { syncSummary } from './sync.js';

const AS_IN_THE_FILE = ['', 'Automatic'];

/** @param shop the id of the shop to bring up to date; empty for a new one */
export function showUpload({ main, heading, signal }, shop) {
  const upload = new Upload(shop, signal);
  fill(heading, h('h1', {}, shop ? `Upload an export for ${shop}` : 'Upload a shop'), shop && h('div.actions', {}, h('a.button', { href: link({ shop }) }, 'Back to the plan')));
  fill(main, upload.form, upload.result);
}

class Upload {
  result = h('div.upload-result', {}, hint());
  #files = h('input', { type: 'file', multiple: true, required: true, accept: '.xlsx,.csv,.tsv,.txt,.json' });
  #flags = fileFlags();
  /** The flags that the planner has set. Those only offered give way to what the file or the shop says. */
  #set = new Set();
  #missing = select({ 'aria-label': 'Missing orders', onchange: () => this.#preview() }, [['keep', 'Keep them'], ['complete', 'They are finished'], ['cancel', 'Cancel them']]);
  #mapping = new Map();
  #columnsOpen = false;
  #asked = 0;
  #shop;
  #signal;
  #view;

  constructor(shop, signal) {
    this.#shop = h('input', { required: true, value: shop });
    this.#signal = signal;
    this.#files.addEventListener('change', () => (this.#shop.value ||= this.#files.files[0]?.name.replace(/\.\w+$/, '') ?? ''));
    signal.addEventListener('abort', () => this.#view?.close());
    for (const [name, , control] of this.#flags) control.addEventListener('change', () => this.#set.add(name));
    const onsubmit = (event) => {
      event.preventDefault();
      this.#preview();
    };
    // What is on screen must be what would be sent.
    const onchange = () => this.#asked > 0 && this.form.checkValidity() && this.#preview();
    const zones = h('datalist', { id: 'zones' }, Intl.supportedValuesOf('timeZone').map((value) => h('option', { value })));
    this.form = h('form.upload', { onsubmit, onchange }, field('Files', this.#files), field('Shop id', this.#shop),
      this.#flags.map(([, label, control]) => field(label, control)), zones, h('button.primary', {}, 'Preview'));
  }

  async #preview() {
    const [id, turn] = [this.#shop.value.trim(), ++this.#asked];
    const isCurrent = () => turn === this.#asked && !this.#signal.aborted;
    this.result.inert = true;
    if (!this.#view) fill(this.result, notice('Reading and planning…'));
    try {
      const answer = await this.#read(id);
      const shown = answer.exists ? await compared(id, answer) : { ...answer, plan: buildPlan(answer) };
      if (isCurrent()) this.#show(id, shown);
    } catch (failure) {
      if (isCurrent()) this.#refuse(failure);
    }
    if (isCurrent()) this.result.inert = false;
  }

  /** A file that leaves the zone or the time of its due dates open is read again with those that the form shows. */
  async #read(id) {
    const ask = (names) => {
      const body = new FormData();
      for (const file of this.#files.files) body.append('file', file);
      if (this.#mapping.size > 0) body.append('mapping', new Blob([JSON.stringify(Object.fromEntries(this.#mapping))]), 'mapping.json');
      const given = this.#flags.filter(([name]) => names.includes(name)).map(([name, , control]) => [name, control.value.trim()]);
      return post(shopPath(id, 'upload'), body, { ...Object.fromEntries(given), missing: this.#missing.value });
    };
    const answer = await ask([...this.#set]);
    const open = this.#flags.filter(([, , , setting]) => setting && !answer.exists && !(setting in answer.document)).map(([name]) => name);
    return open.length > 0 ? ask([...this.#set, ...open]) : answer;
  }

  #show(id, answer) {
    const { exists, notes, columns, plan, state } = answer;
    for (const [name, , control, setting] of this.#flags) {
      if (!setting || this.#set.has(name)) continue;
      const value = answer.document[setting] ?? state[setting] ?? '00:00';
      if (control.options && ![...control.options].some((option) => option.value === value)) control.append(h('option', { value }, value));
      control.value = value;
    }
    const events = (exists ? answer.sync.events : [definition(answer)]).map(identified);
    const problem = h('p.problem', { role: 'alert' });
    const commit = button(exists ? 'Update the shop' : 'Create the shop', async () => {
      commit.disabled = true;
      try {
        const { refused } = await send(id, events);
        if (refused.length > 0) throw new Error(`A part was refused: ${refused[0]} The rest is in the shop.`);
        location.hash = link({ shop: id });
      } catch (failure) {
        problem.textContent = inBoardWords(failure.message);
        commit.disabled = false;
      }
    }, 'primary');
    commit.disabled = events.length === 0;
    const summary = exists
      ? events.length > 0 ? `Preview, not sent: ${id} brought up to date. Pins, progress and history stay.` : `${id} is up to date: this export changes nothing.`
      : `Preview, not stored: ${count(state.orders.length, 'order')} on ${count(state.machines.length, 'machine')}`;
    this.#view?.close();
    this.#view = new PlanView();
    fill(this.result,
      h('section.banner.preview', { role: 'status' }, h('div', {}, h('strong', {}, summary), exists && effect(answer), notes.map((note) => h('p', {}, inBoardWords(note))), problem), commit),
      exists && syncSummary(answer, this.#missing),
      columns && this.#columns(columns, !exists, firstRows(answer), mappingLink(columns)),
      this.#view.element);
    this.#view.show(plan, exists ? { difference: answer.difference, effect: answer } : {});
  }

  #refuse({ message, faults = [], columns }) {
    this.#view?.close();
    const unmatched = columns?.missing.length > 0;
    const items = faults.length > 0 ? faults.map(({ place, message: text }) => [h('strong', {}, inBoardWords(place)), ' ', inBoardWords(text)]) : [inBoardWords(message)];
    fill(this.result,
      unmatched
        ? h('section.banner.preview', { role: 'alert' }, h('div', {}, h('strong', {}, 'Which column is which?'),
          h('p', {}, `Still needed: ${columns.missing.join(', ')}. The shop will remember your choices.`)), button('Read with these columns', () => this.#preview(), 'primary'))
        : h('section.card.faults', { role: 'alert' }, h('h2', {}, 'The files cannot be used yet'), h('ul', {}, items.map((item) => h('li', {}, item)))),
      columns && this.#columns(columns, true));
  }

  /** While columns are missing, the planner chooses them all before the file is read again. */
  #columns(columns, open, ...below) {
    const changed = () => {
      this.#columnsOpen = true;
      if (columns.missing.length === 0) this.#preview();
    };
    return h('details.reading', { open: open || this.#columnsOpen }, h('summary', {}, 'Columns'), matching(columns, this.#mapping, changed), below);
  }
}

/** The plan starts when the preview did. A shop that starts now keeps up with the time of day, unless it says otherwise. */
function definition({ document, schedule }) {
  const data = document.start === undefined ? { ...document, policy: { clock: 'wall', ...document.policy } } : document;
  return { type: 'shop.defined', time: data.policy?.clock === 'wall' && document.start ? undefined : schedule.asOf, data };
}

/** The flags of `replan solve` that settle what a file leaves open: name, label, control, and the shop's field where one is offered. */
function fileFlags() {
  const choice = (...options) => select({}, [AS_IN_THE_FILE, ...options]);
  return [
    ['time-zone', 'Time zone', h('input', { list: 'zones', required: true, value: Intl.DateTimeFormat().resolvedOptions().timeZone }), 'timeZone'],
    ['due-time', 'Due time', select({}, [['24:00', 'End of the day'], ['00:00', 'Start of the day']]), 'dueTime'],
    ['time-unit', 'Time unit', choice(['second', 'Seconds'], ['minute', 'Minutes'], ['hour', 'Hours'], ['day', 'Days'])],
    ['date-order', 'Date order', choice(['dmy', 'Day first'], ['mdy', 'Month first'])],
    ['decimal', 'Decimal', choice(['point', 'Point: 1.5'], ['comma', 'Comma: 1,5'])],
    ['encoding', 'Encoding', h('input', { placeholder: AS_IN_THE_FILE[1] })],
  ];
}

function hint() {
  return notice('Choose your ERP’s export, or a workbook',
    h('p', {}, 'It needs a row for each operation, with its order, machine and duration. Where a heading is unknown, you will be asked. Nothing is stored until you confirm.'));
}
