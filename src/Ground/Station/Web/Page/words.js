// How quantities are written. Every time is UTC, whatever the browser's zone.

const MINUTE_MS = 60000;

/** @param {Time | number} time */
export const dateTime = (time) => new Date(time).toISOString().slice(0, 16).replace('T', ' ');

/** @param {Time | number} time */
export const date = (time) => dateTime(time).slice(0, 10);

/** @param {number} amount @param {string} noun */
export const count = (amount, noun) => `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

/** @param {Time} time @param {Time} now */
export function age(time, now) {
  const minutes = Math.max(0, (Date.parse(now) - Date.parse(time)) / MINUTE_MS);
  if (minutes < 90) {
    return `${Math.floor(minutes)} min`;
  }
  return minutes < 48 * 60 ? `${Math.round(minutes / 60)} h` : count(Math.floor(minutes / 1440), 'day');
}

/** @param {Time} time @param {Time} now */
export const ago = (time, now) => (age(time, now) === '0 min' ? 'just now' : `${age(time, now)} ago`);

/** @param {number} value */
export const rounded = (value, digits = 3) => String(Number(value.toPrecision(digits)));

/** @param {number} size */
export function bytes(size) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, size)) / 3));
  return `${rounded(size / 1000 ** power)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

/** The same longitude, between -180 and 180 or else within half a turn of another. @param {number} lon */
export const wrapped = (lon, near = 0) => lon - 360 * Math.round((lon - near) / 360);

/** @param {number} degrees @param {string} hemispheres The negative one, then the positive. */
export const angle = (degrees, hemispheres, decimals = 4) =>
  `${Math.abs(degrees).toFixed(decimals)}°${hemispheres[degrees < 0 ? 0 : 1]}`;

/** @param {Point} point */
export const place = (point) => `${angle(point.lat, 'SN')} ${angle(wrapped(point.lon), 'WE')}`;

/**
 * The station writes its messages to follow "error:". A file's name at the start keeps its case.
 * @param {string} text
 */
export const sentence = (text) => text.replace(/^[a-z](?=[a-z]*[ ,])/, (letter) => letter.toUpperCase());

/** @param {string} name Such as go_home. */
export const titled = (name) => name[0].toUpperCase() + name.slice(1).replaceAll('_', ' ');
