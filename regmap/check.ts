import { fail, InputError, type Diagnostic, type SourceLocation } from "../support/diagnostic.ts";
import { bitRange, expand, hex, LIMITS, sizeOf } from "./device.ts";
import type { Device, Layout, Member, PlacedRegister, Register, Section } from "./device.ts";

type Report = (severity: Diagnostic["severity"], message: string, remedy: string, location?: SourceLocation) => void;

const MOST_REPORTED = 50;

/**
 * Stops with every fault of a description, or returns its warnings. Vendors' SVD files overlap registers and fields
 * without saying so, and users cannot mend them, so the caller chooses how grave that is.
 */
export function checkDevice(device: Device, overlap: Diagnostic["severity"]): Diagnostic[] {
  const found = { error: new Map<string, Diagnostic>(), warning: new Map<string, Diagnostic>() };
  const report: Report = (severity, message, remedy, location) => {
    if (found[severity].size < MOST_REPORTED) found[severity].set(message, { severity, message, remedy, location });
  };

  const sections = device.sections.map((section) => ({ section, registers: expand(section.members) }));
  const instances = device.sections.flatMap(({ instances, location }) =>
    instances.map(({ name }) => ({ name, location })),
  );
  checkNames(instances, "section", report);
  const layouts = new Set<Layout>();
  for (const { section, registers } of sections) {
    checkPlaces(section, registers, report);
    for (const register of new Set(registers.map((it) => it.register))) {
      checkAccess(register, report);
      if (register.layout) layouts.add(register.layout);
    }
  }
  const placed = sections.map(({ section, registers }) =>
    section.instances.flatMap(({ name: instance, base }) =>
      registers.map(({ name, offset, register }) => ({
        name: device.flat ? name : `${instance}.${name}`,
        offset: base + offset,
        register,
      })),
    ),
  );
  checkNames(
    placed.flat().map(({ name, register }) => ({ name, location: register.location })),
    "register",
    report,
  );
  checkOverlaps(placed.flat(), overlap, report);
  for (const layout of layouts) checkFields(layout, overlap, report);

  if (found.error.size > 0) throw new InputError([...found.error.values()]);
  return [...found.warning.values()];
}

/** Must pass before anything expands the description's arrays. */
export function checkSize(device: Device): void {
  const total = device.sections.reduce((sum, it) => sum + it.instances.length * (countRegisters(it.members) + 1), 0);
  if (total > LIMITS.registers) {
    fail(`this description expands to more than ${LIMITS.registers} registers`, "Check its counts.", device.location);
  }
}

function countRegisters(members: readonly Member[]): number {
  return members.reduce(
    (sum, it) => sum + (it.repeat?.count ?? 1) * (it.kind === "register" ? 1 : Math.max(1, countRegisters(it.members))),
    0,
  );
}

function checkNames(items: readonly { name: string; location?: SourceLocation }[], what: string, report: Report): void {
  const seen = new Set<string>();
  for (const { name, location } of items) {
    if (seen.has(name))
      report("error", `there is already a ${what} called ${name}`, "Rename one of the two.", location);
    seen.add(name);
  }
}

function checkPlaces(section: Section, registers: readonly PlacedRegister[], report: Report): void {
  for (const { name: instance, base } of section.instances) {
    if (base + sizeOf(section.members) > 2 ** 32) {
      report(
        "error",
        `${instance} reaches past the last address, 0xFFFFFFFF`,
        "Check its base and offsets.",
        section.location,
      );
    }
    for (const { name, offset, register } of registers) {
      const bytes = register.width / 8;
      if (base % bytes === 0 && offset % bytes === 0) continue;
      const message = `${name} of ${instance} is ${bytes} bytes wide, but lies at ${hex(base)} + ${hex(offset)}`;
      report("error", message, `Make both the base and the offset multiples of ${bytes}.`, register.location);
    }
  }
}

/** A read-only and a write-only register may share an address, as may one that is marked as overlapping. */
function checkOverlaps(placed: readonly PlacedRegister[], severity: Diagnostic["severity"], report: Report): void {
  const sorted = placed.filter((it) => !it.register.overlaps).sort((a, b) => a.offset - b.offset);
  const end = ({ offset, register }: PlacedRegister): number => offset + register.width / 8;
  for (const leftOut of ["write-only", "read-only"]) {
    let furthest: PlacedRegister | undefined;
    for (const next of sorted) {
      if (next.register.access === leftOut) continue;
      if (furthest && next.offset < end(furthest)) {
        const message = `${next.name} at ${hex(next.offset)} overlaps ${furthest.name} at ${hex(furthest.offset)}`;
        report(severity, message, "Move one, or mark one as overlapping on purpose.", next.register.location);
      }
      if (!furthest || end(next) > end(furthest)) furthest = next;
    }
  }
}

function checkAccess({ name, access, layout, unsafeRead, unsafeWrite, location }: Register, report: Report): void {
  if ((unsafeRead && access === "write-only") || (unsafeWrite && access === "read-only")) {
    report(
      "error",
      `${name} is ${access}, but the access that it lacks is marked unsafe`,
      "Change one of the two.",
      location,
    );
  }
  for (const field of layout?.fields ?? []) {
    if (access === "read-write" || !field.access || field.access === access) continue;
    const message = `the field ${field.name} is ${field.access}, but its register ${name} is ${access}`;
    report("error", message, "Change the access of one of the two.", field.location);
  }
}

function checkFields(layout: Layout, overlap: Diagnostic["severity"], report: Report): void {
  checkNames(layout.fields, `field of ${layout.name}`, report);
  const owners: (Layout["fields"][number] | undefined)[] = [];
  for (const field of layout.fields) {
    const { name, low, width, type, location } = field;
    const described = `the field ${name} of ${layout.name} (bits ${bitRange(field)})`;
    if (low + width > layout.width) {
      report("error", `${described} does not fit ${layout.width} bits`, `Use bits 0 to ${layout.width - 1}.`, location);
      continue;
    }
    for (let bit = low; bit < low + width && !field.overlaps; bit++) {
      const other = owners[bit];
      if (other)
        report(
          overlap,
          `${described} overlaps ${other.name}`,
          "Move one, or mark one as overlapping on purpose.",
          location,
        );
      owners[bit] = field;
    }
    if (typeof type === "string") continue;
    for (const { name: valueName, value } of type.values) {
      if (value < 2 ** width) continue;
      report(
        overlap,
        `${type.name}.${valueName} is ${value}, too large for ${described}`,
        overlap === "error" ? "Widen the field." : "Do not write this value to the field.",
        location,
      );
    }
  }
}
