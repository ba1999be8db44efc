import { commanding, readRegion } from '../api.js';
import { parsePoint } from '../coordinates.js';
import { button, field, h, hint, numberInput, options, patch, reporting, row, rowButton } from '../dom.js';
import { drawPolygon, pickPoint } from '../map/sketch.js';
import { dateTime } from '../words.js';
import { ask } from './dialog.js';
import { corners, deadlineOf, describeChanges, describeRecovery } from '../limits.js';
import { changeKey, changeLayers } from './limits-review.js';
import { PointField } from './point-field.js';

const MONTH_MS = 28 * 86400000;
const USUAL_RESERVE_HOURS = 12;
const USUAL_DEPTH_M = 20;

/** The controls and the drawing of a draft of limits, which changes nothing until it is sent. */
export class LimitsEditor {
  #list = h('div', { class: 'stack' });
  #source = h('select', { onchange: reporting(() => this.#chooseSource()) });
  #sourceField = field('Start from the limits of', this.#source);
  #now = '';
  #drawn = '';

  /**
   * @param {import('../map/chart.js').Chart} chart
   * @param {import('./limits-draft.js').LimitsDraft} draft
   * @param {() => void} onChange
   */
  constructor(chart, draft, onChange) {
    this.chart = chart;
    this.draft = draft;
    this.onChange = onChange;
    this.layers = L.layerGroup().addTo(chart.map);
    const chooser = h('input', {
      type: 'file',
      hidden: true,
      accept: '.geojson,.json,.kml,.kmz,.shp,.zip',
      'data-for': 'Limits',
    });
    chooser.onchange = reporting(async () => {
      const [file] = chooser.files ?? [];
      chooser.value = '';
      await (file && this.#import(file));
    });
    const tools = row(
      button('Draw fence', async () => this.#setFence(await drawPolygon(chart, 'Mark the corners of the fence.'))),
      button('Draw keep-out', async () =>
        this.#addKeepOut(await drawPolygon(chart, 'Mark the corners of the keep-out.')),
      ),
      button('Set recovery', () => this.#setRecovery()),
      button('Set depth', () => this.#setDepth()),
      button('Load polygons…', () => chooser.click(), {
        title: 'GeoJSON, KML, KMZ or a zipped shapefile',
        ...commanding(),
      }),
      chooser,
    );
    this.element = h('div', { class: 'stack' }, this.#sourceField, tools, this.#list);
  }

  /** @param {Fleet} fleet */
  update(fleet) {
    this.#now = fleet.now;
    this.draft.update(fleet);
    this.draw();
  }

  draw() {
    const { draft } = this;
    patch(this.#source, options(draft.vehicles.map(({ name }) => [name, name])));
    this.#source.value = draft.source;
    this.#sourceField.hidden = draft.vehicles.length === 0;
    patch(this.#list, this.#staleness(), this.#items(), this.#status());

    const drawing = JSON.stringify([draft.base, draft.limits, this.chart.centreLon]);
    if (drawing !== this.#drawn) {
      this.#drawn = drawing;
      this.layers.clearLayers();
      changeLayers(this.chart, [draft.base], draft.limits).forEach((layer) => this.layers.addLayer(layer));
    }
  }

  #items() {
    const { fence, keep_outs: keepOuts, recovery, min_depth_m: depth } = this.draft.limits;
    const item = (/** @type {string} */ kind, /** @type {string} */ text, /** @type {Partial<Limits>} */ removal) =>
      h(
        'li',
        {},
        h('i', { class: `swatch ${kind}` }),
        h('span', {}, text),
        rowButton('Remove', () => this.#edit(removal), { 'aria-label': `Remove ${text}` }),
      );
    const items = [
      fence && item('fence', `Fence, ${corners(fence)}`, { fence: null }),
      ...keepOuts.map((area, i) =>
        item('keep-out', `Keep-out ${i + 1}, ${corners(area)}`, { keep_outs: keepOuts.toSpliced(i, 1) }),
      ),
      recovery && item('recovery', `Recovery ${describeRecovery(recovery)}`, { recovery: null }),
      depth !== null && item('depth', `Minimum depth ${depth} m`, { min_depth_m: null }),
    ].filter(Boolean);
    return items.length > 0
      ? h('ul', { class: 'items', 'data-key': 'items' }, items)
      : hint("None. A vehicle still keeps clear of its pack's land, and to any limits in its own configuration.");
  }

  #status() {
    const { draft } = this;
    if (!draft.isEdited) {
      return (
        draft.sourceDevice?.queued_limits && hint(`These were sent to ${draft.source}, which has not confirmed them.`)
      );
    }
    const discard = button('Discard draft', () => this.#apply(() => draft.startFrom(draft.source)), { class: 'small' });
    return h(
      'div',
      { class: 'row spread', 'data-key': 'draft' },
      h('span', { class: 'badge warning' }, 'Draft, not sent'),
      changeKey(),
      discard,
    );
  }

  #staleness() {
    const { draft } = this;
    const device = draft.sourceDevice;
    if (!device || !draft.isStaleFor(device)) {
      return null;
    }
    return h(
      'div',
      { class: 'callout warning stack', 'data-key': 'stale', role: 'alert' },
      h('p', {}, `The limits of ${device.name} have changed since you began this draft.`),
      h(
        'ul',
        {},
        describeChanges(draft.baseFor(device), draft.base).map((line) => h('li', {}, line)),
      ),
      row(button('Merge into my draft', () => this.#apply(() => draft.catchUp([device])), { class: 'small' })),
    );
  }

  /** @param {() => void} change */
  #apply(change) {
    change();
    this.draw();
    this.onChange();
  }

  /** @param {Partial<Limits>} change */
  #edit(change) {
    this.#apply(() => this.draft.edit(change));
  }

  async #chooseSource() {
    const name = this.#source.value;
    const start = () => this.#apply(() => this.draft.startFrom(name));
    await (this.draft.isEdited
      ? ask(
          `Start from ${name}`,
          [h('p', {}, 'Your draft has not been sent, and will be lost.')],
          'Discard it',
          start,
          { isForm: false },
        )
      : start());
    this.draw();
  }

  /** @param {Area | null} area */
  #setFence(area) {
    if (area) {
      this.#edit({ fence: area });
    }
  }

  /** @param {Area | null} area */
  #addKeepOut(area) {
    if (area) {
      this.#edit({ keep_outs: [...this.draft.limits.keep_outs, area] });
    }
  }

  #setDepth() {
    const metres = numberInput(this.draft.limits.min_depth_m ?? USUAL_DEPTH_M, 0, 6000, '0.1');
    const body = [
      field('Minimum depth (m)', metres),
      hint("No leg crosses shallower water, by the chart in the vehicle's pack. Without a chart it can only hold."),
    ];
    return ask('Minimum depth', body, 'Set', () => this.#edit({ min_depth_m: metres.valueAsNumber }));
  }

  async #setRecovery() {
    const picked = await pickPoint(this.chart, 'Mark where the vehicle will be picked up.');
    if (!picked) {
      return;
    }
    const { limits, sourceDevice } = this.draft;
    const usual = limits.recovery ? deadlineOf(limits.recovery) : Date.parse(this.#now) + MONTH_MS;
    const asInput = (/** @type {Time | number} */ time) => dateTime(time).replace(' ', 'T');
    const point = new PointField(picked, 'Recovery', sourceDevice ? [sourceDevice] : [], { ...limits, recovery: null });
    const deadline = h('input', { type: 'datetime-local', value: usual && asInput(usual) });
    const reserve = numberInput(limits.recovery?.reserve_hours ?? USUAL_RESERVE_HOURS, 0, 10000);
    const body = [
      point.element,
      row(field('Be there by (UTC)', deadline), field('Reserve (hours)', reserve)),
      hint('Clear the time for no deadline.'),
    ];
    const set = () =>
      this.#edit({
        recovery: {
          point: parsePoint(point.input.value),
          deadline: deadline.value ? `${deadline.value}:00Z` : null,
          reserve_hours: reserve.valueAsNumber,
        },
      });
    await point.during(ask('Recovery', body, 'Set', set));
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
      use.value === 'fence' ? this.#setFence(area) : this.#addKeepOut(area),
    );
  }
}
