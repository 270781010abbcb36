// Folds numbered registers into arrays and clusters. Every register keeps its address and its number.
//
// For one number in the names at a time, from the left: registers that differ only in that number, have the same shape
// and lie at a constant stride form a run. Runs with the same prefix, numbers and stride that fit within one stride
// become a cluster, whose members are folded in turn; any other run becomes an array.
import { fail } from "../support/diagnostic.ts";
import { endOf, wholeName, type Device, type Member, type Repeat } from "./device.ts";

interface Run extends Repeat {
  /** The first element, which stands for all. */
  readonly member: Member;
  readonly prefix: string;
  readonly suffix: string;
}

const MOST_NUMBERS_IN_A_NAME = 4;

/** `names` gives arrays and clusters other names than their default ones. */
export function foldDevice(device: Device, names: ReadonlyMap<string, string> = new Map()): Device {
  const unused = new Set(names.keys());
  const available = new Set<string>();
  const rename = (member: Member): Member => {
    const inner = member.kind === "cluster" ? { ...member, members: member.members.map(rename) } : member;
    if (!member.repeat) return inner;
    const name = wholeName(member);
    available.add(name);
    unused.delete(name);
    return { ...inner, repeat: { ...member.repeat, arrayName: names.get(name) ?? name } };
  };
  const sections = device.sections.map((it) => ({
    ...it,
    members: (device.flat ? it.members : fold(it.members)).map(rename),
  }));
  for (const name of unused) {
    fail(
      `there is no array or cluster called ${name} to rename`,
      `These exist: ${[...available].slice(0, 40).join(", ") || "none"}.`,
    );
  }
  return { ...device, sections };
}

function fold(members: readonly Member[]): Member[] {
  let rest: Member[] = members.map((it) => (it.kind === "cluster" ? { ...it, members: fold(it.members) } : it));
  const folded: Member[] = [];
  for (let position = 0; position < MOST_NUMBERS_IN_A_NAME; position++) {
    const { runs, others } = findRuns(rest, position);
    folded.push(...groupBy(runs, (run) => `${run.prefix} ${run.first} ${run.count} ${run.stride}`).flatMap(foldAlike));
    rest = others;
  }
  return [...nameApart(folded, rest), ...rest].sort((a, b) => a.offset - b.offset);
}

function findRuns(members: readonly Member[], position: number): { runs: Run[]; others: Member[] } {
  const numbered = members.flatMap((member) => {
    const match = [...member.name.matchAll(/\d+/g)][position];
    if (!match || match[0].length > 5 || member.name.slice(0, match.index).includes("%s")) return [];
    const prefix = member.name.slice(0, match.index);
    return [{ member, number: Number(match[0]), prefix, suffix: member.name.slice(match.index + match[0].length) }];
  });
  const runs: Run[] = [];
  const taken = new Set<Member>();
  for (const group of groupBy(numbered, (it) => JSON.stringify([it.prefix, it.suffix, shapeOf(it.member)]))) {
    group.sort((a, b) => a.number - b.number);
    for (let start = 0; start < group.length - 1;) {
      const { member, number, prefix, suffix } = group[start];
      const stride = group[start + 1].member.offset - member.offset;
      let count = 1;
      const continues = (next = group[start + count]): boolean =>
        next?.number === number + count && next.member.offset === member.offset + count * stride;
      while (stride > 0 && continues()) count++;
      if (count > 1) {
        runs.push({ member, prefix, suffix, first: number, count, stride });
        for (const it of group.slice(start, start + count)) taken.add(it.member);
      }
      start += count;
    }
  }
  return { runs, others: members.filter((member) => !taken.has(member)) };
}

/** All that two members must share to be elements of one array. */
function shapeOf(member: Member): unknown {
  if (member.kind === "cluster") return [member.repeat, member.members.map((it) => [it.name, it.offset, shapeOf(it)])];
  const { repeat, width, signed, access, unsafeRead, unsafeWrite, overlaps, layout } = member;
  const fields = layout?.fields.map(({ name, low, width, access, type }) => {
    return [name, low, width, access, typeof type === "string" ? type : type.values.map((it) => [it.name, it.value])];
  });
  return [repeat, width, signed, access, unsafeRead, unsafeWrite, overlaps, fields];
}

/** Folds runs that have the same prefix, numbers and stride. */
function foldAlike(runs: readonly Run[]): Member[] {
  const windows: Run[][] = [];
  for (const run of [...runs].sort((a, b) => a.member.offset - b.member.offset)) {
    const window = windows.at(-1);
    if (window && endOf(run.member) <= window[0].member.offset + run.stride) window.push(run);
    else windows.push([run]);
  }
  return windows.map((window): Member => {
    const [{ member, prefix, suffix, first, count, stride }] = window;
    const repeat = { first, count, stride };
    if (window.length === 1 && !member.repeat) return { ...member, name: `${prefix}%s${suffix}`, repeat };
    const members = window.map((run) => ({
      ...run.member,
      name: run.suffix.replace(/^_+/, "").replace(/^(?=\[|%|$)/, "VALUE"),
      offset: run.member.offset - member.offset,
    }));
    const { offset, location } = member;
    return { kind: "cluster", name: `${prefix}%s`, description: "", location, offset, repeat, members: fold(members) };
  });
}

/**
 * The parts of a run that a gap has split are named after their numbers: `R_0_3` and `R_4_7`. A second cluster with the
 * same numbers is named after its first member.
 */
function nameApart(folded: readonly Member[], others: readonly Member[]): Member[] {
  const otherNames = new Set(others.map(wholeName));
  return groupBy(folded, wholeName).flatMap((group) => {
    const name = wholeName(group[0]);
    if (group.length === 1 && !otherNames.has(name)) return group;
    const numbers = (member: Member): string =>
      `${member.repeat?.first}_${(member.repeat?.first ?? 0) + (member.repeat?.count ?? 1) - 1}`;
    const sameNumbers = groupBy(group, numbers);
    return sameNumbers.flatMap((same) =>
      same.map((member, index) => {
        const tail = index > 0 && member.kind === "cluster" ? `_${wholeName(member.members[0])}` : "";
        const head = sameNumbers.length > 1 || otherNames.has(name) ? `${name}_${numbers(member)}` : name;
        return {
          ...member,
          name: member.name + tail,
          repeat: member.repeat && { ...member.repeat, arrayName: head + tail },
        };
      }),
    );
  });
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
