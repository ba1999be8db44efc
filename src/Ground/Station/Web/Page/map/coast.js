// Natural Earth's 1:10 million land, drawn on canvas tiles. Coordinates are Web Mercator, with the world from 0 to 1.

/** @typedef {{ xy: Float64Array, left: number, right: number, top: number, bottom: number }} Ring */
/** @typedef {{ arcs: number[][][], transform: { scale: number[], translate: number[] }, objects: { land: { geometries: { arcs: number[][][] }[] } } }} Topology */

export const LAND = '#e9e4d8';
const SHORE = '#a39b86';

// Leaflet's world is 256 pixels wide at zoom 0, whatever the size of a tile.
export const TILE_PIXELS = 512;

/** @type {Promise<Ring[]> | undefined} */
let loading;

/** @param {number} lat */
export const mercatorY = (lat) => 0.5 - Math.atanh(Math.sin((Math.max(-85.06, Math.min(85.06, lat)) * Math.PI) / 180)) / (2 * Math.PI);

/** In TopoJSON a ring lists its arcs, ~i for one that runs backwards, and an arc lists its steps. @param {Topology} topology */
function rings({ arcs, transform: { scale, translate }, objects }) {
  const points = arcs.map((steps) => {
    let [column, line] = [0, 0];
    return steps.map(([east, north]) => [((column += east) * scale[0] + translate[0] + 180) / 360, mercatorY((line += north) * scale[1] + translate[1])]);
  });
  return objects.land.geometries.flatMap((land) => land.arcs.flat()).map((ring) => unwrapped(ring.flatMap((arc) => (arc < 0 ? points[~arc].toReversed() : points[arc]))));
}

/** Lets a ring run on past 180 degrees. Antarctica's goes right round, and is closed below the map. @param {number[][]} points @returns {Ring} */
function unwrapped(points) {
  const ring = { xy: new Float64Array(2 * points.length + 4), left: Infinity, right: -Infinity, top: 1, bottom: 0 };
  let last = points[0][0];
  points.forEach(([x, y], i) => {
    last = x + Math.round(last - x);
    ring.xy[2 * i] = last;
    ring.xy[2 * i + 1] = y;
    ring.left = Math.min(ring.left, last);
    ring.right = Math.max(ring.right, last);
    ring.top = Math.min(ring.top, y);
    ring.bottom = Math.max(ring.bottom, y);
  });
  const closingY = Math.abs(last - points[0][0]) > 0.5 ? 1.1 : points[0][1];
  ring.xy.set([last, closingY, points[0][0], closingY], 2 * points.length);
  return { ...ring, bottom: Math.max(ring.bottom, closingY) };
}

/** Adds a ring to a path, without the points that cannot change the tile. @param {Path2D} path @param {Float64Array} xy @param {number} left @param {number} top @param {number} pixels The world's width. @param {number} size */
function trace(path, xy, left, top, pixels, size) {
  const sideOf = (/** @type {number} */ at) => (at < -4 ? 1 : at > size + 4 ? 2 : 0);
  let [lastX, lastY, lastSide] = [(xy[0] - left) * pixels, (xy[1] - top) * pixels, -1];
  path.moveTo(lastX, lastY);
  for (let i = 2; i < xy.length; i += 2) {
    const x = (xy[i] - left) * pixels;
    const y = (xy[i + 1] - top) * pixels;
    const side = 3 * sideOf(x) + sideOf(y);
    if (side !== lastSide) {
      path.lineTo((xy[i - 2] - left) * pixels, (xy[i - 1] - top) * pixels);
    }
    if (side !== lastSide || (side === 0 && Math.abs(x - lastX) + Math.abs(y - lastY) > 1)) {
      path.lineTo(x, y);
      [lastX, lastY, lastSide] = [x, y, side];
    }
  }
  path.closePath();
}

/** @param {HTMLCanvasElement} tile @param {L.Coords} at @param {Ring[]} land */
function draw(tile, at, land) {
  const span = (TILE_PIXELS / 256) * 2 ** -at.z;
  const [top, pixels, path] = [at.y * span, tile.width / span, new Path2D()];
  for (const left of [-1, 0, 1].map((turn) => at.x * span + turn)) {
    for (const ring of land) {
      const isVisible = (ring.right - ring.left + ring.bottom - ring.top) * pixels > 1;
      if (isVisible && ring.right > left && ring.left < left + span && ring.bottom > top && ring.top < top + span) {
        trace(path, ring.xy, left, top, pixels, tile.width);
      }
    }
  }
  const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext('2d'));
  Object.assign(pen, { fillStyle: LAND, strokeStyle: SHORE, lineWidth: 0.8 * devicePixelRatio, lineJoin: 'round' });
  pen.fill(path, 'evenodd');
  pen.stroke(path);
}

export class Coast extends L.GridLayer {
  /** @param {L.Coords} at @param {L.DoneCallback} done */
  createTile(at, done) {
    const tile = document.createElement('canvas');
    tile.width = tile.height = Math.round(this.getTileSize().x * devicePixelRatio);
    loading ??= fetch('vendor/coast/land-10m.json').then((response) => response.json()).then(rings);
    loading.then((land) => {
      draw(tile, at, land);
      done(undefined, tile);
    }, done);
    return tile;
  }
}
