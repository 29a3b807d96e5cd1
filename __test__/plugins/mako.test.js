'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const deptree = require('../../lib/plugins/mako');
const { installed, makeProject } = require('../support/project');

/** What differs between the two versions. */
const VERSIONS = {
  'mako 0.9': {
    create: () => require('mako')(),
    fileAt: (tree, path) => tree.getFile(path),
    needs: (file) => file.dependencies(),
    dirty: (_runner, file) => file.dirty(),
  },
  'mako 1.1': {
    create: (root) => require('mako-1')({ root }),
    fileAt: (tree, path) => tree.findFile(path),
    needs: (file) => file.dependencies().map(({ initialPath }) => initialPath),
    dirty: (runner, file) => runner.dirty(file),
  },
};

/** The first file of each project is its entry, and each file needs the next. */
const FORMATS = {
  'HTML, Vue, Sass and CSS': {
    'index.html': '<script type="module" src="./main.js"></script>',
    'main.js': "import './App.vue';",
    'App.vue': '<style lang="scss">@use "./theme";</style>',
    '_theme.scss': "@import './base.css';",
    'base.css': 'a { background: url(logo.png) }',
    'logo.png': '',
  },
  "AMD, by the entry's config": {
    'main.js': "require.config({ paths: { money: 'vendor/money-2' } }); require(['app/cart']);",
    'app/cart.js': "define(['money'], () => 1);",
    'vendor/money-2.js': 'define({});',
  },
  Uize: {
    'App.Main.js': "Uize.module({ name: 'App.Main' });",
    'App.js': "Uize.module({ name: 'App', required: 'Tools' });",
    'Tools.js': "Uize.module({ name: 'Tools' });",
  },
};

for (const [version, { create, fileAt, needs, dirty }] of Object.entries(VERSIONS)) {
  function makoProject(files, options) {
    const project = makeProject(files);
    const runner = create(project.root).use(deptree({ cwd: project.root, ...options }));
    const file = (name) => fileAt(runner.tree, project.at(name));
    return {
      ...project,
      runner,
      file,
      build: (entry) => runner.build(project.at(entry)),
      needs: (name) => needs(file(name)).map(project.short),
      edit(name, text) {
        project.write({ [name]: text });
        dirty(runner, file(name));
      },
    };
  }

  describe(version, () => {
    test('builds each file after those that it needs', async () => {
      const { runner, build, short } = makoProject({
        'main.ts': "import type { T } from './types';\nimport './a.mjs';",
        'a.mjs': "import './b.cjs';",
        'b.cjs': "require('pkg'); require('node:fs');",
        'types.ts': '',
        'node_modules/pkg/index.js': "require('./data.json');",
        'node_modules/pkg/data.json': {},
      });
      const built = [];
      runner.postdependencies(['ts', 'mjs', 'cjs', 'js', 'json'], (file) => void built.push(short(file.path)));
      await build('main.ts');
      assert.deepEqual(built, ['node_modules/pkg/data.json', 'node_modules/pkg/index.js', 'b.cjs', 'a.mjs', 'main.ts']);
    });

    for (const [format, files] of Object.entries(FORMATS)) {
      test(`links ${format}`, async () => {
        const names = Object.keys(files);
        const project = makoProject(files);
        await project.build(names[0]);
        assert.deepEqual(
          names.map(project.needs),
          names.map((_, index) => names.slice(index + 1, index + 2)),
        );
      });
    }

    test('links qooxdoo classes', async () => {
      const project = makoProject(
        {
          'Manifest.json': { provides: { namespace: 'app', class: 'class' } },
          'class/app/Main.js': "qx.Class.define('app.Main', { extend: app.Base });",
          'class/app/Base.js': "qx.Class.define('app.Base', { extend: Object });",
        },
        { qooxdoo: { libraries: ['.', installed('@qooxdoo/framework')] }, packages: false },
      );
      await project.build('class/app/Main.js');
      assert.deepEqual(project.needs('class/app/Main.js'), ['class/app/Base.js']);
    });

    test('takes trace options, a config file and lazy', async () => {
      const files = {
        'main.js': "import '@/a'; import './b'; import 'pkg'; import('./later');",
        'src/a.js': '',
        'b.js': '',
        'later.js': '',
        'node_modules/pkg/index.js': '',
      };
      const config = makeProject({ 'c.json': { resolve: { alias: { '@': './src' } }, files: ['!b.js'] } }).at('c.json');
      for (const [options, expected] of [
        [{}, ['src/a.js', 'node_modules/pkg/index.js', 'later.js']],
        [{ lazy: false, packages: false }, ['src/a.js']],
      ]) {
        const project = makoProject(files, { config, ...options });
        await project.build('main.js');
        assert.deepEqual(project.needs('main.js'), expected);
      }
    });

    test('reads what earlier hooks made of a file', async () => {
      const project = makoProject({ 'main.txt': 'a', 'a.js': "require('./gone');", 'b.js': '' });
      project.runner.read(['txt', 'js'], (file) => {
        const text = fs.readFileSync(file.path, 'utf8');
        file.contents = Buffer.from(file.type === 'txt' ? `require('./${text}');` : text.replace('gone', 'b'));
        file.type = 'js';
      });
      await project.build('main.txt');
      assert.deepEqual([project.needs('main.txt'), project.needs('a.js')], [['a.js'], ['b.js']]);
    });

    test('a broken import fails the build with its line, and a rebuild replaces only our links', async () => {
      const project = makoProject({ 'main.js': "import './a';", 'a.js': '', 'b.js': '', 'other.js': '' });
      await Promise.all([project.build('main.js'), project.build('other.js')]);
      const other = project.file('other.js');
      project.file('main.js').addDependency(other.initialPath ? other : other.path);
      project.edit('main.js', "\nimport './gone';");
      await assert.rejects(project.build('main.js'), { code: 'missing', message: /^main\.js:2:8: Cannot find/ });
      project.edit('main.js', "import './b';");
      await project.build('main.js');
      assert.deepEqual(project.needs('main.js'), ['other.js', 'b.js']);
    });

    test('an entry named through a link is in the tree once', async () => {
      const project = makoProject({ 'real/main.js': "import './a';", 'real/a.js': "import './main';" });
      fs.symlinkSync(project.at('real'), project.at('link'), 'junction');
      await project.build('link/main.js');
      assert.deepEqual([project.runner.tree.size(), project.needs('real/a.js')], [2, ['link/main.js']]);
    });

    test('a wrong option fails the build', async () => {
      await assert.rejects(makoProject({ 'a.js': '' }, { lasy: false }).build('a.js'), /Did you mean 'lazy'/);
    });
  });
}
