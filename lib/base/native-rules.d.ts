// What src/binding/rules.rs exports.

export {};
