import { post, session } from '../api.js';
import { field, h, hint, messageOf } from '../dom.js';

/** @param {() => void} onSignedIn */
export function signInView(onSignedIn) {
  const user = h('input', { required: true, autocomplete: 'username', autocapitalize: 'none' });
  const password = h('input', { required: true, type: 'password', autocomplete: 'current-password' });
  const failure = h('p', { class: 'failure', role: 'alert' });
  const help = hint('Whoever runs this station adds people with ', h('code', {}, 'chledge user add'), '.');
  const form = h(
    'form',
    { class: 'card sign-in' },
    h('h1', {}, 'Sign in'),
    field('Name', user),
    field('Password', password),
    failure,
    h('button', { class: 'primary' }, 'Sign in'),
    help,
  );
  form.onsubmit = async (event) => {
    event.preventDefault();
    try {
      Object.assign(session, await post('session', { user: user.value.trim(), password: password.value }));
      onSignedIn();
    } catch (error) {
      failure.textContent = messageOf(error);
    }
  };
  return form;
}
