'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const ts = require('typescript');
const { traceSync } = require('../..');
const { makeProject } = require('../support/project');
const { empty, traced } = require('../support/tracing');

const typeImports = (names) => names.map((name, at) => `import type * as T${at} from '${name}';`).join('\n');
const inPackage = (name, manifest, ...files) => ({
  [`node_modules/${name}/package.json`]: manifest,
  ...empty(...files.map((file) => `node_modules/${name}/${file}`)),
});
const COMPILER = inPackage('typescript', { version: ts.version });

function programOf(root, config = 'tsconfig.json') {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: assert.fail };
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(path.join(root, config), { noLib: true }, host);
  return ts.createProgram(fileNames, options);
}

/** Holds every edge that the compiler follows from main.ts to ours. */
function assertAsCompiler(files, compilerOptions) {
  const config = { files: ['main.ts'], compilerOptions: { types: [], ...compilerOptions } };
  const { root, trace, short } = traced({ ...files, ...COMPILER, 'tsconfig.json': config });
  const program = programOf(root);
  const [theirs, ours] = [[], []];
  const compare = (file) => (resolution, name, _, from) => {
    if (!file(resolution)) return;
    const edge = trace.edgesOf(program.getSourceFileByPath(from).fileName).find((it) => it.specifier === name);
    theirs.push(`${name} ${short(file(resolution).resolvedFileName)}`);
    ours.push(`${name} ${edge.path && short(edge.path)}`);
  };
  program.forEachResolvedModule(compare((it) => it.resolvedModule));
  program.forEachResolvedTypeReferenceDirective(compare((it) => it.resolvedTypeReferenceDirective));
  assert(theirs.length > 0);
  assert.deepEqual(ours, theirs, JSON.stringify(compilerOptions));
}

const SETTINGS = [
  { module: 'commonjs' },
  { module: 'esnext', moduleResolution: 'node10' },
  { module: 'nodenext' },
  { module: 'preserve' },
  { module: 'esnext', moduleResolution: 'bundler', resolvePackageJsonExports: false },
  { module: 'esnext', moduleResolution: 'bundler', customConditions: ['mine'] },
];

test('a range of versions holds where it does for the compiler', () => {
  const operators = ['<', '<=', '>', '>=', '=', '', '~', '^'];
  const bounds = ['*', '0.9', '4', '5', '5.x', '5.8', '5.9', '5.9.1', '5.9.3', '5.9.9', '5.10', '6'];
  const ranges = operators.flatMap((operator) => bounds.map((bound) => operator + bound));
  ranges.push('4 - 5', '4 - 5.8', '>=5 <5.5', '<4 || >=5.9', '>= 5', 'new', '>=5.0.0-0');
  const packages = ranges.flatMap((range, at) => [
    inPackage(`p${at}`, { typesVersions: { [range]: { '*': ['in/*'] } } }, 'index.d.ts', 'in/index.d.ts'),
    inPackage(`c${at}`, { exports: { [`types@${range}`]: './in.d.ts', types: './out.d.ts' } }, 'in.d.ts', 'out.d.ts'),
  ]);
  const main = typeImports(ranges.flatMap((_, at) => [`p${at}`, `c${at}`]));
  assertAsCompiler(Object.assign({ 'main.ts': main }, ...packages), { module: 'preserve' });
});

test('declarations are found where the compiler finds them, however it resolves', () => {
  const sides = { mine: './mine.js', node: { require: './node.cjs' }, import: './e.mjs', require: './c.cjs' };
  const versions = { '*': { '*': ['v/*'], 'sub/*': ['gone/*', 's/*'], exact: ['e.d.ts'] } };
  const names = ['sides', 'sides/old', 'next', 'versions', 'versions/x', 'versions/sub/y', 'versions/exact', 'fields'];
  names.push(
    'fields/folder',
    'fields/both',
    'untyped',
    '@s/p',
    '@s/p/deep',
    'single',
    'user',
    '#own',
    'me/own',
    './local',
  );
  const files = {
    'main.ts': typeImports(names),
    'package.json': { name: 'me', imports: { '#own': './own.js' }, exports: { './own': './own.js' } },
    'local/package.json': { types: 'a.d.ts', typesVersions: { '>=3': { '*': ['new/*'] } } },
    ...empty('own.ts', 'local/a.d.ts', 'local/new/a.d.ts', 'node_modules/single.d.ts'),
    ...inPackage(
      'sides',
      { exports: sides },
      'mine.d.ts',
      'node.d.cts',
      'e.d.mts',
      'c.d.cts',
      'index.d.ts',
      'old.d.ts',
    ),
    ...inPackage('next', { exports: { import: './a.js', require: './a.js', types: './t.d.ts' } }, 'a.js', 't.d.ts'),
    ...inPackage(
      'versions',
      { types: 'm.d.ts', typesVersions: versions },
      'v/m.d.ts',
      'v/x.d.ts',
      's/y.d.ts',
      'e.d.ts',
    ),
    ...inPackage('fields', { typings: 'a', types: 'b.d.ts' }, 'a.d.ts', 'b.d.ts', 'both.js', 'both/index.d.ts'),
    ...inPackage('fields/folder', { main: '../lib/f.js' }, '../lib/f.js', '../lib/f.d.ts'),
    ...inPackage('untyped', { main: 'm.js' }, 'm.js'),
    ...inPackage('@types/untyped', {}, 'index.d.ts'),
    ...inPackage('@types/s__p', {}, 'index.d.ts', 'deep.d.ts'),
    'node_modules/user/package.json': { type: 'module' },
    'node_modules/user/index.d.ts': typeImports(['sides']),
  };
  for (const compilerOptions of SETTINGS) assertAsCompiler(files, compilerOptions);
});

test('typeRoots come first for a reference, and last for an import', () => {
  const files = {
    'main.ts': `/// <reference types="a" />\n/// <reference types="c" />\n${typeImports(['b', 'only'])}`,
    ...empty('types/a/index.d.ts', 'types/b/index.d.ts', 'types/only.d.ts'),
    ...empty(...['a', 'b', 'c'].map((name) => `node_modules/@types/${name}/index.d.ts`)),
  };
  assertAsCompiler(files, { module: 'preserve', typeRoots: ['types'] });
});

test('moduleSuffixes are tried in the order of the compiler', () => {
  const files = {
    'main.ts': typeImports(['./a', './b', './c.js', './d', 'p']),
    ...empty(
      'a.ts',
      'a.ios.tsx',
      'b.ts',
      'b/index.ios.ts',
      'c.ts',
      'c.ios.ts',
      'c.native.ts',
      'd.native.ts',
      'd.ios.d.ts',
    ),
    ...inPackage('p', { types: 'm.d.ts' }, 'm.d.ts', 'm.ios.d.ts'),
  };
  for (const moduleSuffixes of [['.ios'], ['.ios', '.native', ''], ['', '.ios'], ['.native', '.ios']]) {
    assertAsCompiler(files, { module: 'preserve', moduleSuffixes });
  }
});

test("Node's real declarations are not those for old compilers", () => {
  const { root, at } = makeProject({ 'main.ts': '/// <reference types="node" />' });
  const trace = traceSync('main.ts', { cwd: root, resolve: { modules: [path.join(__dirname, '../node_modules')] } });
  assert.match(trace.dependenciesOf(at('main.ts'))[0], /@types.node.index\.d\.ts$/);
});

test('an import has the condition of what it is compiled to', () => {
  const settings = [{}, { target: 'es5' }, { target: 'es2020' }, { module: 'CommonJS' }, { module: 'node16' }];
  for (const type of ['module', 'commonjs']) {
    for (const options of settings) {
      const code = `import 'p'; import('p');`;
      const { root, targets } = traced(
        {
          ...{ 'a.ts': code, 'b.cts': code, 'c.mts': code, 'd.js': code },
          'package.json': { type },
          'tsconfig.json': { compilerOptions: { ...options, allowJs: true, outDir: 'out', types: [] } },
          ...inPackage(
            'p',
            { exports: { import: './import.mjs', require: './require.cjs' } },
            'import.mjs',
            'require.cjs',
          ),
        },
        { entry: '*.{ts,cts,mts,js}' },
      );
      programOf(root).emit(undefined, (_, output, _mark, _fail, [{ fileName }]) => {
        const emitted = [...output.matchAll(/(import|require)[ (]['"]p['"]/g)].map(([, loader]) => loader);
        const ours = targets(fileName).map((target) => path.parse(target).name);
        assert.deepEqual(ours, emitted, `${path.basename(fileName)} ${type} ${JSON.stringify(options)}`);
      });
    }
  }
});

test('a file belongs to the project whose patterns choose it for the compiler', () => {
  const names = [
    'src/a.ts',
    'src/ab.ts',
    'src/.dot/b.ts',
    'src/.c.ts',
    'src/[id]/d.ts',
    'src/{x}/e.tsx',
    'src/v1.2/f.ts',
  ];
  names.push('src/bower_components/g.ts', 'src/deep/er/h.test.ts', 'src/i.js', 'src/j.min.js');
  const lists = [
    { include: ['src'] },
    { include: ['src/*', 'src/[id]'] },
    { include: ['src/?.ts', 'src/{x}/*'], compilerOptions: { allowJs: true } },
    { include: ['src/.*', 'src/.dot', 'src/bower_components', 'src/v1.2'] },
    { include: ['src\\**\\*'], exclude: ['**/*.test.ts', 'src/v*'], compilerOptions: { allowJs: true } },
    { files: ['src/a.ts'], include: ['src/deep/**/h*'], exclude: ['src/a.ts'] },
  ];
  for (const { compilerOptions, ...list } of lists) {
    const paths = (target) => ({ paths: { x: [target] } });
    const { root, targets, short } = traced(
      {
        ...Object.fromEntries(names.map((name) => [name, `import 'x';`])),
        'tsconfig.json': { files: [], references: [{ path: './first.json' }, { path: './rest.json' }] },
        'configs/base.json': { compilerOptions: { ...compilerOptions, ...paths('../first.ts') } },
        'first.json': { extends: '.\\configs\\base', ...list },
        'rest.json': { files: names, compilerOptions: { allowJs: true, ...paths('./rest.ts') } },
        ...empty('first.ts', 'rest.ts'),
      },
      { entry: names },
    );
    const chosen = programOf(root, 'first.json').getRootFileNames().map(short);
    assert.deepEqual(
      names.filter((name) => targets(name)[0] === 'first.ts').sort(),
      chosen.sort(),
      JSON.stringify(list),
    );
  }
});
