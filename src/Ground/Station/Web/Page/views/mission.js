import { commanding, get, post, remove } from '../api.js';
import { parsePoint, readPoint, typed } from '../coordinates.js';
import { button, card, field, h, hint, numberInput, patch, reporting, row, table, warning } from '../dom.js';
import { Chart } from '../map/chart.js';
import { LAND } from '../map/coast.js';
import { Scale } from '../map/colours.js';
import { boundsOf } from '../map/field.js';
import { Isobaths } from '../map/isobaths.js';
import { legend } from '../map/legend.js';
import { Devices, pointMarker, Tracks } from '../map/overlays.js';
import { boxBounds, pickPoint } from '../map/sketch.js';
import { Dispatch } from '../parts/dispatch.js';
import { boxPicker, FilePicker } from '../parts/files.js';
import { findings, Step } from '../parts/jobs.js';
import { LimitsDraft } from '../parts/limits-draft.js';
import { LimitsEditor } from '../parts/limits-editor.js';
import { reviewLimits } from '../parts/limits-review.js';
import { ago, date, sentence } from '../words.js';

/** @param {number} value @param {string} unit */
const figure = (value, unit) => h('p', { class: 'figure' }, value.toLocaleString('en'), h('small', {}, unit));

/** @param {Watch} watch @param {Time} now */
function describeWatch({ images, checked, newest_image: newest, refreshed, problem }, now) {
  if (!images) {
    return [
      hint(
        'When a new image joins these, the station can refresh the forecast with it and the fleet’s readings, and send the update to each device in the area.',
      ),
    ];
  }
  const facts = [
    `Watching ${images}.`,
    newest && `Its newest image is of ${date(newest)}.`,
    checked && `Checked ${ago(checked, now)}.`,
    refreshed && `Last update sent ${ago(refreshed, now)}.`,
  ];
  return [
    h('p', {}, facts.filter(Boolean).join(' ')),
    problem && h('p', { class: 'callout warning' }, sentence(problem)),
  ];
}

/** @param {import('../parts/jobs.js').Finished} result */
function describePack(result) {
  const pack = /** @type {Draft} */ (result.pack);
  return [
    h(
      'div',
      { class: 'row figures' },
      figure(pack.bytes, 'bytes'),
      figure(pack.messages, 'Iridium messages'),
      figure(pack.cells, 'cells of sea'),
    ),
    !pack.has_chart && warning('It has no chart, so routes will avoid only land, and may cross shoals.'),
    hint(`For ${date(pack.valid_from)} to ${date(pack.valid_until)}.`),
    ...findings(result),
  ];
}

/** @param {import('../parts/jobs.js').Finished} result */
function describeRehearsal(result) {
  const scores =
    result.scores?.map(({ name, error, gain_percent: gain }) => [name, error.toFixed(3), `${gain.toFixed(0)}%`]) ?? [];
  return [table(['Strategy', 'Error (log10)', 'Gain'], scores), ...findings(result)];
}

/** Planning a mission: its pack and limits, a rehearsal, and sending them. @returns {View} */
export function missionView() {
  const chart = new Chart();
  const backdrop = chart.addField(LAND);
  const isobaths = new Isobaths(chart.map);
  const tracks = new Tracks(chart);
  const devices = new Devices(chart, { isLinked: false, hasLimits: false });
  const marks = L.layerGroup().addTo(chart.map);
  const draft = new LimitsDraft();
  const limits = new LimitsEditor(chart, draft, inputsChanged);
  const images = new FilePicker('Satellite archive', { takesFolders: true, onChange: preview });
  const depths = new FilePicker('Depth chart (GEBCO or ETOPO)', { takesFolders: false, onChange: inputsChanged });
  const box = boxPicker(chart, inputsChanged);
  const from = h('input', { type: 'date', required: true });
  const days = numberInput(28, 1, 366);
  const gliders = numberInput(1, 1, 8, '1');
  const speed = numberInput(0.25, 0.05, 5);
  const launch = h('input', { placeholder: 'Anywhere in open water' });
  const watching = h('div', { class: 'stack' });
  const source = () => ({
    images: images.value,
    box: box.input.value || null,
    from: from.value ? `${from.value}T00:00:00Z` : null,
    days: days.valueAsNumber,
    depth: depths.value || null,
  });
  const packInputs = () => [source(), images.edition, depths.edition];
  const previewing = new Step(() => null, showBackdrop);
  const building = new Step(packInputs, showBackdrop);
  const rehearsing = new Step(
    () => [packInputs(), gliders.value, speed.value, launch.value, draft.limits],
    showBackdrop,
  );
  const dispatch = new Dispatch(() => building.result?.pack, sendLimits);
  /** What is drawn when no step has a picture. @type {Result | null} */
  let fleetMap = null;
  let framed = '';

  /** Draws the picture of the furthest step that has one. */
  function showBackdrop() {
    const candidates = Object.entries({
      Rehearsal: rehearsing.result,
      Pack: building.result,
      'Latest image': previewing.result,
      'Merged map': fleetMap,
    });
    const [what, result] = candidates.find(([, candidate]) => candidate?.picture) ?? [];
    dispatch.draw();
    isobaths.show(result?.picture?.isobaths ?? []);
    if (!result?.picture) {
      backdrop.hide();
      tracks.group.clearLayers();
      chart.legends.replaceChildren();
      return;
    }
    const {
      grid,
      layers: [layer],
    } = result.picture;
    const scale = Scale.spanning([layer]);
    if (JSON.stringify(grid) !== framed) {
      framed = JSON.stringify(grid);
      chart.fit(boundsOf(grid));
    }
    chart.legends.replaceChildren(legend(scale, `${what}: `));
    backdrop.show(grid, layer, scale);
    tracks.show(result.tracks ?? [], scale);
    limits.draw();
  }

  function inputsChanged() {
    building.check();
    rehearsing.check();
    const bounds = boxBounds(box.input.value);
    const start = readPoint(launch.value);
    marks.clearLayers();
    if (bounds) {
      marks.addLayer(L.rectangle(bounds, { className: 'box', interactive: false }));
    }
    if (start) {
      marks.addLayer(pointMarker(chart, start, 'target', 'Launch'));
    }
  }

  function preview() {
    inputsChanged();
    return images.value ? previewing.run('image', { images: images.value }) : previewing.clear();
  }

  function build() {
    rehearsing.clear();
    return building.run('pack', source(), describePack);
  }

  function rehearse() {
    const start = launch.value.trim() ? parsePoint(launch.value) : null;
    const request = {
      ...source(),
      gliders: gliders.valueAsNumber,
      speed_mps: speed.valueAsNumber,
      launch: start,
      limits: draft.limits,
    };
    return rehearsing.run('rehearsal', request, describeRehearsal);
  }

  async function markLaunch() {
    const point = await pickPoint(chart, 'Mark the launch.');
    launch.value = point ? typed(point) : launch.value;
    inputsChanged();
  }

  /** @param {Device[]} vehicles */
  async function sendLimits(vehicles) {
    if (await reviewLimits(draft, vehicles)) {
      const names = vehicles.map(({ name }) => name);
      draft.startFrom(names.includes(draft.source) ? draft.source : names[0]);
      draft.update(await get('fleet'));
    }
    limits.draw();
    inputsChanged();
  }

  /** @param {Time} now */
  async function showWatch(now) {
    /** @type {Watch} */
    const watch = await get('watch');
    const toggle = watch.images
      ? button('Stop watching', () => remove('watch'), { 'data-key': 'stop', ...commanding() })
      : button('Watch this archive', () => post('watch', { images: images.value, days: days.valueAsNumber }), {
          'data-key': 'start',
          disabled: !images.value,
          ...commanding(),
        });
    patch(watching, describeWatch(watch, now), row(toggle));
  }

  const panel = h(
    'div',
    { class: 'panel steps', oninput: inputsChanged },
    h('h1', { class: 'unseen' }, 'Mission'),
    card(
      'Build a pack',
      images.element,
      depths.element,
      box.element,
      row(field('From', from), field('Days', days), button('Build pack', build, { class: 'primary' })),
      previewing.element,
      building.element,
    ),
    card('Set the limits', limits.element),
    card(
      'Rehearse',
      hint('The real device code flies this mission over the same season in the archive.'),
      row(field('Launch (latitude, longitude)', launch), button('Mark launch', markLaunch)),
      row(field('Gliders', gliders), field('Speed (m/s)', speed), button('Rehearse', rehearse, { class: 'primary' })),
      rehearsing.element,
    ),
    card('Send', dispatch.element),
    card('Keep it fresh', watching),
  );
  return {
    element: h('div', { class: 'split' }, panel, h('div', { class: 'stage' }, chart.element)),
    open: reporting(() => Promise.all([images.refresh(), depths.refresh()])),
    async update(fleet, hasChanged) {
      from.value ||= date(fleet.now);
      limits.update(fleet);
      rehearsing.check();
      if (!fleetMap && fleet.areas.length > 0) {
        fleetMap = { summary: [], files: [], picture: await get('map', { area: fleet.areas[0].id }) };
        showBackdrop();
      }
      patch(
        chart.notice,
        !framed && h('p', {}, 'Choose or upload a satellite archive, then draw a box around the mission.'),
      );
      devices.show(fleet.devices);
      await Promise.all([dispatch.update(fleet, hasChanged), showWatch(fleet.now)]);
    },
  };
}
