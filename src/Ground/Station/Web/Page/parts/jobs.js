import { get, post, remove } from '../api.js';
import { button, h, messageOf, patch, row } from '../dom.js';
import { sentence } from '../words.js';

const POLL_MS = 250;

/** @typedef {Result & { id: string }} Finished */

/** A place on the page that runs one job at a time, with its progress, its warnings and a way to cancel it. */
export class JobSlot {
  element = h('div', { class: 'job', role: 'status' });

  /** @type {Job | undefined} */
  #running;
  #turn = 0;

  /**
   * Starts a job in place of the one that is running.
   * @param {string} kind
   * @param {object} request
   * @returns {Promise<Finished | null>}
   */
  async run(kind, request) {
    const turn = ++this.#turn;
    try {
      await this.#cancel();

      /** @type {Job} */
      let job = await post(`jobs/${kind}`, request);
      while (job.state === 'waiting' || job.state === 'running') {
        if (turn !== this.#turn) {
          await remove(`jobs/${job.id}`);
          return null;
        }
        this.#running = job;
        patch(
          this.element,
          row(
            h('progress', { 'aria-label': job.title }),
            button('Cancel', () => this.#cancel(), { class: 'small' }),
          ),
          h('p', { class: 'hint' }, `${job.step}…`),
        );
        await new Promise((resume) => setTimeout(resume, POLL_MS));
        job = await get(`jobs/${job.id}`);
      }
      return turn === this.#turn ? this.#end(job) : null;
    } catch (error) {
      this.#running = undefined;
      patch(this.element, h('p', { class: 'failure' }, messageOf(error)));
      return null;
    }
  }

  /** @param {Job} job */
  #end(job) {
    this.#running = undefined;
    const warnings = job.warnings.map((warning) => h('p', { class: 'callout warning' }, sentence(warning)));
    patch(
      this.element,
      job.state !== 'done' && h('p', { class: job.state === 'failed' ? 'failure' : 'hint' }, sentence(job.step)),
      warnings,
    );
    return job.result && { ...job.result, id: job.id };
  }

  async #cancel() {
    if (this.#running) {
      await remove(`jobs/${this.#running.id}`);
    }
  }
}

/** Links to the files that a job made. @param {Finished} result */
export const downloads = ({ id, files }) =>
  row(
    files.map((name) =>
      h('a', { class: 'button small download', href: `api/jobs/${id}/files/${name}`, download: name }, name),
    ),
  );
