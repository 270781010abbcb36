import { spawnSync } from "node:child_process";
import { failOnFile } from "../support/read-file.ts";
import { run as runDev } from "./commands/dev.ts";
import { DevServer } from "./dev/server.ts";
import { buildAloud, isRomFile, readRom } from "./game.ts";
import { findMgba, hasDisplay, openInBrowser } from "./launch.ts";
import { shortPath } from "./paths.ts";
import { type ProjectOptions, resolveProject } from "./project.ts";
import { print } from "./terminal.ts";

/** mGBA's mask for fatal lines, errors, warnings and information, which its Qt window prints only if told to. */
const LOG_SETTINGS = ["-C", "logLevel.gba.debug=15", "-C", "logToStdout=1"];

/** Plays a game in the installed mGBA, or else in the browser. */
export async function runInWindow(argument: string | undefined, options: ProjectOptions): Promise<void> {
  const game = isRomFile(argument) ? readRom(argument) : undefined;
  const mgba = hasDisplay() ? findMgba() : undefined;
  if (mgba) {
    // mGBA keeps the save beside the ROM, so the ROM goes where `build` would put it.
    const [path] = game
      ? game.inputFiles
      : (await buildAloud(resolveProject({ ...options, entry: argument }), { write: true, isOnlyBuild: true }))
          .outputFiles;
    print(`Playing ${shortPath(path)} in ${mgba}`);
    const { status, error } = spawnSync(mgba, [...LOG_SETTINGS, path], { stdio: "inherit" });
    if (error) failOnFile(error, "start", mgba);
    process.exitCode = status ?? 1;
  } else if (game) {
    const server = new DevServer();
    server.showGame(game.rom, game.inputFiles[0]);
    const url = await server.listen();
    print(`Playing ${shortPath(game.inputFiles[0])} at ${url} (Ctrl+C stops)`);
    openInBrowser(url);
  } else {
    await runDev(argument, { ...options, open: true });
  }
}
