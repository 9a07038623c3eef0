// Outlines the tasks that changed, and shows where they were.
import { standsOut } from './bars.js';
import { INK } from './ink.js';

/** Past this many in view, old places would hide the plan, so only the chosen task's is drawn. */
const MOST_OLD_PLACES = 60;

export function paintChanges(scene) {
  const { context, view, layout, changed, selected, lit } = scene;
  const inView = changed.filter((task) => view.shows(layout.laneOf(task)) && task.end >= view.from && task.start <= view.until);
  const moved = inView.filter((task) => task.mark === 'moved');
  Object.assign(context, { strokeStyle: INK.change, fillStyle: INK.change });
  for (const task of inView.filter(standsOut)) {
    context.globalAlpha = !lit || lit.has(task) ? 1 : 0.25;
    context.lineWidth = inView.length > 10 * MOST_OLD_PLACES ? 1 : 2.5;
    context.strokeRect(...box(view, task, layout.laneOf(task)));
  }
  context.globalAlpha = 1;
  if (selected?.was) paintOldPlace(scene, selected);
  if (!lit && moved.length <= MOST_OLD_PLACES) moved.forEach((task) => paintOldPlace(scene, task));
}

export function paintSelection({ context, view, layout, selected }) {
  if (!selected) return;
  const [x, y, width, height] = box(view, selected, layout.laneOf(selected));
  Object.assign(context, { strokeStyle: INK.text, lineWidth: 2 });
  context.strokeRect(x - 2, y - 2, width + 4, height + 4);
}

/** A dashed slot along the foot of the old row, clear of the work that is there now, and a line to the new place. */
function paintOldPlace({ context, view, layout }, task) {
  const lane = layout.laneOf(task);
  const oldLane = layout.by === 'machine' ? (layout.laneOfMachine(task.was.machine) ?? lane) : lane;
  const [x, top, width, height] = box(view, task.was, oldLane);
  const [toX, toY, toWidth, toHeight] = box(view, task, lane);
  const y = top + height - 1;
  Object.assign(context, { lineWidth: 1.25, fillStyle: '#f0e6fd' });
  context.fillRect(x, y, width, 6);
  context.setLineDash([4, 2]);
  context.strokeRect(x, y, width, 6);
  context.setLineDash([]);
  const [fromX, endX, endY] = [x + width / 2, toX + toWidth / 2, toY > y ? toY : toY + toHeight];
  context.globalAlpha = 0.6;
  context.stroke(new Path2D(`M${fromX} ${y + 3}Q${(fromX + endX) / 2} ${(y + endY) / 2 + 14} ${endX} ${endY}`));
  Object.assign(context, { globalAlpha: 1, fillStyle: INK.change });
  context.beginPath();
  context.arc(endX, endY, 3, 0, 2 * Math.PI);
  context.fill();
}

function box(view, { start, end }, lane) {
  const x = Math.round(view.x(start));
  return [x, view.y(lane.top), Math.max(2, Math.round(view.x(end)) - x - 1), lane.height];
}
