export interface Size { width: i32; height: i32 }
export type Area = i32;
export const { unit, origin } = { unit: 8, origin: "top left" };
export const area = ({ width, height }: Size): Area => width * height;
export let calls = 0;
export default function describe(size: Size) {
  calls++;
  return `${size.width}x${size.height}`;
}
