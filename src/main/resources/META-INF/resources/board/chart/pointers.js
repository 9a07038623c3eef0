// Mouse and touch on the chart: drag pans, Ctrl with the wheel or a pinch zooms, a click chooses, hovering tells.
import { fill, h } from '../dom.js';
import { duration, taskName } from '../words.js';

const DRAG_PIXELS = 4;

export function listenToPointers(gantt) {
  const { canvas } = gantt;
  const tip = h('div.tip', { hidden: true });
  const pressed = new Map();
  let travelled = 0;
  gantt.element.append(tip);

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    if (pressed.size === 0) travelled = 0;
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
    else if (travelled > DRAG_PIXELS) drag(gantt, last, event);
  });
  canvas.addEventListener('pointerup', (event) => {
    if (pressed.delete(event.pointerId) && travelled <= DRAG_PIXELS) gantt.choose(gantt.taskAt(event.offsetX, event.offsetY));
  });
  canvas.addEventListener('pointercancel', (event) => pressed.delete(event.pointerId));
  canvas.addEventListener('pointerleave', () => (tip.hidden = true));
  canvas.addEventListener('wheel', (event) => {
    tip.hidden = true;
    wheel(gantt, event);
  }, { passive: false });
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
  tip.hidden = !task;
  if (!task) return;
  fill(
    tip,
    h('strong', {}, taskName(task)),
    h('div', {}, `${task.machine ?? 'No machine'}, ${gantt.plan.zone.span(task.start, task.end)}`),
    task.owner.lateBy > 0 && h('div', {}, `The order is ${duration(task.owner.lateBy)} late`),
  );
  tip.style.left = `${Math.min(clientX + 12, innerWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${Math.min(clientY + 16, innerHeight - tip.offsetHeight - 8)}px`;
}
