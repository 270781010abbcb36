// Facts of the mixer in sdk/sound/ that assets are prepared for.

/** In seconds. */
export const FRAME = 280896 / 2 ** 24;

/** The samples of a frame at each mixing rate, by the rate's rounded name. */
export const FRAME_LENGTHS: ReadonlyMap<number, number> = new Map(
  [176, 224, 304, 352, 448, 528].map((length) => [Math.round(length / FRAME), length]),
);

export const USUAL_FRAME_LENGTH = 304;

/** Samples are unsigned bytes. */
export const SILENCE = 128;
