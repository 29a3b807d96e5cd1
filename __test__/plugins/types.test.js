'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const ts = require('typescript');
const { installed, makeProject } = require('../support/project');

const USAGE = `
import deptree = require('deptree-native/mako');
import { arrayizeConcat, blendConfigs, traceBundle } from 'deptree-native/urequire';
import vitePlugin = require('deptree-native/vite');
import DeptreePlugin = require('deptree-native/webpack');
import type { RollupOptions } from 'rollup';
import type { Configuration } from 'webpack';

const plugin = new DeptreePlugin({
  exclude: /node_modules/,
  files: ['!a.js'],
  breaking: true,
  baseline: false,
  onDetected: ({ paths, compilation }) => compilation.errors.push(new Error(paths.join())),
  onTrace: (trace) => trace.loadOrder(),
});
export const config: Configuration = { plugins: [plugin] };
export const rolled: RollupOptions = {
  plugins: [vitePlugin({ rules: 'rules.json', onTrace: (trace, findings) => findings[0].kind }), vitePlugin.deptree()],
};
deptree({ fileTypes: ['js'], packages: false });
arrayizeConcat(['a'], (inherited) => [...inherited, 'b']);
blendConfigs([{ filez: (inherited) => inherited, derive: ['./a.js', { filez: [[null], '!', /a/] }] }]);
traceBundle({ dependencies: { imports: { lodash: '_' } } }).then(({ bindings }) => bindings.lodash.join());

// @ts-expect-error
new DeptreePlugin({ exclude: 'node_modules' });
// @ts-expect-error
vitePlugin({ onDetected() {} });
// @ts-expect-error
deptree({ lasy: true });
// @ts-expect-error
blendConfigs([{ filez: [5] }]);
`;

test("the types accept what users write, beside the hosts' own, and refuse slips", () => {
  const { at } = makeProject({ 'usage.cts': USAGE, 'node_modules/.keep': '' });
  fs.symlinkSync(path.join(__dirname, '../..'), at('node_modules/deptree-native'), 'junction');
  for (const host of ['rollup', 'webpack']) fs.symlinkSync(installed(host), at(`node_modules/${host}`), 'junction');
  const options = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.Node16,
    lib: ['lib.es2022.d.ts'],
    types: [],
  };
  const problems = ts.getPreEmitDiagnostics(ts.createProgram([at('usage.cts')], options));
  assert.deepEqual(
    problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
    [],
  );
});
