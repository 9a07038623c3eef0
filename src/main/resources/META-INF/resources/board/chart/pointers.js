// Mouse and touch on the chart: dragging moves a task or pans, Ctrl with the wheel or a pinch zooms, a click chooses, hovering tells.
import { fill, h } from '../dom.js';
import { duration, percent, taskName } from '../words.js';
import { AXIS_HEIGHT } from './viewport.js';

const DRAG_PIXELS = 4;
/** A drag that goes less far sideways changes only the machine. */
const UPRIGHT_PIXELS = 8;
const EDGE_PIXELS = 24;

export function listenToPointers(gantt) {
  const { canvas } = gantt;
  const tip = h('div.tip', { hidden: true });
  const pressed = new Map();
  let travelled = 0;
  let grip;
  gantt.element.append(tip);

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    if (pressed.size === 0) travelled = 0;
    const task = gantt.taskAt(event.offsetX, event.offsetY);
    // A finger must first choose the task, or a full chart could not be panned.
    const grips = pressed.size === 0 && gantt.canMove(task) && (event.pointerType !== 'touch' || task === gantt.selected);
    grip = grips ? { task, instant: gantt.view.instantAt(event.offsetX) } : undefined;
    gantt.endMove(false);
    pressed.set(event.pointerId, event);
    canvas.setPointerCapture(event.pointerId);
    tip.hidden = true;
  });
  canvas.addEventListener('pointermove', (event) => {
    const last = pressed.get(event.pointerId);
    if (!last) return describe(gantt, tip, event);
    pressed.set(event.pointerId, event);
    travelled += Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY);
    const other = [...pressed.values()].find(({ pointerId }) => pointerId !== event.pointerId);
    if (other) pinch(gantt, other, last, event);
    else if (travelled > DRAG_PIXELS && grip) carry(gantt, grip, event);
    else if (travelled > DRAG_PIXELS) drag(gantt, last, event);
  });
  canvas.addEventListener('pointerup', (event) => {
    if (!pressed.delete(event.pointerId)) return;
    if (travelled <= DRAG_PIXELS) gantt.choose(gantt.taskAt(event.offsetX, event.offsetY));
    else gantt.endMove(true);
  });
  canvas.addEventListener('pointercancel', (event) => {
    pressed.delete(event.pointerId);
    gantt.endMove(false);
  });
  canvas.addEventListener('pointerleave', () => (tip.hidden = true));
  canvas.addEventListener('wheel', (event) => {
    tip.hidden = true;
    wheel(gantt, event);
  }, { passive: false });
}

function carry(gantt, grip, { offsetX, offsetY }) {
  const { view, element } = gantt;
  if (!grip.lifted) gantt.beginMove(gantt.plan.byKey.get(grip.task.key) ?? grip.task);
  grip.lifted = true;
  if (!gantt.moving) return;
  const beyond = (at, low, high) => Math.min(0, at - low - EDGE_PIXELS) + Math.max(0, at - high + EDGE_PIXELS);
  element.scrollTop += beyond(offsetY, AXIS_HEIGHT - EDGE_PIXELS, view.height);
  const sideways = beyond(offsetX, view.left - EDGE_PIXELS, view.width);
  if (sideways) gantt.move(() => view.pan(sideways));
  const shift = view.instantAt(offsetX) - grip.instant;
  gantt.moving.to(gantt.rowAt(offsetY), Math.abs(shift) * view.pixelsPerSecond < UPRIGHT_PIXELS ? undefined : grip.task.start + shift);
  gantt.redraw();
}

function drag(gantt, last, event) {
  gantt.element.scrollTop += last.clientY - event.clientY;
  gantt.move((view) => view.pan(last.clientX - event.clientX));
}

function pinch(gantt, other, last, event) {
  const apart = (finger) => Math.max(20, Math.abs(finger.clientX - other.clientX));
  gantt.move((view) => view.zoom(apart(event) / apart(last), other.clientX - gantt.canvas.getBoundingClientRect().left));
}

function wheel(gantt, event) {
  const { deltaX, deltaY } = event;
  if (event.ctrlKey || event.metaKey) gantt.move((view) => view.zoom(Math.exp(-Math.max(-40, Math.min(40, deltaY)) / 120), event.offsetX));
  else if (event.shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) gantt.move((view) => view.pan(deltaX || deltaY));
  else return;
  event.preventDefault();
}

function describe(gantt, tip, { offsetX, offsetY, clientX, clientY }) {
  const task = gantt.taskAt(offsetX, offsetY);
  gantt.canvas.classList.toggle('over-task', Boolean(task));
  gantt.canvas.classList.toggle('movable', gantt.canMove(task));
  tip.hidden = !task;
  if (!task) return;
  fill(
    tip,
    h('strong', {}, taskName(task)),
    h('div', {}, [task.owner.part, task.owner.description].filter(Boolean).join(', ')),
    h('div', {}, `${task.machine ?? 'No machine'}, ${gantt.plan.zone.span(task.start, task.end)}`),
    task.load && h('div', {}, `Its load fills ${percent(task.load.space / task.load.capacity)} of the oven`),
    task.owner.lateBy > 0 && h('div', {}, `The order is ${duration(task.owner.lateBy)} late`),
  );
  tip.style.left = `${Math.min(clientX + 12, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${Math.min(clientY + 16, innerHeight - tip.offsetHeight - 8)}px`;
}
