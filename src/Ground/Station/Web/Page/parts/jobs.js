import { get, post, remove } from '../api.js';
import { button, h, hint, messageOf, patch, row, warning } from '../dom.js';
import { sentence } from '../words.js';

const POLL_MS = 250;

/** @typedef {Result & { id: string }} Finished */

/**
 * A step of some work: one job at a time, with its progress and then what it found. The findings belong to the inputs
 * that gave them, and go when those change.
 */
export class Step {
  #status = h('div', { class: 'job', role: 'status' });
  #findings = h('div', { class: 'stack' });
  element = h('div', { class: 'stack' }, this.#status, this.#findings);
  /** @type {Finished | null} */
  result = null;
  /** The inputs of the job that is running or on show. @type {string | null} */
  #ranWith = null;
  #turn = 0;

  /**
   * @param {() => unknown} inputs All that the result depends on.
   * @param {() => void} onResult Called when it comes or goes.
   */
  constructor(inputs, onResult) {
    this.inputs = inputs;
    this.onResult = onResult;
  }

  /**
   * Starts a job in place of any that is running.
   * @param {string} kind
   * @param {object} request
   * @param {(result: Finished) => import('../dom.js').Child} [describe]
   */
  async run(kind, request, describe = () => null) {
    // Leaving a field can start a job, and the button that the user is pressing must not move away meanwhile.
    const height = this.element.offsetHeight;
    this.clear();
    this.element.style.minHeight = `${height}px`;
    patch(this.#status, hint('Starting…'));
    this.#ranWith = JSON.stringify(this.inputs());
    const turn = this.#turn;
    try {
      const job = await this.#follow(await post(`jobs/${kind}`, request), turn);
      if (turn === this.#turn) {
        this.#end(job, describe);
      }
    } catch (error) {
      if (turn === this.#turn) {
        patch(this.#status, h('p', { class: 'failure' }, messageOf(error)));
      }
    }
  }

  /** Call it whenever the inputs may have changed. */
  check() {
    if (this.#ranWith !== null && this.#ranWith !== JSON.stringify(this.inputs())) {
      this.clear();
      patch(this.#status, hint('Its inputs have changed, so run it again.'));
    }
  }

  /** Drops the result, or stops the job. */
  clear() {
    const hadResult = this.result !== null;
    this.#turn++;
    this.#ranWith = null;
    this.result = null;
    this.element.style.minHeight = '';
    patch(this.#status);
    patch(this.#findings);
    if (hadResult) {
      this.onResult();
    }
  }

  /** Waits for a job's end, and cancels it if its turn passes first. @param {Job} started @param {number} turn */
  async #follow(started, turn) {
    const path = `jobs/${started.id}`;
    let job = started;
    while (job.state === 'waiting' || job.state === 'running') {
      if (turn !== this.#turn) {
        return remove(path);
      }
      const cancel = button('Cancel', () => remove(path), { class: 'small' });
      patch(this.#status, row(h('progress', { 'aria-label': job.title }), cancel), hint(`${job.step}…`));
      await new Promise((resume) => setTimeout(resume, POLL_MS));
      job = await get(path);
    }
    return job;
  }

  /** @param {Job} job @param {(result: Finished) => import('../dom.js').Child} describe */
  #end(job, describe) {
    this.element.style.minHeight = '';
    const ending =
      job.state !== 'done' && h('p', { class: job.state === 'failed' ? 'failure' : 'hint' }, sentence(job.step));
    patch(this.#status, ending, job.warnings.map(sentence).map(warning));
    if (job.result) {
      this.result = { ...job.result, id: job.id };
      patch(this.#findings, describe(this.result));
      this.onResult();
    }
  }
}

/** A job's summary, and links to the files that it made. @param {Finished} result */
export const findings = ({ id, summary, files }) => [
  ...summary.map((line) => hint(line)),
  files.length > 0 &&
    row(
      files.map((name) =>
        h('a', { class: 'button small download', href: `api/jobs/${id}/files/${name}`, download: name }, name),
      ),
    ),
];
