import { commanding, get, upload } from '../api.js';
import { button, field, h, options, patch, reporting, row } from '../dom.js';
import { drawBox } from '../map/sketch.js';
import { bytes, count } from '../words.js';
import { ask } from './dialog.js';

/** Chooses one of the station's files or folders, or uploads new ones. */
export class FilePicker {
  #select = h('select');
  #status = h('p', { class: 'hint', role: 'status' });
  #uploads = 0;

  /** @param {string} label @param {{ takesFolders: boolean, onChange: () => unknown }} settings */
  constructor(label, { takesFolders, onChange }) {
    this.takesFolders = takesFolders;
    this.#select.onchange = reporting(onChange);
    const chooser = h('input', { type: 'file', hidden: true, multiple: takesFolders, 'data-for': label });
    chooser.onchange = reporting(async () => {
      const files = [...(chooser.files ?? [])];
      chooser.value = '';
      if (files.length > 0 && (await this.#upload(files))) {
        await onChange();
      }
    });
    const opener = button('Upload…', () => chooser.click(), {
      'aria-label': `Upload ${label.toLowerCase()}`,
      ...commanding(),
    });
    this.element = h('div', {}, row(field(label, this.#select), opener, chooser), this.#status);
  }

  get value() {
    return this.#select.value;
  }

  /** It changes with the choice, and when a file is uploaded over the one chosen. */
  get edition() {
    return `${this.value} ${this.#uploads}`;
  }

  async refresh(chosen = this.value) {
    /** @type {Stored[]} */
    const stored = (await get('files')).filter((/** @type {Stored} */ item) => this.takesFolders || !item.is_folder);
    const size = (/** @type {Stored} */ item) => (item.is_folder ? count(item.files, 'file') : bytes(item.bytes));
    patch(
      this.#select,
      options([
        ['', stored.length > 0 ? 'Choose…' : 'None yet'],
        ...stored.map((item) => /** @type {[string, string]} */ ([item.name, `${item.name} (${size(item)})`])),
      ]),
    );
    this.#select.value = stored.some((item) => item.name === chosen) ? chosen : '';
  }

  /** Several files are an archive, and go into a folder. @param {File[]} files */
  async #upload(files) {
    const name = h('input', { required: true, value: 'archive' });
    const folder =
      files.length > 1
        ? await ask(`Upload ${files.length} files`, [field('Into the folder', name)], 'Upload', () => name.value.trim())
        : '';
    if (folder === undefined) {
      return false;
    }
    try {
      for (const [index, file] of files.entries()) {
        patch(this.#status, `Uploading ${file.name} (${index + 1} of ${files.length})…`);
        await upload(folder ? `${folder}/${file.name}` : file.name, file);
      }
    } finally {
      this.#uploads++;
      patch(this.#status);
      await this.refresh(folder || files[0].name);
    }
    return true;
  }
}

/** A box that can be typed or drawn. @param {import('../map/chart.js').Chart} chart @param {() => unknown} onChange */
export function boxPicker(chart, onChange) {
  const input = h('input', { placeholder: 'All of the image', onchange: reporting(onChange) });
  const draw = async () => {
    const box = await drawBox(chart);
    if (box) {
      input.value = box;
      await onChange();
    }
  };
  return { input, element: row(field('Box (west, south, east, north)', input), button('Draw box', draw)) };
}
