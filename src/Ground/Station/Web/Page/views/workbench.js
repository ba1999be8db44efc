import { button, card, field, h, numberInput, options, patch, reporting, row, table } from '../dom.js';
import { boxPicker, FilePicker } from '../parts/files.js';
import { findings, Step } from '../parts/jobs.js';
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

/** Calibrating an image with measurements in the water, and choosing where to make more. @returns {View} */
export function workbenchView() {
  const viewer = new Viewer();
  const plot = new CovariancePlot();
  const images = new FilePicker('Image or archive', { takesFolders: true, onChange: startAfresh });
  const inSitu = new FilePicker('In situ values', { takesFolders: false, onChange: load });
  const box = boxPicker(viewer.chart, load);
  const time = h('select', { disabled: true, onchange: reporting(chooseTime) });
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
  /** The image that the user chose, or null for the newest. @type {Time | null} */
  let chosenTime = null;
  const request = () => ({
    images: images.value,
    box: box.input.value || null,
    variable: variable.value || null,
    time: chosenTime,
    in_situ: inSitu.value || null,
  });
  const loaded = () => [request(), images.edition, inSitu.edition];
  // Each change of the image's own inputs loads it again, so they need no watching.
  const loading = new Step(() => null, showImage);
  const fitting = new Step(() => [loaded(), shape.value], showFit);
  const correcting = new Step(
    () => [loaded(), shape.value, method.value],
    () => show(correcting.result, 'compare'),
  );
  const siting = new Step(
    () => [loaded(), sensors.value],
    () => show(siting.result, 'after'),
  );
  const checkResults = () => [fitting, correcting, siting].forEach((step) => step.check());
  plot.element.hidden = true;

  /** Shows a result or, when one has gone, the image itself. @param {Result | null} result @param {string} [layer] */
  function show(result, layer) {
    const shown = result ?? loading.result;
    return shown ? viewer.show(shown, result ? layer : '') : viewer.clear();
  }

  function showImage() {
    if (loading.result) {
      patch(time, options(loading.result.times?.toReversed().map((taken) => [taken, dateTime(taken)]) ?? []));
      Object.assign(time, { value: loading.result.time, disabled: time.length < 2 });
    }
    // A result that came sooner than the image stays on show.
    if (![fitting, correcting, siting].some((step) => step.result)) {
      show(null);
    }
  }

  function showFit() {
    const covariance = fitting.result?.covariance;
    plot.element.hidden = !covariance;
    if (covariance) {
      plot.show(covariance);
    }
    show(fitting.result);
  }

  function chooseTime() {
    chosenTime = time.value;
    return load();
  }

  function startAfresh() {
    chosenTime = null;
    patch(time);
    viewer.resetRange();
    return load();
  }

  function load() {
    checkResults();
    return images.value ? loading.run('image', request(), findings) : loading.clear();
  }

  const fit = () => fitting.run('covariance', { ...request(), shape: shape.value || null }, findings);

  function correct() {
    const [kind, blend = null] = method.value.split(':');
    return correcting.run(kind, { ...request(), shape: shape.value || null, method: blend }, findings);
  }

  function site() {
    const listed = (/** @type {Result} */ { sites }) =>
      table(
        ['', 'Place', 'Adds'],
        sites?.map((found, rank) => [rank + 1, place(found), `${found.added_percent.toFixed(1)}%`]) ?? [],
      );
    return siting.run('sites', { ...request(), count: sensors.valueAsNumber }, (result) => [
      listed(result),
      ...findings(result),
    ]);
  }

  const panel = h(
    'div',
    { class: 'panel steps', oninput: checkResults },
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
    update: checkResults,
  };
}
