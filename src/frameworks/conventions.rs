//! The table of conventions. A new framework is one entry.

use super::convention::{Convention, PRODUCT, TEST, TOOL, reading, set_up, whole};

#[rustfmt::skip]
const NEXT_READS: &[&str] = &[
    "default", "config", "metadata", "generateMetadata", "viewport", "generateViewport", "generateStaticParams",
    "generateSitemaps", "generateImageMetadata", "alt", "size", "contentType", "dynamic", "dynamicParams", "revalidate",
    "fetchCache", "runtime", "preferredRegion", "maxDuration", "experimental_ppr", "prefetch", "instant",
    "unstable_*", "GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "getStaticProps", "getStaticPaths",
    "getServerSideProps", "getInitialProps", "reportWebVitals",
];

#[rustfmt::skip]
const REMIX_READS: &[&str] = &[
    "default", "loader", "clientLoader", "action", "clientAction", "middleware", "clientMiddleware", "ErrorBoundary",
    "CatchBoundary", "HydrateFallback", "Layout", "headers", "handle", "links", "meta", "shouldRevalidate", "config",
    "unstable_*", "Server*",
];

/// Every framework and tool whose conventions we know.
#[rustfmt::skip]
pub const CONVENTIONS: &[Convention] = &[
    Convention {
        name: "Next.js", packages: &["next"], configs: &["next.config"], bases: &["src"],
        loads: &[
            reading(
                &[
                    "pages/**",
                    "app/**/{page,layout,template,loading,error,global-error,not-found,global-not-found,default}{,.*}",
                    "app/**/{route,head,forbidden,unauthorized,sitemap,robots,manifest}{,.*}",
                    "app/**/{icon,apple-icon,opengraph-image,twitter-image}{,[0-9]}",
                ],
                NEXT_READS,
            ),
            whole(&["{middleware,proxy,instrumentation,instrumentation-client,mdx-components}{,.*}"]),
        ],
        provides: &["server-only", "client-only", "styled-jsx"],
        ..PRODUCT
    },
    Convention { name: "next-intl", packages: &["next-intl"], bases: &["src"], loads: &[whole(&["i18n", "i18n/request"])], ..PRODUCT },
    Convention { name: "Nextra", packages: &["nextra"], bases: &["src"], loads: &[whole(&["**/_meta{,.*}"])], ..PRODUCT },
    Convention {
        name: "Contentlayer", packages: &["contentlayer", "contentlayer2"], virtuals: &["contentlayer/generated"], ..PRODUCT
    },
    Convention {
        name: "Nuxt", packages: &["nuxt", "nuxt3", "nuxt-edge", "nuxt-nightly"], configs: &["nuxt.config"],
        bases: &["app", "src"],
        loads: &[whole(&[
            "{app,App,error,app.config,router.options,app/router.options,spa-loading-template}",
            "{pages,layouts,middleware,plugins,store}/**", "modules/{*,*/index,*/module}", "modules/*/runtime/**",
            "server/{api,routes,middleware,plugins,tasks}/**", "components/{global,content,islands,OgImage}/**",
            "components/**/*.global", "i18n/**", "{module,runtime/**}",
        ])],
        aliases: &[("~", ""), ("@", ""), ("~~", ""), ("@@", ""), ("#shared", "shared"), ("#server", "server"),
            ("assets", "assets"), ("public", "public")],
        virtuals: &["#*"],
        provides: &["vue", "vue-router", "h3", "nitropack", "ofetch", "@nuxt/kit", "@nuxt/schema", "@unhead/vue", "vuex"],
        components: &["components"],
        auto_imports: &["composables", "utils", "stores", "server/utils", "shared/utils", "shared/types"],
        has_live_markdown: true,
        ..PRODUCT
    },
    Convention {
        name: "Nitro", packages: &["nitropack", "nitro", "@analogjs/platform"], configs: &["nitro.config"],
        bases: &["server", "src", "src/server"],
        loads: &[whole(&["{api,routes,middleware,plugins,tasks}/**", "app/pages/**/*.{page,server}", "main.server"])],
        virtuals: &["#*"], provides: &["h3"], auto_imports: &["utils"],
        ..PRODUCT
    },
    Convention {
        name: "SvelteKit", packages: &["@sveltejs/kit"],
        loads: &[whole(&[
            "src/routes/**/+*", "src/hooks{,.server,.client}{,/index}", "src/params/*", "src/service-worker{,/index}",
            "src/instrumentation.server", "src/**/*.remote",
        ])],
        virtuals: &["$app/", "$env/", "$service-worker"],
        ..PRODUCT
    },
    Convention {
        name: "Astro", packages: &["astro"], configs: &["astro.config"], bases: &["src"],
        loads: &[whole(&["pages/**", "{middleware,actions}{,/index}", "{content.config,content/config,live.config}"])],
        has_live_markdown: true,
        ..PRODUCT
    },
    Convention {
        name: "Remix or React Router", packages: &["@remix-run/dev", "@react-router/dev"],
        configs: &["remix.config", "react-router.config"], bases: &["app"],
        loads: &[
            reading(&["root", "routes/*", "routes/*/{route,index}"], REMIX_READS),
            whole(&["entry.{client,server,rsc,ssr}", "routes"]),
        ],
        lists: &["routes"], aliases: &[("~", "")], provides: &["isbot"],
        ..PRODUCT
    },
    Convention {
        name: "Remix's nested routes", packages: &["remix-flat-routes", "@remix-run/v1-route-convention", "react-router-auto-routes"],
        bases: &["app"], loads: &[whole(&["routes/**"])],
        ..PRODUCT
    },
    Convention {
        name: "file-based routing",
        packages: &[
            "@tanstack/router-plugin", "@tanstack/router-vite-plugin", "@tanstack/router-cli", "@tanstack/react-start",
            "@tanstack/solid-start", "@solidjs/start", "solid-start", "@builder.io/qwik-city", "@qwik.dev/router",
            "vite-plugin-pages", "unplugin-vue-router", "vite-plugin-vue-layouts", "@generouted/react-router", "waku",
            "@roxi/routify", "sapper", "umi", "@umijs/max", "gridsome",
        ],
        bases: &["src", "app"],
        loads: &[whole(&[
            "{routes,pages,layouts,templates}/**", "entry{-,.}*",
            "{app,root,router,client,server,ssr,start,middleware,global,access,loading}",
        ])],
        virtuals: &["~pages", "~react-pages", "~solid-pages", "vue-router/auto*", "@qwik-*", "@sapper/", "@@/"],
        ..PRODUCT
    },
    Convention { name: "Vike", packages: &["vike"], loads: &[whole(&["**/+*"])], ..PRODUCT },
    Convention {
        name: "Angular", packages: &["@angular/cli", "@angular/build", "@angular-devkit/build-angular", "ng-packagr"],
        loads: &[whole(&["src/{main,main.server,polyfills,public_api,public-api}"])], lists: &["src/**/*routing{,.module}"],
        ..PRODUCT
    },
    Convention {
        name: "Vue CLI", packages: &["@vue/cli-service"], configs: &["vue.config"],
        loads: &[whole(&["src/main"])], aliases: &[("@", "src")],
        ..PRODUCT
    },
    Convention {
        name: "Quasar", packages: &["@quasar/app-vite", "@quasar/app-webpack", "@quasar/app"],
        loads: &[whole(&["src/{App,router/index,store/index,stores/index,boot/*,css/*}", "src-*/**"])],
        aliases: &[("src", "src"), ("app", ""), ("components", "src/components"), ("layouts", "src/layouts"),
            ("pages", "src/pages"), ("assets", "src/assets"), ("boot", "src/boot"), ("stores", "src/stores")],
        virtuals: &["#q-app*"],
        ..PRODUCT
    },
    Convention {
        name: "unplugin-vue-components", packages: &["unplugin-vue-components"], bases: &["src"],
        components: &["components"],
        ..PRODUCT
    },
    Convention {
        name: "unplugin-auto-import", packages: &["unplugin-auto-import"], bases: &["src"],
        auto_imports: &["composables", "hooks", "store", "stores", "utils"],
        ..PRODUCT
    },
    Convention { name: "unplugin-icons", packages: &["unplugin-icons"], virtuals: &["~icons/"], ..PRODUCT },
    Convention { name: "UnoCSS", packages: &["unocss", "@unocss/nuxt", "windicss"], virtuals: &["uno.css", "windi.css"], ..PRODUCT },
    Convention {
        name: "Create React App", packages: &["react-scripts", "react-app-rewired", "@craco/craco"],
        loads: &[whole(&["src/{index,setupProxy,service-worker}"]), set_up(&["src/setupTests"])],
        ..PRODUCT
    },
    Convention {
        name: "webpack or a bundler like it", packages: &["webpack", "webpack-cli", "@rspack/cli", "@rsbuild/core", "microbundle", "tsdx"],
        loads: &[whole(&["src/index"])],
        ..PRODUCT
    },
    Convention { name: "Vite", packages: &["vite"], virtuals: &["/@*", "vite/modulepreload-polyfill"], ..PRODUCT },
    Convention { name: "Parcel", packages: &["parcel", "parcel-bundler"], aliases: &[("~", "")], ..PRODUCT },
    Convention { name: "Nest", packages: &["@nestjs/core"], loads: &[whole(&["src/main", "apps/*/src/main"])], ..PRODUCT },
    Convention {
        name: "React Native or Expo", packages: &["react-native", "expo"],
        loads: &[whole(&["{index,App}{,.native,.ios,.android,.web}"])],
        ..PRODUCT
    },
    Convention { name: "Expo Router", packages: &["expo-router"], bases: &["src"], loads: &[whole(&["app/**"])], ..PRODUCT },
    Convention {
        name: "Electron", packages: &["electron", "electron-vite", "@electron-forge/cli"], bases: &["src", "electron"],
        loads: &[whole(&["{main,preload,renderer,background}{,/index,/main,/preload}"])], provides: &["original-fs"],
        ..PRODUCT
    },
    Convention { name: "VS Code", packages: &["@types/vscode"], virtuals: &["vscode"], ..PRODUCT },
    Convention {
        name: "a browser extension's builder", packages: &["wxt", "plasmo"], bases: &["src"],
        loads: &[whole(&[
            "{entrypoints,contents,tabs,background,sandboxes}/**",
            "{popup,options,newtab,sidepanel,devtools,background,content}{,/index}",
        ])],
        aliases: &[("~", ""), ("@", "")], virtuals: &["#imports"], auto_imports: &["components", "composables", "hooks", "utils"],
        ..PRODUCT
    },
    Convention {
        name: "Gatsby", packages: &["gatsby"], configs: &["gatsby-config"],
        loads: &[whole(&["gatsby-*", "plugins/*/gatsby-*", "src/{pages,api,templates}/**", "src/html", "src/{gatsby-*,@*}/**"])],
        provides: &["@reach/router"],
        ..PRODUCT
    },
    Convention {
        name: "Docusaurus", packages: &["@docusaurus/core"], configs: &["docusaurus.config"],
        loads: &[whole(&["src/{pages,theme}/**", "sidebars*", "versioned_sidebars/*"])], aliases: &[("@site", "")],
        virtuals: &["@theme/", "@theme-original/", "@theme-init/", "@docusaurus/", "@generated/"], has_live_markdown: true,
        ..PRODUCT
    },
    Convention {
        name: "VitePress or VuePress", packages: &["vitepress", "vuepress"], loads: &[whole(&["**/*.{data,paths}"])],
        virtuals: &["@theme/", "@theme", "@siteData", "@internal/", "@temp/"], provides: &["vue"], has_live_markdown: true,
        ..PRODUCT
    },
    Convention {
        name: "Eleventy", packages: &["@11ty/eleventy"], loads: &[whole(&["**/_data/**", "**/*.{11ty,11tydata}"])], ..PRODUCT
    },
    Convention {
        name: "Ember", packages: &["ember-cli", "ember-source"],
        loads: &[whole(&["{app,addon,addon-test-support,blueprints,config,tests,mirage}/**", "{ember-cli-build,testem,index}"])],
        virtuals: &["@ember/", "@glimmer/", "@ember-data/", "ember", "rsvp"],
        ..PRODUCT
    },
    Convention { name: "Stencil", packages: &["@stencil/core"], loads: &[whole(&["src/components/**"])], ..PRODUCT },
    Convention {
        name: "Meteor", packages: &["meteor-node-stubs"], loads: &[whole(&["{client,server,lib,both,packages}/**"])],
        virtuals: &["meteor/"],
        ..PRODUCT
    },
    Convention {
        name: "a server that loads by folder",
        packages: &["@strapi/strapi", "strapi", "sails", "egg", "@adonisjs/core", "@medusajs/medusa", "@redwoodjs/core", "moleculer"],
        bases: &["src"],
        loads: &[whole(&[
            "{api,app,admin,bin,config,start,commands,providers,database,extensions,middlewares,plugins,policies}/**",
            "{services,subscribers,jobs,links,modules,workflows,functions,tasks}/**", "{index,app,agent,adonisrc,ace}",
        ])],
        ..PRODUCT
    },
    Convention { name: "oclif", packages: &["@oclif/core", "@oclif/command"], loads: &[whole(&["src/{commands,hooks}/**"])], ..PRODUCT },
    Convention { name: "Yeoman", packages: &["yeoman-generator"], bases: &["src"], loads: &[whole(&["generators/*/index"])], ..PRODUCT },
    Convention { name: "Convex", packages: &["convex"], loads: &[whole(&["convex/**"])], ..PRODUCT },
    Convention {
        name: "a host's functions", packages: &["vercel", "@vercel/node", "@netlify/functions", "wrangler", "firebase-functions"],
        configs: &["vercel", "now", "netlify", "wrangler"],
        loads: &[whole(&["{api,functions}/**", "netlify/{functions,edge-functions}/**", "{middleware,_worker}"])],
        ..PRODUCT
    },
    Convention { name: "Supabase", packages: &["supabase", "@supabase/supabase-js"], loads: &[whole(&["supabase/functions/*/index"])], ..PRODUCT },
    Convention { name: "Rails", packages: &["@rails/webpacker", "shakapacker", "vite-plugin-ruby", "@hotwired/stimulus"],
        loads: &[whole(&["app/{javascript,frontend}/{*,packs/**,entrypoints/**,controllers/**}", "app/assets/**"])],
        ..PRODUCT
    },
    Convention { name: "Amplify", packages: &["aws-amplify", "@aws-amplify/backend"], loads: &[whole(&["amplify/**"])], ..PRODUCT },
    Convention { name: "Turborepo", packages: &["turbo", "@turbo/gen"], loads: &[whole(&["turbo/generators/config"])], ..TOOL },
    Convention { name: "Grunt", packages: &["grunt"], loads: &[whole(&["{tasks,grunt,build/tasks}/**"])], ..TOOL },
    Convention { name: "gulp", packages: &["gulp"], loads: &[whole(&["{gulpfile.*,gulp,tasks}/**"])], ..TOOL },
    Convention { name: "Hardhat", packages: &["hardhat"], loads: &[whole(&["{deploy,ignition,scripts,test}/**"])], ..TOOL },
    Convention {
        name: "Jest", packages: &["jest", "ts-jest", "jest-expo", "jest-cli"], configs: &["jest.config"],
        loads: &[whole(&["**/{test,spec}"]), set_up(&["{,src/}__mocks__/**"])], provides: &["@jest/globals"],
        ..TEST
    },
    Convention { name: "Vitest", packages: &["vitest"], configs: &["vitest.config", "vitest.workspace"], ..TEST },
    Convention { name: "Mocha", packages: &["mocha"], configs: &[".mocharc"], loads: &[whole(&["test/**"])], ..TEST },
    Convention {
        name: "node --test", command: &["--test"], loads: &[whole(&["**/test/**", "**/{test,test-*,*-test,*_test}"])], ..TEST
    },
    Convention {
        name: "a runner of the test folder", packages: &["ava", "tap", "tape", "uvu", "qunit", "borp", "@hapi/lab", "karma"],
        loads: &[whole(&["{test,tests}/**", "{,src/}test", "**/test-*"])],
        ..TEST
    },
    Convention { name: "Jasmine", packages: &["jasmine"], loads: &[whole(&["spec/**"])], ..TEST },
    Convention { name: "Playwright", packages: &["@playwright/test"], configs: &["playwright.config"],
        loads: &[whole(&["**/*.{setup,teardown}", "playwright/index"])],
        ..TEST
    },
    Convention {
        name: "Cypress", packages: &["cypress"], configs: &["cypress.config", "cypress"],
        loads: &[set_up(&["cypress/support/{e2e,component,index}", "cypress/plugins/index"]), whole(&["cypress/integration/**"])],
        ..TEST
    },
    Convention {
        name: "Cucumber", packages: &["@cucumber/cucumber", "cucumber", "@badeball/cypress-cucumber-preprocessor"],
        loads: &[whole(&["features/**", "**/step{_,-}definitions/**", "**/*.steps"])],
        ..TEST
    },
    Convention { name: "tsd", packages: &["tsd", "tstyche"], loads: &[whole(&["{test-d,__typetests__}/**", "**/*.tst"])], ..TEST },
];
