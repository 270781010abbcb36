// An effect with a value of 0 mostly repeats an earlier value. Which effects share one differs between the formats.
import { panOfDigit } from "../formats/parts.ts";
import type { Command, CommandName, Format, Module } from "../module.ts";

/** For each effect that remembers, the name of the memory that it uses. */
type Slots = Partial<Record<CommandName, string>>;

const own = (...names: CommandName[]): Slots => Object.fromEntries(names.map((name) => [name, name]));
const shared = (...names: CommandName[]): Slots => Object.fromEntries(names.map((name) => [name, names[0]]));

const VOLUME_SLIDES: CommandName[] = ["volumeSlide", "glideAndVolumeSlide", "vibratoAndVolumeSlide"];
const LETTERS: Slots = {
  ...own("glide", "offset", "tremor", "arpeggio", "retrigger", "special", "tempo"),
  ...own("channelVolumeSlide", "globalVolumeSlide", "panSlide"),
  ...shared(...VOLUME_SLIDES),
  ...shared("pitchUp", "pitchDown"),
};

const SLOTS: Record<Format, Slots> = {
  MOD: own("glide", "offset"),
  XM: {
    ...own("glide", "offset", "tremor", "globalVolumeSlide", "panSlide", "fineVolumeUp", "fineVolumeDown"),
    ...own("pitchUp", "pitchDown", "finePitchUp", "finePitchDown", "finestPitchUp", "finestPitchDown"),
    ...shared(...VOLUME_SLIDES),
  },
  S3M: LETTERS,
  IT: LETTERS,
};

const SCREAM_TRACKER: CommandName[] = [
  ...VOLUME_SLIDES,
  ...(["pitchUp", "pitchDown", "tremor", "arpeggio", "retrigger", "tremolo", "special"] as const),
];

const IT_SIDE_SLIDES = shared("volumeUp", "volumeDown", "fineVolumeUp", "fineVolumeDown");

// prettier-ignore
const SPECIALS: (CommandName | undefined)[] = [
  undefined, "glissando", "finetune", "vibratoShape", "tremoloShape", "panbrelloShape", "tickDelay", "noteControl",
  "pan", "soundControl", "highOffset", "loop", "cut", "delay", "rowDelay",
];

export class EffectMemory {
  private readonly module: Module;
  private readonly slots: Slots;
  private readonly values = new Map<string, number>();

  constructor(module: Module) {
    this.module = module;
    const { format, habits } = module;
    this.slots = { ...SLOTS[format], ...(format === "IT" && IT_SIDE_SLIDES) };
    if (format === "IT" && !habits.compatibleGlide) this.slots.glide = this.slots.pitchUp;
  }

  /** The command as it is to be carried out. `isSide` is for the volume column. */
  recall(command: Command | undefined, isSide = false): Command | undefined {
    if (!command) return undefined;
    const { format, habits } = this.module;
    const { name } = command;
    let { value } = command;
    let slot = isSide && format === "XM" && name !== "glide" ? undefined : this.slots[name];
    if (habits.sharedMemory && !isSide) {
      if (value !== 0) this.values.set("any", value);
      if (SCREAM_TRACKER.includes(name)) slot = "any";
    }
    if (slot) this.values.set(slot, (value ||= this.values.get(slot) ?? 0));
    if (name === "retrigger" && format === "XM") {
      const last = this.values.get(name) ?? 0;
      this.values.set(name, (value = (value & 0xf0 || last & 0xf0) | (value & 15 || last & 15)));
    }
    if (name !== "special") return { name, value };
    const special = SPECIALS[value >> 4];
    return special && { name: special, value: special === "pan" ? panOfDigit(value & 15) : value & 15 };
  }

  get glideSpeed(): number {
    return this.values.get(this.slots.glide!) ?? 0;
  }
}
