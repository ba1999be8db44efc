import { commanding, readRegion } from '../api.js';
import { button, field, h, hint, numberInput, options, patch, reporting, row } from '../dom.js';
import { limitLayers } from '../map/overlays.js';
import { drawPolygon, pickPoint } from '../map/sketch.js';
import { count, dateTime, parsePoint, place, typed } from '../words.js';
import { ask } from './dialog.js';

const MONTH_MS = 28 * 86400000;

/** @param {Area} area */
const corners = (area) =>
  count(
    (area.type === 'Polygon' ? area.coordinates : area.coordinates.flat()).reduce(
      (sum, ring) => sum + ring.length - 1,
      0,
    ),
    'corner',
  );

/** @param {Limits} limits */
export const describeLimits = ({ fence, keep_outs: keepOuts, recovery }) =>
  `${fence ? 'a fence' : 'no fence'}, ${keepOuts.length > 0 ? count(keepOuts.length, 'keep-out') : 'no keep-outs'} and ${recovery ? 'a' : 'no'} recovery point`;

/** A fence, keep-outs and a recovery point, as a draft that changes nothing until it is sent. */
export class LimitsEditor {
  /** @type {Limits} */
  limits = { fence: null, keep_outs: [], recovery: null };

  #list = h('div');
  #source = h('select', { onchange: () => this.#copy() });
  #isTouched = false;

  /** @type {Fleet | undefined} */
  #fleet;

  /** @param {import('../map/chart.js').Chart} chart */
  constructor(chart) {
    this.chart = chart;
    this.layers = L.layerGroup().addTo(chart.map);
    const chooser = h('input', { type: 'file', hidden: true, accept: '.geojson,.json' });
    chooser.onchange = reporting(async () => {
      const [file] = chooser.files ?? [];
      chooser.value = '';
      await (file && this.#import(file));
    });
    const tools = row(
      button('Draw fence', async () =>
        this.#change({ fence: (await drawPolygon(chart, 'Mark the corners of the fence.')) ?? this.limits.fence }),
      ),
      button('Draw keep-out', async () =>
        this.#addKeepOut(await drawPolygon(chart, 'Mark the corners of the keep-out.')),
      ),
      button('Set recovery', () => this.#setRecovery()),
      button('Load GeoJSON…', () => chooser.click(), commanding()),
      chooser,
    );
    this.element = h('div', { class: 'stack' }, tools, this.#list, field('Start from the limits of', this.#source));
    this.draw();
  }

  /**
   * Until the user changes it, the draft is what a vehicle already has, so that adding a keep-out does not drop its
   * fence.
   * @param {Fleet} fleet
   */
  update(fleet) {
    this.#fleet = fleet;
    const limited = fleet.devices.filter(
      ({ limits }) => limits.fence || limits.recovery || limits.keep_outs.length > 0,
    );
    patch(
      this.#source,
      options([['', 'Choose…'], ...limited.map(({ name }) => /** @type {[string, string]} */ ([name, name]))]),
    );
    this.#source.parentElement?.toggleAttribute('hidden', limited.length === 0);
    if (!this.#isTouched && limited.length > 0) {
      this.#source.value = limited[0].name;
      this.#copy();
    }
  }

  draw() {
    const { fence, keep_outs: keepOuts, recovery } = this.limits;
    const item = (/** @type {string} */ kind, /** @type {string} */ text, /** @type {Partial<Limits>} */ without) =>
      h(
        'li',
        {},
        h('i', { class: `swatch ${kind}` }),
        h('span', {}, text),
        button('Remove', () => this.#change(without), { class: 'small', 'aria-label': `Remove ${text}` }),
      );
    const items = [
      fence && item('fence', `Fence, ${corners(fence)}`, { fence: null }),
      ...keepOuts.map((area, i) =>
        item('keep-out', `Keep-out ${i + 1}, ${corners(area)}`, { keep_outs: keepOuts.toSpliced(i, 1) }),
      ),
      recovery &&
        item('recovery', `Recovery at ${place(recovery.point)} by ${dateTime(recovery.deadline)}`, { recovery: null }),
    ].filter(Boolean);
    patch(
      this.#list,
      items.length > 0
        ? h('ul', { class: 'items' }, items)
        : hint('None yet. A vehicle always keeps clear of land, and inside its pack.'),
    );
    this.layers.clearLayers();
    limitLayers(this.chart, this.limits).forEach((layer) => this.layers.addLayer(layer));
  }

  /** @param {Partial<Limits>} change */
  #change(change) {
    this.limits = { ...this.limits, ...change };
    this.#isTouched = true;
    this.draw();
  }

  #copy() {
    this.#change(this.#fleet?.devices.find(({ name }) => name === this.#source.value)?.limits ?? {});
  }

  /** @param {Area | null} area */
  #addKeepOut(area) {
    if (area) {
      this.#change({ keep_outs: [...this.limits.keep_outs, area] });
    }
  }

  async #setRecovery() {
    const picked = await pickPoint(this.chart, 'Mark where the vehicle will be picked up.');
    if (!picked) {
      return;
    }
    const usual = this.limits.recovery?.deadline ?? Date.parse(this.#fleet?.now ?? '') + MONTH_MS;
    const point = h('input', { required: true, value: typed(picked) });
    const deadline = h('input', { type: 'datetime-local', required: true, value: dateTime(usual).replace(' ', 'T') });
    const reserve = numberInput(this.limits.recovery?.reserve_hours ?? 12, 0, 2400);
    const body = [
      field('Latitude, longitude', point),
      row(field('Be there by (UTC)', deadline), field('Reserve (hours)', reserve)),
    ];
    await ask('Recovery', body, 'Set', () =>
      this.#change({
        recovery: {
          point: parsePoint(point.value),
          deadline: `${deadline.value}:00Z`,
          reserve_hours: reserve.valueAsNumber,
        },
      }),
    );
  }

  /** The station reads the file, as it would for the command line. @param {File} file */
  async #import(file) {
    const area = await readRegion(file);
    const use = h(
      'select',
      {},
      options([
        ['keep-out', 'A keep-out'],
        ['fence', 'The fence'],
      ]),
    );
    await ask(`${file.name}: ${corners(area)}`, [field('Use it as', use)], 'Use', () =>
      use.value === 'fence' ? this.#change({ fence: area }) : this.#addKeepOut(area),
    );
  }
}
