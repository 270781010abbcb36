import { elementsOf, hex, sizeOf, type Device, type Field, type Member, type Section } from "./device.ts";
import { oneLine } from "./names.ts";

/** An element's content is text or its child elements; an element without content is left out. */
type Element = readonly [tag: string, content: string | number | undefined | readonly Element[], attributes?: string];

/** The description as CMSIS-SVD 1.3, which has no words for unsafe accesses or signed values. */
export function writeSvd(device: Device): string {
  const root: Element = [
    "device",
    [
      ["name", device.name],
      ["version", "1"],
      ["description", device.description || device.name],
      ["addressUnitBits", 8],
      ["width", 32],
      ["peripherals", device.sections.flatMap((section) => peripherals(section, device.flat))],
    ],
    ' schemaVersion="1.3"',
  ];
  return `<?xml version="1.0" encoding="utf-8"?>\n${print(root, "").join("\n")}\n`;
}

function peripherals({ description, instances, members }: Section, flat: boolean): Element[] {
  const start = members.reduce((lowest, member) => Math.min(lowest, member.offset), sizeOf(members));
  return instances.map(({ name, base }, index) => {
    const own: Element[] = [
      ["name", name],
      ["description", description],
      ["baseAddress", hex(base, 8)],
    ];
    if (index > 0) return ["peripheral", own, ` derivedFrom="${escape(instances[0].name)}"`];
    const block: Element[] = [
      ["offset", hex(start)],
      ["size", hex(sizeOf(members) - start)],
      ["usage", "registers"],
    ];
    return [
      "peripheral",
      [...own, ["addressBlock", block], ["registers", memberElements(flat ? members.flatMap(unroll) : members)]],
    ];
  });
}

/** In a flat description each numbered register is known by its own name. */
function unroll(member: Member): Member[] {
  if (member.name.endsWith("[%s]")) return [member];
  return elementsOf(member).map(({ name, offset, number }) => {
    return {
      ...member,
      name,
      offset,
      repeat: undefined,
      description: member.description.replaceAll("%s", String(number)),
    };
  });
}

function memberElements(members: readonly Member[]): Element[] {
  return members.map((member) => {
    const { repeat } = member;
    const indexed = repeat && (repeat.first !== 0 || !member.name.endsWith("[%s]"));
    const head: Element[] = [
      ["dim", repeat?.count],
      ["dimIncrement", repeat && hex(repeat.stride)],
      ["dimIndex", indexed ? `${repeat.first}-${repeat.first + repeat.count - 1}` : undefined],
      ["name", indexed ? member.name.replace("[%s]", "%s") : member.name],
      ["description", member.description],
    ];
    const offset: Element = ["addressOffset", hex(member.offset)];
    if (member.kind === "cluster") return ["cluster", [...head, offset, ...memberElements(member.members)]];
    return [
      "register",
      [
        ...head,
        ["alternateGroup", member.overlaps ? "alternate" : undefined],
        offset,
        ["size", member.width],
        ["access", member.access],
        ["fields", member.layout?.fields.map(fieldElement)],
      ],
    ];
  });
}

function fieldElement({ name, description, low, width, access, type }: Field): Element {
  const values = typeof type === "string" ? [] : type.values;
  return [
    "field",
    [
      ["name", name],
      ["description", description],
      ["bitRange", `[${low + width - 1}:${low}]`],
      ["access", access],
      [
        "enumeratedValues",
        values.map((it) => [
          "enumeratedValue",
          [
            ["name", it.name],
            ["description", it.description],
            ["value", it.value],
          ],
        ]),
      ],
    ],
  ];
}

function print([tag, content, attributes = ""]: Element, indent: string): string[] {
  if (content === undefined || content === "") return [];
  if (typeof content !== "object") return [`${indent}<${tag}>${escape(String(content))}</${tag}>`];
  const children = content.flatMap((child) => print(child, `${indent}  `));
  if (children.length === 0) return [];
  if (tag === "enumeratedValue") return [`${indent}<${tag}>${children.map((line) => line.trim()).join("")}</${tag}>`];
  return [`${indent}<${tag}${attributes}>`, ...children, `${indent}</${tag}>`];
}

function escape(text: string): string {
  return oneLine(text)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}
