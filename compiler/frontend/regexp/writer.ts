// Writes the program of a parsed pattern. A count of anything but one character is written out as copies, so that the
// matcher needs no counters.
import type { AST } from "@eslint-community/regexpp";
import { firstParts, groupsIn, isAnchored, mayBeEmpty, partsOf } from "./facts.ts";
import { FLAGS, Header, LARGEST_UNIT, Op, Refusal } from "./program.ts";
import { capitalsTable, isSingle, pairsTable, type Sets, setTable, type Single, unitsOf } from "./sets.ts";

/** An address, which may be filled in after it has been used. */
interface Label {
  at: number;
}

function tooLarge(): Refusal {
  return new Refusal("this regular expression is too large", "Use smaller counts in {…}, or * or + in their place.");
}

export class Writer {
  private readonly pattern: AST.Pattern;
  private readonly flags: string;
  private readonly sets: Sets;
  private readonly groups: AST.CapturingGroup[];
  private readonly hasReferences: boolean;
  private readonly units: (number | Label)[] = new Array<number>(Header.Size).fill(0);
  private readonly tables = new Map<string, Label & { readonly units: readonly number[] }>();
  /** Each group has two registers, for its start and its end. Those of loops and look-arounds follow. */
  private readonly ownRegisters = new Map<AST.Node, number>();
  private registers: number;
  private capitals: Label | undefined;

  constructor(pattern: AST.Pattern, flags: string, sets: Sets) {
    this.pattern = pattern;
    this.flags = flags;
    this.sets = sets;
    this.groups = groupsIn(pattern);
    this.hasReferences = partsOf(pattern).some(({ type }) => type === "Backreference");
    this.registers = 2 * (this.groups.length + 1);
  }

  program(): string {
    const { pattern, flags, groups, units } = this;
    this.choice(pattern.alternatives, false);
    // The matcher reads an operand after every instruction.
    this.emit(Op.Accept, 0);
    const first = firstParts(pattern);
    units[Header.Flags] = [...flags].reduce((bits, flag) => bits | (1 << FLAGS.indexOf(flag)), 0);
    units[Header.Groups] = groups.length + 1;
    units[Header.Registers] = this.registers;
    units[Header.IsAnchored] = Number(isAnchored(pattern) && !flags.includes("m"));
    if (!mayBeEmpty(pattern) && first.every((part) => this.isUnit(part))) units[Header.FirstUnits] = this.set(...first);
    for (const table of this.tables.values()) {
      this.place(table);
      this.emit(...table.units);
    }
    if (groups.some(({ name }) => name !== null)) {
      units[Header.Names] = units.length;
      this.emit(...unitsOf(`>${groups.map(({ name }) => name ?? "").join(">")}>`));
    }
    return units.map((unit) => String.fromCharCode(typeof unit === "number" ? unit : unit.at)).join("");
  }

  private emit(...units: (number | Label)[]): void {
    if (this.units.push(...units) >= LARGEST_UNIT) throw tooLarge();
  }

  private place(label: Label): Label {
    label.at = this.units.length;
    return label;
  }

  private table(units: readonly number[]): Label {
    const key = units.join();
    if (!this.tables.has(key)) this.tables.set(key, { at: 0, units });
    return this.tables.get(key)!;
  }

  private set(...nodes: Single[]): Label {
    return this.table(setTable(this.sets.of(...nodes)));
  }

  private isUnit(node: AST.Node): node is Single {
    return isSingle(node) && !this.sets.isWide(node);
  }

  private startRegister(group: AST.CapturingGroup): number {
    return 2 * (this.groups.indexOf(group) + 1);
  }

  /** Copies of one node never run inside each other, so they share their registers. */
  private registersOf(node: AST.Node, count: number): number {
    if (!this.ownRegisters.has(node)) this.ownRegisters.set(node, (this.registers += count) - count);
    return this.ownRegisters.get(node)!;
  }

  private clearGroups(node: AST.Node): void {
    for (const group of groupsIn(node)) {
      this.emit(Op.Clear, this.startRegister(group), Op.Clear, this.startRegister(group) + 1);
    }
  }

  /** Inside a look-behind `isBackwards`: the text is taken from right to left. */
  private choice(alternatives: readonly AST.Alternative[], isBackwards: boolean): void {
    const end = { at: 0 };
    for (const alternative of alternatives) {
      const next = alternative === alternatives.at(-1) ? undefined : { at: 0 };
      if (next) this.emit(Op.Fork, next);
      const { elements } = alternative;
      for (const element of isBackwards ? elements.toReversed() : elements) this.element(element, isBackwards);
      if (!next) break;
      this.emit(Op.Jump, end);
      this.place(next);
    }
    this.place(end);
  }

  private element(node: AST.Element, isBackwards: boolean): void {
    switch (node.type) {
      case "Group":
        return this.choice(node.alternatives, isBackwards);
      case "CapturingGroup":
        this.emit(Op.Save, this.startRegister(node) + Number(isBackwards));
        this.choice(node.alternatives, isBackwards);
        return this.emit(Op.Save, this.startRegister(node) + Number(!isBackwards));
      case "Quantifier":
        return this.repeat(node, isBackwards);
      case "Assertion":
        return this.assertion(node);
      case "Backreference":
        if (this.flags.includes("i")) {
          this.capitals ??= this.table(capitalsTable(this.sets.of(...partsOf(this.pattern).filter(isSingle))));
        }
        return this.emit(Op.Again, this.startRegister([node.resolved].flat()[0]), +isBackwards, this.capitals ?? 0);
      default:
        if (this.sets.isWide(node))
          return this.emit(Op.CodePoint, this.set(node), this.table(pairsTable(this.sets.of(node))), +isBackwards);
        if (isBackwards) this.emit(Op.Back);
        this.single(node);
        if (isBackwards) this.emit(Op.Back);
    }
  }

  private single(node: Single): void {
    if (node.type === "Character" && !this.flags.includes("i")) this.emit(Op.Unit, node.value);
    else this.emit(Op.OneOf, this.set(node));
  }

  private assertion(node: AST.Assertion): void {
    if (node.kind === "word") return this.emit(Op.Boundary, Number(!node.negate));
    if (!("alternatives" in node))
      return this.emit(node.kind === "start" ? Op.Start : Op.End, +this.flags.includes("m"));
    const [register, after] = [this.registersOf(node, 2), { at: 0 }];
    // The cut drops the old values that the groups inside have put on the stack, so they are put there before the mark.
    this.clearGroups(node);
    this.emit(Op.Mark, register);
    if (node.negate) this.emit(Op.Fork, after);
    this.choice(node.alternatives, node.kind === "lookbehind");
    this.emit(Op.Cut, register);
    if (node.negate) this.emit(Op.Fail);
    this.place(after);
  }

  private repeat(node: AST.Quantifier, isBackwards: boolean): void {
    const { element, min, max, greedy } = node;
    if ((max === Infinity ? min : max) >= LARGEST_UNIT) throw tooLarge();
    if (this.isUnit(element) && !isBackwards) {
      return this.emit(greedy ? Op.Greedy : Op.Lazy, this.set(element), min, Math.min(max, LARGEST_UNIT));
    }
    const isChecked = mayBeEmpty(element);
    // A turn sets a group that is all of it, so only a back-reference could see that it was not cleared.
    const setsItsGroups = element.type === "CapturingGroup" && groupsIn(element).length === 1 && !this.hasReferences;
    const turn = (isOptional: boolean): void => {
      // A turn that is not required must take something.
      if (isOptional && isChecked) this.emit(Op.Save, this.registersOf(node, 1));
      if (max > 1 && !setsItsGroups) this.clearGroups(element);
      this.element(element, isBackwards);
      if (isOptional && isChecked) this.emit(Op.Progress, this.registersOf(node, 1));
    };
    const [enter, repeat] = greedy ? [Op.Fork, Op.ForkAway] : [Op.ForkAway, Op.Fork];
    const isLoopRequired = max === Infinity && min > 0 && !isChecked;
    const [start, end] = [this.units.length, { at: 0 }];
    for (let left = min - Number(isLoopRequired); left > 0; left--) {
      turn(false);
      if (this.units.length === start) break;
    }
    if (max === Infinity) {
      if (!isLoopRequired) this.emit(enter, end);
      const loop = this.place({ at: 0 });
      turn(true);
      this.emit(repeat, loop);
    } else {
      for (let left = max - min; left > 0; left--) {
        this.emit(enter, end);
        turn(true);
      }
    }
    this.place(end);
  }
}
