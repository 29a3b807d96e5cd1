'use strict';

/**
 * When a file may need another: earliest first, which is also how the addon numbers them.
 * @type {readonly import('../../index').When[]}
 */
const WHENS = ['load', 'lazy', 'type'];

module.exports = { WHENS };
