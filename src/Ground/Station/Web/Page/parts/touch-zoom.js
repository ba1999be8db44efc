// A tap is never quite still.
const LEAST_DRAG_PIXELS = 12;

/** @typedef {{ from: number, to: number }} Finger Where it came down and where it is, across the plot in pixels. */

/**
 * One finger selects what it has crossed. Two select what would fill the plot if it stretched with them.
 * @param {Finger[]} fingers @param {number} width
 * @returns {[number, number] | null}
 */
function selectionOf([first, second], width) {
  if (!second) {
    const isDrag = Math.abs(first.to - first.from) >= LEAST_DRAG_PIXELS;
    return isDrag ? [Math.min(first.from, first.to), Math.max(first.from, first.to)] : null;
  }
  const stretch = (second.to - first.to) / (second.from - first.from);
  const left = first.from - first.to / stretch;
  return stretch > 0 && Number.isFinite(stretch) && stretch !== 1 ? [left, left + width / stretch] : null;
}

/**
 * Lets fingers select a period of a plot, since uPlot listens only to the mouse.
 * @param {import('uplot')} plot
 * @param {(plot: import('uplot'), left: number, right: number) => void} onSelect
 */
export function selectByTouch(plot, onSelect) {
  const area = plot.over;
  /** @type {Map<number, Finger>} */
  const fingers = new Map();
  const across = (/** @type {PointerEvent} */ touch) => touch.clientX - area.getBoundingClientRect().left;
  const selection = () => selectionOf([...fingers.values()], area.clientWidth);

  /** @param {[number, number] | null} span */
  function end(span) {
    fingers.clear();
    onSelect(plot, ...(span ?? [0, 0]));
  }

  area.addEventListener('pointerdown', (touch) => {
    if (touch.pointerType === 'touch') {
      fingers.set(touch.pointerId, { from: across(touch), to: across(touch) });
    }
  });
  area.addEventListener('pointermove', (touch) => {
    const finger = fingers.get(touch.pointerId);
    if (finger) {
      finger.to = across(touch);
      const [left, right] = selection() ?? [0, 0];
      plot.setSelect({ left, top: 0, width: right - left, height: area.clientHeight }, false);
    }
  });
  area.addEventListener('pointerup', (touch) => fingers.has(touch.pointerId) && end(selection()));
  // The browser has taken the touch over, to scroll the page.
  area.addEventListener('pointercancel', () => end(null));
}
