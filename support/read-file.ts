import { readFileSync } from "node:fs";
import { fail, type SourceLocation } from "./diagnostic.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EBUSY: "another program is using it",
  ENAMETOOLONG: "its name is too long",
  ERR_FS_FILE_TOO_LARGE: "it is too large",
};

/** Reads a file that the user named, at `location` if that was in another file. */
export function readInputFile(path: string, location?: SourceLocation): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    failOnFile(error, "read", path, location);
  }
}

/** Turns an error of the file system into a message for the user, and throws any other as it is. */
export function failOnFile(error: unknown, verb: string, path: string, location?: SourceLocation): never {
  const { code } = error as NodeJS.ErrnoException;
  if (typeof code !== "string") throw error;
  fail(`cannot ${verb} ${path}: ${CAUSES[code] ?? code}`, undefined, location);
}
