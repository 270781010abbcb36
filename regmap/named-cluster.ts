// Folds a cluster that the user has named, by its registers' names and stride alone. Vendors write each copy of a
// channel by hand, and one slip in a field keeps `foldDevice`, which changes nothing, from folding them.
import { fail } from "../support/diagnostic.ts";
import { closestName } from "../support/suggest.ts";
import { bitRange, hex, type Device, type Field, type Member, type Warn } from "./device.ts";

export interface NamedCluster {
  readonly peripheral: string;
  /** Of the first register of the first copy. */
  readonly offset: number;
  readonly name: string;
}

/** A name around one of its numbers. */
interface Pattern {
  readonly member: Member;
  readonly prefix: string;
  readonly number: number;
  readonly digits: number;
  readonly suffix: string;
}

/** One way to read the registers from an offset on as copies. */
interface Reading {
  readonly first: number;
  readonly count: number;
  readonly stride: number;
  /** Of the first copy's registers. */
  readonly patterns: readonly Pattern[];
}

const CHECK = "Check against the chip's manual that the first copy is right.";

export function foldNamedCluster(device: Device, wanted: NamedCluster, warn: Warn): Device {
  const { peripheral, offset, name } = wanted;
  if (device.flat) fail("a flat description has no clusters", "Leave out `flat`, or --cluster.");
  const section = device.sections.find(({ instances }) => instances.some((it) => it.name === peripheral));
  if (!section) {
    const names = device.sections.flatMap(({ instances }) => instances.map((it) => it.name));
    const closest = closestName(peripheral, names);
    fail(
      `there is no peripheral called ${peripheral}`,
      closest ? `Did you mean ${closest}?` : "--format bases lists them.",
    );
  }
  const reading = bestReading(section.members, wanted);
  const { first, count, stride, patterns } = reading;
  const taken = new Set(patterns.map((pattern) => pattern.member));
  for (let copy = 1; copy < count; copy++) {
    for (const pattern of patterns) {
      const model = pattern.member;
      const twin = copyOf(section.members, pattern, copy, stride);
      const element = `${peripheral}.${name}.index(${first + copy})`;
      if (!twin) {
        const problem = `${peripheral} has no ${nameOf(pattern, copy)} at ${hex(model.offset + copy * stride)}`;
        warn(`${problem}, but ${element} has a copy of ${model.name} there`, CHECK, model.location);
        continue;
      }
      taken.add(twin);
      const differences = differencesOf(model, twin).join("; ");
      if (differences)
        warn(`${peripheral}.${twin.name} is taken to be like ${model.name}, but ${differences}`, CHECK, twin.location);
    }
  }
  const sharesPrefix = patterns.every(({ prefix, suffix }) => prefix === patterns[0].prefix && /[^_]/.test(suffix));
  const members = patterns.map(({ member, prefix, suffix }) => {
    const own = sharesPrefix
      ? suffix
      : `${suffix === "" || suffix[0] === "_" ? prefix.replace(/_$/, "") : prefix}${suffix}`;
    return { ...member, name: own.replace(/^_+/, "") || "VALUE", offset: member.offset - offset };
  });
  const { location } = patterns[0].member;
  const repeat = { first, count, stride };
  const cluster: Member = { kind: "cluster", name: `${name}%s`, description: "", location, offset, repeat, members };
  const folded = [...section.members.filter((member) => !taken.has(member)), cluster].sort(
    (a, b) => a.offset - b.offset,
  );
  return { ...device, sections: device.sections.map((it) => (it === section ? { ...section, members: folded } : it)) };
}

/** Any number in the first register's name may be that of the copy. The one that accounts for most registers is. */
function bestReading(members: readonly Member[], { peripheral, offset }: NamedCluster): Reading {
  const leaders = members.filter((member) => member.offset === offset);
  if (leaders.length === 0) {
    const near = members.toSorted((a, b) => Math.abs(a.offset - offset) - Math.abs(b.offset - offset)).slice(0, 3);
    const listed = near.map((member) => `${member.name} at ${hex(member.offset)}`).join(", ") || "none";
    fail(`${peripheral} has no register at the offset ${hex(offset)}`, `The nearest are: ${listed}.`);
  }
  const readings = leaders.flatMap(patternsOf).flatMap((leader): Reading[] => {
    const stride = (members.find((member) => member.name === nameOf(leader, 1))?.offset ?? 0) - offset;
    if (stride <= 0) return [];
    const patterns = members
      .filter((member) => member.offset >= offset && member.offset < offset + stride)
      .sort((a, b) => a.offset - b.offset)
      .flatMap((member) => {
        const numbered = patternsOf(member).filter((pattern) => pattern.number === leader.number);
        return numbered.find((it) => [1, 2].some((copy) => copyOf(members, it, copy, stride))) ?? [];
      });
    let count = 1;
    while (
      patterns.length > 0 &&
      2 * patterns.filter((it) => copyOf(members, it, count, stride)).length >= patterns.length
    )
      count++;
    return count > 1 ? [{ first: leader.number, count, stride, patterns }] : [];
  });
  const size = ({ count, patterns }: Reading) => count * patterns.length;
  return (
    readings.sort((a, b) => size(b) - size(a))[0] ??
    fail(
      `${peripheral}.${leaders[0].name}, at ${hex(offset)}, is not followed by copies with the next numbers in their names`,
      "Give the offset of the first register of the first copy.",
    )
  );
}

function patternsOf(member: Member): Pattern[] {
  const { name } = member;
  return [...name.matchAll(/\d+/g)].map(({ 0: text, index }) => {
    const [prefix, suffix] = [name.slice(0, index), name.slice(index + text.length)];
    return { member, prefix, suffix, number: Number(text), digits: text.length };
  });
}

function nameOf({ prefix, number, digits, suffix }: Pattern, copy: number): string {
  return prefix + String(number + copy).padStart(digits, "0") + suffix;
}

function copyOf(members: readonly Member[], pattern: Pattern, copy: number, stride: number): Member | undefined {
  const [name, offset] = [nameOf(pattern, copy), pattern.member.offset + copy * stride];
  return members.find((member) => member.offset === offset && member.name === name);
}

/** How `copy` departs from `model`, each as a clause. */
function differencesOf(model: Member, copy: Member): string[] {
  const [expected, actual] = [factsOf(model), factsOf(copy)];
  const [added, lacking] = [
    actual.filter((it) => !expected.includes(it)),
    expected.filter((it) => !actual.includes(it)),
  ];
  return [
    added.length > 0 && `it has ${added.join(", ")}`,
    lacking.length > 0 && `it lacks ${lacking.join(", ")}`,
  ].filter((clause) => clause !== false);
}

function factsOf(member: Member): string[] {
  const repeat = member.repeat ? [`${member.repeat.count} elements ${member.repeat.stride} bytes apart`] : [];
  if (member.kind === "cluster") {
    const inner = member.members.flatMap((it) =>
      factsOf(it).map((fact) => `${fact} in ${it.name} at ${hex(it.offset)}`),
    );
    return [...repeat, ...inner];
  }
  const { width, signed, access, layout } = member;
  return [
    ...repeat,
    `${width} ${signed ? "signed " : ""}bits`,
    `${access} access`,
    ...(layout?.fields.map(describeField) ?? []),
  ];
}

function describeField(field: Field): string {
  const values = typeof field.type === "string" ? [] : field.type.values.map(({ name, value }) => `${name}=${value}`);
  return `${field.name} (${[bitRange(field), field.access ?? [], values].flat().join(" ")})`;
}
