// A tracker module, in one form for all four formats.

export type Format = "MOD" | "S3M" | "XM" | "IT";

export interface Module {
  format: Format;
  channels: ChannelSettings[];
  /** Numbers of patterns, `SKIP` or `STOP`. */
  orders: number[];
  restartOrder: number;
  patterns: Pattern[];
  /** Numbered from 1. Absent if cells name samples directly. */
  instruments?: (Instrument | undefined)[];
  /** Numbered from 1. */
  samples: (Sample | undefined)[];
  /** Ticks in a row. */
  speed: number;
  tempo: number;
  /** From 0 to 1. */
  globalVolume: number;
  habits: Habits;
  /** What the file holds that is not played, in words for the user. */
  omissions: Set<string>;
}

/** Ways of playing that differ between modules of one format. */
export interface Habits {
  /** Pitch slides by parts of a semitone, and not by steps of the Amiga's period. */
  linearSlides?: boolean;
  /** Pitch stays within the Amiga's three octaves. */
  amigaLimits?: boolean;
  proTracker?: boolean;
  /** A loop from the first sample starts only after the whole sample has played. */
  wholeSampleFirst?: boolean;
  /** Volume slides on a row's first tick too. */
  fastVolumeSlides?: boolean;
  /** Most effects have one memory between them, as in Scream Tracker itself. */
  sharedMemory?: boolean;
  /** Impulse Tracker's two options of these names. */
  oldEffects?: boolean;
  compatibleGlide?: boolean;
  /** An XM file from ModPlug Tracker, which has none of FastTracker's odd arpeggios and slow pan slides. */
  modPlug?: boolean;
  /** Panning keeps the power constant, and not the sum of the sides. */
  equalPowerPan?: boolean;
  /** OpenMPT's other meanings of a tempo: ticks a second, or true beats a minute. */
  tempoUnit?: "ticks" | "beats";
  rowsPerBeat?: number;
}

export interface ChannelSettings {
  /** From 0 (left) to 256. */
  pan: number;
  /** From 0 to 64. */
  volume: number;
  muted?: boolean;
}

export const SKIP = -1;
export const STOP = -2;

/** Rows of cells by channel, in which an empty cell may be missing. */
export type Pattern = (Cell | undefined)[][];

export const emptyPattern = (rows = 64): Pattern => Array.from({ length: rows }, () => []);

/** Notes go from 1 to 120. At this one a sample plays at its own rate. */
export const MIDDLE_C = 61;
export const NOTE_FADE = 253;
export const NOTE_CUT = 254;
export const NOTE_OFF = 255;

export const isNote = (note: number): boolean => note > 0 && note < NOTE_FADE;

export interface Cell {
  /** 0 for none, as with the instrument. */
  note: number;
  instrument: number;
  /** The volume column. */
  side?: Command;
  effect?: Command;
}

export interface Command {
  name: CommandName;
  value: number;
}

// prettier-ignore
export type CommandName =
  // The song's course
  | "speed" | "tempo" | "jump" | "break" | "loop" | "rowDelay" | "tickDelay" | "globalVolume" | "globalVolumeSlide"
  // Volume
  | "volume" | "volumeSlide" | "volumeUp" | "volumeDown" | "fineVolumeUp" | "fineVolumeDown"
  | "channelVolume" | "channelVolumeSlide" | "tremolo" | "tremoloShape" | "tremor"
  // Pitch. A glide is a slide that ends at the cell's note.
  | "pitchUp" | "pitchDown" | "finePitchUp" | "finePitchDown" | "finestPitchUp" | "finestPitchDown"
  | "glide" | "glideAndVolumeSlide" | "glissando" | "arpeggio" | "finetune"
  | "vibrato" | "fineVibrato" | "vibratoSpeed" | "vibratoShape" | "vibratoAndVolumeSlide"
  // Panning
  | "pan" | "panSlide" | "panLeft" | "panRight" | "panbrello" | "panbrelloShape"
  // The note
  | "offset" | "highOffset" | "retrigger" | "retriggerEvery" | "delay" | "cut" | "keyOff" | "envelopePosition"
  | "noteControl" | "soundControl" | "invertLoop" | "macro"
  // S3M's and IT's Sxy, which can be told apart only once S00 has recalled its value
  | "special";

export interface Loop {
  start: number;
  /** Past its last sample. */
  end: number;
  pingPong: boolean;
}

export interface Sample {
  /** One channel, from -1 to 1. */
  data: Float32Array;
  /** Samples a second at `MIDDLE_C`, before `transpose` and `finetune`. */
  rate: number;
  /** Both in semitones. */
  transpose?: number;
  finetune?: number;
  /** From 0 to 64: what a note starts with. */
  volume: number;
  /** From 0 to 1. */
  gain: number;
  pan?: number;
  loop?: Loop;
  /** Until the key is released. */
  sustainLoop?: Loop;
  vibrato?: SampleVibrato;
}

export type Shape = "sine" | "rampDown" | "square" | "random" | "rampUp";

export interface SampleVibrato {
  shape: Shape;
  speed: number;
  depth: number;
  sweep: number;
}

export interface Envelope {
  /** Values go from 0 to 1 for volume, and otherwise from -1 to 1. */
  points: { tick: number; value: number }[];
  enabled: boolean;
  /** The first and last tick. */
  loop?: [number, number];
  sustain?: [number, number];
  /** A new note goes on from where the last one was. */
  carries?: boolean;
}

export type NoteAction = "cut" | "continue" | "off" | "fade";

export interface Instrument {
  /** By note, from 1: the sample, and the note that it is played at. */
  keys: { sample: number; note: number }[];
  envelopes: [volume?: Envelope, pan?: Envelope, pitch?: Envelope];
  /** The share of full volume that each tick of a fade takes away. */
  fade: number;
  gain: number;
  pan?: number;
  /** Pan for each semitone away from a note. */
  spread?: { center: number; step: number };
  /** How far each note's gain and pan may stray at random. */
  gainSwing?: number;
  panSwing?: number;
  newNoteAction: NoteAction;
  duplicates?: { of: "note" | "sample" | "instrument"; action: NoteAction };
  /** What is missing when it plays. */
  omission?: string;
}

export const Omission = {
  filters: "resonant filters, so those notes will sound brighter",
  plugins: "plug-ins, whose sounds and effects will be missing",
  midi: "MIDI instruments, which will be silent unless they have samples",
  opl: "OPL (AdLib) instruments, which will be silent",
  macros: "filter or MIDI macros (Zxx), which will have no effect",
  invertLoop: "the effect EFx (invert loop), which will have no effect",
  swing: "tempo swing, so its rows will be even",
} as const;
