import { readPoint, typed } from '../coordinates.js';
import { field, h, hint, patch } from '../dom.js';
import { Chart } from '../map/chart.js';
import { Devices, limitLayers, pointMarker } from '../map/overlays.js';
import { place, rounded } from '../words.js';

/** A place to type in a dialog, above a small map that marks what was understood. */
export class PointField {
  #chart = new Chart({ isBare: true });
  #marks = L.layerGroup().addTo(this.#chart.map);
  #reading = h('div', { role: 'status' });
  input = h('input', { required: true, autocomplete: 'off', oninput: () => this.#draw() });
  element = h('div', { class: 'stack' }, field('Latitude, longitude', this.input), this.#reading, this.#chart.element);

  /**
   * @param {Point} point
   * @param {string} label
   * @param {Device[]} devices
   * @param {Limits} limits What to show around it.
   */
  constructor(point, label, devices, limits) {
    this.input.value = typed(point);
    this.label = label;
    this.devices = devices.filter((device) => device.position);
    this.limits = limits;
    this.deviceMarks = new Devices(this.#chart, { isLinked: false, hasLimits: false });
  }

  /** Keeps the map for as long as its dialog is open. @template T @param {Promise<T>} answer */
  during(answer) {
    this.#draw();
    return answer.finally(() => this.#chart.close());
  }

  #draw() {
    const point = readPoint(this.input.value);
    const around = this.devices.flatMap((device) => device.position ?? []);
    this.#marks.clearLayers();
    if (!point) {
      patch(this.#reading, hint('Not a place yet. Type it like 24.5, 58.1 or 24 30.0 N, 58 06.0 E.'));
      return;
    }
    this.#chart.fitPoints([point, ...around]);
    this.deviceMarks.show(this.devices);
    [...limitLayers(this.#chart, this.limits), pointMarker(this.#chart, point, 'target', this.label)].forEach((layer) =>
      this.#marks.addLayer(layer),
    );
    const km = around.length === 1 && this.#chart.at(point).distanceTo(this.#chart.at(around[0])) / 1000;
    patch(
      this.#reading,
      hint(place(point), km !== false && `, ${rounded(km, 2)} km from where ${this.devices[0].name} was last heard`),
    );
  }
}
