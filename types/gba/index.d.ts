// The globals of a game, for tsc and editors. They stand in for TypeScript's own library.
/// <reference path="./core.d.ts" />
/// <reference path="./utility.d.ts" />
/// <reference path="./objects.d.ts" />
/// <reference path="./iteration.d.ts" />
/// <reference path="./promises.d.ts" />
/// <reference path="./numbers.d.ts" />
/// <reference path="./strings.d.ts" />
/// <reference path="./regexp.d.ts" />
/// <reference path="./arrays.d.ts" />
/// <reference path="./collections.d.ts" />
/// <reference path="./buffers.d.ts" />
/// <reference path="./low-level.d.ts" />
