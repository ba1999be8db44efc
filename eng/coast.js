// Turns world-atlas's TopoJSON land, on standard input, into the file that the page's map/coast.js describes and draws.
// Doing this beforehand saves the page from parsing and projecting 400,000 points each time that it loads.
import { readFileSync } from 'node:fs';

const VERSION = 1;
const WORLD = 2 ** 18;
const LONGEST_STEP = 32000;

const { arcs, transform: { scale, translate }, objects } = JSON.parse(readFileSync(0, 'utf8'));
const mercatorY = (lat) => 0.5 - Math.atanh(Math.sin((Math.max(-85.06, Math.min(85.06, lat)) * Math.PI) / 180)) / (2 * Math.PI);

// In TopoJSON a ring lists its arcs, ~i for one that runs backwards, and an arc lists its steps.
const lines = arcs.map((arc) => {
  let [column, line] = [0, 0];
  return arc.map(([east, north]) => [((column += east) * scale[0] + translate[0] + 180) / 360, mercatorY((line += north) * scale[1] + translate[1])]);
});

/** Lets a ring run on past 180 degrees. Antarctica's goes right round, and is closed below the map. */
function unwrapped(points) {
  let last = points[0][0];
  const ring = points.map(([x, y]) => [(last = x + Math.round(last - x)), y]);
  return Math.abs(last - ring[0][0]) > 0.5 ? [...ring, [last, 1.1], [ring[0][0], 1.1]] : ring;
}

const [heads, steps] = [[], []];
for (const ring of objects.land.geometries.flatMap((land) => land.arcs.flat())) {
  const points = unwrapped(ring.flatMap((arc) => (arc < 0 ? lines[~arc].toReversed() : lines[arc]))).map((point) => point.map((share) => Math.round(share * WORLD)));
  const start = steps.length;
  let [x, y] = points[0];
  for (const [nextX, nextY] of points) {
    for (let parts = Math.ceil(Math.hypot(nextX - x, nextY - y) / LONGEST_STEP); parts > 0; parts--) {
      const [east, south] = [Math.round((nextX - x) / parts), Math.round((nextY - y) / parts)];
      steps.push(east, south);
      [x, y] = [x + east, y + south];
    }
  }
  const ends = (axis) => [Math.min, Math.max].map((end) => points.reduce((found, point) => end(found, point[axis]), points[0][axis]));
  heads.push([start, steps.length, ...points[0], ...ends(0), ...ends(1)]);
}
process.stdout.write(Buffer.concat([Int32Array.from([VERSION, heads.length, ...heads.flat()]), Int16Array.from(steps)].map(({ buffer }) => Buffer.from(buffer))));
