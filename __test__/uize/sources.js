'use strict';

/** The source of a module as Uize's own are written. */
function moduleText(name, more = {}) {
  const properties = Object.entries({ name, ...more }).map(([key, value]) => `\t${key}:${JSON.stringify(value)},\n`);
  return `Uize.module ({\n${properties.join('')}\tbuilder:function () {return Uize.package ()}\n});\n`;
}

/** Flat files for `{ name: more properties }`. */
function flatModules(modules) {
  return Object.fromEntries(Object.entries(modules).map(([name, more]) => [`${name}.js`, moduleText(name, more)]));
}

module.exports = { moduleText, flatModules };
