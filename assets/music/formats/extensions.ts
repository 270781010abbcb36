// What OpenMPT adds to XM and IT files: other ways to count tempo and to pan, and plug-ins.
import { type Module, Omission } from "../module.ts";

const FASTTRACKER_MIX = 5;

/** `bytes` is what follows the samples. Each field has a name, which is stored backwards, and a size. */
export function readExtensions(module: Module, bytes: Buffer): void {
  notePlugins(module, bytes);
  const start = bytes.indexOf("STPM");
  if (start < 0) return;
  const { habits } = module;
  for (let at = start + 4; at + 6 <= bytes.length; at += 6 + bytes.readUInt16LE(at + 4)) {
    const [name, size] = [bytes.toString("latin1", at, at + 4), bytes.readUInt16LE(at + 4)];
    if (size === 0 || at + 6 + size > bytes.length) continue;
    const value = bytes.readUIntLE(at + 6, Math.min(size, 4));
    if (name === "..TD" && value >= 32 && value <= 1000) module.tempo = value;
    else if (name === "..MT") habits.tempoUnit = ([undefined, "ticks", "beats"] as const)[value];
    else if (name === ".BPR" && value > 0) habits.rowsPerBeat = value;
    else if (name === ".MMP") habits.equalPowerPan = value === FASTTRACKER_MIX;
    else if (name === "..PR" && module.format === "IT") module.restartOrder = value;
    else if (name === "SWNG") module.omissions.add(Omission.swing);
  }
}

export function notePlugins(module: Module, bytes: Buffer): void {
  // A slot's name and size, then the mark of a VST or DirectX plug-in, or of one of OpenMPT's own.
  if (/F[X\d]\d\d[^]{4}(PtsV|OMXD|OMPT)/.test(bytes.toString("latin1"))) module.omissions.add(Omission.plugins);
}
