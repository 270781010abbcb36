import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { fail, type SourceLocation } from "../support/diagnostic.ts";
import { locator } from "./locator.ts";

const LONGEST_DERIVATION = 32;

/** The elements that only group others, and so are no part of a `derivedFrom` path. */
const GROUPS = new Set(["peripherals", "registers", "fields"]);

/** An element of an SVD file. What it does not state itself, it takes from the element it is `derivedFrom`. */
export class SvdNode {
  readonly tag: string;
  readonly parent: SvdNode | undefined;
  private readonly element: XmlElement;
  private readonly locate: (offset: number) => SourceLocation;
  private cachedChildren: SvdNode[] | undefined;
  private cachedChain: SvdNode[] | undefined;

  private constructor(element: XmlElement, parent: SvdNode | undefined, locate: (offset: number) => SourceLocation) {
    this.tag = element.name;
    this.parent = parent;
    this.element = element;
    this.locate = locate;
  }

  static parse(text: string, file: string): SvdNode {
    try {
      const { root } = parseXml(text, { includeOffsets: true });
      if (!root) throw new Error("a document was parsed without a root");
      return new SvdNode(root, undefined, locator(text, file));
    } catch (error) {
      if (error instanceof RangeError)
        fail("the elements of this file nest too deeply", "Check the file.", { file, line: 1, column: 1 });
      if (!(error instanceof XmlError)) throw error;
      const cause = error.message.split("\n")[0].replace(/ \(line \d+, column \d+\)$/, "");
      fail(`this is not valid XML: ${cause}`, "Correct the syntax.", { file, line: error.line, column: error.column });
    }
  }

  get location(): SourceLocation {
    return this.locate(this.element.start);
  }

  /** Names this element in errors. */
  get title(): string {
    const name = this.ownText("name");
    return name ? `the ${this.tag} ${JSON.stringify(name)}` : `this ${this.tag}`;
  }

  fail(message: string, remedy: string): never {
    fail(message, remedy, this.location);
  }

  /** This element, the one it is derived from, and so on. */
  get chain(): readonly SvdNode[] {
    if (this.cachedChain) return this.cachedChain;
    const chain: SvdNode[] = [this];
    for (let base = this.findBase(); base; base = base.findBase()) {
      if (chain.includes(base) || chain.length > LONGEST_DERIVATION) {
        this.fail(`${this.title} is derived from itself`, "Correct the derivedFrom attributes.");
      }
      chain.push(base);
    }
    return (this.cachedChain = chain);
  }

  /** Its own children with one of `tags`, also those inside a group such as `<registers>`. */
  own(...tags: string[]): SvdNode[] {
    return this.children.filter((child) => tags.includes(child.tag));
  }

  /** As `own`, after those of its bases that it does not replace by name. */
  all(...tags: string[]): SvdNode[] {
    return this.chain.reduceRight((inherited: SvdNode[], node) => {
      const own = node.own(...tags);
      const replaced = new Set(inherited.length > 0 ? own.map((child) => child.ownText("name")) : []);
      return [...inherited.filter((child) => !replaced.has(child.ownText("name"))), ...own];
    }, []);
  }

  ownText(tag: string): string | undefined {
    const child = this.element.children.find((it) => it instanceof XmlElement && it.name === tag);
    return child instanceof XmlElement ? child.text.trim() : undefined;
  }

  text(tag: string): string | undefined {
    return this.chain.map((node) => node.ownText(tag)).find((text) => text !== undefined);
  }

  required<T>(tag: string, value: T | undefined): T {
    return value ?? this.fail(`${this.title} has no <${tag}>`, "Add one.");
  }

  /** A decimal, `0x` hexadecimal or `#` binary number, in which an `x` is a bit of no matter. */
  integer(tag: string, lowest = 0, highest = 0xffffffff): number | undefined {
    const text = this.text(tag);
    if (text === undefined) return undefined;
    const match = /^\+?(?:(0x[\da-f]+|\d+)|(?:#|0b)([01x]+))([kmg]?)$/i.exec(text);
    const digits = match && (match[1] ? Number(match[1]) : parseInt(match[2].replace(/x/gi, "0"), 2));
    const value = digits === null ? NaN : digits * 1024 ** " kmg".indexOf(match?.[3].toLowerCase() || " ");
    if (value >= lowest && value <= highest) return value;
    this.fail(
      `the <${tag}> of ${this.title} is ${JSON.stringify(text)}`,
      `Make it a whole number from ${lowest} to ${highest}.`,
    );
  }

  private get children(): SvdNode[] {
    this.cachedChildren ??= elementsIn(this.element)
      .flatMap((child) => (GROUPS.has(child.name) ? elementsIn(child) : [child]))
      .filter((child) => elementsIn(child).length > 0 || "derivedFrom" in child.attributes)
      .map((child) => new SvdNode(child, this, this.locate));
    return this.cachedChildren;
  }

  /** A path is tried from each enclosing element in turn. Enumerated values may be named from anywhere below those. */
  private findBase(): SvdNode | undefined {
    const path = this.element.attributes.derivedFrom?.trim();
    if (!path) return undefined;
    const names = path.split(".");
    // Failing an exact name, some vendors name one element of an array.
    for (const matches of [(name: string, wanted: string) => name === wanted, namesElement]) {
      for (let scope = this.parent; scope; scope = scope.parent) {
        const found = scope.follow(names, this, this.tag === "enumeratedValues", matches);
        if (found) return found;
      }
    }
    this.fail(
      `${this.title} is derived from ${JSON.stringify(path)}, which does not exist`,
      "Correct the derivedFrom attribute.",
    );
  }

  /** The element below this one that `names` lead to, if `derived` can be derived from it. */
  follow(
    names: readonly string[],
    derived: SvdNode,
    searchesDeep: boolean,
    matches: typeof namesElement,
  ): SvdNode | undefined {
    if (names.length === 0) return this.tag === derived.tag && this !== derived ? this : undefined;
    for (const child of this.children) {
      const found =
        (matches(child.ownText("name") ?? "", names[0], child)
          ? child.follow(names.slice(1), derived, false, matches)
          : undefined) ?? (searchesDeep ? child.follow(names, derived, true, matches) : undefined);
      if (found) return found;
    }
    return undefined;
  }
}

function elementsIn(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => child instanceof XmlElement);
}

/** Whether `wanted` is `name`, or `name` with a number in the range of its node's `<dimIndex>` in place of `%s`. */
function namesElement(name: string, wanted: string, node: SvdNode): boolean {
  const [prefix, suffix] = name.split(/\[%s\]|%s/);
  if (suffix === undefined || !wanted.startsWith(prefix) || !wanted.endsWith(suffix)) return name === wanted;
  const number = Number(wanted.slice(prefix.length, wanted.length - suffix.length) || NaN);
  const first = parseInt(node.ownText("dimIndex") ?? "0", 10);
  return number >= first && number < first + Number(node.ownText("dim"));
}
