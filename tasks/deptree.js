'use strict';

/** @param {any} grunt */
module.exports = (grunt) => {
  const description = 'List or concatenate the files that entries need, in load order.';
  grunt.registerMultiTask(
    'deptree',
    description,
    /** @this {any} */ function () {
      const done = this.async();
      require('../lib/plugins/grunt')
        .runTarget(grunt, this.name, this.target)
        .then(() => done(), done);
    },
  );
};
