import { h, patch } from '../dom.js';
import { angle, place, wrapped } from '../words.js';
import { Coast, TILE_PIXELS } from './coast.js';
import { roundStep } from './colours.js';
import { Field } from './field.js';

const WORLD_AFTER_MS = 400;

/** A map with its coast, graticule and readout, and corners for a view's own controls. */
export class Chart {
  tools = h('div', { class: 'map-tools' });
  legends = h('div', { class: 'map-legends' });
  notice = h('div', { class: 'map-notice' });
  #readout = h('output', { class: 'map-readout', 'aria-live': 'off' });
  #canvas = h('div', {
    class: 'map',
    role: 'application',
    'aria-label': 'Map. Arrow keys pan, and plus and minus zoom.',
  });
  element = h(
    'div',
    { class: 'chart' },
    this.#canvas,
    h('div', { class: 'crosshair' }),
    this.tools,
    this.legends,
    this.notice,
    this.#readout,
  );
  map = L.map(this.#canvas, {
    center: [20, 10],
    zoom: 2,
    minZoom: 1,
    maxZoom: 15,
    zoomSnap: 0.1,
    zoomControl: false,
    fadeAnimation: false,
    keyboardPanDelta: 40,
  });
  #coast = new Coast({
    pane: 'coast',
    tileSize: TILE_PIXELS,
    attribution: 'Coast: Natural Earth. Not for navigation.',
  });
  #graticule = L.layerGroup().addTo(this.map);

  /** @type {Field[]} */
  #fields = [];

  /** Longitudes are drawn within half a turn of this one, so that an area across 180 degrees stays whole. */
  centreLon = 0;
  isClosed = false;

  /** A bare chart has no layer switch or legend to keep clear of. */
  constructor({ isBare = false } = {}) {
    this.padding = isBare ? { top: 16, bottom: 24 } : { top: 60, bottom: 86 };
    Object.entries({ field: 250, isobaths: 280, coast: 300, graticule: 320, tracks: 350 }).forEach(([name, height]) => {
      Object.assign(this.map.createPane(name).style, { zIndex: height, pointerEvents: 'none' });
    });

    // Most views soon have somewhere to show, and drawing the whole world first would only delay it.
    setTimeout(() => this.isClosed || this.#coast.addTo(this.map), WORLD_AFTER_MS);
    this.map.attributionControl.setPrefix(false);
    L.control.zoom({ position: 'topright' }).addTo(this.map);
    L.control.scale({ position: 'bottomright', imperial: false }).addTo(this.map);
    this.map.on('moveend', () => this.#drawGraticule());
    this.map.on('move', () => this.#canvas.matches(':focus-visible') && this.#read(this.map.getCenter()));
    this.map.on('mousemove click', (event) => this.#read(/** @type {L.LeafletMouseEvent} */ (event).latlng));
    this.map.on('mouseout', () => patch(this.#readout));
    this.resizes = new ResizeObserver(() => this.element.isConnected && this.map.invalidateSize());
    this.resizes.observe(this.element);
  }

  /** Adds a field above the others. @param {string} blank */
  addField(blank) {
    this.#fields.unshift(new Field(this.map, blank));
    return this.#fields[0];
  }

  /** @param {Point} point */
  at(point) {
    return L.latLng(point.lat, wrapped(point.lon, this.centreLon));
  }

  /** @param {L.LatLngBounds} bounds */
  fit(bounds, maxZoom = 13) {
    this.centreLon = bounds.getCenter().lng;

    // The padding keeps the layer switch and the legend off what is shown.
    this.map
      .invalidateSize()
      .fitBounds(bounds, {
        paddingTopLeft: [8, this.padding.top],
        paddingBottomRight: [8, this.padding.bottom],
        maxZoom,
        animate: false,
      })
      .addLayer(this.#coast);
  }

  /** @param {Point[]} points At least one. */
  fitPoints(points) {
    this.centreLon = points[0].lon;
    this.fit(L.latLngBounds(points.map((point) => this.at(point))).pad(0.2), 10);
  }

  close() {
    this.isClosed = true;
    this.resizes.disconnect();
    this.map.remove();
  }

  /** @param {L.LatLng} at */
  #read(at) {
    const value = this.#fields.map((field) => field.describe(at)).find(Boolean);
    patch(this.#readout, place({ lat: at.lat, lon: at.lng }), value && h('b', {}, value));
  }

  #drawGraticule() {
    const view = this.map.getBounds();
    const wanted = (170 * (view.getEast() - view.getWest())) / Math.max(1, this.map.getSize().x);
    const step = wanted > 20 ? 60 : roundStep(Math.max(wanted, 0.001));
    const decimals = Math.max(0, -Math.floor(Math.log10(step)));
    const style = { pane: 'graticule', interactive: false, color: '#3d566b', opacity: 0.14, weight: 1 };
    const label = (/** @type {L.LatLngTuple} */ at, /** @type {string} */ text, /** @type {string} */ side) =>
      L.marker(at, {
        pane: 'graticule',
        keyboard: false,
        interactive: false,
        icon: L.divIcon({ className: `degrees ${side}`, html: h('span', {}, text), iconSize: [0, 0] }),
      });
    this.#graticule.clearLayers();
    for (let lat = Math.ceil(view.getSouth() / step) * step; lat < Math.min(85, view.getNorth()); lat += step) {
      this.#graticule
        .addLayer(
          L.polyline(
            [
              [lat, view.getWest()],
              [lat, view.getEast()],
            ],
            style,
          ),
        )
        .addLayer(label([lat, view.getWest()], angle(lat, 'SN', decimals), 'west'));
    }
    for (let lon = Math.ceil(view.getWest() / step) * step; lon < view.getEast(); lon += step) {
      this.#graticule
        .addLayer(
          L.polyline(
            [
              [view.getSouth(), lon],
              [view.getNorth(), lon],
            ],
            style,
          ),
        )
        .addLayer(label([view.getNorth(), lon], angle(wrapped(lon), 'WE', decimals), 'north'));
    }
  }
}
