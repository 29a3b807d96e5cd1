'use strict';
// Makes the bundles that lib/base/loader.js reads. A rehearsal of the commonest calls shows which modules each needs;
// a second one, from the bundles, leaves V8's bytecode for the functions that ran.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const Module = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { BUNDLES, BYTECODE, nameOf, opened, wrap } = require('../lib/base/loader');
const { ROOT, filesIn, once, stop } = require('./support');

/** @type {(...words: string[]) => Promise<void>} */
async function command(...words) {
  const bin = require.resolve('../lib/cli/bin.js');
  for (const flags of [[], ['--json']]) {
    process.argv = [process.execPath, bin, ...words, ...flags];
    delete require.cache[bin];
    require(bin);
    const { exit } = process;
    await new Promise((resolve) => Object.assign(process, { exit: () => setImmediate(resolve) }));
    process.exit = exit;
    process.exitCode = 0;
  }
}

/** Each bundle holds the modules that its calls need and no earlier one has. */
const CALLS = {
  library: () => require('../index').traceSync('main.ts').getFiles(),
  order: () => command('main.ts'),
  project: () => command('order'),
  cycles: () => command('cycles'),
  unused: () => command('unused'),
  affected: () => command('affected', '--changed', 'cart.ts'),
  check: () => command('check'),
  dojo: () => require('../lib/systems/dojo').depsScan('app.profile.js'),
};

/** @param {(bundle: string) => void} [onEach] */
async function rehearse(onEach) {
  // In place, the example would belong to our whole checkout.
  const project = fs.mkdtempSync(path.join(os.tmpdir(), 'deptree-bundle-'));
  fs.cpSync(path.join(ROOT, 'example'), project, { recursive: true });
  fs.writeFileSync(path.join(project, 'package.json'), JSON.stringify({ main: 'main.ts' }));
  fs.mkdirSync(path.join(project, 'app'));
  fs.writeFileSync(path.join(project, 'app/main.js'), 'dojo.provide("app.main");');
  fs.writeFileSync(path.join(project, 'app.profile.js'), 'var profile = { packages: ["app"] };');
  process.chdir(project);
  for (const [bundle, call] of Object.entries(CALLS)) {
    onEach?.(bundle);
    await call();
  }
  process.chdir(ROOT);
  fs.rmSync(project, { recursive: true });
}

const textOf = (/** @type {string} */ name) => fs.readFileSync(path.join(ROOT, name), 'utf8');

/** Only a module that Node loads itself can call `import()`, or use what hangs on `require`. */
const needsNode = (/** @type {string} */ text) =>
  /\brequire\.\w|\bimport\(/.test(text.replace(/\/\*\*[\s\S]*?\*\//g, ''));

/** @returns {Promise<NonNullable<import('../lib/base/loader').Bundle['requests']>>} */
async function observe() {
  /** @type {Awaited<ReturnType<typeof observe>>} */
  const requests = {};
  const bundleOf = new Map();
  let current = '';
  const requireAsUsual = Module.prototype.require;
  /** @type {any} */ (Module.prototype).require = function (/** @type {string} */ request) {
    const name = request.startsWith('.') ? nameOf(Module.createRequire(this.filename).resolve(request)) : '';
    if (/^lib\/.*\.js$/.test(name) && !needsNode(textOf(name))) {
      if (!bundleOf.has(name)) bundleOf.set(name, current);
      const folder = nameOf(this.path);
      requests[folder] = { ...requests[folder], [request]: [name, bundleOf.get(name)] };
    }
    return requireAsUsual.call(this, request);
  };
  await rehearse((bundle) => {
    current = bundle;
  });
  return requests;
}

const STEPS = {
  async sources() {
    const requests = await observe();
    const modules = Object.fromEntries(Object.values(requests).flatMap(Object.values));
    // The first is written last, since the loader takes it as a sign of the rest.
    for (const bundle of Object.keys(CALLS).reverse()) {
      const names = Object.keys(modules).filter((name) => modules[name] === bundle);
      const entries = names.map((name) => `${JSON.stringify(name)}: (${wrap(textOf(name))}),\n`);
      const table = bundle === 'library' ? `,\nrequests: ${JSON.stringify(requests)}` : '';
      if (names.length > 0)
        writeFileWhole(`${BUNDLES}${bundle}.js`, `({ modules: {\n${entries.join('\n')}}${table} });\n`);
    }
  },
  async bytecode() {
    await rehearse();
    for (const [bundle, { script }] of opened) writeFileWhole(BUNDLES + bundle + BYTECODE, script.createCachedData());
  },
};

/** Loaded late, so that the rehearsal is the first to load our modules. */
const writeFileWhole = (/** @type {string} */ file, /** @type {string | Buffer} */ contents) =>
  require('../lib/base/write-file').writeFileWhole(file, contents);

/** @param {keyof typeof STEPS} step */
function inFreshProcess(step) {
  const env = { ...process.env, NODE_V8_COVERAGE: '' };
  const { status, stderr } = spawnSync(process.execPath, [__filename, step], { env });
  if (status !== 0) stop(`Cannot bundle the JS:\n${stderr}`);
}

/** Makes the bundles, unless they are up to date. It needs a binary that this system can load. */
function bundle() {
  once(`${BUNDLES}.made`, ['index.js', 'scripts/bundle.js', ...filesIn('lib')].map(textOf), () => {
    fs.rmSync(BUNDLES, { recursive: true, force: true });
    inFreshProcess('sources');
  });
  if (!fs.existsSync(`${BUNDLES}library${BYTECODE}`)) inFreshProcess('bytecode');
}

if (require.main === module) (STEPS[/** @type {keyof typeof STEPS} */ (process.argv[2])] ?? bundle)();

module.exports = { bundle };
