// The intrinsics of sdk/save/intrinsics.ts. They turn into code for just the shapes that a game saves and loads.
import type { Machine, Term } from "../../machine.ts";
import { constant } from "../common.ts";
import { loading } from "./loading.ts";
import { isMachineData } from "./plain.ts";
import { saving } from "./saving.ts";

export function saveIntrinsic(m: Machine, name: string, args: readonly Term[]): Term | undefined {
  if (name === "isMachineData")
    return constant(
      m,
      args[0].type.shapes.every((shape) => isMachineData(m.flow, shape)),
    );
  if (/^save[A-Z]/.test(name)) return saving(m, name, args);
  return /^load[A-Z]/.test(name) ? loading(m, name, args) : undefined;
}
