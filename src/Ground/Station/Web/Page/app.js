import { get, Refusal, remove, session } from './api.js';
import { button, find, h, messageOf, patch, toast } from './dom.js';
import { dataView } from './views/data.js';
import { deviceView } from './views/device.js';
import { fleetView } from './views/fleet.js';
import { missionView } from './views/mission.js';
import { signInView } from './views/sign-in.js';
import { workbenchView } from './views/workbench.js';
import { dateTime } from './words.js';

// Polling, unlike an event stream, passes through any proxy, and does not use up the browser's six connections when
// many tabs are open.
const POLL_MS = 1000;
const PATIENCE_MS = 10000;

/** @type {Record<string, () => View>} */
const MAKERS = { '#/': fleetView, '#/mission': missionView, '#/workbench': workbenchView, '#/data': dataView };

/** These views keep their drawings and jobs while another is shown. @type {Map<string, View>} */
const kept = new Map();

/** @type {View | undefined} */
let view;

/** @type {Fleet | undefined} */
let fleet;

/** The version of the fleet that the view last showed. */
let shown = '';

/** @type {View | undefined} */
let updating;

function route() {
  const device = /^#\/device\/([\w.-]+)$/.exec(location.hash)?.[1];
  const address = Object.hasOwn(MAKERS, location.hash) ? location.hash : '#/';
  view?.close?.();
  view = device ? deviceView(device) : (kept.get(address) ?? MAKERS[address]());
  if (!device) {
    kept.set(address, view);
  }
  document
    .querySelectorAll('nav a')
    .forEach((link) => link.setAttribute('aria-current', link.getAttribute('href') === address ? 'page' : 'false'));
  find('main').replaceChildren(view.element);
  // On a phone the whole page scrolls, and on a wide screen only its main part.
  scrollTo(0, 0);
  find('main').scrollTo(0, 0);
  find('main').focus({ preventScroll: true });
  view.open?.();
  shown = '';
  updateView();
}

/** A view that is slow to update misses turns, and never holds up the poll. */
async function updateView() {
  if (!fleet || updating === view) {
    return;
  }
  const hasChanged = shown !== fleet.version;
  shown = fleet.version;
  updating = view;
  try {
    await view?.update?.(fleet, hasChanged);
  } catch (error) {
    if (error instanceof Refusal) {
      toast(error.message, true);
    } else {
      shown = '';
    }
  }
  updating = undefined;
}

/** @param {Fleet} latest */
function showHeader({ alerts, now, simulated }) {
  document.title = alerts.length > 0 ? `(${alerts.length}) ChlEdge` : 'ChlEdge';
  find('#alert-count').hidden = alerts.length === 0;
  patch(find('#alert-count'), alerts.length);
  patch(find('#clock'), simulated && h('span', { class: 'tag' }, 'Simulated'), h('time', {}, `${dateTime(now)} UTC`));
}

/** @param {string | null} cause */
function showOutage(cause) {
  document.body.classList.toggle('offline', cause !== null);
  find('#outage').hidden = cause === null;
  patch(find('#outage'), cause, fleet && ` What you see is from ${dateTime(fleet.now)} UTC.`);
}

/** @param {string | null} fault What is wrong with the station itself. */
function showFault(fault) {
  find('#fault').hidden = fault === null;
  patch(find('#fault'), fault);
}

async function poll() {
  try {
    fleet = /** @type {Fleet} */ (await get('fleet', {}, PATIENCE_MS));
    showOutage(null);
    showFault(fleet.problem);
    showHeader(fleet);
    updateView();
  } catch (error) {
    if (error instanceof Refusal && error.status === 401) {
      location.reload();
      return;
    }
    showOutage(messageOf(error));
  }
  setTimeout(poll, POLL_MS);
}

async function signOut() {
  await remove('session');
  location.reload();
}

function start() {
  find('nav').hidden = false;
  if (session.has_sign_in) {
    patch(
      find('#user'),
      h('span', {}, session.user, !session.can_command && ' (view only)'),
      button('Sign out', signOut),
    );
  }
  history.scrollRestoration = 'manual';
  addEventListener('hashchange', route);
  route();
  poll();
}

try {
  Object.assign(session, await get('session'));
  if (session.can_view) {
    start();
  } else {
    find('main').replaceChildren(signInView(start));
    find('input').focus();
  }
} catch (error) {
  showOutage(messageOf(error));
}
