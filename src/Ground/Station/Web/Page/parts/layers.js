import { h, patch } from '../dom.js';

let groups = 0;

/** A row of choices, one of which is on. Arrow keys move between them, as in any radio group. */
export class Switch {
  #name = `switch-${groups++}`;
  value = '';

  /** @param {string} label @param {() => void} onChange */
  constructor(label, onChange) {
    this.onChange = onChange;
    this.element = h('div', { class: 'switch', role: 'radiogroup', 'aria-label': label });
  }

  /** @param {{ name: string, title: string }[]} choices */
  offer(choices, chosen = this.value) {
    this.value = choices.some(({ name }) => name === chosen) ? chosen : (choices[0]?.name ?? '');
    patch(
      this.element,
      choices.map(({ name, title }) => {
        const choose = () => {
          this.value = name;
          this.onChange();
        };
        return h(
          'label',
          { 'data-key': name },
          h('input', { type: 'radio', name: this.#name, value: name, onchange: choose }),
          h('span', {}, title),
        );
      }),
    );
    this.element.querySelectorAll('input').forEach((input) => (input.checked = input.value === this.value));
  }
}
