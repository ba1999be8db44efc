import { h } from '../dom.js';
import { without } from '../limits.js';
import { wrapped } from '../words.js';

/** @typedef {import('./chart.js').Chart} Chart */

const SHADES = 32;

/**
 * A labelled symbol. Leaflet takes strings for markup, so names go in as elements.
 * @param {string} kind
 * @param {string} label
 */
export const symbol = (kind, label) =>
  L.divIcon({
    className: `symbol ${kind}`,
    html: h('div', {}, h('i'), label && h('span', {}, label)),
    iconSize: [18, 18],
  });

/** Tracks, coloured by their readings. */
export class Tracks {
  #renderer = L.canvas({ pane: 'tracks' });

  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    this.group = L.layerGroup().addTo(chart.map);
  }

  /** @param {Track[]} tracks @param {import('./colours.js').Scale} scale */
  show(tracks, scale) {
    const lines = tracks.map((track) => track.lat.map((lat, i) => this.chart.at({ lat, lon: track.lon[i] })));

    // One path for each shade is far quicker than one for each leg. The last, in grey, is for readings that were left
    // out.
    /** @type {L.LatLng[][][]} */
    const legs = Array.from({ length: SHADES + 1 }, () => []);
    tracks.forEach((track, index) =>
      track.chl.forEach((chl, i) => {
        const shade = chl === null ? SHADES : Math.round((SHADES - 1) * scale.share(Math.log10(Math.max(chl, 1e-4))));
        const [from, to] = [lines[index][Math.max(0, i - 1)], lines[index][i]];
        const run = legs[shade].at(-1);
        if (run?.at(-1) === from) {
          run.push(to);
        } else {
          legs[shade].push([from, to]);
        }
      }),
    );
    const weight = tracks.length > 20 ? 2 : 4;
    const style = { renderer: this.#renderer, interactive: false, smoothFactor: 0 };
    this.group.clearLayers().addLayer(L.polyline(lines, { ...style, color: '#fff', weight: 1.5 * weight + 0.5 }));
    legs.forEach((paths, shade) =>
      this.group.addLayer(
        L.polyline(paths, { ...style, weight, color: shade === SHADES ? '#8a949c' : scale.css(shade / (SHADES - 1)) }),
      ),
    );
  }
}

/** @param {Chart} chart @param {Area} area @param {string[]} classNames One for each stroke, the lowest first. */
function polygon(chart, area, classNames) {
  const polygons = area.type === 'Polygon' ? [area.coordinates] : area.coordinates;
  const rings = polygons.map((outlines) => {
    const anchor = wrapped(outlines[0][0][0], chart.centreLon);
    return outlines.map((ring) => ring.map(([lon, lat]) => L.latLng(lat, wrapped(lon, anchor))));
  });
  return classNames.map((className) => L.polygon(rings, { className, interactive: false }));
}

/** @param {Chart} chart @param {Point} point @param {string} kind @param {string} label */
export const pointMarker = (chart, point, kind, label) =>
  L.marker(chart.at(point), { icon: symbol(kind, label), keyboard: false, interactive: false });

const RECOVERY_LABELS = { '': 'Recovery', queued: 'Recovery (queued)', removed: 'Recovery (removed)', added: '' };

/**
 * The layers for a fence, keep-outs and a recovery point.
 * @param {Chart} chart @param {Limits} limits
 * @param {keyof RECOVERY_LABELS} look For limits that are not simply in force. Added ones are a glow, to go under the
 * usual look.
 * @returns {L.Layer[]}
 */
export function limitLayers(chart, { fence, keep_outs: keepOuts, recovery }, look = '') {
  const strokes = (/** @type {string} */ kind) => (look === 'added' ? ['added'] : ['casing', `${kind} ${look}`]);
  return [
    ...(fence ? polygon(chart, fence, strokes('fence')) : []),
    ...keepOuts.flatMap((area) => polygon(chart, area, strokes('keep-out'))),
    ...(recovery ? [pointMarker(chart, recovery.point, `recovery ${look}`, RECOVERY_LABELS[look])] : []),
  ];
}

/** Where a vehicle has been ordered to, and where it will be once it hears. @param {Device} device */
const targetsOf = ({ name, activity, queued }) =>
  [
    { point: activity?.point, kind: 'target', label: `${name}: ordered here` },
    ...queued.map(({ point, standing }) => ({
      point: standing === 'waiting' ? point : null,
      kind: 'target queued',
      label: `${name}: queued`,
    })),
  ].flatMap(({ point, kind, label }) => (point ? [{ point, kind, label }] : []));

/** Cuts a route at the first waypoint past its middle. @param {L.LatLng[]} route */
function halved(route) {
  let metres = 0;
  const along = route.map((point, i) => (metres += point.distanceTo(route[Math.max(0, i - 1)])));
  const cut = along.findIndex((reached) => reached >= metres / 2);
  return [route.slice(0, cut + 1), route.slice(cut)];
}

/** Devices, with their planned routes and their limits. */
export class Devices {
  /** @type {Map<string, { marker: L.Marker, look: string }>} */
  #markers = new Map();
  #plansShown = '';

  /** @param {Chart} chart */
  constructor(chart, { isLinked = true, hasLimits = true } = {}) {
    this.chart = chart;
    this.isLinked = isLinked;
    this.hasLimits = hasLimits;
    this.plans = L.layerGroup().addTo(chart.map);
  }

  /** @param {Device[]} devices */
  show(devices) {
    const placed = devices.filter((device) => device.position && !device.revoked);
    for (const [name, { marker }] of this.#markers) {
      if (!placed.some((device) => device.name === name)) {
        marker.remove();
        this.#markers.delete(name);
      }
    }
    placed.forEach((device) => this.#place(device, placed.length <= 20));
    this.#showPlans(devices.filter((device) => !device.revoked));
  }

  /** @param {Device} device @param {boolean} isLabelled */
  #place(device, isLabelled) {
    const { name } = device;
    const at = this.chart.at(/** @type {Point} */ (device.position));
    const kind = `${device.is_vehicle ? 'vehicle' : 'mooring'} ${device.silent ? 'stale' : (device.problems[0]?.severity ?? '')}`;
    const nameAndMode = device.activity && !device.armed ? `${name} (disarmed)` : name;
    const usualLabel = isLabelled ? nameAndMode : '';
    const label = device.silent ? `${name} (silent)` : usualLabel;
    const shown = this.#markers.get(name) ?? {
      marker: L.marker(at, { title: name, keyboard: false, interactive: this.isLinked }),
      look: '',
    };
    if (shown.look !== kind + label) {
      shown.look = kind + label;
      shown.marker.setIcon(symbol(kind, label));
    }
    if (!this.#markers.has(name)) {
      this.#markers.set(name, shown);
      shown.marker.on('click', () => (location.hash = `#/device/${name}`)).addTo(this.chart.map);
    }
    shown.marker.setLatLng(at);
  }

  /** @param {Device[]} devices */
  #showPlans(devices) {
    const routes = devices
      .filter((device) => !device.silent && device.route.length > 1)
      .map(({ route, activity }) => ({ route, isAdvice: !activity?.steered }));
    const limited = this.hasLimits ? devices : [];
    const applied = distinct(limited.map((device) => device.limits));
    const queued = distinct(
      limited.flatMap((device) => (device.queued_limits ? [without(device.queued_limits, device.limits)] : [])),
    );
    const targets = limited.flatMap(targetsOf);
    const plans = JSON.stringify([routes, applied, queued, targets, this.chart.centreLon]);
    if (plans === this.#plansShown) {
      return;
    }
    this.#plansShown = plans;
    this.plans.clearLayers();
    [
      ...applied.flatMap((limits) => limitLayers(this.chart, limits)),
      ...queued.flatMap((limits) => limitLayers(this.chart, limits, 'queued')),
      ...targets.map(({ point, kind, label }) => pointMarker(this.chart, point, kind, label)),
      ...routeLayers(this.chart, routes),
    ].forEach((layer) => this.plans.addLayer(layer));
  }
}

/** @template T @param {T[]} items */
const distinct = (items) => [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];

/**
 * A route is planned again long before its end, so its later half is faint. One that is only advice is dotted.
 * @param {Chart} chart @param {{ route: Point[], isAdvice: boolean }[]} routes
 */
function routeLayers(chart, routes) {
  const linesOf = (/** @type {boolean} */ wanted) =>
    routes.filter(({ isAdvice }) => isAdvice === wanted).map(({ route }) => route.map((point) => chart.at(point)));
  const halves = linesOf(false).map(halved);
  const parts = {
    '': halves.map(([sooner]) => sooner),
    later: halves.map(([, later]) => later),
    advice: linesOf(true),
  };
  return ['route-casing', 'route'].flatMap((stroke) =>
    Object.entries(parts).map(([part, lines]) =>
      L.polyline(lines, { className: `${stroke} ${part}`, interactive: false }),
    ),
  );
}
