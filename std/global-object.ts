// `globalThis`: a place for a game's own properties, and a second way to the commonest globals.

export const globalObject = {
  Array,
  Boolean,
  Error,
  JSON,
  Map,
  Math,
  Number,
  Object,
  Promise,
  Set,
  String,
  Symbol,
  WeakMap,
  WeakSet,
  console,
};
