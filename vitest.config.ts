import { defineConfig } from "vitest/config";

/** These drive a browser or install the package. `npm run test:slow` runs them, and `npm test` all the others. */
const SLOW = ["dev", "linked", "package", "web"].map((name) => `test/cli/${name}.test.ts`);

const root = import.meta.dirname.replaceAll("\\", "/").replace(/[^\w/]/g, "\\$&");
const toolchain = new RegExp(`^${root}/(assets|cli|compiler|emulator|linker|regmap|support)/.*\\.ts$`);

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "slow" ? SLOW : ["test/**/*.test.ts"],
    exclude: mode === "slow" ? [] : SLOW,
    globalSetup: "test/support/global-setup.ts",
    // Loading and warming up the compiler takes seconds, so the files of one worker share it.
    isolate: false,
    maxWorkers: 2,
    server: { deps: { external: [toolchain] } },
    execArgv: [
      `--import=${new URL("test/support/native-modules.js", import.meta.url).href}`,
      // A build makes much short-lived garbage, and no core is free to help with it.
      "--max-semi-space-size=128",
      "--single-threaded-gc",
    ],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
