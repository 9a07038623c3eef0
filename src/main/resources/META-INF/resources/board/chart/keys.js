// The keyboard on the chart.
import { firstEndingAfter } from './rows.js';

export const ZOOM_STEP = 1.6;

export function listenToKeys(gantt) {
  const zoom = (factor) => gantt.move((view) => view.zoom(factor, gantt.selected && view.x(gantt.selected.start)));
  const sideways = (by, event) => (event.shiftKey ? gantt.move((view) => view.pan((by * view.width) / 5)) : step(gantt, by, 0));
  const actions = {
    ArrowLeft: (event) => sideways(-1, event),
    ArrowRight: (event) => sideways(1, event),
    ArrowUp: () => step(gantt, 0, -1),
    ArrowDown: () => step(gantt, 0, 1),
    '+': () => zoom(ZOOM_STEP),
    '=': () => zoom(ZOOM_STEP),
    '-': () => zoom(1 / ZOOM_STEP),
    0: () => gantt.move((view) => view.fit()),
    n: () => gantt.showClock(),
    Escape: () => gantt.choose(undefined),
  };
  gantt.canvas.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !gantt.layout || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key](event);
  });
}

function step(gantt, along, across) {
  const { layout, selected, plan } = gantt;
  const lane = selected && layout.laneOf(selected);
  let next;
  if (!lane) next = nearest(layout.lanes[0], plan.asOf);
  else if (along) next = lane.tasks[lane.tasks.indexOf(selected) + along];
  else next = nearest(layout.lanes[layout.lanes.indexOf(lane) + across], (selected.start + selected.end) / 2);
  if (!next) return;
  gantt.choose(next);
  gantt.reveal(next);
}

function nearest(lane, instant) {
  return lane && (lane.tasks[firstEndingAfter(lane.tasks, instant)] ?? lane.tasks.at(-1));
}
