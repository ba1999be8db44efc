import { commanding, devicePath, post } from '../api.js';
import { button, field, h, hint, numberInput, row, table, toast } from '../dom.js';
import { pickPoint } from '../map/sketch.js';
import { ago, dateTime, parsePoint, titled, typed } from '../words.js';
import { ask } from './dialog.js';

/** What each order makes a vehicle do. */
const EFFECTS = {
  survey: 'It will choose its own route, to learn the most about the area.',
  go_to: 'It will go to this point by a safe route, and wait there.',
  hold: 'It will stay where it is when it hears this.',
  go_home: 'It will go to its recovery point.',
  arm: 'ChlEdge will steer the vehicle.',
  disarm: 'ChlEdge will stop steering. The vehicle goes back to its own mission, and routes become advice.',
};

/** @param {Device} device @param {keyof EFFECTS} kind @param {Point} [suggested] */
async function order(device, kind, suggested) {
  const hours = numberInput(24, 0.1, 720);
  const point = h('input', { required: true, value: suggested && typed(suggested) });
  const isAdvice = !device.armed && kind !== 'arm' && kind !== 'disarm';
  const body = [
    h('p', {}, EFFECTS[kind]),
    isAdvice &&
      h(
        'p',
        { class: 'callout warning' },
        `${device.name} is disarmed, so it will not steer by this until you arm it.`,
      ),
    device.silent &&
      h('p', { class: 'callout warning' }, `${device.name} is silent. The command will wait for its next contact.`),
    row(suggested && field('Latitude, longitude', point), field('Expires after (hours)', hours)),
  ];
  const send = () =>
    post(`${devicePath(device.name)}/commands`, {
      kind,
      expires_hours: hours.valueAsNumber,
      point: suggested && parsePoint(point.value),
    });
  if (await ask(`${titled(kind)}: ${device.name}`, body, 'Send', send, { isForm: false })) {
    toast(`Queued for ${device.name}.`);
  }
}

/** @param {Device} device */
async function cadence(device) {
  const minutes = numberInput(60, 0, 43200);
  const body = [
    field('Minutes between samples', minutes),
    hint('Zero goes back to what the device is configured with.'),
  ];
  await ask(`Cadence: ${device.name}`, body, 'Send', () =>
    post(`${devicePath(device.name)}/commands`, { kind: 'cadence', cadence_minutes: minutes.valueAsNumber }),
  );
}

/** The buttons that command a device. @param {Device} device @param {import('../map/chart.js').Chart} chart */
export function orders(device, chart) {
  const allowed = device.revoked ? { disabled: true } : commanding();
  const plain = (/** @type {keyof EFFECTS} */ kind) =>
    button(titled(kind), () => order(device, kind), { 'data-key': kind, ...allowed });
  const goTo = async () => {
    const point = await pickPoint(chart, `Mark where ${device.name} should go.`);
    return point && order(device, 'go_to', point);
  };
  const steering = [
    plain('survey'),
    button('Go to…', goTo, { 'data-key': 'go_to', ...allowed }),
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

/** @type {Record<string, string>} */
const TONES = {
  queued: 'idle',
  delivered: 'busy',
  applied: 'good',
  expired: 'warning',
  superseded: 'idle',
  refused: 'critical',
};

/** How far a command has come. @param {Command} command */
export function progress({ state, chunks: messages, chunks_delivered: delivered, expires }) {
  const isArriving = state === 'queued' && messages > 1;
  return [
    h(
      'span',
      { class: `badge ${TONES[state]}`, title: state === 'queued' && `Expires ${dateTime(expires)} UTC` },
      titled(state),
    ),
    isArriving &&
      h(
        'small',
        { class: 'arriving' },
        h('progress', { value: delivered, max: messages }),
        `${delivered} of ${messages}`,
      ),
  ];
}

/** @param {Command[]} commands @param {Time} now */
export const commandTable = (commands, now) =>
  table(
    ['Command', 'State'],
    commands.map((command) => [
      [
        command.what,
        h(
          'small',
          {},
          `${command.by}, `,
          h('time', { title: `${dateTime(command.issued)} UTC` }, ago(command.issued, now)),
        ),
      ],
      progress(command),
    ]),
    'No command has been sent to it.',
  );
