import { commanding, get, remove, withQuery } from '../api.js';
import { button, card, field, h, hint, options, patch, reporting, row, table } from '../dom.js';
import { alertTable } from '../parts/alerts.js';
import { ask } from '../parts/dialog.js';
import { bytes, count, dateTime, titled } from '../words.js';

const DAY_MS = 86400000;

/** @param {string} label @param {string} path @param {Record<string, unknown>} parameters @param {boolean} isOffered */
const download = (label, path, parameters, isOffered) =>
  h(
    'a',
    {
      class: 'button download',
      download: true,
      href: isOffered && withQuery(`api/export/${path}`, parameters),
      'aria-disabled': String(!isOffered),
    },
    label,
  );

/** @param {string} href @param {string} what */
const route = (href, what) => [h('a', { href }, h('code', {}, `/${href}`)), what];

/** Exports, the station's files, and the record of alerts and of who did what. @returns {View} */
export function dataView() {
  const device = h('select', { onchange: showLinks });
  const [from, until] = [0, 1].map(() => h('input', { type: 'date', onchange: showLinks }));
  const [links, maps, files, alerts, log] = Array.from({ length: 5 }, () => h('div', { class: 'stack' }));

  /** @type {Fleet | undefined} */
  let fleet;

  function showLinks() {
    const end = until.value && new Date(Date.parse(until.value) + DAY_MS - 1000).toISOString();
    const range = { device: device.value, from: from.value && `${from.value}T00:00:00Z`, until: end };
    const hasReadings = Boolean(
      fleet?.devices.some(({ name, readings }) => readings > 0 && [name, ''].includes(device.value)),
    );
    const formats = (/** @type {string} */ what, /** @type {string[][]} */ kinds) =>
      h(
        'div',
        { class: 'row export' },
        h('b', {}, titled(what)),
        kinds.map(([format, label]) => download(label, `${what}.${format}`, range, hasReadings)),
      );
    const kinds = [
      ['csv', 'CSV'],
      ['geojson', 'GeoJSON'],
      ['nc', 'CF NetCDF'],
    ];
    patch(links, formats('readings', kinds), formats('tracks', kinds));
    const areas = fleet?.areas.filter(({ devices }) => !device.value || devices.includes(device.value)) ?? [];
    patch(
      maps,
      (areas.length > 0 ? areas : [null]).map((area, i) =>
        h(
          'div',
          { class: 'row export' },
          h('b', {}, areas.length > 1 ? `Map ${i + 1}` : 'Map'),
          [
            ['nc', 'NetCDF'],
            ['tif', 'GeoTIFF'],
          ].map(([format, label]) => download(label, `map.${format}`, { area: area?.id, time: end }, Boolean(area))),
        ),
      ),
    );
  }

  async function showFiles() {
    /** @type {Stored[]} */
    const stored = await get('files');
    const erase = async (/** @type {Stored} */ { name, files: inside }) => {
      await ask(
        `Delete ${name}`,
        [h('p', {}, `${count(inside, 'file')} will be deleted from the station.`)],
        'Delete',
        () => remove(withQuery('files', { name })),
      );
      await showFiles();
    };
    const rows = stored.map((item) => [
      item.name,
      item.is_folder ? `${bytes(item.bytes)} in ${count(item.files, 'file')}` : bytes(item.bytes),
      button('Delete', () => erase(item), {
        class: 'small',
        'data-key': item.name,
        'aria-label': `Delete ${item.name}`,
        ...commanding(),
      }),
    ]);
    patch(
      files,
      table(
        ['Name', 'Size', ''],
        rows,
        'Images and tables that are uploaded for a mission or in the workbench are listed here.',
      ),
    );
  }

  async function showHistory() {
    /** @type {[Alert[], AuditEntry[]]} */
    const [raised, entries] = await Promise.all([get('alerts'), get('audit')]);
    const when = (/** @type {Time} */ time) => h('time', {}, dateTime(time));
    patch(alerts, alertTable(raised));
    patch(
      log,
      table(
        ['UTC', 'What, and who'],
        entries.map((entry) => [
          when(entry.time),
          [entry.action, h('small', {}, entry.user, entry.address && ` at ${entry.address}`)],
        ]),
        'Nobody has commanded anything yet.',
      ),
    );
  }

  const routes = [
    route('api/openapi.json', 'The JSON API, described in OpenAPI'),
    route('api/health', 'Whether the station is working'),
    route('metrics', 'Metrics for Prometheus'),
  ];
  const body = h(
    'div',
    { class: 'columns' },
    card(
      'Export',
      row(field('Device', device), field('From', from), field('To', until)),
      links,
      maps,
      hint(
        'The map is for the last of those days, or for now. ',
        h('code', {}, 'chledge export'),
        ' writes the same files.',
      ),
    ),
    h(
      'div',
      { class: 'stack' },
      card('Files', files),
      card('For other programs', table(['Route', 'What it gives'], routes)),
    ),
    card('Who did what', log),
    card('Alerts', alerts),
  );
  return {
    element: h('div', { class: 'page' }, h('h1', {}, 'Data'), body),
    open: reporting(showFiles),
    async update(latest, hasChanged) {
      fleet = latest;
      patch(
        device,
        options([['', 'All'], ...fleet.devices.map(({ name }) => /** @type {[string, string]} */ ([name, name]))]),
      );
      showLinks();
      await (hasChanged && showHistory());
    },
  };
}
