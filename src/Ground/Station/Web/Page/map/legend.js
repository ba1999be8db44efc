import { h } from '../dom.js';

/** A colour bar with its ticks and units. @param {import('./colours.js').Scale} scale */
export function legend(scale, prefix = '') {
  const bar = h('div', { class: 'bar' });
  bar.style.background = `linear-gradient(to right, ${scale.stops.map((_, i) => scale.css(i / (scale.stops.length - 1))).join(', ')})`;
  const ticks = scale.ticks().map((value) => {
    const tick = h('span', {}, scale.text(value));
    tick.style.left = `${100 * scale.share(value)}%`;
    return tick;
  });
  return h(
    'figure',
    { class: 'legend' },
    h('figcaption', {}, prefix + scale.label),
    bar,
    h('div', { class: 'ticks' }, ticks),
  );
}
