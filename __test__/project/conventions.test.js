'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { empty } = require('../support/tracing');
const { checkout, listing } = require('./support');

/** By the package that a manifest lists: what is loaded by its place, and what lies beside that and is not. */
const LAYOUTS = {
  next: [
    ['app/page.tsx', 'app/(shop)/[id]/layout.tsx', 'app/api/x/route.ts', 'src/pages/a/[b].tsx', 'middleware.ts'],
    ['app/(shop)/card.tsx'],
  ],
  nuxt: [
    ['app/app.vue', 'app/pages/a.vue', 'app/layouts/b.vue', 'server/api/c.get.ts', 'app/plugins/d.ts'],
    ['app/components/Dead.vue'],
  ],
  '@sveltejs/kit': [
    ['src/routes/a/+page.svelte', 'src/routes/+layout.server.ts', 'src/hooks.server.ts', 'src/params/id.ts'],
    ['src/routes/Dead.svelte'],
  ],
  astro: [
    ['src/pages/a.astro', 'src/pages/rss.xml.ts', 'src/middleware.ts', 'src/content.config.ts'],
    ['src/layouts/Dead.astro'],
  ],
  '@remix-run/dev': [
    ['app/root.tsx', 'app/entry.server.tsx', 'app/routes/a.$b.tsx', 'app/routes/c/route.tsx'],
    ['app/routes/c/dead.tsx'],
  ],
  '@angular/cli': [['src/main.ts', 'src/polyfills.ts'], ['src/app/app.config.ts']],
  '@vue/cli-service': [['src/main.js'], ['src/Dead.vue']],
  'react-scripts': [['src/index.js', 'src/setupTests.js', 'src/setupProxy.js'], ['src/dead.js']],
  '@nestjs/core': [['src/main.ts', 'test/app.e2e-spec.ts'], ['src/dead.service.ts']],
  'react-native': [['index.js', 'App.tsx'], ['src/Dead.tsx']],
  'expo-router': [['app/(tabs)/_layout.tsx', 'app/+not-found.tsx'], ['components/Dead.tsx']],
  electron: [['src/main/index.ts', 'src/preload/index.ts'], ['src/main/dead.ts']],
  storybook: [['.storybook/main.ts', '.storybook/preview.tsx', 'src/a.stories.tsx'], ['src/dead.tsx']],
  jest: [['src/a.test.js', 'src/__tests__/b.js', '__mocks__/fs.js', 'src/c/test.js'], ['src/dead.js']],
  vitest: [['src/a.spec.ts', 'src/a.test-d.ts', 'src/a.bench.ts'], ['src/dead.ts']],
  mocha: [['test/a.js', 'test/b.spec.js'], ['src/dead.js']],
  '@playwright/test': [['e2e/a.spec.ts', 'e2e/auth.setup.ts'], ['e2e/dead.ts']],
  cypress: [['cypress/e2e/a.cy.ts', 'cypress/support/e2e.ts'], ['cypress/support/dead.ts']],
};

for (const [name, [live, dead]] of Object.entries(LAYOUTS)) {
  test(`the conventions of ${name}`, () => {
    assert.deepEqual(checkout({ 'package.json': listing(name), ...empty(...live, ...dead) }).unused(), dead);
  });
}

test("a framework's conventions hold only where it is listed", () => {
  const { unused } = checkout({
    'package.json': { workspaces: ['*'] },
    'site/package.json': listing('next'),
    'lib/package.json': { name: 'lib' },
    ...empty('site/pages/a.js', 'lib/index.js', 'lib/pages/a.js'),
  });
  assert.deepEqual(unused(), ['lib/pages/a.js']);
});

test("node --test brings its default patterns, and React Router's routes name their files", () => {
  const tested = { name: 'a', scripts: { test: 'node --test' } };
  assert.deepEqual(
    checkout({ 'package.json': tested, ...empty('lib/a_test.js', 'lib/test-b.js', 'lib/c.js') }).unused(),
    ['lib/c.js'],
  );
  const routed = checkout({
    'package.json': listing('@react-router/dev'),
    'app/routes.ts': "export default [index('home/start.tsx'), route('a', './about.tsx')];",
    'app/about.tsx': "import type { Route } from './+types/about';",
    ...empty('app/root.tsx', 'app/home/start.tsx', 'app/dead.tsx'),
  });
  assert.deepEqual([routed.unused(), routed.problems()], [['app/dead.tsx'], []]);
});

test("Nuxt's components, composables and utils are used where their names are", () => {
  const { unused, exports, affected, problems } = checkout({
    'package.json': listing('nuxt'),
    'nuxt.config.ts': "export default defineNuxtConfig({ srcDir: 'client/' });",
    'client/pages/index.vue': `<template><BaseFooButton /><lazy-the-header /><main-nav-item />{{ shout() }}</template>
      <script setup>import { x } from '#imports'; import '~/assets/a.css'; const count = useCounter(), user = useUser();</script>`,
    'client/composables/use-counter.ts': 'export default () => 1;',
    'client/composables/user.ts': 'export const useUser = () => 1;\nexport function useNobody() {}',
    'client/composables/dead.ts': 'export const useDead = () => 1;',
    'client/utils/text.ts': 'const loud = () => 1;\nexport { loud as shout };',
    ...empty(
      'client/components/base/foo/Button.vue',
      'client/components/TheHeader.vue',
      'client/components/main-nav/NavItem.vue',
    ),
    ...empty('client/components/Dead.vue', 'client/assets/a.css'),
  });
  assert.deepEqual(unused(), ['client/components/Dead.vue', 'client/composables/dead.ts']);
  assert.deepEqual([exports(), problems()], [['client/composables/user.ts useNobody'], []]);
  assert.deepEqual(affected('client/utils/text.ts', { byName: true }), [
    'client/pages/index.vue',
    'client/utils/text.ts',
  ]);
  assert.ok(affected('client/composables/deleted.ts').includes('client/pages/index.vue'));
});

test('the names that a framework reads, or that a root offers, are used', () => {
  const { exports } = checkout({
    'package.json': { ...listing('next'), main: 'index.ts' },
    'index.ts': "export * from './offered';",
    'offered.ts': 'export const a = 1;',
    'app/page.tsx': "import { used } from '../lib'; export const metadata = {}, stray = used; export default () => 1;",
    'lib.ts': 'export const used = 1;\nexport type Dead = 1;\n/** @public */\nexport const kept = 1;',
    'dead.ts': 'export const notListedTwice = 1;',
  });
  assert.deepEqual(exports(), ['app/page.tsx stray', 'lib.ts Dead']);
});
