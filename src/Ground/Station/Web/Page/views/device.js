import { devicePath, get, withQuery } from '../api.js';
import { button, card, h, hint, patch, reporting, row, table } from '../dom.js';
import { AlertHistory, alertList, worstFirst } from '../parts/alerts.js';
import { commandTable } from '../parts/commands.js';
import { FleetMap } from '../parts/fleet-map.js';
import { activityOf, badge, cautions, contact, nextContact, problems, vitals } from '../parts/health.js';
import { Switch } from '../parts/layers.js';
import { orders } from '../parts/orders.js';
import { ReadingsPlot } from '../parts/plots.js';
import { count, dateTime, place, rounded, sentence } from '../words.js';

const DAY_MS = 86400000;
const PAGE = 50;
const PERIODS = [
  { name: 'all', title: 'All' },
  { name: '30', title: '30 days' },
  { name: '7', title: '7 days' },
  { name: '1', title: '24 h' },
];

/** @param {Device} device */
function bias({ sensor }) {
  if (!sensor) {
    return [hint('The device estimates this once it has a pack and some readings.')];
  }
  const drift = sensor.drift_percent_per_day;
  return [
    h(
      'p',
      { class: 'figure' },
      `×${sensor.gain.toFixed(2)}`,
      h('small', {}, `95% between ×${sensor.low.toFixed(2)} and ×${sensor.high.toFixed(2)}`),
    ),
    hint(
      `What the fluorometer reads, divided by what the satellite would. The map allows for it. It drifts by ${drift > 0 ? '+' : ''}${drift.toFixed(2)}% a day.`,
    ),
  ];
}

/** @param {Series} series */
const flaggedTable = ({ flagged, flagged_count: all }) => [
  table(
    ['UTC', 'mg/m³', 'Reason'],
    flagged.map(({ time, chl, reason }) => [
      h('time', {}, dateTime(time)),
      chl === null ? 'none' : rounded(chl),
      sentence(reason),
    ]),
    'No reading in this period was flagged.',
  ),
  all > flagged.length && hint(`The latest ${flagged.length} of ${all.toLocaleString('en')}. The export has them all.`),
];

/** @param {Decision} decision */
function outcome({ waypoints, expected_gain: gain, next_sample: next, armed: isArmed }) {
  if (waypoints.length === 0) {
    return `Next sample at ${dateTime(next)}`;
  }
  return `${isArmed ? 'Steered for' : 'Advised'} ${place(waypoints[0])}${gain > 0 ? `, on a route that should remove ${(100 * gain).toFixed(1)}% of the variance` : ''}`;
}

/** One device: its health, orders, readings and decisions. @param {string} name @returns {View} */
export function deviceView(name) {
  const path = devicePath(name);
  const map = new FleetMap(name);
  const history = new AlertHistory(name);
  const [head, health, buttons, commands, sensor, flagged, decisions, counted] = Array.from({ length: 8 }, () =>
    h('div', { class: 'stack' }),
  );
  const period = new Switch('Period', reporting(loadReadings));
  const plot = new ReadingsPlot((from, until) => {
    zoom = { from: from.toISOString(), until: until.toISOString() };
    period.offer([...PERIODS, { name: 'zoom', title: 'Zoomed' }], 'zoom');
    reporting(loadReadings)();
  });
  let [now, zoom, mostDecisions] = ['', {}, PAGE];
  period.offer(PERIODS);

  async function loadReadings() {
    const days = Number(period.value);
    const recent = days ? { from: new Date(Date.parse(now) - days * DAY_MS).toISOString() } : {};
    const range = period.value === 'zoom' ? zoom : recent;

    /** @type {Series} */
    const series = await get(`${path}/series`, range);
    const thinning = series.count > series.seconds.length ? ', drawn by their highs and lows' : '';
    patch(
      counted,
      hint(
        series.count === 0
          ? 'No readings in this period.'
          : `${count(series.count, 'reading')}${thinning}. Drag across the chart, or spread two fingers on it, to zoom.`,
      ),
    );
    patch(flagged, flaggedTable(series));
    plot.element.hidden = series.count === 0;
    if (series.count > 0 && plot.element.isConnected) {
      plot.show(series);
    }
  }

  async function loadDecisions() {
    /** @type {Decision[]} */
    const made = await get(`${path}/decisions`, { limit: mostDecisions });
    const more = () => {
      mostDecisions *= 4;
      return loadDecisions();
    };
    const rows = made.map((decision) => [
      h('time', {}, dateTime(decision.time)),
      [sentence(decision.explanation), h('small', {}, outcome(decision))],
    ]);
    patch(
      decisions,
      table(['UTC', 'What, and why'], rows, 'It has reported no decision yet.'),
      made.length === mostDecisions && row(button('Show earlier ones', more, { class: 'small' })),
    );
  }

  /** @param {Device} device @param {Fleet} fleet */
  function showHealth(device, fleet) {
    const alerts = worstFirst(fleet.alerts.filter((alert) => alert.device === name));
    const where = device.position ? place(device.position) : 'No fix yet';
    patch(
      head,
      h(
        'div',
        { class: 'title' },
        h('h1', {}, name),
        badge(device),
        h('span', { class: 'contact' }, `${contact(device, now)} · ${where}`),
      ),
    );
    patch(
      health,
      problems(device),
      cautions(device),
      activityOf(device),
      vitals(device, now),
      alerts.length > 0 && alertList(alerts, now),
    );
    patch(buttons, orders(device, map.chart), nextContact(device, now));
    patch(sensor, bias(device));
  }

  const exports = [
    ['csv', 'CSV'],
    ['geojson', 'GeoJSON'],
    ['nc', 'NetCDF'],
  ].map(([format, label]) =>
    h(
      'a',
      {
        class: 'button small download',
        download: true,
        href: withQuery(`api/export/readings.${format}`, { device: name }),
      },
      label,
    ),
  );
  const body = h(
    'div',
    { class: 'columns' },
    h(
      'div',
      { class: 'stack' },
      card('Health', health, history.element),
      card('Commands', buttons, commands),
      card('Sensor bias', sensor),
    ),
    h('section', { class: 'card inset' }, map.element),
    h(
      'div',
      { class: 'wide' },
      card('Readings', h('div', { class: 'row spread' }, period.element, row(exports)), plot.element, counted),
    ),
    card('Decisions', decisions),
    card('Flagged readings', flagged),
  );
  return {
    element: h('div', { class: 'page' }, head, body),
    async update(fleet, hasChanged) {
      const device = fleet.devices.find((candidate) => candidate.name === name);
      body.hidden = !device;
      now = fleet.now;
      if (!device) {
        patch(head, h('h1', {}, `There is no device called ${name}`), h('a', { href: '#/' }, 'Back to the fleet'));
        return;
      }
      showHealth(device, fleet);
      const loadCommands = async () => patch(commands, commandTable(await get('commands', { device: name }), now));
      await Promise.all([
        map.update(fleet, hasChanged),
        loadCommands(),
        ...(hasChanged ? [loadReadings(), loadDecisions(), history.refresh()] : []),
      ]);
    },
    close() {
      map.chart.close();
      plot.close();
    },
  };
}
