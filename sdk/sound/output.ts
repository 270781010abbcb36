// What the mixer and the tone channels share: the master switch, and their turn in each vertical blank.
import { setSoundVblankHook } from "../drivers/interrupts";
import { SoundBias, SOUNDBIAS, SOUNDCNT_H, SOUNDCNT_L, SOUNDCNT_X } from "../registers/sound";
import { SoundMix, SoundStatus, ToneMix, ToneVolume } from "../registers/sound";

let mixerHook: (() => void) | null = null;
let toneHook: (() => void) | null = null;

/** Turns sound on, and has `hook` called in every vertical blank. */
export function runMixer(hook: () => void): void {
  if (mixerHook) return;
  mixerHook = hook;
  powerOn();
}

/** As `runMixer`. Each has a variable of its own, so that a game links only the one it uses. */
export function runTones(hook: () => void): void {
  if (toneHook) return;
  toneHook = hook;
  powerOn();
}

function powerOn(): void {
  if (!SOUNDCNT_X.read().enabled) {
    // The other registers ignore writes until this one is set.
    SOUNDCNT_X.write(new SoundStatus().withEnabled(true));
    SOUNDBIAS.write(new SoundBias().withLevel(0x100));
  }
  SOUNDCNT_L.write(SOUNDCNT_L.read().or(new ToneMix().withLeftVolume(7).withRightVolume(7)));
  const left = new SoundMix().withLeftA(true).withFullVolumeA(true);
  SOUNDCNT_H.write(left.withRightB(true).withFullVolumeB(true).withToneVolume(ToneVolume.Full));
  setSoundVblankHook(serve);
}

function serve(): void {
  const mixer = mixerHook;
  if (mixer) mixer();
  const tones = toneHook;
  if (tones) tones();
}
