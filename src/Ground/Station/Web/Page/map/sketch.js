import { parsePoint } from '../coordinates.js';
import { button, h, messageOf } from '../dom.js';
import { wrapped } from '../words.js';

/** @typedef {import('./chart.js').Chart} Chart */

/** Ends the sketch that is under way on a chart. @type {WeakMap<Chart, () => void>} */
const abandon = new WeakMap();

/** @param {(point: Point) => void} onPoint */
function typingForm(onPoint) {
  const input = h('input', {
    autocomplete: 'off',
    placeholder: 'Or type 24.5, 58.1',
    'aria-label': 'Type a latitude and longitude',
  });
  const failure = h('p', { class: 'failure', role: 'alert' });
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    try {
      onPoint(parsePoint(input.value));
      input.value = '';
      failure.textContent = '';
    } catch (error) {
      failure.textContent = messageOf(error);
    }
  };
  return h('form', { onsubmit }, input, h('button', {}, 'Mark'), failure);
}

/**
 * Lets the user mark points, by clicking, by pressing Enter with the crosshair on them, or by typing them.
 * @param {Chart} chart
 * @param {string} prompt
 * @param {number} most The number of points that ends it by itself.
 * @param {(points: L.LatLng[]) => L.LatLng[]} outline What to draw for the points so far.
 * @returns {Promise<L.LatLng[] | null>} Null if it was cancelled.
 */
function sketch(chart, prompt, most, outline = (points) => points) {
  abandon.get(chart)?.();
  const { map } = chart;
  const opener = document.activeElement;
  const shape = L.polygon([], { className: 'sketch', interactive: false });
  const drawing = L.layerGroup([shape]).addTo(map);

  /** @type {L.LatLng[]} */
  const points = [];
  return new Promise((resolve) => {
    const finish = button('Finish', () => end(points), { class: 'primary', disabled: true, hidden: most < Infinity });
    const help = h('small', {}, 'Click the map, or pan with the arrow keys and press Enter.');
    const bar = h(
      'div',
      { class: 'sketch-bar', role: 'status' },
      h('p', {}, h('b', {}, prompt), help),
      finish,
      button('Cancel', () => end(null)),
      typingForm((point) => append(chart.at(point))),
    );

    /** @type {L.LeafletEventHandlerFnMap} */
    const handlers = {
      click: (event) => add(event.latlng),
      mousemove: (event) => shape.setLatLngs(outline([...points, event.latlng])),
      keydown({ originalEvent: press }) {
        if (press.key === 'Enter') {
          // Otherwise the same press would go on to work whichever button gets the focus.
          press.preventDefault();
          add(map.getCenter());
        } else if (press.key === 'Escape') {
          end(null);
        }
      },
    };

    /** Marking the first or the latest corner again closes a polygon. @param {L.LatLng} at */
    function add(at) {
      const isOn = (/** @type {L.LatLng | undefined} */ point) =>
        point && map.project(point).distanceTo(map.project(at)) < 6;
      if (isOn(points[0]) || isOn(points.at(-1))) {
        return points.length >= 3 && end(points);
      }
      return append(at);
    }

    /** Adds a point however near the others it is drawn. @param {L.LatLng} at */
    function append(at) {
      points.push(at);
      drawing.addLayer(L.circleMarker(at, { radius: 4, className: 'corner', interactive: false }));
      shape.setLatLngs(outline(points));
      finish.disabled = points.length < 3;
      return points.length === most && end(points);
    }

    /** @param {L.LatLng[] | null} result */
    function end(result) {
      abandon.delete(chart);
      map.off(handlers).removeLayer(drawing).doubleClickZoom.enable();
      chart.element.classList.remove('sketching');
      bar.remove();
      if (opener instanceof HTMLElement) {
        opener.focus();
      }
      resolve(result);
    }

    abandon.set(chart, () => end(null));
    map.on(handlers).doubleClickZoom.disable();
    chart.element.classList.add('sketching');
    chart.element.append(bar);
    chart.element.scrollIntoView({ block: 'nearest' });
    map.getContainer().focus();
  });
}

/** To 11 m, which is what the link carries. @param {number} degrees */
const coarse = (degrees) => Number(degrees.toFixed(4));

/** @param {Chart} chart @param {string} prompt @returns {Promise<Point | null>} */
export async function pickPoint(chart, prompt) {
  const points = await sketch(chart, prompt, 1);
  return points && { lat: coarse(points[0].lat), lon: coarse(wrapped(points[0].lng)) };
}

/** @param {Chart} chart @param {string} prompt @returns {Promise<Area | null>} */
export async function drawPolygon(chart, prompt) {
  const points = await sketch(chart, prompt, Infinity);
  return (
    points && {
      type: 'Polygon',
      coordinates: [[...points, points[0]].map((point) => [coarse(wrapped(point.lng)), coarse(point.lat)])],
    }
  );
}

/** A box as west,south,east,north. @param {Chart} chart */
export async function drawBox(chart) {
  const corners = (/** @type {L.LatLng[]} */ [a, b = a]) => [a, L.latLng(a.lat, b.lng), b, L.latLng(b.lat, a.lng)];
  const points = await sketch(chart, 'Mark two opposite corners of the box.', 2, corners);
  const box = points && L.latLngBounds(points);
  return (
    box &&
    [wrapped(box.getWest()), box.getSouth(), wrapped(box.getEast()), box.getNorth()]
      .map((degrees) => Number(degrees.toFixed(3)))
      .join(',')
  );
}

/** @param {string} text West,south,east,north. */
export function boxBounds(text) {
  const [west, south, east, north] = text.split(',').map((part) => (part.trim() ? Number(part) : NaN));
  return south < north && Number.isFinite(west + east)
    ? L.latLngBounds([south, west], [north, east < west ? east + 360 : east])
    : null;
}
