import { commanding, get } from '../api.js';
import { button, h, hint, patch, row } from '../dom.js';
import { count } from '../words.js';
import { progress } from './commands.js';
import { Warnings } from './warnings.js';

/** Chooses devices, sends them a pack or limits, and shows each arriving. */
export class Dispatch {
  #list = h('div');
  #buttons = h('div');
  element = h('div', { class: 'stack' }, this.#list, this.#buttons);

  /** @type {Set<string>} */
  #chosen = new Set();

  /** @type {Device[]} */
  #devices = [];

  /** @type {Command[]} */
  #commands = [];

  /** @param {() => Draft | null | undefined} pack @param {(vehicles: Device[]) => unknown} sendLimits */
  constructor(pack, sendLimits) {
    this.pack = pack;
    this.sendLimits = sendLimits;
  }

  /** @param {Fleet} fleet @param {boolean} hasChanged */
  async update(fleet, hasChanged) {
    this.#devices = fleet.devices.filter((device) => !device.revoked);
    if (hasChanged) {
      this.#commands = await get('commands');
    }
    this.draw();
  }

  draw() {
    const chosen = this.#devices.filter(({ name }) => this.#chosen.has(name));
    const vehicles = chosen.filter((device) => device.is_vehicle !== false);
    const pack = this.pack();
    patch(
      this.#list,
      this.#devices.length > 0
        ? h(
            'ul',
            { class: 'items recipients' },
            this.#devices.map((device) => this.#recipient(device)),
          )
        : hint('Enrol a device on the Fleet page first.'),
    );
    patch(
      this.#buttons,
      row(
        button('Send pack', () => pack && this.#sendPack(pack, chosen), {
          class: 'primary',
          disabled: !pack || chosen.length === 0,
          ...commanding(),
        }),
        button('Send limits', () => this.sendLimits(vehicles), {
          class: 'primary',
          disabled: vehicles.length === 0,
          ...commanding(),
        }),
      ),
    );
  }

  /** @param {Device} device */
  #recipient({ name }) {
    const toggle = () => {
      if (!this.#chosen.delete(name)) {
        this.#chosen.add(name);
      }
      this.draw();
    };
    const latest = (/** @type {string} */ kind, /** @type {string} */ label) => {
      const command = this.#commands.find((sent) => sent.device === name && sent.kind === kind);
      return command && h('span', { class: `sent ${kind}`, 'data-key': kind }, label, progress(command));
    };
    const box = h('input', { type: 'checkbox', checked: this.#chosen.has(name), onchange: toggle });
    return h(
      'li',
      { 'data-key': name },
      h('label', { class: 'check' }, box, name),
      row(
        latest('pack', 'Pack'),
        latest('fence', 'Limits'),
        latest('min_depth', 'Depth'),
        latest('recovery', 'Recovery'),
      ),
    );
  }

  /** @param {Draft} pack @param {Device[]} devices */
  #sendPack(pack, devices) {
    const warnings = new Warnings('packs', () => ({ devices: devices.map(({ name }) => name), pack: pack.id }));
    const body = [
      h(
        'p',
        {},
        `It goes to ${devices.map(({ name }) => name).join(', ')}, in at most ${count(pack.messages, 'Iridium message')} each.`,
      ),
      hint('A device keeps its present pack until the new one has arrived whole.'),
    ];
    return warnings.ask('Send the pack', body);
  }
}
