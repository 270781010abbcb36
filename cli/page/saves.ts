// A game's save memory, kept in the browser's storage.

const PREFIX = "gbats-save-v1:";
const ERASED = 0xff;

export class SaveStore {
  /** False once the browser has refused its storage, as it does in some frames, or has found it full. */
  works = true;

  private readonly keys: string[];
  /** Only a change from this is stored, so that an idle tab does not undo another's progress. */
  private known: Uint8Array | undefined;

  /** The save is stored under all of `names`, and read from the first that has one. */
  constructor(...names: string[]) {
    this.keys = names.map((name) => PREFIX + name);
  }

  get hasSave(): boolean {
    return this.text() !== undefined;
  }

  load(): Uint8Array | undefined {
    const text = this.text();
    this.known = text === undefined ? undefined : this.attempt(() => fromBase64(text));
    return this.known;
  }

  /** Takes these bytes as the ones to compare with, and stores nothing. */
  assume(bytes: Uint8Array): void {
    this.known = bytes;
  }

  keep(bytes: Uint8Array): void {
    if (bytes.every((byte, index) => byte === (this.known?.[index] ?? ERASED))) return;
    this.known = bytes;
    const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    for (const key of this.keys) this.attempt(() => localStorage.setItem(key, text));
  }

  erase(): void {
    for (const key of this.keys) this.attempt(() => localStorage.removeItem(key));
  }

  private text(): string | undefined {
    return this.attempt(() => this.keys.flatMap((key) => localStorage.getItem(key) ?? [])[0]);
  }

  private attempt<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
      this.works = false;
      return undefined;
    }
  }
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}
