// Starts the user's own programs. Nothing here goes through a shell.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function findMgba(): string | undefined {
  const { PATH = "", ProgramFiles } = process.env;
  const folders = PATH.split(delimiter).filter((folder) => folder !== "");
  const names = process.platform === "win32" ? ["mGBA.exe", "mgba-sdl.exe"] : ["mgba-qt", "mgba"];
  return [
    ...names.flatMap((name) => folders.map((folder) => join(folder, name))),
    ...names.map((name) => join(ProgramFiles ? join(ProgramFiles, "mGBA") : "/usr/games", name)),
    "/Applications/mGBA.app/Contents/MacOS/mGBA",
  ].find((path) => existsSync(path));
}

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform === "win32" || process.platform === "darwin" || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** Does nothing where there is no browser; the address has been printed. */
export function openInBrowser(url: string): void {
  if (!hasDisplay()) return;
  const opener = process.platform === "win32" ? "explorer.exe" : process.platform === "darwin" ? "open" : "xdg-open";
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
