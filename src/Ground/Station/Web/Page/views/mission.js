import { commanding, get, post, remove } from '../api.js';
import { button, card, field, h, hint, numberInput, patch, reporting, row, table } from '../dom.js';
import { Chart } from '../map/chart.js';
import { LAND } from '../map/coast.js';
import { Scale } from '../map/colours.js';
import { boundsOf } from '../map/field.js';
import { legend } from '../map/legend.js';
import { Devices, Tracks } from '../map/overlays.js';
import { boxBounds, pickPoint } from '../map/sketch.js';
import { Dispatch } from '../parts/dispatch.js';
import { boxPicker, FilePicker } from '../parts/files.js';
import { downloads, JobSlot } from '../parts/jobs.js';
import { LimitsEditor } from '../parts/limits-editor.js';
import { ago, date, parsePoint, sentence, typed } from '../words.js';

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

/** Planning a mission: its pack and limits, a rehearsal, and sending them. @returns {View} */
export function missionView() {
  const chart = new Chart();
  const [backdrop, tracks, devices] = [
    chart.addField(LAND),
    new Tracks(chart),
    new Devices(chart, { isLinked: false, hasLimits: false }),
  ];
  const outline = L.rectangle(
    [
      [0, 0],
      [0, 0],
    ],
    { className: 'box', interactive: false },
  );
  const limits = new LimitsEditor(chart);
  const images = new FilePicker('Satellite archive', { takesFolders: true, onChange: preview });
  const box = boxPicker(chart, showBox);
  const [from, days] = [h('input', { type: 'date', required: true }), numberInput(28, 1, 366)];
  const [gliders, speed, launch] = [
    numberInput(1, 1, 8, '1'),
    numberInput(0.25, 0.05, 5),
    h('input', { placeholder: 'Anywhere in open water' }),
  ];
  const [building, rehearsing] = [new JobSlot(), new JobSlot()];
  const [built, rehearsed, watching] = Array.from({ length: 3 }, () => h('div', { class: 'stack' }));

  /** @type {Draft | null | undefined} */
  let pack;
  let hasBackdrop = false;
  const dispatch = new Dispatch(
    () => pack,
    () => limits.limits,
  );
  const source = () => ({ images: images.value, box: box.input.value || null, days: days.valueAsNumber });

  /** @param {Picture | null | undefined} picture @param {string} what @param {Track[]} paths */
  function show(picture, what, paths = []) {
    if (picture) {
      const scale = Scale.spanning([picture.layers[0]]);
      hasBackdrop = true;
      chart.fit(boundsOf(picture.grid));
      chart.legends.replaceChildren(legend(scale, `${what}: `));
      backdrop.show(picture.grid, picture.layers[0], scale);
      tracks.show(paths, scale);
      limits.draw();
    }
  }

  function showBox() {
    const bounds = boxBounds(box.input.value);
    return bounds ? outline.setBounds(bounds).addTo(chart.map) : outline.remove();
  }

  async function preview() {
    show(images.value ? (await building.run('image', { images: images.value }))?.picture : null, 'Latest image');
  }

  async function build() {
    const result = await building.run('pack', { ...source(), from: from.value ? `${from.value}T00:00:00Z` : null });
    pack = result?.pack;
    show(result?.picture, 'Pack');
    patch(
      built,
      result &&
        pack && [
          h(
            'div',
            { class: 'row figures' },
            figure(pack.bytes, 'bytes'),
            figure(pack.messages, 'Iridium messages'),
            figure(pack.cells, 'cells of sea'),
          ),
          hint(`For ${date(pack.valid_from)} to ${date(pack.valid_until)}.`),
          downloads(result),
        ],
    );
    dispatch.draw();
  }

  async function rehearse() {
    const start = launch.value.trim() ? parsePoint(launch.value) : null;
    const result = await rehearsing.run('rehearsal', {
      ...source(),
      gliders: gliders.valueAsNumber,
      speed_mps: speed.valueAsNumber,
      launch: start,
      limits: limits.limits,
      from: from.value ? `${from.value}T00:00:00Z` : null,
    });
    const scores =
      result?.scores?.map(({ name, error, gain_percent: gain }) => [name, error.toFixed(3), `${gain.toFixed(0)}%`]) ??
      [];
    show(result?.picture, 'Rehearsal', result?.tracks ?? []);
    patch(
      rehearsed,
      result && [
        table(['Strategy', 'Error (log10)', 'Gain'], scores),
        ...result.summary.map((line) => hint(line)),
        downloads(result),
      ],
    );
  }

  async function markLaunch() {
    const point = await pickPoint(chart, 'Mark the launch.');
    launch.value = point ? typed(point) : launch.value;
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
    { class: 'panel steps' },
    h('h1', { class: 'unseen' }, 'Mission'),
    card(
      'Build a pack',
      images.element,
      box.element,
      row(field('From', from), field('Days', days), button('Build pack', build, { class: 'primary' })),
      building.element,
      built,
    ),
    card('Set the limits', limits.element),
    card(
      'Rehearse',
      hint('The real device code flies this mission over the same season in the archive.'),
      row(field('Launch (latitude, longitude)', launch), button('Mark launch', markLaunch)),
      row(field('Gliders', gliders), field('Speed (m/s)', speed), button('Rehearse', rehearse, { class: 'primary' })),
      rehearsing.element,
      rehearsed,
    ),
    card('Send', dispatch.element),
    card('Keep it fresh', watching),
  );
  return {
    element: h('div', { class: 'split' }, panel, h('div', { class: 'stage' }, chart.element)),
    open: reporting(() => images.refresh()),
    async update(fleet, hasChanged) {
      from.value ||= date(fleet.now);
      if (!hasBackdrop && fleet.areas.length > 0) {
        const picture = await get('map', { area: fleet.areas[0].id });
        show(hasBackdrop ? null : picture, 'Merged map');
      }
      patch(
        chart.notice,
        !hasBackdrop && h('p', {}, 'Choose or upload a satellite archive, then draw a box around the mission.'),
      );
      devices.show(fleet.devices);
      limits.update(fleet);
      await Promise.all([dispatch.update(fleet, hasChanged), showWatch(fleet.now)]);
    },
  };
}
