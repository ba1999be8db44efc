import { post } from '../api.js';
import { field, h, hint, options, row } from '../dom.js';
import { ask } from './dialog.js';

/** Enrols a device, and hands over its files. The key cannot be fetched again. */
export async function enrol() {
  const name = h('input', {
    required: true,
    maxlength: 32,
    autocomplete: 'off',
    autocapitalize: 'none',
    placeholder: 'glider-1',
  });
  const kind = h(
    'select',
    {},
    options([
      ['glider', 'Slocum glider'],
      ['boat', 'ArduPilot boat'],
      ['mooring', 'Mooring'],
    ]),
  );
  const broker = h('input', { autocapitalize: 'none', placeholder: 'mqtts://station.example.org:8883' });
  const questions = [
    row(field('Name', name), field('Kind', kind)),
    field('Broker, as the device reaches it', broker),
    hint('Leave it empty for a device on Iridium, or to set its link later in its configuration.'),
  ];

  /** @type {Enrolment | undefined} */
  const enrolment = await ask('Enrol a device', questions, 'Enrol', () =>
    post('devices', { name: name.value.trim(), kind: kind.value, broker: broker.value.trim() || null }),
  );
  if (!enrolment) {
    return;
  }
  const links = enrolment.files.map((file) =>
    h(
      'a',
      {
        class: 'button download',
        download: file.name,
        href: URL.createObjectURL(new Blob([file.text], { type: 'application/octet-stream' })),
      },
      file.name,
    ),
  );
  const steps = h('pre', {}, 'chmod 600 device.key\nchledge-device check device.toml');
  const body = [
    h('p', {}, 'Save these files now, since the key is shown only once.'),
    row(links),
    hint('Copy them into one folder on the board, and there run:'),
    steps,
  ];
  await ask(`${enrolment.name} is enrolled`, body, 'Done', () => {}, { canCancel: false });
  links.forEach((link) => URL.revokeObjectURL(link.href));
}
