// "gbats/node": building and emulation for scripts that run in Node. Games import "gbats" instead.
export type { Emulator, Fault, LoadOptions, LogLevel, LogLine, Panic, RunOptions, Stop } from "../emulator/emulator.ts";
export { Key, type KeyHold } from "../emulator/keys.ts";
export { LinkCable, type LinkOptions, type LinkRunOptions } from "../emulator/link-cable.ts";
export { createEmulator } from "../emulator/node.ts";
export { encodePng } from "../emulator/png.ts";
export type { Screen } from "../emulator/screen.ts";
export { type Diagnostic, InputError, type SourceLocation } from "../support/diagnostic.ts";
export { type Build, build, type BuildOptions } from "./build.ts";
