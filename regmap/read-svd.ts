// Reads CMSIS-SVD. Interrupts, reset values and the CPU's description have no place in a register map and are skipped.
import { LIMITS } from "./device.ts";
import type { Access, Device, Enumeration, Field, Instance, Layout, Member, Register, Section } from "./device.ts";
import { SvdNode } from "./svd-node.ts";

/** What an element passes down to the registers inside it. */
interface Defaults {
  readonly size: number;
  readonly access: Access;
}

/** The elements of a `<dim>`. `first` is absent unless their labels are consecutive numbers. */
interface Dimension {
  readonly labels: readonly string[];
  readonly stride: number;
  readonly first?: number;
}

const ACCESSES = new Map<string, Access>([
  ["read-write", "read-write"],
  ["read-writeonce", "read-write"],
  ["read-only", "read-only"],
  ["write-only", "write-only"],
  ["writeonce", "write-only"],
]);

const WRITE_EFFECTS = new Map([
  ["oneToClear", "Writing 1 clears it."],
  ["oneToSet", "Writing 1 sets it."],
  ["oneToToggle", "Writing 1 toggles it."],
  ["zeroToClear", "Writing 0 clears it."],
  ["zeroToSet", "Writing 0 sets it."],
  ["zeroToToggle", "Writing 0 toggles it."],
]);

export function readSvd(text: string, file: string): Device {
  const root = SvdNode.parse(text, file);
  if (root.tag !== "device") root.fail(`this XML file holds a <${root.tag}>, not an SVD <device>`, "Name an SVD file.");
  return new SvdReader().device(root);
}

class SvdReader {
  /** Derived elements share these, and with them their generated types. */
  private readonly enumerations = new Map<SvdNode, Enumeration>();
  private readonly layouts = new Map<string, Layout>();
  private elementsRead = 0;

  device(root: SvdNode): Device {
    if ((root.integer("addressUnitBits") ?? 8) !== 8)
      root.fail("this device's addresses do not count bytes", "Only <addressUnitBits> 8 is supported.");
    const defaults = inherit(root, { size: 32, access: "read-write" });
    const instances = new Map<SvdNode, Instance[]>();
    for (const node of root.own("peripheral")) {
      const differs = (it: SvdNode): boolean =>
        it.own("register", "cluster").length > 0 || Boolean(it.ownText("size") ?? it.ownText("access"));
      const model = node.chain.find(differs) ?? node;
      const base = node.required("baseAddress", node.integer("baseAddress"));
      const own = this.unroll(node).map(({ name, shift }) => ({ name, base: base + shift }));
      instances.set(model, [...(instances.get(model) ?? []), ...own]);
    }
    const sections = [...instances].map(([node, own]): Section => {
      const name = (node.ownText("headerStructName") || named(node).name).replace(/\[%s\]|%s/, "");
      return { ...named(node), name, instances: own, members: this.members(node, name, inherit(node, defaults), 1) };
    });
    if (sections.length === 0) root.fail("this device has no peripherals", "Add a <peripheral> inside <peripherals>.");
    return { ...named(root), flat: false, sections };
  }

  private members(parent: SvdNode, path: string, defaults: Defaults, depth: number): Member[] {
    if (depth > LIMITS.depth) parent.fail(`clusters nest more than ${LIMITS.depth} deep here`, "Flatten them.");
    return parent.all("register", "cluster").flatMap((node): Member[] => {
      this.count(node, 1);
      const head = { ...named(node), offset: node.required("addressOffset", node.integer("addressOffset")) };
      const ownPath = `${path}_${head.name.replace(/\[%s\]|%s/, "")}`;
      const own = inherit(node, defaults);
      const member: Member =
        node.tag === "register"
          ? { ...head, ...this.register(node, ownPath, own) }
          : { ...head, kind: "cluster", members: this.members(node, ownPath, own, depth + 1) };
      if (member.kind === "cluster" && member.members.length === 0) return [];
      const shared =
        node.text("alternateCluster") || parent.text("alternatePeripheral") ? markOverlapping(member) : member;
      const dimension = readDimension(node);
      if (dimension?.first !== undefined) {
        return [
          { ...shared, repeat: { count: dimension.labels.length, stride: dimension.stride, first: dimension.first } },
        ];
      }
      return this.unroll(node).map(({ name, shift }) => ({ ...shared, name, offset: head.offset + shift }));
    });
  }

  private register(
    node: SvdNode,
    path: string,
    { size, access }: Defaults,
  ): Omit<Register, "name" | "description" | "offset"> {
    if (size !== 8 && size !== 16 && size !== 32)
      node.fail(`${node.title} is ${size} bits wide`, "Only 8, 16 and 32 bits are supported.");
    const fields = node.all("field").flatMap((field) => this.fields(field, path, access));
    // Files often leave a register at the default access and state the truth in its fields.
    const accesses = new Set(fields.map((field) => field.access));
    const [common] = accesses;
    const effective = accesses.size > 1 ? "read-write" : (common ?? access);
    const own = fields.map((field) => ({ ...field, access: field.access === effective ? undefined : field.access }));
    const key = JSON.stringify([
      size,
      node.chain.find((it) => it.own("field").length > 0)?.location,
      own.map((it) => it.access),
    ]);
    if (own.length > 0 && !this.layouts.has(key))
      this.layouts.set(key, { ...named(node), name: path, width: size, fields: own });
    return {
      kind: "register",
      width: size,
      signed: /^int\d+_t$/.test(node.text("dataType") ?? ""),
      access: effective,
      unsafeRead: false,
      unsafeWrite: false,
      layout: this.layouts.get(key),
      overlaps: Boolean(node.text("alternateRegister") ?? node.text("alternateGroup")),
    };
  }

  private fields(node: SvdNode, path: string, registerAccess: Access): Field[] {
    const head = named(node);
    if (/^reserved\d*$/i.test(head.name)) return [];
    const { low, width } = readBits(node);
    const description = `${head.description} ${WRITE_EFFECTS.get(node.text("modifiedWriteValues") ?? "") ?? ""}`.trim();
    const type = this.enumeration(node, `${path}_${head.name.replace("%s", "")}`) ?? "unsigned";
    const access = readAccess(node) ?? registerAccess;
    return this.unroll(node).map(({ name, shift }) => ({
      ...head,
      name,
      description,
      low: low + shift,
      width,
      type,
      access,
      overlaps: false,
    }));
  }

  /** A field may have one set of values for reading and one for writing. They become one enum. */
  private enumeration(field: SvdNode, name: string): Enumeration | undefined {
    const sets = field.chain.map((node) => node.own("enumeratedValues")).find((own) => own.length > 0) ?? [];
    const origin = sets.length === 1 ? sets[0].chain.find((it) => it.own("enumeratedValue").length > 0) : sets[0];
    const known = origin && this.enumerations.get(origin);
    if (!origin || known) return known;
    const values = new Map<string, Enumeration["values"][number]>();
    for (const node of sets.flatMap((set) => set.all("enumeratedValue"))) {
      this.count(node, 1);
      const value = node.integer("value");
      if (value !== undefined) values.set(`${named(node).name} ${value}`, { ...named(node), value });
    }
    if (values.size === 0) return undefined;
    const enumeration = { name, description: "", values: [...values.values()] };
    this.enumerations.set(origin, enumeration);
    return enumeration;
  }

  /** One name for each element of the node's `<dim>`, with its distance from the first. */
  private unroll(node: SvdNode): { name: string; shift: number }[] {
    const { name } = named(node);
    const { labels, stride } = readDimension(node) ?? { labels: [""], stride: 0 };
    this.count(node, labels.length);
    return labels.map((label, index) => ({ name: name.replace(/\[%s\]|%s/, () => label), shift: index * stride }));
  }

  private count(node: SvdNode, elements: number): void {
    this.elementsRead += elements;
    if (this.elementsRead > 4 * LIMITS.registers)
      node.fail("this file expands to too many elements", "Check its dim and derivedFrom.");
  }
}

function named(node: SvdNode): Pick<Device, "name" | "description" | "location"> {
  const name = node.required("name", node.text("name") || undefined);
  // Some vendors write a line break as a backslash and an n.
  return { name, description: (node.text("description") ?? "").replaceAll("\\n", " "), location: node.location };
}

function inherit(node: SvdNode, outer: Defaults): Defaults {
  return { size: node.integer("size") ?? outer.size, access: readAccess(node) ?? outer.access };
}

function readAccess(node: SvdNode): Access | undefined {
  const text = node.text("access");
  if (text === undefined) return undefined;
  return (
    ACCESSES.get(text.toLowerCase()) ??
    node.fail(`the <access> of ${node.title} is ${JSON.stringify(text)}`, "Use read-write, read-only or write-only.")
  );
}

function markOverlapping(member: Member): Member {
  return member.kind === "register"
    ? { ...member, overlaps: true }
    : { ...member, members: member.members.map(markOverlapping) };
}

function readBits(field: SvdNode): { low: number; width: number } {
  // A derived field may state its bits in another of the three ways than its base.
  const node = field.chain.find((it) => ["bitRange", "lsb", "bitOffset"].some((tag) => it.ownText(tag) !== undefined));
  if (!node)
    field.fail(`${field.title} does not say which bits it takes`, "Add a <bitRange>, <lsb> and <msb>, or <bitOffset>.");
  if (node.ownText("bitOffset") !== undefined) {
    return {
      low: node.required("bitOffset", node.integer("bitOffset", 0, 63)),
      width: field.integer("bitWidth", 1, 64) ?? 1,
    };
  }
  const range = node.ownText("bitRange");
  const [, high, low] =
    range === undefined
      ? [0, node.required("msb", node.integer("msb", 0, 63)), node.required("lsb", node.integer("lsb", 0, 63))]
      : (/^\[\s*(\d{1,2})\s*:\s*(\d{1,2})\s*\]$/.exec(range) ?? []).map(Number);
  if (!(high >= low))
    field.fail(
      `the bits of ${field.title} are not a range`,
      "Write [highest:lowest], or an <msb> no less than the <lsb>.",
    );
  return { low, width: high - low + 1 };
}

function readDimension(node: SvdNode): Dimension | undefined {
  const hasPlace = named(node).name.includes("%s");
  // An element may be derived from an array without being one.
  if (!hasPlace && node.ownText("dim") === undefined) return undefined;
  if (!hasPlace)
    node.fail(`${node.title} has a <dim>, but no %s in its name`, "Put %s where the number goes, or [%s] at the end.");
  const count = node.required("dim", node.integer("dim", 1, LIMITS.count));
  const stride = node.required("dimIncrement", node.integer("dimIncrement", count > 1 ? 1 : 0));
  const labels = readLabels(node.text("dimIndex") ?? `0-${count - 1}`, count);
  if (labels.length !== count)
    node.fail(`the <dimIndex> of ${node.title} does not name ${count} elements`, "Make it agree with <dim>.");
  const first = Number(labels[0]);
  const numbered = /^\d{1,5}$/.test(labels[0]) && labels.every((label, index) => label === String(first + index));
  return { labels, stride, first: numbered && stride > 0 ? first : undefined };
}

/** `3-6`, `A-D` or `X,Y,Z`. A range of another length than `count` gives none. */
function readLabels(text: string, count: number): string[] {
  const range = /^(?:(\d{1,9})\s*-\s*(\d{1,9})|([A-Z])\s*-\s*([A-Z]))$/.exec(text);
  if (!range) return text.split(",").map((label) => label.trim());
  const [first, last] = range[1]
    ? [Number(range[1]), Number(range[2])]
    : [range[3].charCodeAt(0), range[4].charCodeAt(0)];
  const label = (index: number): string => (range[1] ? String(first + index) : String.fromCharCode(first + index));
  return last - first + 1 === count ? Array.from({ length: count }, (_, index) => label(index)) : [];
}
