// Natural Earth's 1:10 million land, drawn on canvas tiles. eng/coast.js writes its file: a version, a count of rings
// and eight numbers for each, in 32 bits, and then their steps east and south, in 16. Coordinates are Web Mercator,
// from 0 to WORLD.

/**
 * @typedef {{ steps: Int16Array, x: number, y: number, left: number, right: number, top: number, bottom: number }} Ring
 */

export const LAND = '#e9e4d8';
const SHORE = '#a39b86';
const WORLD = 2 ** 18;

// Leaflet's world is 256 pixels wide at zoom 0, whatever the size of a tile.
export const TILE_PIXELS = 512;

/** @type {Promise<Ring[]> | undefined} */
let loading;

/** @param {number} lat */
export const mercatorY = (lat) =>
  0.5 - Math.atanh(Math.sin((Math.max(-85.06, Math.min(85.06, lat)) * Math.PI) / 180)) / (2 * Math.PI);

/** @param {ArrayBuffer} file @returns {Ring[]} */
function rings(file) {
  const [, count] = new Int32Array(file, 0, 2);
  const heads = new Int32Array(file, 8, 8 * count);
  const steps = new Int16Array(file, 8 + heads.byteLength);
  return Array.from({ length: count }, (_, ring) => {
    const head = (/** @type {number} */ i) => heads[8 * ring + i];
    return {
      steps: steps.subarray(head(0), head(1)),
      x: head(2),
      y: head(3),
      left: head(4),
      right: head(5),
      top: head(6),
      bottom: head(7),
    };
  });
}

/**
 * Adds a ring to a path, without the points that cannot change the tile.
 * @param {Path2D} path
 * @param {Ring} ring
 * @param {number} left
 * @param {number} top
 * @param {number} pixels In one unit.
 * @param {number} size
 */
function trace(path, ring, left, top, pixels, size) {
  const sideOf = (/** @type {number} */ at) => Number(at < -4) + 2 * Number(at > size + 4);
  let x = (ring.x - left) * pixels;
  let y = (ring.y - top) * pixels;
  let [lastX, lastY, lastSide] = [x, y, -1];
  path.moveTo(x, y);
  for (let i = 0; i < ring.steps.length; i += 2) {
    const east = ring.steps[i] * pixels;
    const south = ring.steps[i + 1] * pixels;
    const side = 3 * sideOf(x + east) + sideOf(y + south);
    if (side !== lastSide) {
      path.lineTo(x, y);
    }
    x += east;
    y += south;
    if (side !== lastSide || (side === 0 && Math.abs(x - lastX) + Math.abs(y - lastY) > 1)) {
      path.lineTo(x, y);
      lastX = x;
      lastY = y;
      lastSide = side;
    }
  }
  path.lineTo(x, y);
  path.closePath();
}

/** @param {HTMLCanvasElement} tile @param {L.Coords} at @param {Ring[]} land */
function draw(tile, at, land) {
  const span = WORLD * (TILE_PIXELS / 256) * 2 ** -at.z;
  const [top, pixels, path] = [at.y * span, tile.width / span, new Path2D()];
  for (const left of [-1, 0, 1].map((turn) => at.x * span + turn * WORLD)) {
    for (const ring of land) {
      const isVisible = (ring.right - ring.left + ring.bottom - ring.top) * pixels > 1;
      if (isVisible && ring.right > left && ring.left < left + span && ring.bottom > top && ring.top < top + span) {
        trace(path, ring, left, top, pixels, tile.width);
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
    loading ??= fetch('vendor/coast/land-10m.bin')
      .then((response) => response.arrayBuffer())
      .then(rings);
    loading.then((land) => {
      if (tile.parentNode) {
        draw(tile, at, land);
      }
      done(undefined, tile);
    }, done);
    return tile;
  }
}
