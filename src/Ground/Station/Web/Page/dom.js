/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | Leaf[]} Child */

/**
 * Makes an element. Strings become text, never markup. Handlers are set as properties, and all else as attributes.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} [attributes]
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      Reflect.set(element, name, value);
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  element.append(...nodes(children));
  return element;
}

/** @param {Child[]} children */
function nodes(children) {
  return children
    .flat()
    .filter((child) => child !== false && child !== null && child !== undefined)
    .map((child) => (child instanceof Node ? child : new Text(String(child))));
}

/**
 * Gives an element new children, changing only what differs, so that focus and a click in progress outlive a live
 * update. Elements with different data-key attributes are never turned into each other: a button must not change its
 * meaning under a finger.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function patch(parent, ...children) {
  const wanted = nodes(children);
  const keys = new Set(wanted.map(keyOf));
  [...parent.childNodes].filter((old) => keyOf(old) && !keys.has(keyOf(old))).forEach((old) => old.remove());
  wanted.forEach((next, index) => {
    const rest = [...parent.childNodes].slice(index);
    const old = rest.find((node) => node.nodeName === next.nodeName && keyOf(node) === keyOf(next));
    if (!old || old !== rest[0]) {
      parent.insertBefore(old ?? next, rest[0] ?? null);
    }
    if (old) {
      morph(old, next);
    }
  });
  [...parent.childNodes].slice(wanted.length).forEach((old) => old.remove());
}

/** @param {Node} node */
const keyOf = (node) => (node instanceof HTMLElement ? node.dataset.key : undefined);

/** @param {Node} old @param {Node} next */
function morph(old, next) {
  if (!(old instanceof HTMLElement && next instanceof HTMLElement)) {
    if (old.nodeValue !== next.nodeValue) {
      old.nodeValue = next.nodeValue;
    }
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...next.getAttributeNames()])) {
    const value = next.getAttribute(name);
    if (value === null) {
      old.removeAttribute(name);
    } else if (value !== old.getAttribute(name)) {
      old.setAttribute(name, value);
    }
  }
  old.onclick = next.onclick;
  old.onchange = next.onchange;
  patch(old, [...next.childNodes]);
}

/** @param {string} selector */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/**
 * A message that fades. An error, or one with a button, stays longer.
 * @param {string} text
 * @param {HTMLElement} [action]
 */
export function toast(text, isError = false, action = undefined) {
  const message = h('p', { class: isError ? 'toast critical' : 'toast' }, text, action);
  action?.addEventListener('click', () => message.remove());
  const toasts = find('#toasts');
  toasts.replaceChildren(...[...toasts.children].slice(-1), message);
  setTimeout(() => message.remove(), isError || action ? 12000 : 5000);
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** Wraps a handler so that its failure is shown. @param {() => unknown} action */
export const reporting = (action) => async () => {
  try {
    await action();
  } catch (error) {
    toast(messageOf(error), true);
  }
};

/** @param {string} label @param {() => unknown} action @param {Record<string, unknown>} [attributes] */
export const button = (label, action, attributes = {}) =>
  h('button', { type: 'button', onclick: reporting(action), ...attributes }, label);

const DOUBLE_CLICK = { ms: 600, pixels: 12 };
let lastClick = { timeStamp: -Infinity, screenX: 0, screenY: 0 };

/** Whether a click is the second of a double click or tap. A key's click never is. @param {MouseEvent} click */
function isRepeat(click) {
  const pixels = Math.hypot(click.screenX - lastClick.screenX, click.screenY - lastClick.screenY);
  const isQuick = click.timeStamp - lastClick.timeStamp < DOUBLE_CLICK.ms && pixels < DOUBLE_CLICK.pixels;
  lastClick = click;
  return click.detail > 1 || (click.detail === 1 && isQuick);
}

/**
 * A small button that takes its row out of a list. The next row's button then comes under the pointer, so the second
 * click of a double click is ignored.
 * @param {string} label @param {() => unknown} action @param {Record<string, unknown>} [attributes]
 */
export const rowButton = (label, action, attributes = {}) =>
  button(label, action, {
    class: 'small',
    onclick: (/** @type {MouseEvent} */ click) => isRepeat(click) || reporting(action)(),
    ...attributes,
  });

/** @param {string} text */
export const warning = (text) => h('p', { class: 'callout warning' }, text);

/** @param {string} label @param {HTMLElement} control */
export const field = (label, control) => h('label', { class: 'field' }, h('span', {}, label), control);

/** @param {Child[]} children */
export const row = (...children) => h('div', { class: 'row' }, ...children);

/** @param {Child[]} children */
export const hint = (...children) => h('p', { class: 'hint' }, ...children);

/** @param {string} title @param {Child[]} children */
export const card = (title, ...children) => h('section', { class: 'card' }, h('h2', {}, title), ...children);

/** @param {number} value @param {number} min @param {number} max */
export const numberInput = (value, min, max, step = 'any') =>
  h('input', { type: 'number', value, min, max, step, required: true });

/** @param {[string, string][]} choices Each one's value and label. */
export const options = (choices) => choices.map(([value, label]) => h('option', { value, 'data-key': value }, label));

/** @param {string[]} headings @param {Child[][]} rows @param {string} whenEmpty */
export function table(headings, rows, whenEmpty = '') {
  if (rows.length === 0) {
    return hint(whenEmpty);
  }
  const head = h(
    'thead',
    {},
    h(
      'tr',
      {},
      headings.map((heading) => h('th', { scope: 'col' }, heading)),
    ),
  );
  const body = h(
    'tbody',
    {},
    rows.map((cells) =>
      h(
        'tr',
        {},
        cells.map((cell) => h('td', {}, cell)),
      ),
    ),
  );
  return h('div', { class: 'scrolls', tabindex: 0 }, h('table', {}, head, body));
}
