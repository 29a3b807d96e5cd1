// What src/binding/names.rs exports.

export {};
