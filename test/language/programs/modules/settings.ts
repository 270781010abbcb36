export default { volume: 7, names: ["a", "b"] };
export * as geometry from "./geometry";
export type { Size } from "./geometry";
