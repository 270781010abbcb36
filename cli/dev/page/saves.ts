// A game's save memory, kept in the browser's storage.

const PREFIX = "gbats-save-v1:";

export function loadSave(key: string): Uint8Array | undefined {
  const text = localStorage.getItem(PREFIX + key);
  return text === null ? undefined : Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export function storeSave(key: string, bytes: Uint8Array): void {
  localStorage.setItem(PREFIX + key, btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")));
}

export function eraseSave(key: string): void {
  localStorage.removeItem(PREFIX + key);
}
