'use strict';
// What every reader of text owes.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { traced, blank } = require('./tracing');

const NEEDING = {
  astro: (name) => `---\n// a\nimport '${name}'\n---\n<p>b</p>\n`,
  mdx: (name) => `# a\n\nimport '${name}'\n\n\`\`\`\nimport './no'\n\`\`\`\n`,
  md: (name) => `---\ntitle: a\nlayout: ${name}\n---\n`,
  coffee: (name) => `a = ->\n  b # c\nrequire '${name}'\n`,
  litcoffee: (name) => `a\n\n    require '${name}'\n\nb\n    require './no'\n`,
};
const SAVED = [
  (text) => `\uFEFF${text}`,
  (text) => text.replaceAll('\n', '\r\n'),
  (text) => text.replaceAll('\n', '\r'),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];

for (const [extension, needing] of Object.entries(NEEDING)) {
  test(`${extension} is read however it was saved`, () => {
    for (const save of SAVED) {
      const { edges, targets, problems } = traced({ [`a.${extension}`]: save(needing('./é.js')), ...blank('é.js') });
      assert.deepEqual([targets(), edges()[0].line, edges()[0].when, problems()], [['é.js'], 3, 'load', []]);
    }
  });

  test(`${extension} is read again by update`, async () => {
    const name = `a.${extension}`;
    const { trace, write, at, targets } = traced({ [name]: needing('./b.js'), ...blank('b.js', 'c.js') });
    write({ [name]: needing('./c.js') });
    await trace.update([at(name)]);
    assert.deepEqual(targets(), ['c.js']);
  });

  test(`an image is not taken for ${extension}`, () => {
    const { trace } = traced({ [`a.${extension}`]: Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1') });
    assert.deepEqual(
      trace.diagnostics.map(({ code }) => code),
      extension === 'md' ? [] : ['syntax'],
    );
  });
}
