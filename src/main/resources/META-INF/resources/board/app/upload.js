// Reads a workbook, CSV files or a shop document, previews its plan, and defines the shop from it.
import { button, field, fill, h, notice, select } from '../dom.js';
import { PlanView } from '../plan/plan-view.js';
import { buildPlan } from '../plan/plan.js';
import { count } from '../words.js';
import { post, shopPath } from './api.js';
import { identified, send } from './send.js';
import { shopLink } from './shop-list.js';

const AS_IN_THE_FILE = ['', 'As the file says'];

export function showUpload({ main, heading, signal }) {
  const shop = h('input', { required: true });
  const files = h('input', { type: 'file', multiple: true, required: true, accept: '.xlsx,.csv,.tsv,.txt,.json' });
  const flags = fileFlags();
  const result = h('div.upload-result', {}, hint());
  let view;
  let asked = 0;
  const onsubmit = async (event) => {
    event.preventDefault();
    const [id, turn, body] = [shop.value.trim(), ++asked, new FormData()];
    for (const file of files.files) body.append('file', file);
    view?.close();
    fill(result, notice('Reading and planning…'));
    try {
      const answer = await post(shopPath(id, 'upload'), body, Object.fromEntries(flags.map(([name, , control]) => [name, control.value.trim()])));
      if (turn !== asked || signal.aborted) return;
      view = new PlanView();
      fill(result, verdict(id, answer), view.element);
      view.show(buildPlan(answer));
    } catch (failure) {
      if (turn === asked) fill(result, faults(failure));
    }
  };
  files.addEventListener('change', () => (shop.value ||= files.files[0]?.name.replace(/\.\w+$/, '') ?? ''));
  signal.addEventListener('abort', () => view?.close());
  fill(heading, h('h1', {}, 'Upload a shop'));
  fill(main, h('form.upload', { onsubmit }, field('Files', files), field('Shop id', shop), flags.map(([, label, control]) => field(label, control)), h('button.primary', {}, 'Preview')), result);
}

/** The flags of `replan solve` that settle what a file leaves open. */
function fileFlags() {
  const choice = (...options) => select({}, [AS_IN_THE_FILE, ...options]);
  const text = (placeholder) => h('input', { placeholder });
  return [
    ['time-zone', 'Time zone', text('Europe/Berlin')],
    ['time-unit', 'Time unit', choice(['second', 'Seconds'], ['minute', 'Minutes'], ['hour', 'Hours'], ['day', 'Days'])],
    ['date-order', 'Date order', choice(['dmy', 'Day first'], ['mdy', 'Month first'])],
    ['decimal', 'Decimal', choice(['point', 'Point: 1.5'], ['comma', 'Comma: 1,5'])],
    ['encoding', 'Encoding', text('windows-1252')],
  ];
}

function hint() {
  return notice('Choose a workbook or CSV files',
    h('p', {}, 'The simplest is one table with a row for each operation, and the columns order, operation, machine and duration. Nothing is stored until you create the shop.'));
}

function verdict(id, { exists, notes, document, state, schedule }) {
  // The plan starts when the preview did, also where the files name no start.
  const event = identified({ type: 'shop.defined', time: schedule.asOf, data: document });
  const problem = h('p.problem', { role: 'alert' }, exists && `The shop ${id} exists already. Give another id, and preview again.`);
  const create = button('Create the shop', async () => {
    create.disabled = true;
    try {
      await send(id, event);
      location.hash = shopLink(id);
    } catch (failure) {
      problem.textContent = failure.message;
      create.disabled = false;
    }
  }, 'primary');
  create.disabled = exists;
  const summary = `Preview, not stored: ${count(state.orders.length, 'order')} on ${count(state.machines.length, 'machine')}`;
  return h('section.banner.preview', { role: 'status' }, h('div', {}, h('strong', {}, summary), notes.map((note) => h('p', {}, note)), problem), create);
}

function faults({ message, faults: found = [] }) {
  const items = found.length > 0 ? found.map(({ place, message: text }) => [h('strong', {}, place), ' ', text]) : [message];
  return h('section.card.faults', { role: 'alert' }, h('h2', {}, 'The files cannot be used yet'), h('ul', {}, items.map((item) => h('li', {}, item))));
}
