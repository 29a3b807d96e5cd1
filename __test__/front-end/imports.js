'use strict';
const ts = require('typescript');

/** The modules that the declarations and `import()` calls of a compiler's output name. */
function importsOf(code) {
  const names = [];
  (function visit(node) {
    const name = node.expression?.kind === ts.SyntaxKind.ImportKeyword ? node.arguments[0] : node.moduleSpecifier;
    if (name) names.push(name.text);
    ts.forEachChild(node, visit);
  })(ts.createSourceFile('a.ts', code, ts.ScriptTarget.Latest));
  return names;
}

module.exports = { importsOf };
