'use strict';
// minimatch parses each segment of a glob. They are joined here, because its `makeRe` lets `lib/**` match `lib`.
const { Minimatch, GLOBSTAR } = require('minimatch');
const { invalid, show } = require('../base/errors');

const NEVER = { source: '(?!)', flags: '' };
const ESCAPE_OR_CLASS = /\\[\s\S]|\[(?:\\[\s\S]|[^\]\\])*\]/g;

/**
 * The regular expression that matches the names that a glob matches.
 * @param {string} glob
 * @param {boolean} dot
 * @param {string} label
 * @returns {import('./filespecs').Pattern}
 */
function globPattern(glob, dot, label) {
  const trimmed = glob.trim();
  if (trimmed === '' || trimmed.startsWith('#')) return NEVER;
  try {
    const { set, negate } = new Minimatch(trimmed, { dot, platform: 'linux', optimizationLevel: 0 });
    const whole = `(?:${set.map((segments) => joinSegments(segments, dot)).join('|')})$`;
    const unicode = set.flat().some((segment) => segment instanceof RegExp && segment.unicode);
    const { source, flags } = new RegExp(negate ? `^(?!${whole})` : `^${whole}`, unicode ? 'u' : '');
    return { source, flags };
  } catch (error) {
    throw invalid(`${label}: ${show(glob)} is not a usable glob: ${/** @type {Error} */ (error).message}`);
  }
}

/**
 * @param {(string | RegExp | typeof GLOBSTAR)[]} segments
 * @param {boolean} dot
 */
function joinSegments(segments, dot) {
  const anyName = dot ? '[^/]*' : '(?!\\.)[^/]*';
  const sources = segments.map((segment, index) => {
    const last = index === segments.length - 1;
    if (dot && index === 0 && segment === '.' && !last) return '';
    if (segment !== GLOBSTAR) return segmentSource(segment) + (last ? '/?' : '/+');
    if (segments[index + 1] === GLOBSTAR) return '';
    return `(?:${anyName}/)*${last ? anyName : ''}`;
  });
  return sources.join('');
}

/** @param {string | RegExp} segment */
function segmentSource(segment) {
  if (typeof segment === 'string') return segment.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return segment.source.slice(1, -1).replace(ESCAPE_OR_CLASS, (token) => {
    // minimatch tests one segment at a time, so nothing keeps its `[^a]` from matching a slash.
    if (token.startsWith('[')) return token === '[^/]' ? token : `(?:(?!/)${token})`;
    // These needless escapes are errors once a POSIX class in another segment calls for the `u` flag.
    return /[-,#\s]/.test(token) ? token.slice(1) : token;
  });
}

module.exports = { globPattern };
