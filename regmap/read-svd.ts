// Reads CMSIS-SVD. Interrupts, reset values and the CPU's description have no place in a register map and are skipped.
import { InputError, type Diagnostic } from "../support/diagnostic.ts";
import { CHECK_MANUAL, LIMITS, withSuffix } from "./device.ts";
import type { Access, Device, Enumeration, Field, Instance, Layout, Member, Register, Section } from "./device.ts";
import type { Warn, Width } from "./device.ts";
import { SvdNode } from "./svd-node.ts";

/** What an element passes down to the registers inside it. */
interface Defaults {
  readonly size: number;
  readonly access: Access;
}

type Head = Pick<Register, "name" | "description" | "location" | "offset">;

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
  ["read", "read-only"],
  ["write", "write-only"],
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

/** A fault of the file as a whole, which leaving an element out does not mend. */
class TooLarge extends InputError {
  constructor(node: SvdNode, message: string, remedy: string) {
    super([{ severity: "error", message, remedy, location: node.location }]);
  }
}

/** An element that cannot be read is left out with a warning, as long as some register can be. */
export function readSvd(text: string, file: string, warn: Warn): Device {
  const root = SvdNode.parse(text, file);
  if (root.tag !== "device") root.fail(`this XML file holds a <${root.tag}>, not an SVD <device>`, "Name an SVD file.");
  return new SvdReader(warn).device(root);
}

class SvdReader {
  /** Derived elements share these, and with them their generated types. */
  private readonly enumerations = new Map<SvdNode, Enumeration>();
  private readonly layouts = new Map<string, Layout>();
  private readonly faults: Diagnostic[] = [];
  private readonly warn: Warn;
  private elementsRead = 0;

  constructor(warn: Warn) {
    this.warn = warn;
  }

  device(root: SvdNode): Device {
    const unit = root.integer("addressUnitBits") ?? 8;
    if (unit !== 8) {
      const remedy = "Vendors write the bus's width there. Check one register's address against the chip's manual.";
      this.warn(`<addressUnitBits> is ${unit}, but addresses are taken to count bytes`, remedy, root.location);
    }
    const defaults = inherit(root, { size: 32, access: "read-write" });
    const instances = new Map<SvdNode, Instance[]>();
    this.readEach(root.own("peripheral"), (node) => {
      const differs = (it: SvdNode): boolean =>
        it.own("register", "cluster").length > 0 || Boolean(it.ownText("size") ?? it.ownText("access"));
      const model = node.chain.find(differs) ?? node;
      const base = node.required("baseAddress", node.integer("baseAddress"));
      const own = this.unroll(node).map(({ name, shift }) => ({ name, base: base + shift }));
      instances.set(model, [...(instances.get(model) ?? []), ...own]);
      return [];
    });
    const sections = this.readEach([...instances.keys()], (node): Section[] => {
      const name = (node.ownText("headerStructName") || named(node).name).replace(/\[%s\]|%s/, "");
      const members = this.members(node, name, inherit(node, defaults), 1);
      return [{ ...named(node), name, instances: instances.get(node) ?? [], members }];
    });
    if (this.faults.length > 0 && sections.every(({ members }) => members.length === 0))
      throw new InputError(this.faults);
    if (sections.length === 0) root.fail("this device has no peripherals", "Add a <peripheral> inside <peripherals>.");
    return { ...named(root), flat: false, sections };
  }

  private readEach<T>(nodes: readonly SvdNode[], read: (node: SvdNode) => T[]): T[] {
    return nodes.flatMap((node) => {
      try {
        return read(node);
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof TooLarge) throw error;
        const [fault] = error.diagnostics;
        this.faults.push(fault);
        const subject = fault.message.includes(node.title) ? "it" : node.title;
        this.warn(`${fault.message}, so ${subject} is left out`, fault.remedy, fault.location);
        return [];
      }
    });
  }

  private members(parent: SvdNode, path: string, defaults: Defaults, depth: number): Member[] {
    if (depth > LIMITS.depth)
      throw new TooLarge(parent, `clusters nest more than ${LIMITS.depth} deep here`, "Flatten them.");
    const nodes = parent.all("register", "cluster");
    return this.readEach(nodes, (node): Member[] => {
      this.count(node, 1);
      const head = { ...named(node), offset: node.required("addressOffset", node.integer("addressOffset")) };
      // SVD lets a register share its name with one of another group.
      const group = node.text("alternateGroup");
      const isNamesake = (other: SvdNode) =>
        other !== node && ["name", "dimIndex"].every((tag) => other.ownText(tag) === node.ownText(tag));
      if (group && nodes.some(isNamesake)) {
        head.name = withSuffix(head.name, `_${group}`);
      }
      const ownPath = `${path}_${head.name.replace(/\[%s\]|%s/, "")}`;
      const own = inherit(node, defaults);
      const dimension = readDimension(node);
      const members: Member[] =
        node.tag === "register"
          ? this.registers(node, head, ownPath, own)
          : [{ ...head, kind: "cluster", members: this.members(node, ownPath, own, depth + 1) }];
      const isAlternate = node.text("alternateCluster") || parent.text("alternatePeripheral");
      return members.flatMap((member): Member[] => {
        if (member.kind === "cluster" && member.members.length === 0) return [];
        const shared = isAlternate ? markOverlapping(member) : member;
        if (dimension?.first === undefined) {
          return this.unroll(node, member.name).map(({ name, shift }) => ({
            ...shared,
            name,
            offset: member.offset + shift,
          }));
        }
        return [
          { ...shared, repeat: { count: dimension.labels.length, stride: dimension.stride, first: dimension.first } },
        ];
      });
    });
  }

  /** One register, or the two words of one of 64 bits. */
  private registers(node: SvdNode, head: Head, path: string, { size, access }: Defaults): Register[] {
    const problem = `${node.title} is ${size} bits wide`;
    if (size === 0 || (size > 32 && size !== 64)) node.fail(problem, "Describe it as registers of 8, 16 or 32 bits.");
    const fields = this.readEach(node.all("field"), (field) => this.fields(field, path, access));
    if (size === 64) {
      this.warn(`${problem}, so it becomes two of 32, with _LOW and _HIGH in their names`, CHECK_MANUAL, node.location);
      return ["_LOW", "_HIGH"].map((suffix, word) => {
        const half = { ...head, name: withSuffix(head.name, suffix), offset: head.offset + word * 4 };
        return {
          ...this.register(node, half, path + suffix, 32, access, fieldsInWord(fields, word), word),
          signed: false,
        };
      });
    }
    const width = size <= 8 ? 8 : size <= 16 ? 16 : 32;
    if (width !== size) this.warn(`${problem}, and is read and written as ${width}`, CHECK_MANUAL, node.location);
    return [this.register(node, head, path, width, access, fields)];
  }

  private register(
    node: SvdNode,
    head: Head,
    path: string,
    width: Width,
    access: Access,
    fields: Field[],
    word = -1,
  ): Register {
    // Files often leave a register at the default access and state the truth in its fields.
    const accesses = new Set(fields.map((field) => field.access));
    const [common] = accesses;
    const effective = accesses.size > 1 ? "read-write" : (common ?? access);
    const own = fields.map((field) => ({ ...field, access: field.access === effective ? undefined : field.access }));
    const origin = node.chain.find((it) => it.own("field").length > 0);
    const key = JSON.stringify([width, word, origin?.location, own.map((it) => it.access)]);
    if (own.length > 0 && !this.layouts.has(key))
      this.layouts.set(key, { ...named(node), name: path, width, fields: own });
    return {
      ...head,
      kind: "register",
      width,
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
    const nodes = sets.flatMap((set) => set.all("enumeratedValue"));
    this.readEach(nodes, (node) => {
      this.count(node, 1);
      const value = node.integer("value");
      if (value !== undefined) values.set(`${named(node).name} ${value}`, { ...named(node), value });
      return [];
    });
    if (values.size === 0) return undefined;
    const enumeration = { name, description: "", values: [...values.values()] };
    this.enumerations.set(origin, enumeration);
    return enumeration;
  }

  /** One name for each element of the node's `<dim>`, with its distance from the first. */
  private unroll(node: SvdNode, name = named(node).name): { name: string; shift: number }[] {
    const { labels, stride } = readDimension(node) ?? { labels: [""], stride: 0 };
    this.count(node, labels.length);
    return labels.map((label, index) => ({ name: name.replace(/\[%s\]|%s/, () => label), shift: index * stride }));
  }

  private count(node: SvdNode, elements: number): void {
    this.elementsRead += elements;
    if (this.elementsRead > 4 * LIMITS.registers)
      throw new TooLarge(node, "this file expands to too many elements", "Check its dim and derivedFrom.");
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

/** The parts of `fields` that lie in one word of a longer register. */
function fieldsInWord(fields: readonly Field[], word: number): Field[] {
  return fields.flatMap((field) => {
    const [low, end] = [Math.max(field.low - word * 32, 0), Math.min(field.low + field.width - word * 32, 32)];
    return low < end
      ? [{ ...field, low, width: end - low, type: end - low === field.width ? field.type : "unsigned" }]
      : [];
  });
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
