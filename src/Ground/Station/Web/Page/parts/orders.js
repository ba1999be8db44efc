// The buttons that command a device, and their dialogs.
import { commanding, devicePath } from '../api.js';
import { parsePoint } from '../coordinates.js';
import { button, field, h, hint, numberInput, row, toast } from '../dom.js';
import { pickPoint } from '../map/sketch.js';
import { titled } from '../words.js';
import { sentLimits } from '../limits.js';
import { PointField } from './point-field.js';
import { Warnings } from './warnings.js';

const LONGEST_HOURS = 8760;

/** What each order makes a vehicle do. */
const EFFECTS = {
  survey: 'It will choose its own route, to learn the most about the area.',
  go_to: 'It will go to this point by a safe route, and wait there.',
  hold: 'It will stay where it is when it hears this.',
  go_home: 'It will go home, to its recovery point.',
  arm: 'ChlEdge will steer the vehicle.',
  disarm: 'ChlEdge will stop steering. The vehicle goes back to its own control, and routes become advice.',
};

/**
 * Shows a command with its warnings, and queues it if the user agrees.
 * @param {Device} device @param {string} kind @param {import('../dom.js').Child[]} body
 * @param {() => object} details What the command carries beside its kind.
 * @param {PointField} [point]
 */
async function confirm(device, kind, body, details, point) {
  const hours = numberInput(24, 0.1, LONGEST_HOURS);
  const request = () => ({ kind, expires_hours: hours.valueAsNumber, ...details() });
  const warnings = new Warnings(`${devicePath(device.name)}/commands`, request);
  const form = h(
    'div',
    { class: 'stack', oninput: () => warnings.refreshSoon() },
    ...body,
    field('Expires after (hours)', hours),
  );
  const answer = warnings.ask(`${titled(kind)}: ${device.name}`, [form], kind === 'cadence');
  if (await (point?.during(answer) ?? answer)) {
    toast(`Queued for ${device.name}, which has yet to confirm it.`);
  }
}

/** @param {Device} device @param {import('../map/chart.js').Chart} chart */
async function goTo(device, chart) {
  const picked = await pickPoint(chart, `Mark where ${device.name} should go.`);
  if (picked) {
    const point = new PointField(picked, 'Go here', [device], sentLimits(device));
    await confirm(
      device,
      'go_to',
      [h('p', {}, EFFECTS.go_to), point.element],
      () => ({ point: parsePoint(point.input.value) }),
      point,
    );
  }
}

/** @param {Device} device */
function cadence(device) {
  const minutes = numberInput(60, 0, 43200);
  const body = [
    field('Minutes between samples', minutes),
    hint('Zero goes back to what the device is configured with.'),
  ];
  return confirm(device, 'cadence', body, () => ({ cadence_minutes: minutes.valueAsNumber }));
}

/** @param {Device} device @param {import('../map/chart.js').Chart} chart */
export function orders(device, chart) {
  const allowed = device.revoked ? { disabled: true } : commanding();
  const plain = (/** @type {keyof EFFECTS} */ kind) =>
    button(titled(kind), () => confirm(device, kind, [h('p', {}, EFFECTS[kind])], () => ({})), {
      'data-key': kind,
      ...allowed,
    });
  const steering = [
    plain('survey'),
    button('Go to…', () => goTo(device, chart), { 'data-key': 'go_to', ...allowed }),
    plain('hold'),
    plain('go_home'),
    plain('arm'),
    plain('disarm'),
  ];
  return row(
    device.is_vehicle !== false && steering,
    button('Cadence…', () => cadence(device), { 'data-key': 'cadence', ...allowed }),
  );
}
