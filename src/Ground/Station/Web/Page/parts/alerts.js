import { commanding, get, post, remove } from '../api.js';
import { button, h, patch, reporting, rowButton, table, toast } from '../dom.js';
import { ago, dateTime, sentence, titled } from '../words.js';

/** @type {Record<AlertRank, { order: number, tone: string }>} */
const RANKS = {
  danger: { order: 0, tone: 'critical' },
  warning: { order: 1, tone: 'warning' },
  notice: { order: 2, tone: 'busy' },
};

/** Those that the vehicle has hours or less to be saved from. */
const MOST_URGENT = ['grounding', 'straying'];

/** What is over goes after what still lasts of the next rank down. @param {Alert} alert */
function place(alert) {
  if (alert.ongoing && MOST_URGENT.includes(alert.kind)) {
    return MOST_URGENT.indexOf(alert.kind) - MOST_URGENT.length;
  }
  return RANKS[alert.rank].order + (alert.ended ? 1.5 : 0);
}

/** Danger first, and the latest first among equals. @param {Alert[]} alerts */
export const worstFirst = (alerts) => alerts.toSorted((a, b) => place(a) - place(b) || b.id - a.id);

/** @param {Alert} alert */
export const isDanger = (alert) => alert.rank === 'danger' && !alert.ended;

/** @param {Alert} alert */
const toneOf = (alert) => (alert.ended ? 'idle' : RANKS[alert.rank].tone);

/** @param {Alert} alert */
function course({ ended, due }) {
  if (ended) {
    return `Over by ${dateTime(ended)} UTC.`;
  }
  return due ? `That is at about ${dateTime(due)} UTC.` : '';
}

/** @param {Alert} alert */
const reopen = (alert) => remove(`alerts/${alert.id}/acknowledge`);

/** @param {Alert} alert */
async function acknowledge(alert) {
  await post(`alerts/${alert.id}/acknowledge`);
  toast(
    `Acknowledged ${titled(alert.kind)}: ${alert.device}.`,
    false,
    button('Undo', () => reopen(alert), { class: 'small' }),
  );
}

/** @param {Alert} alert @param {Time} now */
const alertItem = (alert, now) =>
  h(
    'li',
    { class: toneOf(alert), 'data-key': alert.id },
    h(
      'p',
      {},
      h('span', { class: 'badge' }, alert.ended ? 'Over' : titled(alert.rank)),
      h('b', {}, `${titled(alert.kind)}: `, h('a', { href: `#/device/${alert.device}` }, alert.device)),
      h('time', { title: `${dateTime(alert.time)} UTC` }, ago(alert.time, now)),
    ),
    h('p', {}, `${sentence(alert.explanation)}. ${course(alert)}`),
    rowButton('Acknowledge', () => acknowledge(alert), commanding()),
  );

/** @param {Alert[]} alerts @param {Time} now */
export const alertList = (alerts, now) =>
  h(
    'ul',
    { class: 'alerts', 'aria-label': 'Alerts' },
    alerts.map((alert) => alertItem(alert, now)),
  );

/** Alerts with what became of them, and a way to take an acknowledgement back. @param {Alert[]} alerts */
export const alertTable = (alerts) =>
  table(
    ['Alert', 'Acknowledged'],
    alerts.map((alert) => [
      [
        h('b', {}, alert.device),
        `: ${alert.explanation}`,
        h('small', {}, `${dateTime(alert.time)} UTC. ${course(alert)}`),
      ],
      alert.acknowledged_by === null
        ? 'No'
        : [
            h('small', {}, alert.acknowledged_by),
            rowButton('Reopen', () => reopen(alert), { 'data-key': alert.id, ...commanding() }),
          ],
    ]),
    'There has been no alert.',
  );

/** A folded list of past alerts, which is fetched only while it is open. */
export class AlertHistory {
  #rows = h('div');
  element = h(
    'details',
    { class: 'history', ontoggle: reporting(() => this.refresh()) },
    h('summary', {}, 'Alert history'),
    this.#rows,
  );

  /** @param {string} [device] The one device to list. */
  constructor(device) {
    this.device = device;
  }

  async refresh() {
    if (this.element.open) {
      patch(this.#rows, alertTable(await get('alerts', { device: this.device })));
    }
  }
}
