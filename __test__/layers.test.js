'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { RUST, crossings, rustUses } = require('../scripts/layers');

const faults = (file, code) => crossings(rustUses(file, code), RUST).map((fault) => fault.replace(`${file}: `, ''));

test('the check of layers accepts a use of what lies below', () => {
  assert.deepEqual(faults('src/walk/crawl.rs', 'use crate::{graph, model::{Edge, paths}}; // crate::binding'), []);
});

test('it refuses a use of what lies above or beside, however it is spelt', () => {
  assert.deepEqual(faults('src/formats/a/mod.rs', 'use crate::walk::Tracer;'), ['formats may not use walk']);
  assert.deepEqual(faults('src/source/a.rs', 'use crate::{model, script::{a, b}};'), ['source may not use script']);
  assert.deepEqual(faults('src/model/a.rs', 'super::super::graph::walk();'), ['model may not use graph']);
  assert.deepEqual(faults('src/walk/a.rs', 'use napi::Env;'), ['walk may not use binding']);
  assert.deepEqual(faults('src/stray/a.rs', ''), ['stray is no layer']);
});
