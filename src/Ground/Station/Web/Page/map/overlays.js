import { h } from '../dom.js';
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

/** @param {Chart} chart @param {Area} area @param {string} className */
function polygon(chart, area, className) {
  const polygons = area.type === 'Polygon' ? [area.coordinates] : area.coordinates;
  const rings = polygons.map((outlines) => {
    const anchor = wrapped(outlines[0][0][0], chart.centreLon);
    return outlines.map((ring) => ring.map(([lon, lat]) => L.latLng(lat, wrapped(lon, anchor))));
  });
  return [
    L.polygon(rings, { className: 'casing', interactive: false }),
    L.polygon(rings, { className, interactive: false }),
  ];
}

/**
 * The layers for a fence, keep-outs and a recovery point.
 * @param {Chart} chart
 * @param {Limits} limits
 * @returns {L.Layer[]}
 */
export const limitLayers = (chart, { fence, keep_outs, recovery }) => [
  ...(fence ? polygon(chart, fence, 'fence') : []),
  ...keep_outs.flatMap((area) => polygon(chart, area, 'keep-out')),
  ...(recovery
    ? [
        L.marker(chart.at(recovery.point), {
          icon: symbol('recovery', 'Recovery'),
          keyboard: false,
          interactive: false,
        }),
      ]
    : []),
];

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
    this.#showPlans(placed);
  }

  /** @param {Device} device @param {boolean} isLabelled */
  #place(device, isLabelled) {
    const { name } = device;
    const at = this.chart.at(/** @type {Point} */ (device.position));
    const kind = `${device.is_vehicle ? 'vehicle' : 'mooring'} ${device.silent ? 'stale' : (device.problems[0]?.severity ?? '')}`;
    const usualLabel = isLabelled ? name : '';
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
      .map((device) => device.route.map((point) => this.chart.at(point)));
    const limits = this.hasLimits ? [...new Set(devices.map((device) => JSON.stringify(device.limits)))] : [];
    const plans = JSON.stringify([routes, limits, this.chart.centreLon]);
    if (plans !== this.#plansShown) {
      this.#plansShown = plans;
      this.plans.clearLayers();
      limits
        .flatMap((text) => limitLayers(this.chart, JSON.parse(text)))
        .forEach((layer) => this.plans.addLayer(layer));

      // A route is planned again long before its end, so its later half is faint.
      const halves = routes.map(halved);
      for (const className of ['route-casing', 'route']) {
        ['', ' later'].forEach((part, half) =>
          this.plans.addLayer(
            L.polyline(
              halves.map((pair) => pair[half]),
              { className: className + part, interactive: false },
            ),
          ),
        );
      }
    }
  }
}
