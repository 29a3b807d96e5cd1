'use strict';
// Classes that between them use each rule of the compiler.
const { running } = require('./project');

const plain = '{ extend: qx.core.Object, statics: { X: 1, f() {} } }';
const inMethod = (code, params = '') => `{ extend: qx.core.Object, members: { f(${params}) { ${code} } } }`;
const get = (key) => `qx.core.Environment.get("${key}")`;

/** Classes that load, but are never used. */
const RULES = {
  'app.A': plain,
  'app.Ab': plain,
  'app.B': plain,
  'app.C': plain,
  'app.D': plain,
  'app.IA': 'qx.Interface.define("app.IA", {});',
  'app.IB': 'qx.Interface.define("app.IB", {});',
  'app.MA': 'qx.Mixin.define("app.MA", {});',
  'app.MB': 'qx.Mixin.define("app.MB", {});',
  'app.Features': `qx.Bootstrap.define("app.Features", { statics: {}, defer() {
    qx.core.Environment.add("feature.fast", true); qx.core.Environment.add("app.Features.mode", "m"); } });`,

  'app.rule.Timing': '{ statics: { a: app.A.X, b: app.B.f(), c: new app.C(), d: (() => app.D.X)() } }',
  'app.rule.Parents': 'qx.Interface.define("app.rule.Parents", { extend: [app.IB, app.IA] });',
  'app.rule.Filter': `{ extend: qx.core.Object, implement: app.IA,
    include: qx.core.Environment.filter({ "module.events": app.MA, "qx.aspects": app.MB }) }`,
  'app.rule.Checks': `{ extend: qx.core.Object, events: { e: "app.D" },
    properties: { a: { init: app.D.X }, b: { check: ["app.B", "app.A"] }, c: { "check": "app.C" } } }`,
  'app.rule.Constructs': `{ extend: qx.core.Object, destruct() { app.C.f(); },
    construct() { const that = this; (() => that.base(arguments))(); new app.A(); ${get('engine.name')}; } }`,
  'app.rule.Child': '{ extend: app.rule.Constructs }',
  'app.rule.Grandchild': '{ extend: app.rule.Child, construct: function () { super(); } }',
  'app.rule.Mixin': 'qx.Mixin.define("app.rule.Mixin", { members: { f() { super.f(); app.A.f(); } } });',
  'app.rule.DeferFirst': '{ defer() { app.A.f(); }, statics: { c: app.C.X, f() { app.B.f(); } } }',
  'app.rule.DeferExcluded': '{ statics: {}, defer() { return app.unwanted.Tool; } }',
  'app.rule.Objects':
    '{ extend: qx.core.Object, objects: { a() { return new app.A(); } }, members: { f() { app.B.f(); } } }',
  'app.rule.Annotated':
    '{ extend: qx.core.Object, "@": [app.A], "@construct": [app.B], environment: { "app.k": app.C.X } }',
  'app.rule.Theme': `qx.Theme.define("app.rule.Theme", { aliases: { a: "b" }, appearances: { x: { style() { return app.B.X; } } } });`,
  'app.rule.Two': `qx.Class.define("app.rule.Two", { extend: app.A });
    try { qx.Class.define("app.rule.Helper", { extend: app.B }); } catch (error) { app.C.f(); }`,

  'app.rule.Names': inMethod(
    'var ns = app; ns.A.f(); window.app.B.f(); app["C"].f(); app?.C.f(); app.D?.f(); event.target;',
  ),
  'app.rule.Shadows': inMethod('app.A.f(); { let app = 1; } app.B.f(); new app.C();'),
  'app.rule.Parameters': inMethod('app.A.f(); engine.name; os.name;', '{ app }, [engine] = [], ...rest'),
  'app.rule.Strays': inMethod('Foo.bar(); app.Nope.f(); var x = Bare; later.f(); var later; return Used;'),
  'app.rule.Es6': '{ statics: { K: class extends app.A { m() { super.m(); app.B.f(); } } } }',
  'app.rule.Translates': '{ statics: { a: qx.locale.Manager.marktr("a") } }',

  'app.rule.DeadIf': inMethod(
    `if (${get('qx.aspects')}) app.A.f(); else if (!${get('qx.debug')}) app.B.f(); else app.C.f();`,
  ),
  'app.rule.DeadSums':
    inMethod(`if (${get('app.level')} + 1 == "3") app.A.f(); if (${get('app.name')} + "!" !== "x!") app.B.f();
    if (${get('app.none')} || 0) app.C.f(); if (${get('app.list')}) app.D.f();`),
  'app.rule.Undecided': inMethod(
    `${get('qx.aspects')} && app.A.f(); ${get('qx.aspects')} ? app.B.X : 0; if (1 > 2) app.C.f();`,
  ),
  'app.rule.Selects': inMethod(`qx.core.Environment.select("app.level", { "1": app.A.X, "default": app.B.X });
    qx.core.Environment.select("qx.debug", { true: app.C.X, false: app.D.X });`),
  'app.rule.CheckInDeadCode': inMethod(`if (false) ${get('feature.fast')};`),
  'app.rule.Providers': `{ statics: { a: ${get('app.Features.mode')}, f() { ${get('feature.fast')}; ${get('no.provider')}; } },
    defer() { ${get('io.ssl')}; } }`,
  'app.rule.KeptKeys': inMethod(`if (${get('app.differs')}) app.A.f(); if (${get('app.preserved')}) app.B.f();
    if (${get('app.otherOnly')}) app.C.f();`),

  'app.rule.Hints': `/**
     * Prose.
     * @require(app.A) // why
     * @use(app.B.f)
     * @ignore(app.C, Foo.*)
     * @optional app.D
     * @asset(app/*)
     */
    qx.Class.define("app.rule.Hints", { statics: { f() { app.C.f(); app.D.X; Foo.bar(); } }, defer() {} });`,
  'app.rule.MemberHints': `{ extend: qx.core.Object, members: { /** @ignore(app.A.*) */ f() {}, g() { app.Ab.f();
    /** @require(app.B) */ var x = app.C.X; /** @use(app.D) */ return x; } } }`,
  'app.rule.DroppedHints': `/**
     * @require(app.A#f)
     * @require(app.B, app.C)
     * @require(app.D)
     * Prose (in brackets)
     */
    qx.Class.define("app.rule.DroppedHints", {});`,

  'app.unwanted.Tool': '{ extend: app.behind.Base }',
  'app.behind.Base': '{ extend: qx.core.Object, members: { f() { app.behind.Lazy.f(); } } }',
  'app.behind.Lazy': plain,
};

/** An application that uses what the compiler adds to the language. */
const LANGUAGE = {
  'app.Application': running(`
    const child = new app.Child("x");
    console.log(child.describe(), child.secrets(), child.getSize(), child.sizes);
    console.log(child.getQxObject("own").classname, child.getQxObject("inherited").classname);
    console.log(app.Settings.MODE, app.Settings.LEVEL, app.Settings.EARLY, app.Settings.late, child.whoAmI());`),
  'app.Parent': `{
    extend: qx.core.Object,
    construct(label) { super(); this.__secret = "parent " + label; },
    objects: { inherited() { return new qx.data.Array(); } },
    members: { __secret: null, describe(end) { return "parent" + end; }, secrets() { return this.__secret; },
      whoAmI() { return this.self(arguments).classname; } },
  }`,
  'app.Child': `{
    extend: app.Parent,
    include: app.MSized,
    construct: function (...labels) { super(...labels); this.__secret = "child"; this.setSize(2); },
    objects: { own() { return new qx.core.Object(); } },
    members: {
      __secret: null,
      describe(end = "!") { return "child of " + this.base(arguments, end); },
      secrets() { return [this.__secret, (() => super.secrets())()].join("/"); },
    },
  }`,
  'app.MSized': `qx.Mixin.define("app.MSized", {
    properties: { size: { init: 0, apply: "__applySize" } },
    members: { __applySize(size) { this.sizes = "applied " + size; } },
  });`,
  'app.Early': 'qx.Bootstrap.define("app.Early", { statics: {}, defer(statics) { statics.VALUE = "early"; } });',
  'app.Settings': `{
    statics: {
      MODE: qx.core.Environment.select("qx.debug", { "true": "debug", "false": app.NeverLoaded.MODE }),
      LEVEL: ${get('qx.debug.property.level')}.toFixed(1),
      EARLY: app.Early.VALUE,
    },
    defer(statics) { statics.late = qx.lang.String.firstUp("late"); },
  }`,
  'app.NeverLoaded': '{ statics: { MODE: "release" } }',
};

const LANGUAGE_PRINTS = [
  'child of parent! child/parent x 2 applied 2',
  'qx.core.Object qx.data.Array',
  'debug 0.0 early Late app.Parent',
];

/** A desktop application whose button counts its clicks. */
const DESKTOP = {
  'app.Application': `{
    extend: qx.application.Standalone,
    members: { main() { super.main(); this.getRoot().add(new app.Counter(), { left: 20, top: 20 }); } },
  }`,
  'app.Counter': `{
    extend: qx.ui.container.Composite,
    construct() {
      super(new qx.ui.layout.HBox(4));
      const button = new qx.ui.form.Button(this.tr("Count"));
      button.addListener("execute", () => this.setCount(this.getCount() + 1));
      this.__label = new qx.ui.basic.Label("Not clicked");
      [button, this.__label, new qx.ui.form.TextField()].forEach((widget) => this.add(widget));
    },
    properties: { count: { init: 0, check: "Integer", apply: "_applyCount" } },
    members: { _applyCount(count) { this.__label.setValue("Clicks: " + count); } },
  }`,
};

module.exports = { DESKTOP, LANGUAGE, LANGUAGE_PRINTS, RULES };
