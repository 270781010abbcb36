// The commands and their flags. Each command's code is loaded when it runs, and the compiler only when it builds.
import { createRequire } from "node:module";
import { Command, Option } from "commander";
import { InputError } from "../support/diagnostic.ts";
import {
  addBuildFlags,
  addPlayFlags,
  clockTime,
  DEFAULT_FRAMES,
  DEFAULT_TOP_ROWS,
  emitList,
  wholeNumber,
} from "./flags.ts";
import { printError } from "./terminal.ts";

const ENTRY = "the game's first file (default: the entry in asconfig.json, or main.ts)";
const INTERNAL_ERROR = 70;

/** An action that loads its module on demand, and passes commander's arguments to the module's `run`. */
function lazily(load: () => Promise<{ run(...args: never[]): void | Promise<void> }>) {
  return async (...args: unknown[]) => (await load()).run(...(args as never[]));
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  gbats ${line}`).join("\n")}`;
}

const program = new Command("gbats")
  .description("Write Game Boy Advance games in TypeScript.")
  .version((createRequire(import.meta.url)("gbats/package.json") as { version: string }).version)
  .enablePositionalOptions()
  .showHelpAfterError("Add --help to see the options.")
  .addHelpText("after", examples("init my-game", "dev", "build main.ts -o game.gba"));

program
  .command("init")
  .description("start a small game, with its config files and a test")
  .argument("<folder>", "where; no file in it is overwritten")
  .action(lazily(() => import("./commands/init.ts")));

addBuildFlags(
  program
    .command("dev")
    .description("play a game in the browser, and rebuild it whenever a file is saved")
    .argument("[entry]", ENTRY)
    .option("--port <number>", "on 127.0.0.1 (default: 8160, or the next that is free)", wholeNumber(0, 65535))
    .option("--open", "open the page in the browser")
    .option("--players <count>", "show this many consoles, on a link cable", wholeNumber(1, 4)),
).action(lazily(() => import("./commands/dev.ts")));

addBuildFlags(
  program
    .command("build")
    .description("compile a game to a ROM and an ELF")
    .argument("[entry]", ENTRY)
    .option("-o, --out-file <file>", "the ROM to write (default: the entry's name, with .gba)")
    .option("--emit <stages>", "also write any of flow,typed,wat,ir,asm,map beside the ROM", emitList),
)
  .option("--web <folder>", "also write a web page that plays the game")
  .optionsGroup("Header options:")
  .option("--title <text>", "up to 12 characters")
  .option("--game-code <code>", "4 characters")
  .option("--maker-code <code>", "2 characters")
  .option("--game-version <number>", "0 to 255", wholeNumber(0, 255))
  .addHelpText("after", examples("build main.ts -o game.gba", "build --web site", "build --unchecked --emit asm,map"))
  .action(lazily(() => import("./commands/build.ts")));

program
  .command("check")
  .description("run TypeScript's type checker on a game, and fail if it finds an error")
  .argument("[entry]", ENTRY)
  .action(lazily(() => import("./commands/check.ts")));

addBuildFlags(
  addPlayFlags(
    program
      .command("run")
      .description("play a game in mGBA, or run it without a window")
      .argument("[game]", `a ROM, or ${ENTRY}`)
      .option("--headless", "print the log in place of opening a window; implied by the options that follow"),
  )
    .option("--screenshot <file>", "write the last frame as a PNG")
    .option("--scale <factor>", "enlarge the screenshot", wholeNumber(1, 16), 1)
    .option("--strict", "boot from dirty RAM, and fail on what emulators forgive and a console does not")
    .option("--players <count>", 'link this many consoles; "|" separates their keys', wholeNumber(1, 4))
    .option("--loss <percent>", "have each of them miss this share of the transfers", wholeNumber(0, 100))
    .option("--clock <time>", "start the cartridge's clock at a time such as 2030-12-24T18:00", clockTime)
    .option("--plain-cartridge", "leave out the clock and the motor, although the game uses them"),
)
  .addHelpText("after", examples("run main.ts", 'run game.gba --headless --keys "60:start" --screenshot out.png'))
  .action(lazily(() => import("./commands/run.ts")));

addBuildFlags(
  program
    .command("test")
    .description("run *.test.ts files on the emulated console")
    .argument("[paths...]", "test files, or folders to search (default: this one)")
    .option("-t, --name <text>", "run only the tests whose names contain this")
    .option("-u, --update", "write the screenshots that are missing or differ")
    .option("--frames <count>", "fail a test that takes longer than this", wholeNumber(1), DEFAULT_FRAMES),
)
  .addHelpText("after", examples("test", "test game.test.ts --name bounce", "test --update"))
  .action(lazily(() => import("./commands/test.ts")));

addBuildFlags(
  addPlayFlags(
    program
      .command("profile")
      .description("count a game's cycles by function and line")
      .argument("[entry]", ENTRY)
      .option("-o, --out-file <file>", "the profile to write (default: the config file's, or profile.json)")
      .option("--top <count>", "how many functions and lines to list", wholeNumber(1), DEFAULT_TOP_ROWS),
  ),
)
  .addHelpText("after", examples('profile --keys "60:start, 90-:right"', "build --profile profile.json"))
  .action(lazily(() => import("./commands/profile.ts")));

program
  .command("fix")
  .description("give any ROM a header that a console accepts, as gbafix does")
  .usage("<rom...> [-p] [-t[TITLE]] [-cCODE] [-mMAKER] [-rVERSION] [-dENTRY]")
  .argument("<rom...>", "changed in place")
  .allowUnknownOption()
  .addHelpText(
    "after",
    `  -p          pad with 0xFF to a power of two
  -tTITLE     set the title, cut to 12 characters; -t alone takes the file's name
  -cCODE      set the game code, of 4 characters
  -mMAKER     set the maker code, of 2 characters
  -rVERSION   set the version, from 0 to 255
  -dENTRY     turn on the BIOS's debug handler, with entry point 0 or 1
  --silent    print nothing
${examples("fix game.gba -p -tPONG -cZPGE -m00 -r1")}`,
  )
  .action(lazily(() => import("./commands/fix.ts")));

program
  .command("regs")
  .description("turn a register description into a typed module, SVD or a reference")
  .argument("<file>", "in TOML or CMSIS-SVD")
  .option("-o, --out-file <file>", "a .ts, .svd, .md or .txt file (default: print the text)")
  .addOption(new Option("--format <format>", "in place of the extension's").choices(["ts", "svd", "markdown", "bases"]))
  .option("--no-fold", "keep numbered registers apart, not in arrays and clusters")
  .option("--rename <old=new>", "name an array or cluster; may be repeated", (it, all: string[] = []) => [...all, it])
  .option(
    "--cluster <peripheral@offset=name>",
    "fold copies that differ; may be repeated",
    (it, all: string[] = []) => [...all, it],
  )
  .addHelpText("after", examples("regs cartridge.toml -o cartridge.ts", "regs chip.svd --format bases"))
  .action(lazily(() => import("./commands/regs.ts")));

// A reader such as `head` may leave before we have finished.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) {
    (await import("./report.ts")).printDiagnostics(error.diagnostics);
    process.exitCode = 1;
  } else {
    printError(`internal error: this is a fault in gbats, not in your game.\n${(error as Error).stack ?? error}`);
    process.exitCode = INTERNAL_ERROR;
  }
}
