import { sentence } from './words.js';

const PATIENCE_MS = 60000;

/** The station's answer to a request that it would not carry out. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Who is using the page. @type {Session} */
export const session = { user: null, can_view: false, can_command: false, has_sign_in: false };

/** Attributes for a control that only someone with the right to command may use. */
export const commanding = () =>
  session.can_command ? {} : { disabled: true, title: 'Your account may view, but not command.' };

/** @param {string} path @param {RequestInit} request @returns {Promise<any>} */
async function call(path, request) {
  const response = await fetch(`api/${path}`, request).catch(() => {
    // The request may have arrived, and only its answer been lost.
    const doubt = request.method ? ' It may have done this all the same, so check before you try again.' : '';
    throw new Error(`The station did not answer.${doubt}`);
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Refusal(response.status, sentence(problem.detail ?? `The station answered ${response.status}.`));
  }
  return response.status === 204 ? null : response.json();
}

/** Adds the parameters that have a value. @param {string} path @param {Record<string, unknown>} parameters */
export function withQuery(path, parameters) {
  const query = new URLSearchParams(
    Object.entries(parameters)
      .filter(([, value]) => value)
      .map(([name, value]) => [name, String(value)]),
  );
  return query.size > 0 ? `${path}?${query}` : path;
}

/** @param {string} path @param {Record<string, unknown>} [parameters] */
export const get = (path, parameters = {}, timeoutMs = PATIENCE_MS) =>
  call(withQuery(path, parameters), { signal: AbortSignal.timeout(timeoutMs) });

/** @param {string} path @param {unknown} [body] */
export const post = (path, body = {}) =>
  call(path, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });

/** @param {string} path */
export const remove = (path) => call(path, { method: 'DELETE', signal: AbortSignal.timeout(PATIENCE_MS) });

/** The polygons in a GeoJSON file. @param {File} file @returns {Promise<Area>} */
export const readRegion = (file) => call(withQuery('regions', { name: file.name }), { method: 'POST', body: file });

/** @param {string} name @param {File} file */
export const upload = (name, file) => call(withQuery('files', { name }), { method: 'PUT', body: file });

/** @param {string} name */
export const devicePath = (name) => `devices/${encodeURIComponent(name)}`;
