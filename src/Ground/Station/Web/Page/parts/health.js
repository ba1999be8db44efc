import { h } from '../dom.js';
import { age, ago, bytes, dateTime, rounded, sentence, titled } from '../words.js';

const UNKNOWN = '–';

/** @param {Device} device */
export function stateOf(device) {
  if (device.revoked || !device.last_contact) {
    return { tone: 'idle', word: device.revoked ? 'Revoked' : 'Not heard yet' };
  }
  if (device.awaited && device.problems.length === 0) {
    return { tone: 'idle', word: 'Awaited' };
  }
  const tone = device.problems[0]?.severity ?? 'good';
  return { tone, word: device.silent ? 'Silent' : { good: 'OK', warning: 'Check', critical: 'Fault' }[tone] };
}

/** @param {Device} device */
export const badge = (device) => h('span', { class: `badge ${stateOf(device).tone}` }, stateOf(device).word);

/** @param {Device} device */
export const problems = (device) =>
  device.problems.length > 0 &&
  h(
    'ul',
    { class: 'problems' },
    device.problems.map(({ severity, text }) => h('li', { class: severity }, text)),
  );

/** What stays true of a device without being a fault. @param {Device} device */
export const cautions = (device) =>
  device.warnings.length > 0 &&
  h(
    'ul',
    { class: 'problems cautions' },
    device.warnings.map((text) => h('li', { class: 'warning' }, sentence(text))),
  );

/** The one order in force, and what the vehicle was really doing when it was last heard. @param {Device} device */
export function activityOf({ activity, problems: wrong, silent, awaited, revoked }) {
  if (!activity || revoked) {
    return null;
  }
  const isSaidAbove = wrong.some(({ text }) => text.toLowerCase().includes(activity.doing.toLowerCase()));
  const doing = silent || awaited ? `When last heard: ${activity.doing}` : sentence(activity.doing);
  return h(
    'p',
    { class: 'activity', 'data-key': 'activity' },
    h('b', {}, `Order: ${activity.order}`),
    !isSaidAbove && h('span', {}, doing),
  );
}

/** When a queued command can next reach a device. @param {Device} device @param {Time} now */
export const nextContact = ({ next_contact: next, queued }, now) =>
  queued.length > 0 &&
  next !== null &&
  next > now &&
  h('p', { class: 'hint' }, `It is next due to call at ${dateTime(next)} UTC.`);

/** @param {Device} device @param {Time} now */
export const contact = (device, now) => (device.last_contact ? `Heard ${ago(device.last_contact, now)}` : 'No contact');

/** @param {Device} device */
export function mode(device) {
  if (device.order === null) {
    return UNKNOWN;
  }
  return device.is_vehicle ? `${titled(device.order)}, ${device.armed ? 'armed' : 'disarmed'}` : 'Sampling';
}

/** @param {Device} device @param {Time} now */
function packAge({ pack, order }, now) {
  if (pack) {
    return pack.valid_from ? age(pack.valid_from, now) : 'Unknown';
  }
  return order ? 'No pack' : UNKNOWN;
}

/** @param {Device} device */
function sensorState({ sensor_fault: isFaulty, sensor, order }) {
  if (isFaulty) {
    return 'Fault';
  }
  if (sensor) {
    return `OK, ×${rounded(sensor.gain, 2)}`;
  }
  return order ? 'OK' : UNKNOWN;
}

/**
 * The figures that say whether a device is well. A silent device's are greyed, since they are old.
 * @param {Device} device
 * @param {Time} now
 */
export function vitals(device, now) {
  const { battery, backlog, bytes_today: used, daily_bytes: budget } = device;
  const fact = (/** @type {string} */ name, /** @type {import('../dom.js').Child} */ value) =>
    h('div', {}, h('dt', {}, name), h('dd', {}, value));
  return h(
    'dl',
    { class: device.silent || device.awaited ? 'vitals stale' : 'vitals' },
    fact(
      'Battery',
      battery === null
        ? UNKNOWN
        : [
            `${Math.round(100 * battery)}%`,
            h('meter', { value: battery, low: 0.2, optimum: 1, 'aria-hidden': 'true' }),
          ],
    ),
    fact('Backlog', backlog === null ? UNKNOWN : backlog.toLocaleString('en')),
    fact(
      budget === null ? 'Link today' : 'Link budget',
      used === null ? UNKNOWN : `${bytes(used)}${budget === null ? '' : ` of ${bytes(budget)}`}`,
    ),
    fact('Pack age', packAge(device, now)),
    fact('Sensor', sensorState(device)),
    fact('Mode', mode(device)),
  );
}
