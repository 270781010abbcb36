// Random programs as trees of text, which can be written out for gbats or for V8 and cut down a part at a time.

export type Reader = "gbats" | "v8";

type Template = (...children: string[]) => string;

export interface Node {
  /** A node can stand in for another of its kind. */
  kind: string;
  children: Node[];
  gbats: Template;
  v8: Template;
}

/** What is between « and » is for gbats alone, so most nodes need only one template. */
export function node(kind: string, children: Node[], gbats: Template, v8: Template = gbats): Node {
  return { kind, children, gbats, v8 };
}

export function leaf(kind: string, gbats: string, v8 = gbats): Node {
  return node(
    kind,
    [],
    () => gbats,
    () => v8,
  );
}

export const STATEMENT = "statement";

/** Parts that can each be left out, a line apiece. */
export function lines(children: Node[]): Node {
  return node(STATEMENT, children, (...texts) => texts.filter(Boolean).join("\n"));
}

export function indent(text: string): string {
  return text.replace(/^/gm, "  ");
}

export function render(root: Node, reader: Reader): string {
  const write = (part: Node): string => part[reader](...part.children.map(write));
  return write(root).replace(/«([^»]*)»/g, reader === "gbats" ? "$1" : "");
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** What a program did: the hash of all that it put out, and the check that stopped it, if one did. */
export interface Outcome {
  hash: number;
  panic?: "range" | "zero";
}

/** Programs share a ROM, so each has names of its own. `${prefix}main` runs it. */
export interface RandomProgram {
  seed: number;
  prefix: string;
  tree: Node;
}

/** Where a program's output goes, and the word that says that it has ended. A panic leaves palette RAM as it is. */
export const Port = { hash: 0x05000000, ended: 0x05000004, zero: 0x05000008, choice: 0x0500000c };
