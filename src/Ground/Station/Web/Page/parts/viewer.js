import { button, field, h, patch, row } from '../dom.js';
import { Chart } from '../map/chart.js';
import { Scale } from '../map/colours.js';
import { boundsOf } from '../map/field.js';
import { legend } from '../map/legend.js';
import { symbol } from '../map/overlays.js';
import { rounded } from '../words.js';
import { Switch } from './layers.js';

const NO_DATA = '#c9d0d6';

/**
 * The workbench's map: a result's layers on a colour range that the user can set, and a swipe between before and after.
 */
export class Viewer {
  chart = new Chart();
  #under = this.chart.addField(NO_DATA);
  #over = this.chart.addField(NO_DATA);
  #marks = L.layerGroup().addTo(this.chart.map);
  #renderer = L.canvas({ pane: 'tracks' });
  #divider = L.polyline([], { className: 'divider', interactive: false });
  #layers = new Switch('Layer', () => this.#draw());
  #ends = [0, 1].map(() => h('input', { type: 'number', step: 'any', onchange: () => this.#draw() }));
  #swipe = h('input', {
    type: 'range',
    min: 0,
    max: 100,
    value: 50,
    'aria-label': 'Divide between before and after',
    oninput: () => this.#drawSwipe(),
  });
  #comparing = h('div', { class: 'timeline', hidden: true }, h('b', {}, 'Before'), this.#swipe, h('b', {}, 'After'));
  element = h('div', { class: 'stage' }, this.chart.element, this.#comparing);
  rangeControls = row(
    field('Colours from', this.#ends[0]),
    field('to', this.#ends[1]),
    button('Auto', () => this.resetRange()),
  );

  /** @type {Result | undefined} */
  #result;
  #framed = '';

  constructor() {
    this.chart.tools.append(this.#layers.element);
    patch(this.chart.notice, h('p', {}, 'Choose or upload a satellite image to begin.'));
  }

  /** @param {Result} result @param {string} [layer] The one to show first. */
  show(result, layer = '') {
    if (!result.picture) {
      return;
    }
    const { grid, layers } = result.picture;
    if (JSON.stringify(grid) !== this.#framed) {
      this.#framed = JSON.stringify(grid);
      this.chart.fit(boundsOf(grid));
    }
    this.#result = result;
    const canCompare = layers.some(({ name }) => name === 'after');
    this.#layers.offer([...(canCompare ? [{ name: 'compare', title: 'Compare' }] : []), ...layers], layer);
    patch(this.chart.notice);
    this.#draw();
  }

  clear() {
    this.#result = undefined;
    this.#under.hide();
    this.#over.hide();
    this.#divider.remove();
    this.#marks.clearLayers();
    this.#layers.offer([]);
    this.#comparing.hidden = true;
    this.chart.legends.replaceChildren();
  }

  resetRange() {
    this.#ends.forEach((end) => (end.value = ''));
    this.#draw();
  }

  /**
   * Before and after share a scale. The user's range is for the quantity itself, and not for its errors.
   * @param {Layer} layer
   * @param {Layer[]} layers
   */
  #scaleOf(layer, layers) {
    const usual = Scale.spanning(layers.filter(({ label }) => label === layer.label));
    if (layer.scale !== 'log' && layer.scale !== 'linear') {
      return usual;
    }
    const [low, high] = [usual.low, usual.high].map((fallback, i) => {
      const typed = usual.isLogarithmic ? Math.log10(this.#ends[i].valueAsNumber) : this.#ends[i].valueAsNumber;
      this.#ends[i].placeholder = usual.text(fallback);
      return Number.isFinite(typed) ? typed : fallback;
    });
    return new Scale(usual.label, usual.kind, Math.min(low, high), Math.max(low, high));
  }

  #draw() {
    if (!this.#result?.picture) {
      return;
    }
    const { grid, layers } = this.#result.picture;
    const named = (/** @type {string} */ wanted) => layers.find(({ name }) => name === wanted) ?? layers[0];
    const isComparing = this.#layers.value === 'compare';
    const layer = named(isComparing ? 'before' : this.#layers.value);
    const scale = this.#scaleOf(layer, layers);
    this.#under.show(grid, layer, scale);
    this.#comparing.hidden = !isComparing;
    if (isComparing) {
      this.#over.show(grid, named('after'), scale);
      this.#drawSwipe();
    } else {
      this.#over.hide();
      this.#divider.remove();
    }
    this.chart.legends.replaceChildren(legend(scale));
    this.#drawMarks(scale);
  }

  #drawSwipe() {
    if (!this.#result?.picture) {
      return;
    }
    const bounds = boundsOf(this.#result.picture.grid);
    const share = this.#swipe.valueAsNumber / 100;
    const lon = bounds.getWest() + share * (bounds.getEast() - bounds.getWest());
    this.#over.cutWest(share);
    this.#divider
      .setLatLngs([
        [bounds.getSouth(), lon],
        [bounds.getNorth(), lon],
      ])
      .addTo(this.chart.map);
  }

  /** @param {Scale} scale */
  #drawMarks(scale) {
    const isColoured = scale.kind === 'log' || scale.kind === 'linear';
    const points = this.#result?.points ?? [];
    this.#marks.clearLayers();
    for (const point of points) {
      const fillColor = scale.css(
        scale.share(scale.isLogarithmic ? Math.log10(Math.max(point.value, 1e-9)) : point.value),
      );
      const style = isColoured
        ? { radius: points.length > 200 ? 3 : 5.5, color: '#fff', weight: 1.5, fillColor }
        : { radius: 2, weight: 0, fillColor: '#111' };
      this.#marks.addLayer(
        L.circleMarker(this.chart.at(point), {
          ...style,
          fillOpacity: 1,
          renderer: this.#renderer,
          interactive: false,
        }),
      );
    }
    this.#result?.sites?.forEach((site, rank) => {
      const title = `Site ${rank + 1} adds ${rounded(site.added_percent, 2)}%`;
      this.#marks.addLayer(
        L.marker(this.chart.at(site), { icon: symbol('site', String(rank + 1)), title, keyboard: false }),
      );
    });
  }
}
