// The keys on a touch screen. Each finger counts where it now is, so a thumb can slide from key to key.
import { Key } from "../../../emulator/keys.ts";
import { element } from "../../page/dom.ts";

/** From the pad's middle, as a share of its width. */
const DEAD_ZONE = 0.1;
/** tan(30°): the diagonals get a third of the circle, and the straight directions the rest. */
const DIAGONAL_SLOPE = 0.58;

/** Shows the keys on a device with a touch screen, and calls `onChange` with those that are touched. */
export function watchTouches(onChange: (keys: number) => void): void {
  const fingers = new Map<number, { keys: number; target: Element | null }>();
  const show = () => document.body.classList.add("has-touch");
  if (matchMedia("(pointer: coarse)").matches) show();

  function update({ type, pointerId, pointerType, clientX, clientY }: PointerEvent): void {
    if (pointerType === "touch") show();
    if (type !== "pointerdown" && !fingers.has(pointerId)) return;
    fingers.get(pointerId)?.target?.classList.remove("held");
    if (type === "pointerup" || type === "pointercancel") fingers.delete(pointerId);
    else {
      const target = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>("#pad, [data-key]") ?? null;
      const name = target?.dataset.key as keyof typeof Key | undefined;
      fingers.set(pointerId, { target, keys: name ? Key[name] : target ? directionAt(clientX, clientY) : 0 });
    }
    for (const { target } of fingers.values()) target?.classList.add("held");
    onChange([...fingers.values()].reduce((all, { keys }) => all | keys, 0));
  }

  for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const)
    addEventListener(type, update);
  addEventListener(
    "contextmenu",
    (event) => [...fingers.values()].some(({ target }) => target) && event.preventDefault(),
  );
}

function directionAt(clientX: number, clientY: number): number {
  const { left, top, width, height } = element("pad").getBoundingClientRect();
  const x = (clientX - left) / width - 0.5;
  const y = (clientY - top) / height - 0.5;
  if (Math.hypot(x, y) < DEAD_ZONE) return 0;
  const across = Math.abs(x) > DIAGONAL_SLOPE * Math.abs(y) ? (x < 0 ? Key.Left : Key.Right) : 0;
  return across | (Math.abs(y) > DIAGONAL_SLOPE * Math.abs(x) ? (y < 0 ? Key.Up : Key.Down) : 0);
}
