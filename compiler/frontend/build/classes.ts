// Reads a class declaration into its members and fields.
import type * as TypeScript from "typescript";
import type { ClassInfo, Field, Member } from "../graph/entities.ts";
import { isHidden, operatorKey } from "../graph/keys.ts";
import { messages } from "../messages.ts";
import type { Reporter } from "../reporter.ts";
import { bare, decoratorsOf, hasDecorator, hasModifier, isFunctionNode, isStatic, ts } from "../sources/syntax.ts";
import { heritageOf, type Names } from "./names.ts";
import { describeNewtype } from "./newtypes.ts";
import { RegisterMaps } from "./register-maps.ts";

export class Classes {
  private readonly names: Names;
  private readonly reporter: Reporter;
  private readonly registerMaps: RegisterMaps;
  private readonly library: Classes | undefined;
  private readonly known = new Map<TypeScript.Node, ClassInfo>();

  constructor(names: Names, reporter: Reporter, library: Classes | undefined) {
    this.library = library;
    this.names = names;
    this.reporter = reporter;
    this.registerMaps = new RegisterMaps(names, reporter, (node) => this.of(node));
  }

  standard(name: string): ClassInfo {
    const binding = this.names.standard(name);
    if (binding.is !== "class") throw new Error(`${name} is no class`);
    return this.of(binding.node);
  }

  of(node: TypeScript.ClassLikeDeclaration): ClassInfo {
    const known = this.known.get(node);
    if (known) return known;
    const { names, library } = this;
    if (library && !names.sources.isUser(node)) return library.of(node);
    const name = ts.getNameOfDeclaration(node)?.getText() ?? "(anonymous)";
    const written = node.members.find((member) => ts.isConstructorDeclaration(member) && member.body);
    const info: ClassInfo = {
      id: 2 * this.known.size + (library ? 1 : 0),
      name,
      node,
      file: names.sources.fileOf(node),
      typeParameters: node.typeParameters?.map((it) => names.declarations.parameter(it)) ?? [],
      isTopLevel: names.isTopLevelClass(node),
      heritage: heritageOf(node),
      isUnmanaged: hasDecorator(node, "unmanaged"),
      create: names.function(node),
      members: new Map(),
      statics: new Map(),
      fields: [],
      staticFields: [],
    };
    info.create = names.makeFunction(`${name}.constructor`, written ?? node, { is: "constructor" }, info);
    this.known.set(node, info);
    for (const member of node.members) this.addMember(info, member);
    const base = info.isTopLevel && info.heritage ? bare(info.heritage.expression) : undefined;
    const parent = base && names.resolveStatically(base);
    if (base && ts.isCallExpression(base)) describeNewtype(names, this.reporter, info, base);
    else if (parent?.is === "class" && this.registerMaps.isBase(parent.node)) this.registerMaps.describe(info);
    else {
      if (parent?.is === "class") info.parent = this.of(parent.node);
      info.isUnmanaged ||= info.parent?.isUnmanaged ?? false;
      info.fields.push(...this.fieldsOf(info, written as TypeScript.ConstructorDeclaration | undefined));
    }
    return info;
  }

  private addMember(info: ClassInfo, node: TypeScript.ClassElement): void {
    const { names } = this;
    if (!node.name || !(isFunctionNode(node) || ts.isPropertyDeclaration(node))) return;
    const key = names.keyOf(node.name);
    if (key === undefined) return this.reporter.error(messages.computedMember(), node.name);
    const table = isStatic(node) ? info.statics : info.members;
    if (ts.isPropertyDeclaration(node)) {
      if (!isStatic(node)) return;
      const isLazy = info.file.origin !== "user" || hasDecorator(node, "lazy");
      if (isLazy) table.set(key, { is: "variable", variable: names.variable(node) });
      else info.staticFields.push(this.field(key, node, node.initializer !== undefined));
    } else if (ts.isAccessor(node)) {
      const earlier = table.get(key);
      const accessor: Member = earlier?.is === "accessor" ? earlier : { is: "accessor" };
      accessor[ts.isGetAccessor(node) ? "get" : "set"] = names.function(node, info);
      table.set(key, accessor);
    } else {
      const method: Member = { is: "method", fn: names.function(node, info) };
      table.set(key, method);
      for (const { name, args } of decoratorsOf(node)) {
        const fixity = /^operator(?:\.binary|\.(prefix|postfix))?$/.exec(name);
        if (fixity && args[0])
          table.set(operatorKey((fixity[1] ? "unary" : "") + args[0].getText().slice(1, -1)), method);
      }
    }
  }

  private field(key: string, node: TypeScript.Node, isAssigned: boolean): Field {
    const typed = ts.isPropertyDeclaration(node) || ts.isParameter(node) ? node : undefined;
    const isOptional = typed?.questionToken !== undefined;
    return { key, node, declared: this.names.declarations.of(typed?.type), isAssigned, isOptional };
  }

  private fieldsOf({ node, members }: ClassInfo, constructor: TypeScript.ConstructorDeclaration | undefined): Field[] {
    const declared = new Map<string, TypeScript.ParameterDeclaration | TypeScript.PropertyDeclaration>();
    for (const member of [...(constructor?.parameters ?? []), ...node.members]) {
      const isField = ts.isParameter(member)
        ? ts.isParameterPropertyDeclaration(member, member.parent)
        : ts.isPropertyDeclaration(member) && !isStatic(member) && !hasModifier(member, ts.SyntaxKind.AbstractKeyword);
      const key = isField ? this.names.keyOf(member.name as TypeScript.PropertyName) : undefined;
      if (key !== undefined) declared.set(key, member as TypeScript.PropertyDeclaration);
    }
    const initialized = [...declared].flatMap(([key, it]) => (ts.isParameter(it) || it.initializer ? [key] : []));
    const byBody = constructor ? (this.assignedBy(constructor.body!) ?? []) : [];
    // A name that the class does not declare may be an accessor or a method of one of its ancestors.
    const isOwn = (key: string): boolean => declared.has(key) || (!members.has(key) && !heritageOf(node));
    const assigned = new Set([...initialized, ...byBody.filter(isOwn)]);
    // A class may declare `constructor` to give it a type.
    const unassigned = [...declared.keys()].filter((key) => !isHidden(key) && key !== "constructor");
    const keys = new Set([...assigned, ...unassigned]);
    return [...keys].map((key) => this.field(key, declared.get(key) ?? node, assigned.has(key)));
  }

  /** The keys of `this` that a statement is sure to assign, or nothing if control never passes it. */
  private assignedBy(node: TypeScript.Node): string[] | undefined {
    if (ts.isThrowStatement(node)) return undefined;
    if (ts.isExpressionStatement(node)) return this.assignedBy(node.expression);
    if (ts.isBlock(node)) {
      const keys: string[] = [];
      for (const statement of node.statements) {
        const more = this.assignedBy(statement);
        if (!more) return undefined;
        keys.push(...more);
        if (/\breturn\b/.test(ts.isExpressionStatement(statement) ? "" : statement.getText())) break;
      }
      return keys;
    }
    if (ts.isIfStatement(node) && node.elseStatement) {
      const [first, second] = [this.assignedBy(node.thenStatement), this.assignedBy(node.elseStatement)];
      return first && second ? first.filter((key) => second.includes(key)) : (first ?? second);
    }
    if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return [];
    const { left } = node;
    const isOfThis = ts.isPropertyAccessExpression(left) && left.expression.kind === ts.SyntaxKind.ThisKeyword;
    return [...(this.assignedBy(node.right) ?? []), ...(isOfThis ? [this.names.keyOf(left.name)!] : [])];
  }
}
