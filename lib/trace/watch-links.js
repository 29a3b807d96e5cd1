'use strict';
// Knows where the symbolic links in some folders lead. A trace holds only real paths, so it says nothing of where a
// dangling link's target would appear, or of a link on the way to another.
const fs = require('node:fs');
const path = require('node:path');

/** Linux gives up on a path after this many links. */
const MAX_HOPS = 40;

/**
 * @typedef {object} Route
 * @property {string} link
 * @property {string[]} places Every name that is looked up on the way.
 * @property {boolean} isPlain Whether it ends at something, through no other link.
 */

class Links {
  /** @type {Map<string, Route[]>} By the folder that holds the links. */
  #routes = new Map();
  /** @type {Map<string, string[]>} The links that lead through each place. */
  #through = new Map();

  /**
   * Keeps to these folders.
   * @param {Set<string>} folders
   * @returns {{ fresh: Route[], detours: string[] }} The routes that were not known, and more folders to watch.
   */
  survey(folders) {
    const known = this.#routes;
    this.#routes = new Map([...folders].map((folder) => [folder, known.get(folder) ?? linksIn(folder).map(routeOf)]));
    const routes = [...this.#routes.values()].flat();
    this.#through.clear();
    for (const { link, places } of routes) {
      for (const place of places) this.#through.get(place)?.push(link) ?? this.#through.set(place, [link]);
    }
    return {
      fresh: [...this.#routes].flatMap(([folder, itsRoutes]) => (known.has(folder) ? [] : itsRoutes)),
      detours: routes.flatMap(({ places, isPlain }) => (isPlain ? [] : places.map((place) => path.dirname(place)))),
    };
  }

  /**
   * Forgets what is known of a path that has come or gone.
   * @param {string} place
   * @returns {string[]} The links that led through it.
   */
  outdate(place) {
    const links = this.#through.get(place) ?? [];
    this.#routes.delete(place);
    for (const name of [place, ...links]) this.#routes.delete(path.dirname(name));
    return links;
  }
}

/** @param {string} folder */
function linksIn(folder) {
  try {
    const links = fs.readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isSymbolicLink());
    return links.map(({ name }) => path.join(folder, name));
  } catch {
    return [];
  }
}

/** @type {(link: string) => Route} */
function routeOf(link) {
  const places = [];
  const names = [path.basename(link)];
  try {
    let [folder, hops] = [fs.realpathSync.native(path.dirname(link)), 0];
    while (names.length > 0 && hops < MAX_HOPS) {
      const place = path.join(folder, String(names.shift()));
      places.push(place);
      if (fs.lstatSync(place).isSymbolicLink()) {
        const target = fs.readlinkSync(place);
        const { root } = path.parse(target);
        names.unshift(...target.slice(root.length).split(path.sep));
        folder = root || folder;
        hops++;
      } else folder = place;
    }
    return { link, places, isPlain: hops === 1 };
  } catch {
    return { link, places, isPlain: false };
  }
}

/** Whether a link has come to lead elsewhere. */
const hasMoved = (/** @type {Route} */ { link, places, isPlain }) =>
  !isPlain && `${routeOf(link).places}` !== `${places}`;

module.exports = { Links, hasMoved };
