import { rounded } from '../words.js';

// Viridis and magma (van der Walt and Smith, CC0) rise evenly in lightness. With blue against red, all three suit
// colour-blind eyes.
const VIRIDIS = [
  '440154',
  '482475',
  '414487',
  '355f8d',
  '2a788e',
  '21918c',
  '22a884',
  '44bf70',
  '7ad151',
  'bddf26',
  'fde725',
];
const MAGMA = [
  '000004',
  '140e36',
  '3b0f70',
  '641a80',
  '8c2981',
  'b73779',
  'de4968',
  'f7705c',
  'fe9f6d',
  'fecf92',
  'fcfdbf',
];
const BLUE_RED = ['1b4f8f', '3f8dc0', 'a5cde2', 'f7f7f7', 'f6b596', 'd35a4a', '8f1127'];

/** @type {Record<ScaleKind, string[]>} */
const PALETTES = { log: VIRIDIS, linear: VIRIDIS, ratio: BLUE_RED, difference: BLUE_RED, size: MAGMA.toReversed() };

/** The leading digits to label on a logarithmic scale that spans more than so many decades. */
const LEADS = [
  { decades: 3, leads: [1] },
  { decades: 2, leads: [1, 3] },
  { decades: 0.9, leads: [1, 2, 5] },
  { decades: 0.3, leads: [1, 1.5, 2, 3, 5, 7] },
];
const CLOSEST_LEADS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9];

/** How values become colours. For the kinds log and ratio, values and ends are in log10. */
export class Scale {
  /** @param {string} label @param {ScaleKind} kind @param {number} low @param {number} high */
  constructor(label, kind, low, high) {
    this.label = label;
    this.kind = kind;
    this.low = low;
    this.high = Math.max(high, low + 1e-6);
    this.stops = PALETTES[kind].map((hex) => [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  }

  /** A scale for some layers of one kind, from their 1st to their 99th percentile. @param {Layer[]} layers */
  static spanning(layers) {
    const { label, scale: kind } = layers[0];
    const sorted = Float32Array.from(layers.flatMap((layer) => layer.values).filter((value) => value !== null)).sort();
    const tail = Math.floor(sorted.length / 100);
    const [low, high] = [sorted[tail] ?? -1, sorted[sorted.length - 1 - tail] ?? 1];

    // Ends in log10 are rounded outwards, so that the colours hold still while a live map changes a little.
    if (kind === 'log') {
      return new Scale(label, kind, Math.floor(low * 10) / 10, Math.floor(high * 10 + 1) / 10);
    }
    if (kind === 'linear') {
      return new Scale(label, kind, low, high);
    }
    const reach = kind === 'ratio' ? Math.floor(Math.max(-low, high) * 10 + 1) / 10 : Math.max(-low, high, 1e-6);
    return new Scale(label, kind, kind === 'size' ? 0 : -reach, reach);
  }

  get isLogarithmic() {
    return this.kind === 'log' || this.kind === 'ratio';
  }

  /** Where a value lies on the scale, from 0 to 1. @param {number} value */
  share(value) {
    return Math.min(1, Math.max(0, (value - this.low) / (this.high - this.low)));
  }

  /** @param {number} share */
  rgb(share) {
    const place = share * (this.stops.length - 1);
    const below = Math.min(this.stops.length - 2, Math.floor(place));
    return this.stops[below].map((channel, i) =>
      Math.round(channel + (this.stops[below + 1][i] - channel) * (place - below)),
    );
  }

  /** @param {number} share */
  css(share) {
    return `rgb(${this.rgb(share).join(' ')})`;
  }

  /** @param {number} value */
  text(value) {
    return `${this.kind === 'ratio' ? '×' : ''}${rounded(this.isLogarithmic ? 10 ** value : value)}`;
  }

  /** Round values along the scale, far enough apart to label. */
  ticks() {
    const span = this.high - this.low;
    if (!this.isLogarithmic) {
      const step = roundStep(span / 5);
      const first = Math.ceil(this.low / step);
      return Array.from({ length: Math.floor(this.high / step) - first + 1 }, (_, i) => (first + i) * step);
    }
    return logTicks(this.low, this.high).map(Math.log10);
  }
}

/** The least of 1, 2, 5, 10 and so on that is not below a size. @param {number} size */
export function roundStep(size) {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * ([1, 2, 5].find((lead) => lead * decade >= size) ?? 10);
}

/** Round numbers between two logarithms. @param {number} low @param {number} high */
export function logTicks(low, high) {
  const span = high - low;
  const leads = LEADS.find(({ decades }) => span > decades)?.leads ?? CLOSEST_LEADS;
  const powers = Array.from({ length: Math.ceil(span) + 2 }, (_, i) => 10 ** (Math.floor(low) + i));
  return powers
    .flatMap((power) => leads.map((lead) => lead * power))
    .filter((value) => Math.log10(value) >= low - 1e-9 && Math.log10(value) <= high + 1e-9);
}
