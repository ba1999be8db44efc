import { button, card, field, h, hint, numberInput, options, patch, reporting, row, table } from '../dom.js';
import { boxPicker, FilePicker } from '../parts/files.js';
import { downloads, JobSlot } from '../parts/jobs.js';
import { CovariancePlot } from '../parts/plots.js';
import { Viewer } from '../parts/viewer.js';
import { dateTime, place, titled } from '../words.js';

/** @type {[string, string][]} */
const METHODS = [
  ['merge', 'Bayesian merge'],
  ['blend', 'Blend: the one that validates best'],
  ['blend:corrector', 'Blend: corrector factor'],
  ['blend:normal', 'Blend: normal'],
  ['blend:basis', 'Blend: basis functions'],
  ['blend:ridge', 'Blend: ridge penalty'],
  ['blend:square', 'Blend: square penalty'],
  ['blend:first', 'Blend: first-derivative penalty'],
  ['blend:second', 'Blend: second-derivative penalty'],
  ['blend:double', 'Blend: double penalty'],
];

/** A step of the work: a job, and what it found. */
class Step {
  #slot = new JobSlot();
  #findings = h('div', { class: 'stack' });
  element = h('div', { class: 'stack' }, this.#slot.element, this.#findings);

  /** @param {string} kind @param {object} request @param {(result: Result) => import('../dom.js').Child} [details] */
  async run(kind, request, details) {
    this.clear();
    const result = await this.#slot.run(kind, request);
    if (result) {
      patch(
        this.#findings,
        result.summary.map((line) => hint(line)),
        details?.(result),
        result.files.length > 0 && downloads(result),
      );
    }
    return result;
  }

  clear() {
    patch(this.#findings);
  }
}

/** Calibrating an image with measurements in the water, and choosing where to make more. @returns {View} */
export function workbenchView() {
  const viewer = new Viewer();
  const plot = new CovariancePlot();
  const images = new FilePicker('Image or archive', { takesFolders: true, onChange: startAfresh });
  const inSitu = new FilePicker('In situ values', { takesFolders: false, onChange: load });
  const box = boxPicker(viewer.chart, load);
  const time = h('select', { disabled: true, onchange: reporting(load) });
  const variable = h('input', { placeholder: 'Chlorophyll', onchange: reporting(load) });
  const shape = h(
    'select',
    {},
    options([
      ['', 'Best fit'],
      ...['exponential', 'gaussian', 'spherical'].map((name) => /** @type {[string, string]} */ ([name, titled(name)])),
    ]),
  );
  const method = h('select', {}, options(METHODS));
  const sensors = numberInput(3, 1, 50, '1');
  const [loading, fitting, correcting, siting] = Array.from({ length: 4 }, () => new Step());
  const request = () => ({
    images: images.value,
    box: box.input.value || null,
    variable: variable.value || null,
    time: time.value || null,
    in_situ: inSitu.value || null,
  });
  plot.element.hidden = true;

  function startAfresh() {
    patch(time);
    viewer.resetRange();
    return load();
  }

  async function load() {
    [fitting, correcting, siting].forEach((step) => step.clear());
    plot.element.hidden = true;
    const result = images.value ? await loading.run('image', request()) : null;
    if (result) {
      patch(time, options(result.times?.toReversed().map((taken) => [taken, dateTime(taken)]) ?? []));
      Object.assign(time, { value: result.time, disabled: time.length < 2 });
      viewer.show(result);
    }
  }

  async function fit() {
    const result = await fitting.run('covariance', { ...request(), shape: shape.value || null });
    plot.element.hidden = !result?.covariance;
    if (result?.covariance) {
      plot.show(result.covariance);
      viewer.show(result);
    }
  }

  async function correct() {
    const [kind, blend = null] = method.value.split(':');
    const result = await correcting.run(kind, { ...request(), shape: shape.value || null, method: blend });
    return result && viewer.show(result, 'compare');
  }

  async function site() {
    const listed = (/** @type {Result} */ { sites }) =>
      table(
        ['', 'Place', 'Adds'],
        sites?.map((found, rank) => [rank + 1, place(found), `${found.added_percent.toFixed(1)}%`]) ?? [],
      );
    const result = await siting.run('sites', { ...request(), count: sensors.valueAsNumber }, listed);
    return result && viewer.show(result, 'after');
  }

  const panel = h(
    'div',
    { class: 'panel steps' },
    h('h1', { class: 'unseen' }, 'Workbench'),
    card(
      'Load',
      images.element,
      row(field('Date (UTC)', time), field('Variable', variable)),
      inSitu.element,
      box.element,
      viewer.rangeControls,
      loading.element,
    ),
    card(
      'See the covariance',
      row(field('Curve', shape), button('Fit', fit, { class: 'primary' })),
      plot.element,
      fitting.element,
    ),
    card(
      'Merge or blend',
      row(field('Method', method), button('Correct', correct, { class: 'primary' })),
      correcting.element,
    ),
    card(
      'Find sites',
      row(field('Sensors', sensors), button('Find sites', site, { class: 'primary' })),
      siting.element,
    ),
  );
  return {
    element: h('div', { class: 'split' }, panel, viewer.element),
    open: reporting(() => Promise.all([images.refresh(), inSitu.refresh()])),
  };
}
