//! The ways in which a package can be used without being imported.

/// What a config may leave off the front of a package's name.
#[rustfmt::skip]
pub const NAME_PREFIXES: &[&str] = &[
    "eslint-plugin-", "eslint-config-", "eslint-import-resolver-", "eslint-formatter-", "babel-plugin-", "babel-preset-",
    "plugin-", "preset-", "postcss-", "prettier-plugin-", "stylelint-config-", "stylelint-", "jest-environment-",
    "jest-runner-", "jest-watch-", "jest-", "karma-", "remark-", "rehype-", "coverage-", "browser-", "config-",
    "conventional-changelog-", "commitlint-config-", "tslint-", "theme-", "docusaurus-plugin-", "serverless-",
];

/// What it may leave off the end.
pub const NAME_SUFFIXES: &[&str] = &["-loader", "-launcher", "-reporter", "-preprocessor", "-cli"];

/// Names that stand for their scope in a config.
pub const SCOPE_NAMES: &[&str] =
    &["eslint-plugin", "eslint-config", "babel-plugin", "babel-preset", "eslint-plugin-template"];

/// The commands of packages that are not named after them.
#[rustfmt::skip]
pub const COMMANDS: &[(&str, &[&str])] = &[
    ("typescript", &["tsc"]), ("@typescript/native-preview", &["tsgo"]), ("@angular/cli", &["ng"]), ("@nestjs/cli", &["nest"]),
    ("@vue/cli-service", &["vue-cli-service"]), ("@babel/node", &["babel-node"]), ("@changesets/cli", &["changeset"]),
    ("npm-run-all", &["run-s", "run-p"]), ("npm-run-all2", &["run-s", "run-p", "npm-run-all"]), ("nuxt", &["nuxi"]),
    ("@sveltejs/kit", &["svelte-kit"]), ("@sveltejs/package", &["svelte-package"]), ("webpack-dev-server", &["serve"]),
    ("@arethetypeswrong/cli", &["attw"]), ("dependency-cruiser", &["depcruise"]), ("commitizen", &["cz", "git-cz"]),
    ("@vercel/ncc", &["ncc"]), ("@vscode/vsce", &["vsce"]), ("gh-pages", &["gh-pages"]), ("firebase-tools", &["firebase"]),
    ("@electron-forge/cli", &["electron-forge"]), ("@graphql-codegen/cli", &["graphql-codegen"]), ("mocha", &["_mocha"]),
    ("concurrently", &["conc"]), ("storybook", &["start-storybook", "build-storybook"]), ("i18next-parser", &["i18next"]),
];

/// Programs that no package provides.
#[rustfmt::skip]
pub const SYSTEM_COMMANDS: &[&str] = &[
    "node", "bun", "deno", "npm", "npx", "pnpm", "yarn", "corepack", "cd", "cp", "mv", "rm", "mkdir", "echo", "cat", "ls",
    "git", "sh", "bash", "test", "true", "false", "exit", "export", "set", "chmod", "touch", "sleep", "docker", "make",
    "grep", "sed", "awk", "find", "curl", "tar", "python", "python3", "cargo", "if", "fi", "for", "done", "install", "ci",
];

/// Packages that tools load for the files with an extension.
#[rustfmt::skip]
pub const COMPILERS: &[(&str, &[&str])] = &[
    ("ts", &["typescript", "tslib", "ts-node", "jiti", "@types/node"]), ("tsx", &["typescript", "tslib"]),
    ("scss", &["sass", "sass-embedded", "node-sass", "sass-loader"]), ("sass", &["sass", "sass-embedded", "node-sass", "sass-loader"]),
    ("less", &["less", "less-loader"]), ("styl", &["stylus", "stylus-loader"]), ("css", &["postcss", "lightningcss"]),
    ("vue", &["vue", "vue-template-compiler", "@vue/compiler-sfc", "sass", "sass-loader", "less", "less-loader", "stylus", "pug"]),
    ("svelte", &["svelte", "sass"]), ("astro", &["astro", "sharp", "sass"]), ("coffee", &["coffeescript", "coffee-script"]),
];

/// Packages that a tool finds by itself: how their names begin, and a package that does so.
#[rustfmt::skip]
pub const FOUND_BY: &[(&str, &str)] = &[
    ("grunt-", "grunt"), ("gulp-", "gulp-load-plugins"), ("karma-", "karma"), ("@vue/cli-plugin-", "@vue/cli-service"),
    ("vue-cli-plugin-", "@vue/cli-service"), ("ember-", "ember-cli"), ("@iconify", "unocss"), ("@iconify", "@unocss/nuxt"),
    ("@iconify", "unplugin-icons"), ("@iconify", "astro-icon"), ("@iconify", "@nuxt/icon"), ("@parcel/", "parcel"),
    ("@size-limit/", "size-limit"), ("@vitest/", "vitest"), ("expo-", "expo"), ("react-native-", "react-native"),
    ("@react-native", "react-native"), ("@capacitor/", "@capacitor/core"), ("cordova-", "cordova"), ("@nx/", "nx"),
    ("@strapi/", "@strapi/strapi"), ("hexo-", "hexo"), ("babel-jest", "jest"), ("sharp", "next"),
    ("pino-pretty", "pino"), ("@nestjs/platform-", "@nestjs/core"), ("@nestjs/schematics", "@nestjs/cli"), ("@prisma/", "prisma"), ("@astrojs/check", "astro"),
];

/// Packages that are often there only as another's peer, or as the driver or runtime that it loads.
#[rustfmt::skip]
pub const USUAL_PEERS: &[&str] = &[
    "react", "react-dom", "react-is", "prop-types", "vue", "svelte", "solid-js", "preact", "rxjs", "zone.js", "tslib",
    "reflect-metadata", "typescript", "webpack", "vite", "rollup", "esbuild", "postcss", "eslint", "prettier", "graphql",
    "core-js", "regenerator-runtime", "@babel/core", "@babel/runtime", "@swc/core", "@swc/helpers", "@emotion/react",
    "@emotion/styled", "styled-components", "@popperjs/core", "popper.js", "jquery", "framer-motion", "date-fns", "moment",
    "dayjs", "zod", "class-validator", "class-transformer", "pg", "pg-hstore", "mysql", "mysql2", "sqlite3", "better-sqlite3",
    "tedious", "mongodb", "ioredis", "redis", "jsdom", "happy-dom", "terser", "@testing-library/dom", "playwright", "three",
    "jasmine-core", "tailwindcss", "autoprefixer", "search-insights", "bufferutil", "utf-8-validate", "encoding",
];

/// What a config may put before a package's name.
pub const NAME_SCHEMES: &[&str] = &["plugin:", "module:", "npm:", "~", "--"];

/// How the names of packages that extend a tool go on after the tool's. A shared config may load any of them.
pub const EXTENSION_INFIXES: &[&str] = &["-plugin", "-config", "-parser", "/parser", "-import-resolver", "-eslint"];

/// What the name of a package may have after that of its config.
pub const CONFIG_OWNERS: &[&str] = &["", "css", "js", "-cli"];

/// How the names of packages that do their work by being installed begin.
#[rustfmt::skip]
pub const SELF_ACTING: &[&str] =
    &["postinstall-postinstall", "pre-commit", "pre-push", "ghooks", "yorkie", "caniuse-lite", "@iconify-json/"];
