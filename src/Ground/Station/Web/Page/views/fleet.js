import { commanding } from '../api.js';
import { button, h, hint, patch } from '../dom.js';
import { AlertHistory, alertList, isDanger, worstFirst } from '../parts/alerts.js';
import { queuedList } from '../parts/commands.js';
import { enrol } from '../parts/enrol.js';
import { FleetMap } from '../parts/fleet-map.js';
import { activityOf, badge, cautions, contact, nextContact, problems, stateOf, vitals } from '../parts/health.js';
import { count } from '../words.js';

const MOST_ALERTS = 4;
const TONES_WORST_FIRST = ['critical', 'warning', 'idle', 'good'];
const BY_NAME = new Intl.Collator('en', { numeric: true });

/** The answer to "is anything wrong?". @param {Fleet} fleet */
function verdict({ devices, alerts }) {
  const active = devices.filter((device) => !device.revoked);
  const troubled = active.filter((device) => device.problems.length > 0);
  const unheard = active.filter((device) => !device.last_contact || device.awaited).length;
  const reporting = active.filter((device) => device.last_contact && !device.silent && !device.awaited).length;
  const detail = `${reporting} of ${count(active.length, 'device')} reporting${alerts.length > 0 && troubled.length > 0 ? `, ${count(alerts.length, 'alert')} open` : ''}`;
  const say = (/** @type {string} */ tone, /** @type {string} */ headline) =>
    h('div', { class: `verdict ${tone}` }, h('h1', {}, headline), active.length > 0 && h('p', {}, detail));
  if (troubled.length > 0) {
    const isCritical = alerts.some(isDanger) || troubled.some((device) => device.problems[0].severity === 'critical');
    const tone = isCritical ? 'critical' : 'warning';
    return say(
      tone,
      troubled.length === 1 ? `${troubled[0].name} needs attention` : `${troubled.length} devices need attention`,
    );
  }
  if (alerts.length > 0) {
    return say(alerts.some(isDanger) ? 'critical' : 'warning', `${count(alerts.length, 'alert')} to read`);
  }
  if (active.length === 0) {
    return say('idle', 'No devices yet');
  }
  return unheard > 0 ? say('idle', `Waiting for ${count(unheard, 'device')}`) : say('good', 'All is well');
}

/** @param {Device} device @param {Time} now */
const deviceCard = (device, now) =>
  h(
    'li',
    { class: `device ${stateOf(device).tone}`, 'data-key': device.name },
    h(
      'div',
      { class: 'title' },
      h('a', { href: `#/device/${device.name}` }, device.name),
      badge(device),
      h('span', { class: 'contact' }, contact(device, now)),
    ),
    problems(device),
    cautions(device),
    activityOf(device),
    queuedList(device, now),
    nextContact(device, now),
    vitals(device, now),
  );

/** @param {Device} device */
const rank = (device) => (device.revoked ? TONES_WORST_FIRST.length : TONES_WORST_FIRST.indexOf(stateOf(device).tone));

/** The first screen: what is wrong, and where everything is. @returns {View} */
export function fleetView() {
  const map = new FleetMap();
  const summary = h('div', { class: 'summary' });
  const announced = h('div', { role: 'status' });
  const alerts = h('div');
  const list = h('div');
  const heading = h(
    'div',
    { class: 'heading' },
    h('h2', {}, 'Devices'),
    button('Enrol a device', enrol, { class: 'small', ...commanding() }),
  );
  const history = new AlertHistory();
  summary.append(announced, alerts, history.element);
  let showsAllAlerts = false;
  return {
    element: h(
      'div',
      { class: 'split fleet' },
      h('div', { class: 'panel' }, summary, h('div', { class: 'roster' }, heading, list)),
      map.element,
    ),
    async update(fleet, hasChanged) {
      // The map goes first, so that the station works on it while the cards are built.
      const mapped = map.update(fleet, hasChanged);
      // No danger is ever folded away.
      const open = worstFirst(fleet.alerts);
      const listed = open.filter((alert, index) => showsAllAlerts || index < MOST_ALERTS || isDanger(alert));
      const hidden = open.length - listed.length;
      const more =
        hidden > 0 &&
        button(`Show ${count(hidden, 'more alert')}`, () => (showsAllAlerts = true), { class: 'small more' });
      const devices = fleet.devices.toSorted((a, b) => rank(a) - rank(b) || BY_NAME.compare(a.name, b.name));
      patch(announced, verdict(fleet));
      patch(alerts, listed.length > 0 && alertList(listed, fleet.now), more);
      patch(
        list,
        devices.length > 0
          ? h(
              'ul',
              { class: 'devices' },
              devices.map((device) => deviceCard(device, fleet.now)),
            )
          : hint(
              'Enrol a glider, boat or mooring to get its key and configuration. To look around first, run ',
              h('code', {}, 'chledge demo --serve'),
              '.',
            ),
      );
      await Promise.all([mapped, hasChanged && history.refresh()]);
    },
  };
}
