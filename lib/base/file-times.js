'use strict';
const { statOf } = require('./stat');

/** File times may lag the clock by a tick, or by two seconds on disks that keep whole seconds, such as FAT. */
const lagOf = (/** @type {number} */ time) => (time % 1000 === 0 ? 2000 : 50);

/**
 * The files and folders that may have changed since a moment.
 * @type {(places: string[], moment: number) => string[]}
 */
const touchedSince = (places, moment) =>
  places.filter((place) => {
    const time = statOf(place)?.ctimeMs ?? 0;
    return time + lagOf(time) > moment;
  });

module.exports = { touchedSince };
