'use strict';
// A generated tree of Uize modules.
const fs = require('node:fs');
const path = require('node:path');

/** As many as Uize's own repository has. */
const MODULES = 1654;
const NAMESPACES = 40;

const nameOf = (index) => (index < NAMESPACES ? `Uize.N${index}` : `Uize.N${index % NAMESPACES}.M${index}`);
const fileOf = (folder, name) => path.join(folder, `${name.replaceAll('.', '/')}.js`);

/** Modules of about 5 kB, half of it comments, that each need up to three far earlier ones. */
function generate(folder) {
  const method = (index) => `
    /*?
      Static Methods
        Returns the parts of the specified value that match a pattern, or a default if there are none.
    */
    _package.method${index} = function (_value,_options) {
      var _parts = (_value + '').split (/[,;]\\s*/);
      return _parts.length > 1 ? {count:_parts.length / 2,parts:_parts} : _options.fallback || 'none';
    };`;
  const body = Array.from({ length: 14 }, (_, index) => method(index)).join('');
  for (let index = 0; index < MODULES; index++) {
    const required = index < NAMESPACES ? [] : [2, 3, 7].map((divisor) => nameOf(Math.floor(index / divisor)));
    const file = fileOf(folder, nameOf(index));
    const builder = `function () {\n    var _package = {};${body}\n    return _package;\n  }`;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(
      file,
      `Uize.module ({\n  name:'${nameOf(index)}',\n  required:${JSON.stringify(required)},\n  builder:${builder}\n});\n`,
    );
  }
}

module.exports = { MODULES, fileOf, generate, nameOf };
