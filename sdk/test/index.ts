// Everything that a test can import from "gbats/test".
export { expectPanic, expectScreenshot, holdKeys, playKeys, releaseKeys, waitFrames } from "./console";
export { expect, Expectation } from "./expect";
export { test } from "./runner";
