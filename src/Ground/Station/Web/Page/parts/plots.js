import { h } from '../dom.js';
import { logTicks } from '../map/colours.js';
import { dateTime, rounded } from '../words.js';
import { selectByTouch } from './touch-zoom.js';

const AXIS = {
  font: '12px Inter, sans-serif',
  labelFont: '12px Inter, sans-serif',
  stroke: '#526371',
  grid: { stroke: '#e8edf1', width: 1 },
  ticks: { show: false },
};
const [INK, ACCENT, FLAG] = ['#0f766e', '#64748b', '#c2410c'];

// A logarithmic axis has no place for zero or less, so such readings are drawn at its foot.
const FLOOR_CHL = 0.001;
const LEAST_SELECTION_PIXELS = 4;

/** @param {string} colour @param {number} size @returns {import('uplot').Series} */
const dots = (colour, size) => ({
  stroke: colour,
  fill: colour,
  paths: () => null,
  points: { show: true, size, fill: colour, width: 0 },
});

/** A uPlot chart that follows the width of its box. */
class Plot {
  /** @type {import('uplot') | undefined} */
  plot;

  /** @param {string} label @param {Omit<import('uplot').Options, 'width'>} settings */
  constructor(label, settings) {
    this.settings = settings;
    this.element = h('div', { class: 'plot', role: 'img', 'aria-label': label });
    this.resizes = new ResizeObserver(
      () =>
        this.element.isConnected && this.plot?.setSize({ width: this.element.clientWidth, height: settings.height }),
    );
    this.resizes.observe(this.element);
  }

  /** @param {import('uplot').AlignedData} data */
  draw(data) {
    this.plot ??= new uPlot({ ...this.settings, width: this.element.clientWidth }, data, this.element);
    this.plot.setData(data);
  }

  close() {
    this.resizes.disconnect();
    this.plot?.destroy();
  }
}

/** Readings against the prior's band. */
export class ReadingsPlot extends Plot {
  /** @param {(from: Date, until: Date) => void} onZoom Called when the user drags over a period. */
  constructor(onZoom) {
    /** @type {{ series?: Series }} */
    const shown = {};
    const value = (/** @type {unknown} */ _, /** @type {number | null} */ chl) => (chl === null ? '–' : rounded(chl));
    const edge = { width: 0, points: { show: false }, class: 'unlisted' };
    super('Readings over time, against the range that the prior expected', {
      height: 280,
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), 'Etc/UTC'),
      scales: { y: { distr: 3, range: (_, low, high) => (low === null ? [0.1, 10] : [low / 1.2, high * 1.2]) } },
      cursor: { y: false, drag: { setScale: false } },
      axes: [
        {
          ...AXIS,
          space: 70,
          values: [
            [86400, '{D} {MMM}', '\n{YYYY}', null, null, null, null, null, 1],
            [1, '{HH}:{mm}', '\n{D} {MMM} {YYYY}', null, '\n{D} {MMM}', null, null, null, 1],
          ],
        },
        {
          ...AXIS,
          label: 'chlorophyll (mg/m³)',
          splits: (_, __, low, high) => logTicks(Math.log10(low), Math.log10(high)),
          filter: (_, ticks) => ticks,
          values: (_, ticks) => ticks.map((tick) => rounded(tick)),
        },
      ],
      series: [
        { label: 'UTC', value: (_, seconds) => (seconds === null ? '–' : dateTime(1000 * seconds)) },
        edge,
        edge,
        {
          label: 'Prior and its 95% band',
          stroke: ACCENT,
          fill: undefined,
          width: 1.25,
          points: { show: false },
          value,
        },
        { label: 'Reading', ...dots(INK, 4.5), value },
        {
          label: 'Flagged',
          ...dots(FLAG, 8),
          value: (_, chl, __, index) =>
            chl === null || index === null ? '–' : `${shown.series?.chl[index]}, ${shown.series?.reason[index]}`,
        },
      ],
      bands: [{ series: [1, 2], fill: '#94a3b838' }],
      hooks: {
        init: [(plot) => selectByTouch(plot, zoomTo)],
        setSelect: [(plot) => zoomTo(plot, plot.select.left, plot.select.left + plot.select.width)],
      },
    });
    this.shown = shown;

    /** @param {import('uplot')} plot @param {number} left @param {number} right In pixels. */
    function zoomTo(plot, left, right) {
      if (right - left > LEAST_SELECTION_PIXELS) {
        onZoom(new Date(1000 * plot.posToVal(left, 'x')), new Date(1000 * plot.posToVal(right, 'x')));
      }
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    }
  }

  /** @param {Series} series */
  show(series) {
    const readings = (/** @type {boolean} */ flagged) =>
      series.chl.map((chl, i) =>
        chl !== null && (series.reason[i] !== null) === flagged ? Math.max(chl, FLOOR_CHL) : null,
      );
    this.shown.series = series;
    this.draw([series.seconds, series.prior_high, series.prior_low, series.prior, readings(false), readings(true)]);
  }
}

/** An image's covariance at each distance, and the curve fitted to it. */
export class CovariancePlot extends Plot {
  constructor() {
    super('Covariance against distance', {
      height: 200,
      scales: { x: { time: false } },
      cursor: { show: false },
      legend: { live: false },
      axes: [
        { ...AXIS, label: 'distance (km)', size: 26 },
        {
          ...AXIS,
          label: 'covariance',
          labelSize: 18,
          size: 52,
          values: (_, ticks) => ticks.map((tick) => rounded(tick)),
        },
      ],
      series: [
        {},
        { label: 'Measured', ...dots(INK, 6) },
        { label: 'Fitted', stroke: FLAG, width: 2, spanGaps: true, points: { show: false } },
      ],
    });
  }

  /** @param {Covariance} fit */
  show(fit) {
    this.draw(
      uPlot.join([
        [fit.km, fit.measured],
        [fit.curve_km, fit.curve],
      ]),
    );
  }
}
