import { button, h, messageOf } from '../dom.js';

/**
 * Asks before doing something. A failure is shown in the dialog, which stays open with what was typed.
 * @template T
 * @param {string} title
 * @param {import('../dom.js').Child[]} body
 * @param {string} verb What the confirming button says.
 * @param {() => Promise<T> | T} action
 * @returns {Promise<T | undefined>} The action's result, or nothing if the user backed out.
 */
export function ask(title, body, verb, action, { canCancel = true, isForm = true } = {}) {
  const failure = h('p', { class: 'failure', role: 'alert' });
  const confirm = h('button', { class: 'primary' }, verb);

  // Unless there is something to fill in, Cancel has the focus, so that a stray Enter sends nothing.
  const buttons = h(
    'div',
    { class: 'row end' },
    canCancel && button('Cancel', () => dialog.close(), { autofocus: !isForm }),
    confirm,
  );
  const form = h('form', {}, h('h2', {}, title), ...body, failure, buttons);

  /** @type {HTMLDialogElement} */
  const dialog = h('dialog', { 'aria-label': title }, form);

  /** @type {Promise<T | undefined>} */
  let outcome = Promise.resolve(undefined);
  form.onsubmit = (event) => {
    event.preventDefault();
    confirm.disabled = true;
    outcome = attempt();
  };

  async function attempt() {
    try {
      const result = await action();
      dialog.close();
      return result;
    } catch (error) {
      failure.textContent = messageOf(error);
      confirm.disabled = false;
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
