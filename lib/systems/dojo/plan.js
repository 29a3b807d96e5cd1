'use strict';
// Turns a profile into the entries and the options of a trace.
const { isRegExp } = require('node:util').types;
const { show } = require('../../base/errors');
const { isObject } = require('../../options');
const { isFolder } = require('../../base/stat');
const { plain } = require('../../options/plain');
const { packagesOf, tagsOf } = require('./profile');
const { listResources, tagTest } = require('./resources');

/**
 * @typedef {import('./profile').Loaded} Loaded
 * @typedef {import('./profile').Package} Package
 */

/** @type {(value: number, names: string) => [string, number][]} */
const all = (value, names) => names.split(/\s+/).map((name) => [name, value]);

const BUNDLE = /\/nls\/(?:[^/]+\/)?[^/]+$/;
const SCRIPT_OF_BUILDER = /\.(?:profile|bcs)$/;
const never = () => false;

/** What Dojo's builder takes for granted. */
const DEFAULT_FEATURES = Object.fromEntries([
  ...all(
    1,
    `config-deferredInstrumentation dojo-built dojo-config-addOnLoad dojo-config-api dojo-config-require
    dojo-dom-ready-api dojo-fast-sync-require dojo-guarantee-console dojo-has-api dojo-inject-api dojo-loader
    dojo-log-api dojo-modulePaths dojo-moduleUrl dojo-sniff dojo-sync-loader dojo-timeout-api dojo-v1x-i18n-Api
    dojo-xhr-factory dom extend-dojo host-browser`,
  ),
  ...all(
    0,
    `dojo-amd-factory-scan dojo-combo-api dojo-publish-privates dojo-requirejs-api dojo-test-sniff dojo-trace-api
    dojo-undef-api host-node host-rhino`,
  ),
]);

/**
 * What a scan of every package traces.
 * @param {Loaded} loaded
 * @param {import('../../base/native-types').Disk} disk
 */
function planScan(loaded, disk) {
  const { profile, wrong } = loaded;
  const packages = packagesOf(loaded);
  if (packages.length === 0) throw wrong('it lists no packages');
  /** @type {string[]} */
  const entries = [];
  /** @type {Record<string, string[]>} */
  const untagged = Object.create(null);
  /** @type {Record<string, string>} A link is in effect one more entry of `paths`. */
  const linked = {};
  const absent = packages.find((item) => !isFolder(item.location));
  if (absent) throw wrong(`package ${absent.name}: there is no folder ${absent.location}`);
  const resourcesOf = listResources(packages, '.js', disk);
  const allTags = packages.map((item) => tagsOf(item, profile));
  for (const [at, item] of packages.entries()) {
    const tags = allTags[at];
    const test = (/** @type {keyof NonNullable<typeof tags>} */ name) =>
      tagTest(tags, name, (cause) => wrong(`package ${item.name}: ${cause}`));
    const isAmd = test('amd');
    const [isIgnored, isCopied] = [test('ignore'), test('copyOnly')];
    const isTest = profile.copyTests === 'build' ? never : test('test');
    const isSpare = (profile.mini ?? true) ? test('miniExclude') : never;
    const others = [];
    const { files, links } = resourcesOf(item);
    for (const { file, id } of links) linked[id] = file.replace(/\.js$/, '');
    for (const resource of files) {
      if (resource.id === 'dojo/dojo' || isTest(resource) || isIgnored(resource)) continue;
      if (isCopied(resource) || isSpare(resource)) continue;
      const isScript = SCRIPT_OF_BUILDER.test(resource.id);
      // Most files are bundles, on which this tag has no bearing.
      if ((isScript || !BUNDLE.test(resource.id)) && !isAmd(resource)) {
        if (isScript) continue;
        others.push(resource.id);
      }
      entries.push(resource.file);
    }
    if (tags) untagged[item.name] = others;
  }
  if (entries.length === 0) throw wrong('its packages hold no module to scan');
  const paths = isObject(profile.paths ?? {}) ? { ...linked, ...profile.paths } : profile.paths;
  return { entries, packages, options: optionsFor({ profile: { ...profile, paths }, wrong }, packages, { untagged }) };
}

/**
 * @param {Loaded} loaded
 * @param {Package[]} packages
 * @param {{ id?: string, untagged?: Record<string, string[]> }} job
 */
function optionsFor(loaded, packages, job) {
  const { profile, wrong } = loaded;
  if (Array.isArray(profile.aliases) && profile.aliases.some((pair) => typeof pair?.[1] === 'function')) {
    throw wrong('aliases: a target must be an id, not a function');
  }
  const amd = {
    ...plain(profile, 'A profile'),
    packages: packages.map(({ name, location, main }) => ({ name, location, main })),
    staticHasFeatures: { ...DEFAULT_FEATURES, ...profile.staticHasFeatures },
    // Read as `Build` in src/formats/amd/config.
    $build: {
      untagged: {},
      ...job,
      scopeNames: scopeNamesOf(loaded),
      intern: Boolean(profile.internStrings),
      notInterned: notInterned(loaded, packages),
    },
  };
  return { cwd: profile.basePath, amd };
}

/** @param {Loaded} loaded */
function scopeNamesOf({ profile, wrong }) {
  const [scopeNames, scopeMap] = [profile.scopeNames || [], profile.scopeMap || {}];
  if (!Array.isArray(scopeNames)) throw wrong(`scopeNames must be an array, not ${show(scopeNames)}`);
  const names = new Set(['dojo', 'dijit', 'dojox', ...scopeNames]);
  if (isObject(scopeMap)) for (const name of Object.keys(scopeMap)) names.add(name);
  else if (Array.isArray(scopeMap) && scopeMap.every(Array.isArray)) {
    for (const [name, value] of scopeMap) names[value ? 'add' : 'delete'](name);
  } else throw wrong(`scopeMap must be an object or an array of pairs, not ${show(scopeMap)}`);
  for (const name of names) {
    // Each becomes a parameter.
    if (typeof name !== 'string' || !/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)) {
      throw wrong(`the scope name ${show(name)} is not an identifier`);
    }
  }
  return [...names];
}

/** @type {(loaded: Loaded, packages: Package[]) => string[]} */
function notInterned({ profile, wrong }, packages) {
  const rules = /** @type {const} */ (['internStringsSkipList', 'internSkipList']).flatMap((key) => {
    const list = profile[key] || [];
    const isRule = (/** @type {unknown} */ rule) => ['string', 'function'].includes(typeof rule) || isRegExp(rule);
    if (Array.isArray(list) && list.every(isRule)) return list;
    throw wrong(`${key} must be an array of ids, regular expressions or functions, not ${show(list)}`);
  });
  const ids = rules.filter((rule) => typeof rule === 'string');
  const tests = rules.filter((rule) => typeof rule !== 'string');
  if (tests.length === 0 || !profile.internStrings) return ids;
  const present = packages.filter(({ location }) => isFolder(location));
  const resourcesOf = listResources(present, '');
  const resources = present.flatMap((item) => resourcesOf(item).files);
  const known = resources.map(({ id }) => id);
  return [...ids, ...known.filter((id) => tests.some((test) => (isRegExp(test) ? id.search(test) >= 0 : test(id))))];
}

module.exports = { optionsFor, planScan };
