// Showing how a draft differs from what vehicles were last sent, and sending it.
import { h, hint, toast } from '../dom.js';
import { Chart } from '../map/chart.js';
import { Devices, limitLayers } from '../map/overlays.js';
import { ask } from './dialog.js';
import { describeChanges, ringsOf, sentLimits, without } from '../limits.js';
import { Warnings } from './warnings.js';

/** @typedef {import('./limits-draft.js').LimitsDraft} LimitsDraft */

/** What the colours of a change mean. */
export const changeKey = () =>
  h(
    'span',
    { class: 'change-key' },
    h('i', { class: 'swatch added' }),
    'Added',
    h('i', { class: 'swatch removed' }),
    'Removed',
  );

/**
 * New limits, over what they add to and remove from some earlier ones.
 * @param {Chart} chart
 * @param {Limits[]} befores
 * @param {Limits} after
 */
export const changeLayers = (chart, befores, after) => [
  ...befores.flatMap((before) => limitLayers(chart, without(before, after), 'removed')),
  ...befores.flatMap((before) => limitLayers(chart, without(after, before), 'added')),
  ...limitLayers(chart, after),
];

/** @param {Limits} limits @returns {Point[]} */
const pointsOf = ({ fence, keep_outs: keepOuts, recovery }) => [
  ...[fence ?? [], keepOuts]
    .flat()
    .flatMap(ringsOf)
    .flat()
    .map(([lon, lat]) => ({ lat, lon })),
  ...(recovery ? [recovery.point] : []),
];

/** Vehicles that have the same limits are listed together. @param {Device[]} devices @param {Limits} limits */
function changeList(devices, limits) {
  const versions = new Set(devices.map((device) => device.limits_version));
  const groups = [...versions].map((version) => devices.filter((device) => device.limits_version === version));
  return groups.map((group) => {
    const lines = describeChanges(sentLimits(group[0]), limits);
    return h(
      'div',
      { class: 'changes' },
      h('b', {}, group.map(({ name }) => name).join(', ')),
      lines.length > 0
        ? h(
            'ul',
            {},
            lines.map((line) => h('li', {}, line)),
          )
        : hint('No change, so nothing is sent.'),
    );
  });
}

/** Offers to take in what others have sent meanwhile. @param {LimitsDraft} draft @param {Device[]} stale */
function offerMerge(draft, stale) {
  const body = [
    h('p', {}, 'Nothing was sent. These have changed since you began your draft, which would undo that:'),
    ...stale.map((device) =>
      h(
        'div',
        { class: 'changes' },
        h('b', {}, device.name),
        h(
          'ul',
          {},
          describeChanges(draft.baseFor(device), sentLimits(device)).map((line) => h('li', {}, line)),
        ),
      ),
    ),
  ];
  return ask('The limits have changed', body, 'Merge into my draft', () => draft.catchUp(stale), { isForm: false });
}

/**
 * Shows what a draft would change for some vehicles, and sends it to all of them or to none.
 * @param {LimitsDraft} draft @param {Device[]} devices
 * @returns {Promise<boolean>} Whether it was sent.
 */
export async function reviewLimits(draft, devices) {
  const stale = devices.filter((device) => draft.isStaleFor(device));
  if (stale.length > 0) {
    await offerMerge(draft, stale);
    return false;
  }

  // What is sent is what is shown here, whatever arrives while the dialog is open.
  const { limits } = draft;
  const request = { devices: devices.map(({ name, limits_version: version }) => ({ name, version })), limits };
  const chart = new Chart({ isBare: true });
  const body = [...changeList(devices, limits), chart.element, changeKey()];
  const answer = new Warnings('limits', () => request).ask('Send the limits', body);
  drawChanges(chart, devices, limits);
  /** @type {Command[] | undefined} */
  const queued = await answer;
  chart.close();
  if (queued) {
    toast(
      queued.length > 0
        ? 'Queued. Each vehicle keeps its present limits until it has the new ones.'
        : 'Nothing needed sending.',
    );
  }
  return queued !== undefined;
}

/** @param {Chart} chart @param {Device[]} devices @param {Limits} limits */
function drawChanges(chart, devices, limits) {
  const befores = [...new Map(devices.map((device) => [device.limits_version, sentLimits(device)])).values()];
  const changed = befores.flatMap((before) => [without(before, limits), without(limits, before)]);
  const points = [...changed.flatMap(pointsOf), ...devices.flatMap((device) => device.position ?? [])];
  if (points.length > 0) {
    chart.fitPoints(points);
  }
  changeLayers(chart, befores, limits).forEach((layer) => layer.addTo(chart.map));
  new Devices(chart, { isLinked: false, hasLimits: false }).show(devices);
}
