import { buildText, type Figure } from "../measure.ts";

export const title = "the ROM of a program that draws three pixels";

const PROGRAM = `
store<u16>(0x04000000, 0x0403);
store<u16>(0x06000000 + 2 * (120 + 80 * 240), 0x001f);
store<u16>(0x06000000 + 2 * (136 + 80 * 240), 0x03e0);
store<u16>(0x06000000 + 2 * (120 + 96 * 240), 0x7c00);
`;

export function measure(): Figure[] {
  return [{ name: "--unchecked", value: buildText(PROGRAM, { unchecked: true }).image.rom.length, unit: "bytes" }];
}
