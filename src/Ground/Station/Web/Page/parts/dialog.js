import { button, h, messageOf, toast } from '../dom.js';

/**
 * Asks before doing something. A failure is shown in the dialog, which stays open with what was typed. Once the action
 * has begun it cannot be called back, so the dialog cannot be cancelled until it is over.
 * @template T
 * @param {string} title
 * @param {import('../dom.js').Child[]} body
 * @param {string} verb What the confirming button says.
 * @param {() => Promise<T> | T} action
 * @param {{ canCancel?: boolean, isForm?: boolean, ready?: Promise<void> }} [settings] Until it is ready, the dialog is
 *   still being filled in, and its button looks disabled.
 * @returns {Promise<T | undefined>} The action's result, or nothing if the user backed out.
 */
export function ask(title, body, verb, action, { canCancel = true, isForm = true, ready = Promise.resolve() } = {}) {
  const failure = h('p', { class: 'failure', role: 'alert' });
  const waiting = h('p', { class: 'hint', role: 'status' });
  // The second click of the double click that opened the dialog may land here.
  const confirm = h(
    'button',
    { class: 'primary', onclick: (/** @type {MouseEvent} */ click) => click.detail < 2 },
    verb,
  );
  // Unless there is something to fill in, Cancel has the focus, so that a stray Enter sends nothing.
  const cancel = button('Cancel', () => dialog.close(), { autofocus: !isForm });
  const form = h(
    'form',
    {},
    h('h2', {}, title),
    ...body,
    h('footer', {}, failure, waiting, h('div', { class: 'row end' }, canCancel && cancel, confirm)),
  );
  /** @type {HTMLDialogElement} */
  const dialog = h('dialog', { 'aria-label': title, oncancel: () => !confirm.disabled }, form);
  /** @type {Promise<T | undefined>} */
  let outcome = Promise.resolve(undefined);
  confirm.ariaDisabled = 'true';
  ready.then(() => (confirm.ariaDisabled = null));
  form.onsubmit = (event) => {
    event.preventDefault();
    outcome = attempt();
  };

  /** @param {boolean} isBusy */
  function setBusy(isBusy) {
    confirm.disabled = isBusy;
    cancel.disabled = isBusy;
    dialog.setAttribute('closedby', isBusy ? 'none' : 'closerequest');
    waiting.textContent = isBusy ? 'Waiting for the station. It is too late to cancel.' : '';
  }

  async function attempt() {
    failure.textContent = '';
    setBusy(true);
    try {
      const result = await action();
      dialog.close();
      return result;
    } catch (error) {
      failure.textContent = messageOf(error);
      setBusy(false);
      // Some browsers close a dialog at a second Escape, whatever the page says.
      if (!dialog.open) {
        toast(messageOf(error), true);
      }
      return undefined;
    }
  }

  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(outcome);
    };
  });
}
