// A game code can overrule the kind of save memory that a ROM's marker asks for.
import type { Diagnostic } from "../support/diagnostic.ts";
import type { Image } from "./image.ts";
import type { HeaderFields } from "./options.ts";

/** The symbols of sdk/save/markers.s, other than the EEPROM's, and the classes that keep them. */
const MARKERS = {
  __gbats_sram_marker: "Sram",
  __gbats_flash64_marker: "Flash64K",
  __gbats_flash128_marker: "Flash128K",
};

export function saveKindWarnings({ symbols }: Image, { gameCode }: HeaderFields = {}): Diagnostic[] {
  const [, kind] = Object.entries(MARKERS).find(([symbol]) => symbols.has(symbol)) ?? [];
  if (!kind || !gameCode?.startsWith("F")) return [];
  const code = JSON.stringify(gameCode);
  return [
    {
      severity: "warning",
      message: `mGBA fits an EEPROM for any game code that starts with F, so with ${code} saves to \`${kind}\` fail`,
      remedy: `Start the game code with another letter, as in ${JSON.stringify(`Z${gameCode.slice(1)}`)}.`,
    },
  ];
}
