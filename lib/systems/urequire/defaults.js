'use strict';

// uRequire's own list, with `events` twice, so that blended configs compare equal to its results.
const NODE_MODULES = `fs events util http path child_process events crypto string_decoder timers tls domain buffer net
  dgram dns stream https querystring punycode readline url repl vm assert tty zlib os cluster console freelist sys
  constants`.split(/\s+/);

/** The parent of every config. Keys without a value are listed because a config may write them at its top level. */
const MASTER_DEFAULTS = {
  bundle: {
    path: undefined,
    filez: undefined,
    ignore: undefined,
    name: undefined,
    main: undefined,
    commonCode: undefined,
    copy: [],
    resources: [],
    webRootMap: '.',
    dependencies: {
      imports: {},
      rootExports: {},
      replace: {},
      locals: {},
      depsVars: {},
      node: NODE_MODULES,
      paths: { useCache: true },
      shim: true,
      _knownDepsVars: {
        chai: 'chai',
        mocha: 'mocha',
        lodash: '_',
        underscore: '_',
        jquery: ['$', 'jQuery'],
        backbone: 'Backbone',
        knockout: ['ko', 'Knockout'],
      },
    },
  },
  build: {
    dstPath: undefined,
    target: undefined,
    useStrict: undefined,
    out: undefined,
    rjs: undefined,
    template: 'UMDplain',
    debugLevel: 0,
    afterBuild: [],
    rootExports: { ignore: false, noConflict: true, runtimes: ['script'] },
    _optimizers: ['uglify2', 'uglify'],

    clean: true,
    deleteErrored: true,
    injectExportsModule: true,
    runtimeInfo: true,
    warnNoLoaderUMD: true,

    allNodeRequires: false,
    bare: false,
    continue: false,
    dummyParams: false,
    forceOverwriteSources: false,
    globalWindow: false,
    noLoaderUMD: false,
    optimize: false,
    scanAllow: false,
    verbose: false,
    watch: false,
  },
};

module.exports = { MASTER_DEFAULTS };
