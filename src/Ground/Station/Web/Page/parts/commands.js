// What has become of commands, and taking them back.
import { commanding, devicePath, remove } from '../api.js';
import { h, rowButton, table, toast } from '../dom.js';
import { ago, dateTime, sentence, titled } from '../words.js';
import { ask } from './dialog.js';

/** @type {Record<string, string>} */
const STATE_TONES = { queued: 'idle', delivered: 'busy', expired: 'warning', refused: 'critical' };

/** Only what is in force is green. @type {Record<string, { tone: string, word: string }>} */
const STANDINGS = {
  in_force: { tone: 'good', word: 'Applied' },
  not_followed: { tone: 'warning', word: 'Not followed' },
  replaced: { tone: 'idle', word: 'Replaced' },
  may_arrive: { tone: 'warning', word: 'Withdrawn, may arrive' },
};

/** How far a command has come. @param {Command} command */
export function progress({ state, standing, chunks: messages, chunks_delivered: delivered, expires }) {
  const { tone, word } = STANDINGS[standing] ?? { tone: STATE_TONES[state] ?? 'idle', word: titled(state) };
  const isArriving = state === 'queued' && messages > 1;
  return [
    h('span', { class: `badge ${tone}`, title: state === 'queued' && `Expires ${dateTime(expires)} UTC` }, word),
    isArriving &&
      h(
        'small',
        { class: 'arriving' },
        h('progress', { value: delivered, max: messages }),
        `${delivered} of ${messages}`,
      ),
  ];
}

/** @param {Command} command */
async function withdraw(command) {
  const body = [
    h('p', {}, `'${command.what}', from ${command.by}, has not been confirmed by ${command.device}.`),
    h('p', {}, command.if_withdrawn),
  ];
  /** @type {Command | undefined} */
  const withdrawn = await ask(
    `Withdraw from ${command.device}`,
    body,
    'Withdraw it',
    () => remove(`${devicePath(command.device)}/commands/${command.id}`),
    { isForm: false },
  );
  if (withdrawn) {
    toast(`Withdrawn. ${withdrawn.warnings.join(' ')}`);
  }
}

/** @param {Command} command */
const withdrawButton = (command) =>
  command.if_withdrawn !== null &&
  rowButton('Withdraw', () => withdraw(command), {
    'data-key': command.id,
    'aria-label': `Withdraw ${command.what}`,
    ...commanding(),
  });

/** @param {Command} command @param {Time} now */
const origin = (command, now) =>
  h('small', {}, `${command.by}, `, h('time', { title: `${dateTime(command.issued)} UTC` }, ago(command.issued, now)));

/** @param {Command} command */
const detail = (command) => command.detail && h('small', {}, `${sentence(command.detail)}.`);

/** The commands that a device has yet to confirm. @param {Device} device @param {Time} now */
export const queuedList = ({ queued }, now) =>
  queued.length > 0 &&
  h(
    'ul',
    { class: 'queued', 'aria-label': 'Queued commands' },
    queued.map((command) =>
      h(
        'li',
        { 'data-key': command.id },
        h('p', {}, command.what, origin(command, now), detail(command)),
        ...progress(command),
        withdrawButton(command),
      ),
    ),
  );

/** @param {Command[]} commands @param {Time} now */
export const commandTable = (commands, now) =>
  table(
    ['Command', 'State'],
    commands.map((command) => [
      [command.what, origin(command, now), detail(command)],
      h('div', { class: 'row state' }, ...progress(command), withdrawButton(command)),
    ]),
    'No command has been sent to it.',
  );
