import { post, Refusal } from '../api.js';
import { h, patch, warning } from '../dom.js';
import { sentence } from '../words.js';
import { ask } from './dialog.js';

const TYPING_PAUSE_MS = 400;

/** The station's warnings about what a dialog would send. Nothing goes until its sender has been shown them all. */
export class Warnings {
  element = h('div', { class: 'stack', role: 'status' });
  /** @type {string[]} */
  #shown = [];
  #turn = 0;
  #timer = 0;

  /** @param {string} path The route that sends. @param {() => object} request */
  constructor(path, request) {
    this.path = path;
    this.request = request;
  }

  /** Asks the station, and returns what each device would be sent. @returns {Promise<Preview[]>} */
  async #check() {
    const turn = ++this.#turn;
    /** @type {Preview[]} */
    const previews = [await post(`${this.path}/preview`, this.request())].flat();
    if (turn === this.#turn) {
      this.#show(previews);
    }
    return previews;
  }

  /**
   * A dialog that sends. The warnings come first, where a long one cannot hide them.
   * @param {string} title
   * @param {import('../dom.js').Child[]} body
   */
  ask(title, body, isForm = false) {
    return ask(title, [this.element, ...body], 'Send', () => this.#send(), { isForm, ready: this.#refresh() });
  }

  /** Like check, but a refusal is shown as a warning. */
  async #refresh() {
    const turn = this.#turn + 1;
    await this.#check().catch((error) => {
      if (turn === this.#turn) {
        this.#shown = [];
        // What is only half typed is not worth a word yet.
        patch(this.element, error instanceof Refusal && warning(error.message));
      }
    });
  }

  /** Refreshes once typing has paused. Waiting for the field to lose the focus would move Send from under the press. */
  refreshSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.element.isConnected && this.#refresh(), TYPING_PAUSE_MS);
  }

  /** Sends, unless there is a warning that was not on show when the user asked. */
  async #send() {
    const seen = this.#shown;
    const previews = await this.#check();
    if (linesOf(previews).some((line) => !seen.includes(line))) {
      this.#show(previews);
      this.element.scrollIntoView({ block: 'nearest' });
      throw new Error('Nothing was sent, since there is a new warning. Read it, and send again if you still want to.');
    }
    return post(this.path, this.request());
  }

  /** @param {Preview[]} previews */
  #show(previews) {
    this.#shown = linesOf(previews);
    patch(this.element, this.#shown.map(warning));
  }
}

/** A line for each warning, with the devices that it concerns if there are several. @param {Preview[]} previews */
function linesOf(previews) {
  return [...new Set(previews.flatMap(({ warnings }) => warnings))].map((text) => {
    const names = previews.filter(({ warnings }) => warnings.includes(text)).map(({ device }) => device);
    // A device's name keeps its case.
    if (names.some((name) => text.startsWith(`${name} `))) {
      return text;
    }
    return previews.length > 1 ? `${names.join(', ')}: ${text}` : sentence(text);
  });
}
