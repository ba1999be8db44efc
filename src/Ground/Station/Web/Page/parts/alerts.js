import { commanding, post } from '../api.js';
import { button, h } from '../dom.js';
import { ago, dateTime, sentence, titled } from '../words.js';

/** @param {Alert[]} alerts @param {Time} now */
export const alertList = (alerts, now) =>
  h(
    'ul',
    { class: 'alerts', 'aria-label': 'Alerts' },
    alerts.map((alert) =>
      h(
        'li',
        { class: alert.kind, 'data-key': alert.id },
        h(
          'p',
          {},
          h('b', {}, `${titled(alert.kind)}: `, h('a', { href: `#/device/${alert.device}` }, alert.device)),
          h('time', { title: `${dateTime(alert.time)} UTC` }, ago(alert.time, now)),
        ),
        h('p', {}, sentence(alert.explanation)),
        button('Acknowledge', () => post(`alerts/${alert.id}/acknowledge`), { class: 'small', ...commanding() }),
      ),
    ),
  );
