// Starts the self-contained page that `replan solve` writes.
import { readAddress, writeAddress } from './address.js';
import { h } from './dom.js';
import { PlanView, SETTINGS } from './plan/plan-view.js';
import { buildPlan } from './plan/plan.js';

const plan = buildPlan(JSON.parse(document.getElementById('plan').textContent));
const name = plan.state.name ?? plan.schedule.shop;
const view = new PlanView(readAddress(SETTINGS), writeAddress);
document.title = `${name} · Replan`;
document.body.append(
  h('header.top', {}, h('span.brand', {}, 'Replan'), h('h1', {}, name), h('span.clock', {}, plan.zone.fullText(plan.asOf))),
  h('main', {}, view.element),
);
view.show(plan);
