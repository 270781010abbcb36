// Mends what `checkDevice` would refuse in a vendor's SVD file, which its user cannot correct, at a warning each.
import type { SourceLocation } from "../support/diagnostic.ts";
import { bitRange, CHECK_MANUAL, expand, hex, withSuffix } from "./device.ts";
import type { Device, Layout, Member, Register, Section, Warn } from "./device.ts";

export function mendDevice(device: Device, warn: Warn): Device {
  const instanceNames = new Set<string>();
  const layouts = new Map<Layout, Layout>();
  const mendRegister = (register: Register): Register => {
    const { layout } = register;
    if (layout && !layouts.has(layout)) layouts.set(layout, mendFields(layout, warn));
    return { ...register, layout: layout && layouts.get(layout) };
  };
  const sections = device.sections.map((section) => {
    const misplaced = misplacedRegisters(section, warn);
    const mendMembers = (members: readonly Member[]): Member[] => {
      const names = new Set<string>();
      return members.flatMap((original) => {
        if (original.kind === "register" && misplaced.has(original)) return [];
        const member =
          original.kind === "register"
            ? mendRegister(original)
            : { ...original, members: mendMembers(original.members) };
        if (member.kind === "cluster" && member.members.length === 0) return [];
        const namesUnder = (name: string) => expand([{ ...member, name }]).map((it) => it.name);
        return [{ ...member, name: freeName(member, `${member.kind} of ${section.name}`, names, warn, namesUnder) }];
      });
    };
    const instances = section.instances.map((instance) => {
      return {
        ...instance,
        name: freeName({ ...instance, location: section.location }, "peripheral", instanceNames, warn),
      };
    });
    return { ...section, instances, members: mendMembers(section.members) };
  });
  return { ...device, sections };
}

function misplacedRegisters({ instances, members }: Section, warn: Warn): Set<Register> {
  const misplaced = new Set<Register>();
  for (const { name, offset, register } of expand(members)) {
    const bytes = register.width / 8;
    const instance = instances.find(
      ({ base }) => base % bytes !== 0 || offset % bytes !== 0 || base + offset >= 2 ** 32,
    );
    if (!instance || misplaced.has(register)) continue;
    misplaced.add(register);
    const place = `${hex(instance.base)} + ${hex(offset)}`;
    warn(
      `${instance.name}.${name} is left out: no access of ${bytes} bytes can reach ${place}`,
      CHECK_MANUAL,
      register.location,
    );
  }
  return misplaced;
}

function mendFields(layout: Layout, warn: Warn): Layout {
  const names = new Set<string>();
  const fields = layout.fields.flatMap((field) => {
    if (field.low + field.width <= layout.width) {
      return [{ ...field, name: freeName(field, `field of ${layout.name}`, names, warn) }];
    }
    const described = `the field ${field.name} of ${layout.name} (bits ${bitRange(field)})`;
    warn(`${described} is left out: it does not fit ${layout.width} bits`, CHECK_MANUAL, field.location);
    return [];
  });
  return { ...layout, fields };
}

/** The item's own name, or that with a number after it. `namesUnder` gives all the names that it would take. */
function freeName(
  { name, location }: { name: string; location?: SourceLocation },
  what: string,
  taken: Set<string>,
  warn: Warn,
  namesUnder = (candidate: string) => [candidate],
): string {
  let free = name;
  for (let number = 2; namesUnder(free).some((it) => taken.has(it)); number++) free = withSuffix(name, `_${number}`);
  for (const it of namesUnder(free)) taken.add(it);
  if (free !== name) warn(`a second ${what} is called ${name}, and becomes ${free}`, CHECK_MANUAL, location);
  return free;
}
