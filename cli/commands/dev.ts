import { randomUUID } from "node:crypto";
import { basename, resolve } from "node:path";
import { type Diagnostic, fail, InputError } from "../../support/diagnostic.ts";
import { DevServer } from "../dev/server.ts";
import { Thread } from "../dev/thread.ts";
import { Watcher } from "../dev/watcher.ts";
import { buildOptionsOf } from "../flags.ts";
import { openInBrowser } from "../launch.ts";
import { shortPath } from "../paths.ts";
import { type ProjectOptions, resolveProject } from "../project.ts";
import { formatDiagnostic, printDiagnostics } from "../report.ts";
import { formatNumber, painterFor, print, progress, unpainted } from "../terminal.ts";

interface Flags extends ProjectOptions {
  port?: number;
  open?: boolean;
  players?: number;
}

export async function run(entry: string | undefined, flags: Flags): Promise<void> {
  const options = { ...buildOptionsOf(flags), entry };
  const first = resolveProject(options);
  const paint = painterFor(process.stdout);
  const server = new DevServer((play) => profile(options, play));
  server.update({ players: flags.players });
  const url = await server.listen(flags.port);
  print(`Playing ${shortPath(first.entry)} at ${paint("cyan", url)} ${paint("dim", "(Ctrl+C stops)")}`);
  if (flags.open) openInBrowser(url);

  const builder = new Thread();
  let inputs = [first.entry, ...first.configFiles];
  /** Whether there is an edit that no build has begun on. The builder watches it, and gives up what it is doing. */
  const staleFlag = new Uint8Array(new SharedArrayBuffer(1));
  const isStale = () => staleFlag[0] === 1;
  let queue = Promise.resolve();
  const watcher = new Watcher(() => {
    if (!isStale()) queue = queue.then(rebuild);
    Atomics.store(staleFlag, 0, 1);
    server.update({ building: true });
  });
  const texts = (diagnostics: readonly Diagnostic[]) => diagnostics.map((one) => formatDiagnostic(one, unpainted));

  /** A quick build to play at once, and then the real one, unless there has been another edit by then. */
  async function rebuild(): Promise<void> {
    const since = Date.now();
    const revision = randomUUID();
    Atomics.store(staleFlag, 0, 0);
    try {
      // A game that is short of room may build only when it is optimised.
      await buildAndShow(true, revision, since).catch((error: unknown) => {
        if (diagnosticsOf(error).some(({ location }) => location)) throw error;
      });
      if (!isStale()) await buildAndShow(false, revision, since);
      if (!isStale()) await builder.run("rehearse", resolveProject(options), staleFlag).catch(() => {});
    } catch (error) {
      const diagnostics = diagnosticsOf(error);
      const blamed = diagnostics.flatMap(({ path, location }) => (location ? [path ?? resolve(location.file)] : []));
      inputs = [...new Set([...inputs, ...blamed])];
      watcher.follow(inputs, { anyFile: true, since: isStale() ? Infinity : since });
      server.update({ building: isStale(), errors: texts(diagnostics), warnings: [] });
      printDiagnostics(diagnostics);
    }
  }

  async function buildAndShow(quick: boolean, revision: string, since: number): Promise<void> {
    const project = resolveProject(options);
    progress(`${quick ? "Building" : "Optimising"} ${shortPath(project.entry)}…`);
    const build = await builder.run("build", project, quick, staleFlag);
    if (!build) return;
    const { rom, usage, debugJson, warnings, inputFiles } = build;
    const milliseconds = Date.now() - since;
    const { outFile } = project.settings;
    const details = { revision, quick, usage, milliseconds, ...(outFile && { fileName: basename(outFile) }) };
    inputs = inputFiles;
    watcher.follow(inputs, { anyFile: false, since: isStale() ? Infinity : since });
    server.showGame(rom, project.entry, { details, debugJson, warnings: texts(warnings), building: isStale() });
    const time = `in ${formatNumber(milliseconds)} ms`;
    if (quick) return print(paint("dim", `Quick build ${time}`));
    printDiagnostics(warnings);
    print(`${paint("green", "Built")} ${formatNumber(rom.length)} bytes ${time}`);
  }

  await (queue = rebuild());
}

/** A long play takes a while, so it has a thread of its own. Returns what to tell the page. */
async function profile(options: ProjectOptions, play: string): Promise<string> {
  const thread = new Thread();
  try {
    const path = await thread.run("profile", options, play);
    if (path === undefined) fail("the game fails during this play, so no profile was written");
    return `Wrote ${shortPath(path)}. The report is in the terminal.`;
  } finally {
    thread.close();
  }
}

function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof InputError) return error.diagnostics;
  return [{ severity: "error", message: `this is a fault in gbats, not in your game\n${(error as Error).stack}` }];
}
