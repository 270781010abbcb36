// The names that users may rely on: the SDK's exports with their public members, and each command's flags.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import ts from "typescript";
import { packageRoot } from "../support/package-root.ts";

const MODULES = { gbats: "sdk/index.ts", "gbats/test": "sdk/test/index.ts" };

/** Runs the built command, and returns what it prints. */
export function gbats(...args: string[]): string {
  const command = [join(packageRoot, "bin", "gbats.js"), ...args];
  return execFileSync(process.execPath, command, { encoding: "utf8", stdio: "pipe" });
}

export function surface(): string[] {
  return [...new Set([...exportedNames(), ...flags()])];
}

function exportedNames(): string[] {
  const { options } = ts.parseJsonConfigFileContent({ extends: "./tsconfig.base.json" }, ts.sys, packageRoot);
  const pathOf = (file: string): string => join(packageRoot, file);
  const program = ts.createProgram(Object.values(MODULES).map(pathOf), options);
  const checker = program.getTypeChecker();
  const membersOf = (symbol: ts.Symbol): ts.Symbol[] =>
    [
      checker.getTypeOfSymbol(symbol),
      ...(symbol.flags & ts.SymbolFlags.Class ? [checker.getDeclaredTypeOfSymbol(symbol)] : []),
    ]
      .filter(({ flags }) => !(flags & ts.TypeFlags.NumberLike))
      .flatMap((type) => type.getProperties())
      .filter(isPublic);
  return Object.entries(MODULES).flatMap(([module, file]) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(file))!)!)
      .flatMap((exported) => {
        const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        const name = `${module} ${exported.name}`;
        return [name, ...membersOf(symbol).map((member) => `${name}.${member.name}`)];
      }),
  );
}

function isPublic({ valueDeclaration: node, name }: ts.Symbol): boolean {
  if (name.startsWith("__") || name === "prototype") return false;
  if (!node) return true;
  const isHidden = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return !isHidden && !ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "internal");
}

function flags(): string[] {
  const listed = gbats("--help").split(/^Commands:$/m)[1];
  const commands = [...listed.matchAll(/^ {2}([a-z]+)/gm)].map(([, name]) => name).filter((name) => name !== "help");
  return commands.flatMap((command) =>
    [...gbats(command, "--help").matchAll(/^ {2}(?:-\w, )?(--?[\w-]+)/gm)].map(([, flag]) => `${command} ${flag}`),
  );
}
