import { merged, NO_LIMITS, sentLimits } from '../limits.js';

const STORAGE_KEY = 'limits-draft-1';

/**
 * @typedef {object} Edits
 * @property {Limits} limits
 * @property {Record<string, string>} versions The version of each vehicle's limits when the draft was begun.
 * @property {Record<string, Limits>} bases The limits of each of those versions.
 */

/**
 * Limits that are being edited. Until the first edit they follow what one vehicle was last sent. From then on they
 * remember what every vehicle had, so that the station can refuse a draft that would undo someone else's change.
 */
export class LimitsDraft {
  /** The vehicle whose limits it starts from. */
  source = '';
  /** @type {Device[]} */
  vehicles = [];
  /** @type {Edits | null} */
  #edits = null;

  constructor() {
    const saved = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? 'null');
    this.source = saved?.source ?? '';
    this.#edits = saved?.edits ?? null;
  }

  get isEdited() {
    return this.#edits !== null;
  }

  get sourceDevice() {
    return this.vehicles.find(({ name }) => name === this.source);
  }

  /** What the source was last sent. */
  get base() {
    return this.sourceDevice ? sentLimits(this.sourceDevice) : NO_LIMITS;
  }

  get limits() {
    return this.#edits?.limits ?? this.base;
  }

  /** @param {Fleet} fleet */
  update(fleet) {
    this.vehicles = fleet.devices.filter((device) => !device.revoked && device.is_vehicle !== false);
    if (!this.sourceDevice && !this.isEdited) {
      const hasLimits = (/** @type {Device} */ device) => Object.values(sentLimits(device)).flat().some(Boolean);
      this.source = (this.vehicles.find(hasLimits) ?? this.vehicles[0])?.name ?? '';
    }
  }

  /** @param {Partial<Limits>} change */
  edit(change) {
    const edits = this.#edits ?? { limits: this.base, versions: {}, bases: {} };
    if (!this.isEdited) {
      this.vehicles.forEach((device) => remember(edits, device));
    }
    this.#edits = { ...edits, limits: { ...edits.limits, ...change } };
    this.#save();
  }

  /** Drops the edits, and follows a vehicle's limits. @param {string} source */
  startFrom(source) {
    this.source = source;
    this.#edits = null;
    this.#save();
  }

  /** The version of a vehicle's limits that the draft would replace. @param {Device} device */
  versionFor(device) {
    return this.#edits && Object.hasOwn(this.#edits.versions, device.name)
      ? this.#edits.versions[device.name]
      : device.limits_version;
  }

  /** What a vehicle had been sent when the draft was begun. @param {Device} device */
  baseFor(device) {
    return this.#edits?.bases[this.versionFor(device)] ?? sentLimits(device);
  }

  /** @param {Device} device */
  isStaleFor(device) {
    return this.versionFor(device) !== device.limits_version;
  }

  /** Takes in what has been sent to some vehicles since the draft was begun. @param {Device[]} devices */
  catchUp(devices) {
    const edits = this.#edits;
    if (edits) {
      for (const device of devices) {
        edits.limits = merged(edits.limits, this.baseFor(device), sentLimits(device));
        remember(edits, device);
      }
      this.#save();
    }
  }

  /** A draft outlasts a reload of its tab. */
  #save() {
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ source: this.source, edits: this.#edits }));
    } catch {
      // It is too large for the browser to keep, and an earlier state of it must not come back in its place.
      sessionStorage.removeItem(STORAGE_KEY);
    }
  }
}

/** @param {Edits} edits @param {Device} device */
function remember(edits, device) {
  edits.versions[device.name] = device.limits_version;
  edits.bases[device.limits_version] = sentLimits(device);
}
