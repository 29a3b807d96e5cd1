'use strict';
const native = require('../../base/native');
const { STATE, snapshotOf } = require('../../trace/state');
const { Trace, traceAs } = require('../../trace/trace');
const { planScan } = require('./plan');
const { loadProfile } = require('./profile');

/** A trace of a profile's packages, whose converted files have `contents`. */
class Scan extends Trace {
  /** @type {import('../../../types/dojo').Profile | string | undefined} */
  #profile;
  /** @type {string[]} */
  #converted = [];

  /**
   * @param {import('../../../types/dojo').Profile | string} profile
   * @param {import('../../../types/dojo').ScanOptions} [options]
   */
  static async of(profile, options) {
    const loaded = loadProfile(profile);
    const disk = new native.Disk();
    const plan = planScan(loaded, disk);
    const scan = await traceAs(Scan, plan.entries, { ...options, ...plan.options }, disk).catch((error) => {
      throw blamed(error, loaded);
    });
    scan.#profile = typeof profile === 'string' ? require('node:path').resolve(profile) : loaded.profile;
    scan.#fill();
    return { scan, packages: plan.packages, scopeNames: plan.options.amd.$build.scopeNames };
  }

  /** @param {string | string[]} paths */
  async update(paths) {
    // The packages may have gained or lost modules, and the profile may have changed.
    const state = this[STATE];
    if (this.#profile && state.request) {
      const { entries, options } = planScan(loadProfile(this.#profile), new native.Disk());
      const request = { ...state.request, entries, options: { ...state.request.options, ...options } };
      if (JSON.stringify(request) !== JSON.stringify(state.request))
        Object.assign(state, { request, tracer: undefined });
    }
    const changes = await super.update(paths);
    this.#fill();
    return changes;
  }

  clone() {
    const copy = /** @type {Scan} */ (super.clone());
    copy.#profile = this.#profile;
    copy.#converted = this.#converted;
    return copy;
  }

  #fill() {
    const file = (/** @type {string} */ path) =>
      /** @type {{ contents?: string }} */ (this.hasFile(path) ? this.getFile(path) : {});
    for (const path of this.#converted) delete file(path).contents;
    const converted = native.convertedModules(snapshotOf(this));
    for (const [path, code] of converted) file(path).contents = code;
    this.#converted = converted.map(([path]) => path);
  }
}

/**
 * The addon knows a profile as the `amd` option; the caller does not.
 * @type {(error: any, loaded: import('./profile').Loaded) => unknown}
 */
function blamed(error, { wrong }) {
  const [before, cause] = String(error?.message).split('Option amd: ');
  return before === '' ? wrong(cause) : error;
}

module.exports = { Scan, blamed };
