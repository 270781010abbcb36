// The globals of a game, for tsc and editors. They stand in for TypeScript's own library.
/// <reference path="./core.d.ts" />
/// <reference path="./numbers.d.ts" />
/// <reference path="./strings.d.ts" />
/// <reference path="./collections.d.ts" />
/// <reference path="./buffers.d.ts" />
/// <reference path="./low-level.d.ts" />
