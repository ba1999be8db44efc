// Places as people type them. Whatever could be read in two ways is refused, since a vehicle is sent there.
import { wrapped } from './words.js';

const NUMBER = String.raw`\d+(?:\.\d+)?`;
const SIGNED = String.raw`([-+]?${NUMBER})°?`;
const DECIMAL = new RegExp(String.raw`^${SIGNED}(?:\s*[,;]\s*|\s+)${SIGNED}$`);
const DEGREES_MINUTES = String.raw`(?:(\d+)(?:°\s*|\s+)(${NUMBER})['′]?|(${NUMBER})°?)\s*`;
const LETTERED = new RegExp(String.raw`^${DEGREES_MINUTES}([NS])\s*[,;]?\s*${DEGREES_MINUTES}([EW])$`, 'i');

/** @param {string[]} parts Whole degrees and minutes, or else decimal degrees, and then the hemisphere. */
function angleOf([whole, minutes, decimal, hemisphere]) {
  if (Number(minutes) >= 60) {
    return NaN;
  }
  const degrees = decimal === undefined ? Number(whole) + Number(minutes) / 60 : Number(decimal);
  return /[SW]/i.test(hemisphere) ? -degrees : degrees;
}

/** Reads "24.5, 58.1", "24.5°N 58.1°E" or "24 30.0 N, 58 06.0 E". @param {string} text @returns {Point | null} */
export function readPoint(text) {
  const plain = text.trim().replaceAll('−', '-');
  const lettered = LETTERED.exec(plain);
  const [lat, lon] = lettered
    ? [lettered.slice(1, 5), lettered.slice(5)].map(angleOf)
    : (DECIMAL.exec(plain)?.slice(1).map(Number) ?? []);
  return Math.abs(lat) <= 90 && lon >= -180 && lon <= 360 ? { lat, lon } : null;
}

/** Like readPoint, but it says what is wrong. @param {string} text */
export function parsePoint(text) {
  const point = readPoint(text);
  if (!point) {
    throw new Error(`'${text}' is not a latitude and longitude, such as 24.5, 58.1 or 24 30.0 N, 58 06.0 E.`);
  }
  return point;
}

/** @param {Point} point */
export const typed = (point) => `${point.lat.toFixed(4)}, ${wrapped(point.lon).toFixed(4)}`;
