import { type FSWatcher, statSync, watch } from "node:fs";
import { dirname, join } from "node:path";

/** An editor's save is often several changes in a row. */
const SETTLE_MILLISECONDS = 30;

/** Watches folders, not files, since many editors save by putting a new file in place of the old. */
export class Watcher {
  private readonly onChange: () => void;
  private readonly folders = new Map<string, FSWatcher>();
  private files = new Set<string>();
  private anyFile = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  /**
   * From now on reports changes to `files`; with `anyFile`, to their neighbours as well, among which may be the file
   * that a failed build was missing. A change made since the time `since` is reported at once.
   */
  follow(files: readonly string[], { anyFile, since }: { anyFile: boolean; since: number }): void {
    this.files = new Set(files);
    this.anyFile = anyFile;
    const wanted = new Set(files.map((file) => dirname(file)));
    for (const watcher of this.folders.values()) watcher.close();
    this.folders.clear();
    for (const folder of wanted) {
      try {
        const watcher = watch(folder, (_event, name) => this.notice(name && join(folder, name)));
        this.folders.set(
          folder,
          watcher.on("error", () => this.notice(null)),
        );
      } catch {
        // The folder has gone; the build has said so.
      }
    }
    const now = Date.now();
    const changedAt = (file: string) => statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0;
    if (files.map(changedAt).some((time) => time > since && time <= now)) this.notice(null);
  }

  private notice(path: string | null): void {
    // A log that is redirected into the folder would otherwise set off one failed build after another.
    const matters =
      !path || this.files.has(path) || (this.anyFile && !/(\.(log|txt|out|gba|elf|sav|tmp|swp)|~)$/.test(path));
    if (!matters) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onChange, SETTLE_MILLISECONDS);
  }
}
