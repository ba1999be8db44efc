import { h } from '../dom.js';

// A shorter line has no room for its label.
const LEAST_LABELLED_POINTS = 8;

/** Lines of equal depth, each depth labelled on its longest line. */
export class Isobaths {
  #renderer = L.canvas({ pane: 'isobaths' });
  #shown = '';

  /** @param {L.Map} map */
  constructor(map) {
    this.group = L.layerGroup().addTo(map);
  }

  /** @param {Isobath[]} isobaths */
  show(isobaths) {
    const drawing = JSON.stringify(isobaths);
    if (drawing === this.#shown) {
      return;
    }
    this.#shown = drawing;
    this.group.clearLayers();
    const style = { renderer: this.#renderer, interactive: false, color: '#fff', opacity: 0.65, weight: 1 };
    isobaths.forEach(({ depth_m: depth, lines }, rank) => {
      const paths = lines.map((line) => line.map(([lon, lat]) => L.latLng(lat, lon)));
      const [longest] = paths.toSorted((a, b) => b.length - a.length);
      this.group.addLayer(L.polyline(paths, { ...style, color: '#0e2233', opacity: 0.25, weight: 2.5 }));
      this.group.addLayer(L.polyline(paths, style));
      if (longest.length >= LEAST_LABELLED_POINTS) {
        // Neighbouring depths run side by side, so their labels are staggered along them.
        const at = longest[Math.floor((longest.length * (rank + 1)) / (isobaths.length + 1))];
        const icon = L.divIcon({ className: 'isobath', html: h('span', {}, `${depth} m`), iconSize: [0, 0] });
        this.group.addLayer(L.marker(at, { pane: 'isobaths', icon, keyboard: false, interactive: false }));
      }
    });
  }
}
