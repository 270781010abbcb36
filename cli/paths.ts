import { existsSync } from "node:fs";
import { extname, isAbsolute, relative, resolve, sep } from "node:path";

/** The absolute form of a path as someone wrote it. Backslashes separate folders on every system. */
export function resolvePath(path: string, folder = "."): string {
  const literal = resolve(folder, path);
  return existsSync(literal) ? literal : resolve(folder, path.replaceAll("\\", "/"));
}

/** For messages: relative to the current folder if it is inside, otherwise `outside`. */
export function shortPath(path: string, outside = resolve(path)): string {
  const near = relative(".", path);
  return near.split(sep)[0] === ".." || isAbsolute(near) ? outside : near.replaceAll(sep, "/") || ".";
}

export function withExtension(path: string, extension: string): string {
  return path.slice(0, path.length - extname(path).length) + extension;
}

export function isSourceFile(path: string): boolean {
  return extname(path).toLowerCase() === ".ts";
}
