'use strict';
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { installed, makeProject } = require('../support/project');
const { BREAKING, HARMLESS } = require('./samples');

/** A project that has this package and grunt-contrib-concat installed. `config` is source text. */
function gruntProject(files, config) {
  const project = makeProject({
    ...files,
    'Gruntfile.js': `module.exports = (grunt) => {
      grunt.initConfig(${config});
      grunt.loadNpmTasks('deptree-native');
      grunt.loadNpmTasks('grunt-contrib-concat');
    };`,
  });
  fs.mkdirSync(project.at('node_modules'), { recursive: true });
  fs.symlinkSync(path.join(__dirname, '../..'), project.at('node_modules/deptree-native'), 'junction');
  fs.symlinkSync(installed('grunt-contrib-concat'), project.at('node_modules/grunt-contrib-concat'), 'junction');
  const options = { cwd: project.root, encoding: 'utf8' };
  const script = `require(${JSON.stringify(installed('grunt'))}).cli()`;
  const attempt = (...args) => spawnSync(process.execPath, ['-e', script, 'grunt', '--no-color', ...args], options);
  const read = (name) => fs.readFileSync(project.at(name), 'utf8');
  return {
    ...project,
    attempt,
    grunt(...args) {
      const { status, stdout } = attempt(...args);
      assert.equal(status, 0, stdout);
      return stdout;
    },
    read,
    /** Runs joined scripts with a `require` that loads nothing, so that only their order can make them work. */
    run: (name) => execFileSync(process.execPath, ['-e', `((require) => {\n${read(name)}\n})(() => {})`], options),
  };
}

// Each script uses the globals of those that it requires, and the alphabet gives the wrong order.
const ORDER_SENSITIVE = {
  'src/app.js': "require('./cart'); require('./look.css');\nconsole.log(cart.total); () => import('./later');",
  'src/cart.js': "require('./money'); require('./zero');\nvar cart = { total: money(zero + 5) };",
  'src/money.js': "require('./zero');\nvar unit = zero + 2, money = (n) => n * unit + ' EUR';",
  'src/zero.js': 'var zero = 0;',
  'src/later.js': "console.log('later');",
  'src/look.css': 'a {}',
};
const ORDER = ['src/zero.js', 'src/money.js', 'src/cart.js', 'src/app.js', 'src/later.js'];

test('concatenates an order-sensitive project, itself and through grunt-contrib-concat', () => {
  const { grunt, run } = gruntProject(
    ORDER_SENSITIVE,
    `{
      deptree: { app: { src: 'src/app.js', dest: 'dist/own.js', options: { property: 'order.app' } } },
      concat: { app: { src: '<%= order.app %>', dest: 'dist/concat.js' } },
    }`,
  );
  grunt('deptree', 'concat');
  assert.equal(run('dist/own.js'), '10 EUR\nlater\n');
  assert.equal(run('dist/concat.js'), '10 EUR\nlater\n');
});

test('scripts that end without a semicolon or in a comment, or start with a mark, still run when joined', () => {
  const { grunt, run } = gruntProject(
    {
      'a.js': 'var a = 1 // no end',
      'b.js': Buffer.from("\ufeff(() => { a += 'é'; })()", 'utf16le'),
      'main.js': "#!/usr/bin/env node\nrequire('./a'); require('./b'); console.log(a);",
    },
    "{ deptree: { app: { files: { 'out.js': 'main.js' } } } }",
  );
  grunt('deptree');
  assert.equal(run('out.js'), '1é\n');
});

test('writes the list as text or JSON, or prints it, narrowed by filespecs', () => {
  const { grunt, read } = gruntProject(
    ORDER_SENSITIVE,
    `{
      deptree: {
        text: { src: 'src/app.js', options: { list: 'out/order.txt' } },
        styles: { src: 'src/app.js', options: { list: 'out/styles.json', only: '**/*.css' } },
        printed: { src: 'src/app.js', options: { lazy: false, only: ['!', /zero/, '!**/money.js'] } },
      },
    }`,
  );
  assert.match(grunt('deptree'), /task\nsrc\/cart\.js\nsrc\/app\.js\n\n/);
  assert.equal(read('out/order.txt'), `${ORDER.join('\n')}\n`);
  assert.deepEqual(JSON.parse(read('out/styles.json')), ['src/look.css']);
});

test('targets derive from each other, from the task and from the config file', () => {
  const { grunt, read } = gruntProject(
    { ...ORDER_SENSITIVE, 'deptree.config.json': { entries: 'src/cart.js', files: ['!**/later.js'] } },
    `{
      deptree: {
        options: { only: ['**/*.js'] },
        _base: { src: 'src/app.js', options: { only: ['!**/zero.js'] } },
        child: { derive: '_base', options: { list: 'child.json', files: ['!**/money.js'] } },
        grandchild: { derive: ['child'], options: { list: 'grandchild.json', only: [[null], '**/*'] } },
        configured: { options: { list: 'configured.json' } },
      },
    }`,
  );
  grunt('deptree');
  assert.deepEqual(JSON.parse(read('child.json')), ['src/cart.js', 'src/app.js']);
  assert.deepEqual(JSON.parse(read('grandchild.json')), ['src/zero.js', 'src/cart.js', 'src/look.css', 'src/app.js']);
  assert.deepEqual(JSON.parse(read('configured.json')), ORDER.slice(0, 3));
});

test('names that look like globs or templates reach a later task as they are', () => {
  const names = ['[id].js', '{a,b}.js', '!first.js', '#hash.js', '+(x).js', '(group)/page.js'];
  if (process.platform !== 'win32') names.push('<%= 1 %>.js');
  const { grunt, run } = gruntProject(
    {
      ...Object.fromEntries(names.map((name, index) => [name, `console.log(${index});`])),
      'main.js': names.map((name) => `require('./${name}');`).join('\n'),
    },
    `{
      deptree: { app: { src: 'main.js', options: { property: 'order' } } },
      concat: { app: { src: '<%= order %>', dest: 'out.js' } },
    }`,
  );
  grunt('deptree', 'concat');
  assert.equal(run('out.js'), names.map((_, index) => `${index}\n`).join(''));
});

test('a problem fails the task through Grunt, and nothing is written', () => {
  const { attempt, at, read } = gruntProject(
    { 'broken.js': "\nrequire('./gone');", 'fine.js': 'fine;' },
    `{
      deptree: {
        missing: { src: 'broken.js', dest: 'out.js' },
        lost: { src: ['fine.js', 'gone.js'], dest: 'out.js' },
        typo: { src: 'fine.js', dest: 'out.js', options: { onyl: '*' } },
        wrong: { src: 'fine.js', dest: 'out.js', options: { only: [5] } },
        orphan: { derive: 'nobody' },
        loop: { derive: 'loop' },
        overwrite: { src: 'fine.js', dest: 'fine.js' },
        unlisted: { src: 'fine.js', dest: 'fine.js', options: { only: '*.css' } },
        dry: { src: 'fine.js', dest: 'out.js' },
      },
    }`,
  );
  assert.equal(attempt('deptree:missing').status, 3);
  const reports = attempt('deptree', '--force', '--no-write').stdout.split('Running "deptree:').slice(1);
  [
    /broken\.js:2:9: Cannot find '\.\/gone'/,
    /deptree\.lost: src: there is no file gone\.js/,
    /deptree\.typo\.options: .*Did you mean 'only'/,
    /deptree\.wrong\.options: only: 5 is not a glob/,
    /deptree\.orphan: derive: there is no target 'nobody'/,
    /deptree\.loop -> deptree\.loop/,
    /fine\.js is one of the traced files/,
    /fine\.js is one of the traced files/,
    /Wrote out\.js/,
  ].forEach((message, index) => {
    assert.match(reports[index], message);
  });
  assert.deepEqual([fs.existsSync(at('out.js')), read('fine.js')], [false, 'fine;']);
});

test('`breaking` fails on a cycle with an early read, and on no other', () => {
  const { grunt, attempt, at } = gruntProject(
    { ...HARMLESS, ...BREAKING },
    `{
      deptree: {
        options: { breaking: true },
        harmless: { src: 'a.js' },
        harmful: { src: 'c.js', dest: 'out.js' },
        unchecked: { src: 'c.js', options: { breaking: false } },
      },
    }`,
  );
  grunt('deptree:harmless', 'deptree:unchecked');
  const { status, stdout } = attempt('deptree:harmful');
  assert.match(stdout, /d\.js:2:13: 'size' is read before c\.js/);
  assert.deepEqual([status > 0, fs.existsSync(at('out.js'))], [true, false]);
});
