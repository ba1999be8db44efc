import { get } from '../api.js';
import { button, h, options, patch, reporting } from '../dom.js';
import { NO_LIMITS } from '../limits.js';
import { Chart } from '../map/chart.js';
import { LAND } from '../map/coast.js';
import { Scale } from '../map/colours.js';
import { boundsOf } from '../map/field.js';
import { Isobaths } from '../map/isobaths.js';
import { legend } from '../map/legend.js';
import { Devices, Tracks } from '../map/overlays.js';
import { dateTime, place } from '../words.js';
import { Switch } from './layers.js';

const STEPS = 200;
const NOTHING_OF_TODAY = {
  route: [],
  problems: [],
  queued: [],
  queued_limits: null,
  activity: null,
  silent: false,
  revoked: false,
};
const USUAL_SCALE = new Scale('chlorophyll (mg/m³)', 'log', -1.5, 1);

/** The merged map, with tracks, routes and limits, now or at an earlier time. */
export class FleetMap {
  chart = new Chart();
  #field = this.chart.addField(LAND);
  #isobaths = new Isobaths(this.chart.map);
  #tracks = new Tracks(this.chart);
  #layers = new Switch('Layer', () => this.#draw());
  #areas = h('select', { 'aria-label': 'Area', hidden: true, onchange: reporting(() => this.#load()) });

  /** @type {HTMLInputElement} */
  #slider = h('input', {
    type: 'range',
    min: 0,
    max: STEPS,
    value: STEPS,
    'aria-label': 'Time',
    oninput: reporting(() => this.#slide(this.#slider.valueAsNumber)),
  });
  #label = h('output', { 'aria-live': 'off' });
  #live = button('Live', () => this.#slide(STEPS), { class: 'small live' });
  #timeline = h('div', { class: 'timeline' }, this.#slider, this.#label, this.#live);
  element = h('div', { class: 'stage' }, this.chart.element, this.#timeline);

  /** @type {Fleet | undefined} */
  #fleet;

  /** @type {{ picture: Picture | null, tracks: Track[], limits: DeviceLimits[], time: Time | null }} */
  #shown = { picture: null, tracks: [], limits: [], time: null };

  /** The time on the slider, or null when live. @type {Time | null} */
  #time = null;
  #framed = '';
  #isLoading = false;
  #isOutOfDate = false;

  /** @param {string} [only] The one device to show. */
  constructor(only) {
    this.only = only;
    this.devices = new Devices(this.chart, { isLinked: !only });
    this.chart.tools.append(this.#layers.element, this.#areas);
  }

  /** @param {Fleet} fleet @param {boolean} hasChanged */
  async update(fleet, hasChanged) {
    const areas = fleet.areas.filter((area) => !this.only || area.devices.includes(this.only));
    this.#fleet = {
      ...fleet,
      areas,
      devices: fleet.devices.filter((device) => !this.only || device.name === this.only),
    };
    const centre = (/** @type {MappedArea} */ area) => boundsOf(area.grid).getCenter();
    patch(
      this.#areas,
      options(areas.map((area) => [area.id, place({ lat: centre(area).lat, lon: centre(area).lng })])),
    );
    this.#areas.hidden = areas.length < 2;
    const loaded = hasChanged && this.#load();
    this.#showTime();
    this.#frame();
    this.#drawDevices();
    await loaded;
  }

  /** @param {number} step */
  #slide(step) {
    const [start, end] = this.#period();
    this.#time = step === STEPS ? null : new Date(start + ((end - start) * step) / STEPS).toISOString();
    this.#showTime();
    return this.#load();
  }

  #period() {
    return [this.#fleet?.since ?? this.#fleet?.now ?? '', this.#fleet?.now ?? ''].map(Date.parse);
  }

  #showTime() {
    const [start, end] = this.#period();
    const text = `${dateTime(this.#time ?? end)} UTC`;
    this.#slider.disabled = start >= end;
    this.#slider.value = String(this.#time ? (STEPS * (Date.parse(this.#time) - start)) / (end - start) : STEPS);
    this.#slider.ariaValueText = text;
    this.#live.ariaPressed = String(!this.#time);
    this.#timeline.classList.toggle('past', Boolean(this.#time));
    patch(this.#label, text);
  }

  /** Moves the map when there is a new thing to look at, and otherwise leaves it where the user put it. */
  #frame() {
    const area = this.#fleet?.areas.find(({ id }) => id === this.#areas.value);
    const points = this.#fleet?.devices.flatMap((device) => device.position ?? []) ?? [];
    const subject = area?.id ?? (points.length > 0 ? 'devices' : '');
    if (subject !== this.#framed && area) {
      this.chart.fit(boundsOf(area.grid));
    } else if (subject !== this.#framed && points.length > 0) {
      this.chart.fitPoints(points);
    }
    this.#framed = subject;
    patch(
      this.chart.notice,
      !area &&
        h('p', {}, 'The map appears once a device has a pack. ', h('a', { href: '#/mission' }, 'Plan a mission')),
    );
  }

  /** One request at a time: dragging the slider skips the times that it has already left. */
  async #load() {
    this.#isOutOfDate = true;
    if (this.#isLoading) {
      return;
    }
    this.#isLoading = true;
    try {
      while (this.#isOutOfDate) {
        this.#isOutOfDate = false;
        const [time, area] = [this.#time, this.#areas.value];
        const [picture, tracks, limits] = await Promise.all([
          area ? get('map', { area, time }) : null,
          get('tracks', { until: time, device: this.only }),
          time ? get('limits', { time, device: this.only }) : [],
        ]);
        this.#shown = { picture, tracks, limits, time };
        this.#frame();
        this.#draw();
      }
    } finally {
      this.#isLoading = false;
    }
  }

  #draw() {
    const { picture, tracks } = this.#shown;
    if (this.chart.isClosed) {
      return;
    }
    const layers = picture?.layers ?? [];
    this.#layers.offer(layers);
    const layer = layers.find(({ name }) => name === this.#layers.value);
    const chlorophyll = picture ? Scale.spanning(layers.filter(({ scale }) => scale === 'log')) : USUAL_SCALE;
    const scale = layer && layer.scale !== 'log' ? Scale.spanning([layer]) : chlorophyll;
    if (picture && layer) {
      this.#field.show(picture.grid, layer, scale);
    } else {
      this.#field.hide();
    }
    this.#isobaths.show(picture?.isobaths ?? []);
    this.#tracks.show(tracks, chlorophyll);
    const hasTrackLegend = tracks.length > 0 && (!layer || scale !== chlorophyll);
    this.chart.legends.replaceChildren(
      ...(hasTrackLegend ? [legend(chlorophyll, 'Tracks: ')] : []),
      ...(layer ? [legend(scale)] : []),
    );
    this.#drawDevices();
  }

  /**
   * At an earlier time a device stands at the end of its track, with the limits that it had then, and nothing of
   * today's.
   */
  #drawDevices() {
    const { tracks, limits, time } = this.#shown;
    const then = (/** @type {Device} */ device) => {
      const track = tracks.find(({ name }) => name === device.name);
      const position = track ? { lat: track.lat[track.lat.length - 1], lon: track.lon[track.lon.length - 1] } : null;
      const limitsThen = limits.find((known) => known.device === device.name)?.limits ?? NO_LIMITS;
      return { ...device, ...NOTHING_OF_TODAY, position, limits: limitsThen };
    };
    this.devices.show(this.#fleet?.devices.map((device) => (time ? then(device) : device)) ?? []);
  }
}
