import { basename, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Diagnostic, InputError } from "../../support/diagnostic.ts";
import { buildProject } from "../build.ts";
import { DevServer } from "../dev/server.ts";
import { Watcher } from "../dev/watcher.ts";
import { buildOptionsOf } from "../flags.ts";
import { buildAloud } from "../game.ts";
import { openInBrowser } from "../launch.ts";
import { shortPath } from "../paths.ts";
import { type ProjectOptions, resolveProject } from "../project.ts";
import { formatDiagnostic, printDiagnostics } from "../report.ts";
import { formatNumber, painterFor, print, unpainted } from "../terminal.ts";

const WARM_UP_BUILDS = 3;
/** In milliseconds: long enough to serve the page, which waits while a build runs. */
const WARM_UP_PAUSE = 1000;
const ignore = (): void => {};

interface Flags extends ProjectOptions {
  port?: number;
  open?: boolean;
}

export async function run(entry: string | undefined, flags: Flags): Promise<void> {
  const options = { ...buildOptionsOf(flags), entry };
  const first = resolveProject(options);
  const paint = painterFor(process.stdout);
  const server = new DevServer();
  const url = await server.listen(flags.port);
  print(`Playing ${shortPath(first.entry)} at ${paint("cyan", url)} ${paint("dim", "(Ctrl+C stops)")}`);
  if (flags.open) openInBrowser(url);

  let inputs = [first.entry, ...first.configFiles];
  let builds = 0;
  let queue = Promise.resolve();
  const watcher = new Watcher(() => (queue = queue.then(rebuild)));
  const texts = (diagnostics: readonly Diagnostic[]) => diagnostics.map((one) => formatDiagnostic(one, unpainted));

  async function rebuild(): Promise<void> {
    const since = Date.now();
    builds++;
    server.update({ building: true });
    // Lets that news out before the compiler takes the thread.
    await new Promise(setImmediate);
    try {
      const project = resolveProject(options);
      const { rom, usage, debugInfo, warnings, inputFiles } = await buildAloud(project, { write: false });
      const milliseconds = Date.now() - since;
      const { outFile } = project.settings;
      const details = { usage, debugInfo, milliseconds, ...(outFile && { fileName: basename(outFile) }) };
      inputs = inputFiles;
      watcher.follow(inputs, { anyFile: false, since });
      server.showGame(rom, project.entry, details, texts(warnings));
      print(`${paint("green", "Built")} ${formatNumber(rom.length)} bytes in ${formatNumber(milliseconds)} ms`);
    } catch (error) {
      const diagnostics: readonly Diagnostic[] =
        error instanceof InputError
          ? error.diagnostics
          : [{ severity: "error", message: `this is a fault in gbats, not in your game\n${(error as Error).stack}` }];
      const blamed = diagnostics.flatMap(({ path, location }) => (location ? [path ?? resolve(location.file)] : []));
      inputs = [...new Set([...inputs, ...blamed])];
      watcher.follow(inputs, { anyFile: true, since });
      server.update({ building: false, errors: texts(diagnostics), warnings: [] });
      printDiagnostics(diagnostics);
    }
  }

  /** The compiler is twice as fast once V8 has seen it work a few times, so it practises while the user plays. */
  async function warmUp(): Promise<void> {
    for (let round = 0; round < WARM_UP_BUILDS; round++) {
      await setTimeout(WARM_UP_PAUSE);
      if (builds > 1) return;
      await (queue = queue.then(() => buildProject(first, { write: false }).then(ignore, ignore)));
    }
  }

  await (queue = rebuild());
  await warmUp();
}
