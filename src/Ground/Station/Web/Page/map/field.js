import { wrapped } from '../words.js';
import { mercatorY } from './coast.js';

const LEAST_LINES = 1024;

/** @param {Grid} grid */
export const boundsOf = ({ south, west, rows, columns, lat_step, lon_step }) =>
  L.latLngBounds([Math.max(-85, south), west], [Math.min(85, south + rows * lat_step), west + columns * lon_step]);

/** One layer of a grid, drawn on the map with a square for each pixel. */
export class Field {
  #canvas = document.createElement('canvas');

  // Leaflet's SVG overlay places any element that it is given.
  #overlay = L.svgOverlay(
    /** @type {any} */ (this.#canvas),
    [
      [0, 0],
      [0, 0],
    ],
    { pane: 'field', className: 'field-layer' },
  );

  /** @type {{ grid: Grid, layer: Layer, scale: import('./colours.js').Scale } | undefined} */
  #shown;

  /** @param {L.Map} map @param {string} blank The colour of a pixel with no value. */
  constructor(map, blank) {
    this.map = map;
    this.#canvas.style.background = blank;
  }

  /** @param {Grid} grid @param {Layer} layer @param {import('./colours.js').Scale} scale */
  show(grid, layer, scale) {
    const colours = Array.from({ length: 256 }, (_, level) => [...scale.rgb(level / 255), 255]);
    const rows = new Uint8ClampedArray(4 * layer.values.length);
    layer.values.forEach(
      (value, pixel) => value === null || rows.set(colours[Math.round(255 * scale.share(value))], 4 * pixel),
    );

    // The grid's rows are even in latitude and the map's are not, so each line of the canvas takes the row that it
    // falls in.
    const bounds = boundsOf(grid);
    const image = new ImageData(grid.columns, Math.max(LEAST_LINES, 2 * grid.rows));
    const [top, bottom] = [mercatorY(bounds.getNorth()), mercatorY(bounds.getSouth())];
    for (let line = 0; line < image.height; line++) {
      const y = top + ((bottom - top) * (line + 0.5)) / image.height;
      const lat = (Math.asin(Math.tanh(2 * Math.PI * (0.5 - y))) * 180) / Math.PI;
      const start = 4 * grid.columns * Math.floor((lat - grid.south) / grid.lat_step);
      image.data.set(rows.subarray(start, start + 4 * grid.columns), 4 * grid.columns * line);
    }

    Object.assign(this.#canvas, { width: image.width, height: image.height });
    this.#canvas.getContext('2d')?.putImageData(image, 0, 0);
    this.#canvas.dataset.layer = layer.name;
    this.#overlay.setBounds(bounds).addTo(this.map);
    this.#shown = { grid, layer, scale };
  }

  hide() {
    this.#overlay.remove();
    this.#shown = undefined;
  }

  /** Cuts away the west of the field, to show what lies under it. @param {number} share */
  cutWest(share) {
    this.#canvas.style.clipPath = `inset(0 0 0 ${100 * share}%)`;
    this.cut = share;
  }

  /** The value that is drawn at a place, in words. @param {L.LatLng} at */
  describe(at) {
    if (!this.#shown) {
      return null;
    }
    const { grid, layer, scale } = this.#shown;
    const column = (wrapped(at.lng, boundsOf(grid).getCenter().lng) - grid.west) / grid.lon_step;
    const isInside = column >= (this.cut ?? 0) * grid.columns && column < grid.columns;
    const value = isInside
      ? layer.values[Math.floor((at.lat - grid.south) / grid.lat_step) * grid.columns + Math.floor(column)]
      : null;
    return typeof value === 'number' ? `${layer.title} ${scale.text(value)}` : null;
  }
}
