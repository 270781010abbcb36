// Reads the TOML format of docs/register-maps.md.
import { endOf, LIMITS } from "./device.ts";
import type { Device, Enumeration, Field, Instance, Layout, Register, Repeat, Section, Width } from "./device.ts";
import { Table } from "./toml-table.ts";

const FORMAT_VERSION = 1;
const ACCESSES = ["read-write", "read-only", "write-only"] as const;
const ARRAY_KEYS = ["count", "stride", "first", "array"];
const FIELD_TYPES = ["unsigned", "signed", "wrapping"] as const;
const INTEGER_TYPES = new Map<string, Width>([
  ["u8", 8],
  ["i8", 8],
  ["u16", 16],
  ["i16", 16],
  ["u32", 32],
  ["i32", 32],
]);

interface Definitions {
  readonly enums: ReadonlyMap<string, Enumeration>;
  readonly layouts: ReadonlyMap<string, Layout>;
}

export function readToml(text: string, file: string): Device {
  const root = Table.parse(text, file);
  if (root.integer("version") !== FORMAT_VERSION) {
    root.fail(
      root.has("version")
        ? `this gbats reads register descriptions of version ${FORMAT_VERSION} only`
        : "this file has no version",
      `A register description starts with version = ${FORMAT_VERSION}.`,
    );
  }
  root.allowOnly("version", "name", "description", "flat", "enums", "types", "sections");
  const enums = byName(root.tables("enums", "enum"), readEnumeration);
  const layouts = byName(root.tables("types", "type"), (table) => {
    table.allowOnly("name", "description", "width", "fields");
    const width = table.required("width", table.integer("width"));
    if (width !== 8 && width !== 16 && width !== 32) {
      return table.fail(`${table.title} is ${width} bits wide`, "Make it 8, 16 or 32.");
    }
    return { ...named(table), width, fields: readFields(table, enums) } satisfies Layout;
  });
  const sections = root.tables("sections", "section").map((table) => readSection(table, { enums, layouts }));
  if (sections.length === 0) root.fail("this file describes no registers", "Add a [[sections]] table.");
  return { ...named(root), flat: root.flag("flat"), sections };
}

function named(table: Table, repeated = false): Pick<Device, "name" | "description" | "location"> {
  const name = table.required("name", table.text("name"));
  if (!/^[A-Za-z_]\w*$/.test(repeated ? name.replace("%s", "0") : name)) {
    table.fail(
      `the name of ${table.title} is not an identifier`,
      "Use letters, digits and underscores, and no digit first. Only with a count may a name hold one %s.",
    );
  }
  return { name, description: table.text("description") ?? "", location: table.location };
}

function byName<T extends { name: string }>(tables: readonly Table[], read: (table: Table) => T): Map<string, T> {
  const found = new Map<string, T>();
  for (const table of tables) {
    const item = read(table);
    if (found.has(item.name)) table.fail(`${table.title} is defined twice`, "Rename one of the two.");
    found.set(item.name, item);
  }
  return found;
}

function readEnumeration(table: Table): Enumeration {
  table.allowOnly("name", "description", "values");
  let next = 0;
  const values = byName(table.tables("values", "value"), (entry) => {
    entry.allowOnly("name", "description", "value");
    const value = entry.integer("value") ?? next;
    next = value + 1;
    return { ...named(entry), value };
  });
  return { ...named(table), values: [...values.values()] };
}

function readFields(owner: Table, enums: Definitions["enums"]): Field[] {
  let next = 0;
  return owner.tables("fields", "field").map((table) => {
    table.allowOnly("name", "description", "bits", "width", "type", "access", "overlaps");
    const { low, width } = table.has("bits")
      ? readBits(table)
      : { low: next, width: table.integer("width", 1, 32) ?? 1 };
    next = low + width;
    const typeName = table.text("type") ?? "unsigned";
    const type =
      FIELD_TYPES.find((it) => it === typeName) ??
      enums.get(typeName) ??
      table.fail(
        `${table.title} has an unknown type, ${JSON.stringify(typeName)}`,
        `Use ${FIELD_TYPES.join(", ")} or an enum's name.`,
      );
    return {
      ...named(table),
      low,
      width,
      type,
      access: table.choice("access", ACCESSES),
      overlaps: table.flag("overlaps"),
    };
  });
}

function readBits(table: Table): { low: number; width: number } {
  if (table.has("width")) table.fail(`${table.title} has both bits and a width`, "Remove one of the two.");
  const bits = table.raw("bits");
  const match =
    (typeof bits === "number" || typeof bits === "string") && /^(\d{1,2})(?:\s*-\s*(\d{1,2}))?$/.exec(String(bits));
  const low = match ? Number(match[1]) : 0;
  const high = match ? Number(match[2] ?? low) : -1;
  if (high < low)
    table.fail(`the bits of ${table.title} are not a bit or a range`, 'Write bits = 3 or bits = "0-2", lowest first.');
  return { low, width: high - low + 1 };
}

function readSection(table: Table, definitions: Definitions): Section {
  table.allowOnly("name", "description", "base", "count", "stride", "first", "instances", "registers");
  let next = 0;
  const members = table.tables("registers", "register").map((entry) => {
    const register = readRegister(entry, next, definitions);
    // Interleaved arrays continue after the first element, and a solid one after its last.
    const solid = register.repeat?.stride === register.width / 8;
    next = solid ? endOf(register) : register.offset + register.width / 8;
    return register;
  });
  const section = named(table, table.has("count"));
  return { ...section, name: section.name.replace("%s", ""), members, instances: readInstances(table, section.name) };
}

function readInstances(table: Table, name: string): Instance[] {
  if (table.has("instances")) {
    const clash = ["base", "count", "stride", "first"].find((key) => table.has(key));
    if (clash) table.fail(`${table.title} has both instances and a ${clash}`, "Remove one of the two.");
    const entries = table.tables("instances", "instance");
    if (entries.length === 0) table.fail(`${table.title} has no instances`, "Add one, or give it a base.");
    return entries.map((entry) => {
      entry.allowOnly("name", "base");
      return { name: named(entry).name, base: entry.required("base", entry.integer("base")) };
    });
  }
  const base = table.required("base", table.integer("base"));
  const repeat = readRepeat(table, undefined);
  if (!repeat) return [{ name, base }];
  const template = name.includes("%s") ? name : `${name}%s`;
  return Array.from({ length: repeat.count }, (_, index) => ({
    name: template.replace("%s", String(repeat.first + index)),
    base: base + index * repeat.stride,
  }));
}

function readRepeat(table: Table, defaultStride: number | undefined): Repeat | undefined {
  const count = table.integer("count", 1, LIMITS.count);
  if (count === undefined) {
    const stray = ARRAY_KEYS.find((key) => table.has(key));
    if (stray) table.fail(`${table.title} has a ${stray} but no count`, "Add count = …");
    return undefined;
  }
  const arrayName = table.text("array");
  if (arrayName !== undefined && !/^[A-Za-z_]\w*$/.test(arrayName)) {
    table.fail(`the array name of ${table.title} is not an identifier`, "Use letters, digits and underscores.");
  }
  const stride = table.required("stride", table.integer("stride", 1) ?? defaultStride);
  return { count, stride, first: table.integer("first", 0, 0xffff) ?? 0, arrayName };
}

function readRegister(table: Table, next: number, { enums, layouts }: Definitions): Register {
  table.allowOnly("name", "description", "offset", "type", "fields", "access", "unsafe", "overlaps", ...ARRAY_KEYS);
  const own = named(table, table.has("count"));
  const typeName = table.text("type") ?? "u32";
  const shared = layouts.get(typeName);
  const width =
    shared?.width ??
    INTEGER_TYPES.get(typeName) ??
    table.fail(
      `${table.title} has an unknown type, ${JSON.stringify(typeName)}`,
      `Use ${[...INTEGER_TYPES.keys()].join(", ")} or the name of one of the [[types]].`,
    );
  if (shared && table.has("fields"))
    table.fail(`${table.title} has fields of its own and from its type`, "Remove one of the two.");
  const bytes = width / 8;
  const repeat = readRepeat(table, bytes);
  const unsafe = table.choice("unsafe", ["read", "write", "read-write"]);
  const inline = table.has("fields") && {
    ...own,
    name: `${own.name.replace("%s", "")}_Value`,
    width,
    fields: readFields(table, enums),
  };
  return {
    ...own,
    kind: "register",
    name: repeat && !own.name.includes("%s") ? `${own.name}[%s]` : own.name,
    offset: table.integer("offset") ?? Math.ceil(next / bytes) * bytes,
    repeat,
    width,
    signed: !shared && typeName.startsWith("i"),
    access: table.choice("access", ACCESSES) ?? "read-write",
    unsafeRead: unsafe === "read" || unsafe === "read-write",
    unsafeWrite: unsafe === "write" || unsafe === "read-write",
    layout: inline || shared,
    overlaps: table.flag("overlaps"),
  };
}
