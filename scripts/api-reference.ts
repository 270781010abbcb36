// Writes docs/api.md from the doc comments of what the package exports. A test fails when that page is out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";
import { packageRoot } from "../support/package-root.ts";

export const API_PAGE = join(packageRoot, "docs", "api.md");

const MODULES = { gbats: "sdk/index.ts", "gbats/test": "sdk/test/index.ts", "gbats/node": "cli/node-api.ts" };

const INTRODUCTION = `# API reference

Written by \`npm run docs\` from the doc comments, which an editor also shows on hover. The I/O registers and their
fields are in [registers.md](registers.md).`;

interface Export {
  name: string;
  /** A class and a namespace may share a name, as may overloads. */
  nodes: ts.Node[];
}

function parse(path: string): ts.SourceFile {
  return ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true);
}

function nameOf(node: ts.Node): string | undefined {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations[0].name.getText();
  return ts.isConstructorDeclaration(node) ? "constructor" : (node as ts.NamedDeclaration).name?.getText();
}

function hasModifier(node: ts.Node, ...kinds: ts.SyntaxKind[]): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some(({ kind }) => kinds.includes(kind));
}

function exportsOf(statements: readonly ts.Statement[]): Export[] {
  const found: Export[] = [];
  for (const statement of statements) {
    if (ts.isExportDeclaration(statement) && statement.moduleSpecifier) {
      const stem = join(
        dirname(statement.getSourceFile().fileName),
        (statement.moduleSpecifier as ts.StringLiteral).text,
      );
      const all = exportsOf(
        parse([`${stem}.ts`, `${stem}.d.ts`, join(stem, "index.ts"), stem].find(existsSync)!).statements,
      );
      const chosen = (statement.exportClause as ts.NamedExports | undefined)?.elements.map(
        ({ name, propertyName }) => ({
          name: name.text,
          nodes: all.find((one) => one.name === (propertyName ?? name).text)!.nodes,
        }),
      );
      found.push(...(chosen ?? all));
    } else if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) {
      const earlier = found.find(({ name }) => name === nameOf(statement));
      if (earlier) earlier.nodes.push(statement);
      else found.push({ name: nameOf(statement)!, nodes: [statement] });
    }
  }
  return found;
}

function commentOf(node: ts.Node): string {
  const text = (node as { jsDoc?: ts.JSDoc[] }).jsDoc?.at(-1)?.getText() ?? "";
  const plain = oneLine(text.replace(/^\/\*\*|\*\/$/g, "").replace(/^\s*\* ?/gm, ""));
  return plain.replace(/@example (.*)/, "Example: `$1`");
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").replace(/\( /g, "(").replace(/,? \)/g, ")").trim();
}

function signatureOf(node: ts.Node): string {
  if (ts.isVariableStatement(node)) return signatureOf(node.declarationList.declarations[0]);
  if (ts.isEnumMember(node)) return node.name.getText();
  if (ts.isPropertyAssignment(node) || ts.isTypeAliasDeclaration(node)) return oneLine(node.getText());
  const { type, initializer, questionToken } = node as ts.PropertyDeclaration;
  const made =
    initializer && ts.isNewExpression(initializer) ? initializer.getText().slice(4).replace(/\(.*/s, "") : "";
  const typeText = type?.getText() ?? made;
  const list = (items: readonly string[]) => items.join(", ");
  let text = `${hasModifier(node, ts.SyntaxKind.StaticKeyword) ? "static " : ""}${nameOf(node)}${questionToken ? "?" : ""}`;
  const { typeParameters } = node as ts.ClassDeclaration;
  if (typeParameters) text += `<${list(typeParameters.map((one) => one.name.text))}>`;
  if (ts.isFunctionLike(node) && !ts.isAccessor(node)) {
    const parameters = node.parameters.map(
      (one) => signatureOf(one) + (one.initializer ? ` = ${one.initializer.getText()}` : ""),
    );
    text += `(${list(parameters)})`;
  }
  return oneLine(typeText ? `${text}: ${typeText}` : text);
}

function baseOf(node: ts.Node): ts.Expression | undefined {
  if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) return undefined;
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].expression;
}

/** The declaration of a name that is used in `file`. */
function lookUp(name: string, file: ts.SourceFile): ts.Node | undefined {
  const origin = file.statements
    .filter(ts.isImportDeclaration)
    .find(({ importClause }) =>
      (importClause?.namedBindings as ts.NamedImports | undefined)?.elements?.some((one) => one.name.text === name),
    );
  const stem = origin && join(dirname(file.fileName), (origin.moduleSpecifier as ts.StringLiteral).text);
  const home = stem ? parse([`${stem}.ts`, `${stem}.d.ts`, stem].find(existsSync)!) : file;
  return home.statements.find((statement) => nameOf(statement) === name);
}

/** With those of a base class, or of a constant's class, that has no entry of its own, and the fields of a newtype. */
function membersOf(node: ts.Node, exported: Set<string>): ts.Node[] {
  if (ts.isModuleDeclaration(node))
    return exportsOf((node.body as ts.ModuleBlock).statements).flatMap((one) => one.nodes);
  if (ts.isVariableStatement(node)) {
    const { initializer } = node.declarationList.declarations[0];
    const made = initializer && ts.isNewExpression(initializer) ? initializer.expression.getText() : undefined;
    const declaration = made && !exported.has(made) ? lookUp(made, node.getSourceFile()) : undefined;
    return declaration ? membersOf(declaration, exported).filter((one) => !ts.isConstructorDeclaration(one)) : [];
  }
  const base = baseOf(node);
  let inherited: readonly ts.Node[] = [];
  if (base && ts.isCallExpression(base)) inherited = (base.arguments[0] as ts.ObjectLiteralExpression).properties;
  else if (base && !exported.has(base.getText())) {
    const declaration = lookUp(base.getText(), node.getSourceFile());
    inherited = declaration ? membersOf(declaration, exported).filter((one) => !ts.isConstructorDeclaration(one)) : [];
  }
  const own = [...((node as ts.ClassDeclaration).members ?? [])].flatMap((member): ts.Node[] =>
    ts.isConstructorDeclaration(member) ? [member, ...member.parameters.filter(commentOf)] : [member],
  );
  return [...inherited, ...own].filter(isPublic);
}

function isPublic(node: ts.Node): boolean {
  const isHidden = hasModifier(node, ts.SyntaxKind.PrivateKeyword, ts.SyntaxKind.ProtectedKeyword);
  return !isHidden && !ts.isSetAccessor(node) && !commentOf(node).includes("@internal");
}

function entryOf({ name, nodes }: Export, exported: Set<string>): string {
  const [first] = nodes;
  if (nameOf(first) !== name) return `### ${name}\n\nAnother name for \`${nameOf(first)}\`.`;
  const parts = [`### ${name}`];
  for (const node of nodes) {
    const base = baseOf(node)?.getText() ?? "";
    const signature = signatureOf(node).replace(/^export /, "") + (exported.has(base) ? ` extends ${base}` : "");
    parts.push(signature === name ? "" : `\`${signature}\``, commentOf(node));
  }
  const members = nodes.flatMap((node) => membersOf(node, exported)).filter(isPublic);
  const rows = members.map((member) => `- \`${signatureOf(member)}\` ${commentOf(member)}`.trim());
  return [...parts, rows.join("\n")].filter((part) => part !== "").join("\n\n");
}

export function apiReference(): string {
  const sections = Object.entries(MODULES).flatMap(([module, path]) => {
    const all = exportsOf(parse(join(packageRoot, path)).statements);
    const exported = new Set(all.map(({ name }) => name));
    const groups = new Map<string, Export[]>();
    for (const one of all) {
      const [, folder, file] = relative(packageRoot, one.nodes[0].getSourceFile().fileName).split(sep);
      const title = module === "gbats" && file ? `"gbats": ${folder}` : `"${module}"`;
      if (folder !== "registers") groups.set(title, [...(groups.get(title) ?? []), one]);
    }
    return [...groups].flatMap(([title, items]) => [`## ${title}`, ...items.map((one) => entryOf(one, exported))]);
  });
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}

if (process.argv[1] === import.meta.filename) writeFileSync(API_PAGE, apiReference());
