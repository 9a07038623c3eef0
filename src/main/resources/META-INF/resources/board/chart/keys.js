// The keyboard on the chart.
import { firstEndingAfter } from '../plan/spans.js';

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
    n: () => gantt.showNext(),
    m: () => gantt.canMove(gantt.selected) && begin(gantt),
    Escape: () => gantt.choose(undefined),
  };
  const whileMoving = {
    ...actions,
    ArrowLeft: (event) => nudge(gantt, event.shiftKey ? -8 : -1, 0),
    ArrowRight: (event) => nudge(gantt, event.shiftKey ? 8 : 1, 0),
    ArrowUp: () => nudge(gantt, 0, -1),
    ArrowDown: () => nudge(gantt, 0, 1),
    Enter: () => gantt.endMove(true),
    Escape: () => gantt.endMove(false),
  };
  gantt.canvas.addEventListener('keydown', (event) => {
    const known = gantt.moving ? whileMoving : actions;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (event.ctrlKey || event.metaKey || event.altKey || !gantt.layout || !Object.hasOwn(known, key)) return;
    event.preventDefault();
    known[key](event);
  });
  gantt.canvas.addEventListener('blur', () => gantt.endMove(false));
}

function begin(gantt) {
  gantt.beginMove(gantt.selected);
  gantt.say('Moving. Left and right change the time, up and down the machine. Enter previews, Escape drops it.');
}

function nudge(gantt, along, across) {
  const { moving } = gantt;
  moving.nudge(along, across);
  const start = moving.start ?? moving.task.start;
  gantt.revealPlace(moving.row, start, start);
  gantt.say(moving.text);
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
