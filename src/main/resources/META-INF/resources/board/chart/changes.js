// Outlines the tasks that changed, and shows where they were.
import { partsOf, standsOut } from './bars.js';
import { INK } from './ink.js';

/** Past this many in view, old places would hide the plan, so only the chosen task's is drawn. */
const MOST_OLD_PLACES = 20;

export function paintChanges(scene) {
  const { context, view, layout, changed, selected, lit } = scene;
  const inView = changed.filter((task) => layout.laneOf(task) && view.shows(layout.laneOf(task)) && task.end >= view.from && task.start <= view.until);
  const moved = inView.filter((task) => task.mark === 'moved');
  Object.assign(context, { strokeStyle: INK.change, fillStyle: INK.change });
  for (const task of inView.filter(standsOut)) {
    context.globalAlpha = !lit || lit.has(task) ? 1 : 0.25;
    context.lineWidth = inView.length > 3 * MOST_OLD_PLACES ? 1 : 2.5;
    outline(context, view, task, layout.laneOf(task), 0);
  }
  context.globalAlpha = 1;
  if (selected?.was) paintOldPlace(scene, selected);
  if (!lit && moved.length <= MOST_OLD_PLACES) moved.forEach((task) => paintOldPlace(scene, task));
}

export function paintSelection({ context, view, layout, selected }) {
  if (!selected) return;
  Object.assign(context, { strokeStyle: INK.text, lineWidth: 2 });
  outline(context, view, selected, layout.laneOf(selected), 1);
}

function outline(context, view, task, { top, height }, gap) {
  for (const { x, width } of partsOf(task.working, view)) context.strokeRect(x - gap, view.y(top) - gap, Math.max(2, width - 1) + 2 * gap, height + 2 * gap);
}

/** A dashed slot along the foot of the old row, clear of the work that is there now, and a line to the new place. */
function paintOldPlace({ context, view, layout }, task) {
  const lane = layout.laneOf(task);
  const oldLane = layout.by === 'machine' ? (layout.laneOfMachine(task.was.machine) ?? lane) : lane;
  const [x, top, width, height] = box(view, task.was, oldLane);
  const [toX, toY, toWidth, toHeight] = box(view, task, lane);
  const y = top + height - 2;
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
