// The chart's colours, fonts and patterns, and text that fits.

export const INK = {
  paper: '#ffffff',
  panel: '#f6f8fa',
  text: '#17212b',
  quiet: '#566573',
  grid: '#edf0f3',
  rule: '#d3dae1',
  offShift: 'rgba(222, 227, 234, 0.66)',
  done: '#dde2e7',
  alarm: '#c0231b',
  change: '#6b21c8',
  clock: '#0b63ce',
  good: '#17703f',
  heading: '#e9eef4',
  stock: '#bfe0cb',
  load: '#a9c4e4',
  full: '#4f7fb8',
};

const FAMILY = 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif';
export const FONT = { small: `11px ${FAMILY}`, plain: `12px ${FAMILY}`, bold: `600 12px ${FAMILY}` };

export function patterns(context) {
  return { setup: hatch(context, '#f4f6f8', '#7d8b99', 5, false), downtime: hatch(context, 'rgba(253, 232, 230, 0.88)', '#e5a19c', 9, true) };
}

function hatch(context, ground, line, size, crossed) {
  const tile = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const pen = Object.assign(tile.getContext('2d'), { fillStyle: ground, strokeStyle: line });
  pen.fillRect(0, 0, size, size);
  pen.stroke(new Path2D(`M0 ${size}L${size} 0${crossed ? `M0 0L${size} ${size}` : ''}`));
  return context.createPattern(tile, 'repeat');
}

/** Writes as much of `text` as fits in `room` pixels, or nothing where too little of it would be left. */
export function write(context, text, x, y, room, font, colour) {
  context.font = font;
  const width = context.measureText(text).width;
  let shown = text;
  if (width > room) {
    const letters = [...text];
    const kept = Math.floor((letters.length * (room - 10)) / width);
    if (kept < 4) return;
    shown = `${letters.slice(0, kept).join('')}…`;
  }
  context.fillStyle = colour;
  context.fillText(shown, x, y, room);
}

export function rule(context, x, y, width, height, colour) {
  context.fillStyle = colour;
  context.fillRect(Math.round(x), Math.round(y), width, height);
}
