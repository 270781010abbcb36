// Reads `Declared` types from TypeScript's checker.
import type * as TypeScript from "typescript";
import type { Sources } from "../sources/sources.ts";
import { isTypesOnly, ts } from "../sources/syntax.ts";
import {
  ABSENT,
  ANY,
  arrayType,
  BOOLEAN,
  classType,
  type Declared,
  type Members,
  numberType,
  STRING,
  tupleType,
  unionType,
} from "./declared.ts";
import { isListed } from "./keys.ts";
import { KIND_NAMES } from "./kinds.ts";

const { TypeFlags } = ts;
const ARRAYS = new Set(["Array", "ReadonlyArray", "ArrayLike", "Iterable", "StaticArray"]);
const DEEPEST = 8;

export class Declarations {
  private readonly sources: Sources;
  private readonly checker: TypeScript.TypeChecker;
  private readonly library: Declarations | undefined;
  private readonly standardClass: (name: string) => TypeScript.ClassLikeDeclaration | undefined;
  private readonly known = new Map<TypeScript.Type, Declared>();
  private readonly ofNodes = new Map<TypeScript.TypeNode, Declared>();
  private depth = 0;
  private objects = 0;

  constructor(sources: Sources, library: Declarations | undefined, standardClass: Declarations["standardClass"]) {
    this.sources = sources;
    this.checker = sources.checker;
    this.library = library;
    this.standardClass = standardClass;
  }

  of(node: TypeScript.TypeNode): Declared;
  of(node: TypeScript.TypeNode | undefined): Declared | undefined;
  of(node: TypeScript.TypeNode | undefined): Declared | undefined {
    if (!node) return undefined;
    let declared = this.ofNodes.get(node);
    if (!declared) {
      if (this.library && !this.sources.isUser(node)) return this.library.of(node);
      // The checker calls an inferred integer a `number`, and nobody has written that.
      const isInferred = ts.isTypeQueryNode(node) || (ts.isTypeReferenceNode(node) && /typeof/.test(node.getText()));
      declared = isInferred ? ANY : this.ofType(this.checker.getTypeFromTypeNode(node));
      this.ofNodes.set(node, declared);
    }
    return declared;
  }

  /** The type parameter that `node` declares. */
  parameter(node: TypeScript.TypeParameterDeclaration): TypeScript.Symbol {
    return this.checker.getSymbolAtLocation(node.name)!;
  }

  ofType(type: TypeScript.Type): Declared {
    const known = this.known.get(type);
    if (known || this.depth > DEEPEST) return known ?? ANY;
    this.known.set(type, ANY);
    this.depth++;
    const declared = this.read(type);
    this.depth--;
    this.known.set(type, declared);
    return declared;
  }

  private read(type: TypeScript.Type): Declared {
    const { flags } = type;
    if (flags & TypeFlags.BooleanLike) return BOOLEAN;
    if (flags & TypeFlags.StringLike) return STRING;
    if (flags & (TypeFlags.Null | TypeFlags.VoidLike)) return ABSENT;
    if (flags & TypeFlags.Number) return numberType("number");
    if (type.isNumberLiteral())
      return type.value === (type.value | 0) && flags & TypeFlags.EnumLike ? numberType("i32") : ANY;
    if (flags & TypeFlags.Enum) return numberType("i32");
    if (type.isUnion()) {
      const members = type.types.map((member) => this.ofType(member));
      // The SDK writes `Fixed | fx32` for a `Fixed`, to which an `fx32` converts.
      const hasFixed = members.some(
        (it) => it.is === "class" && it.node.getSourceFile().fileName.endsWith("/sdk/math/fixed.ts"),
      );
      return unionType(hasFixed ? members.filter(({ key }) => key !== "fx32") : members);
    }
    if (type.aliasSymbol?.name === "valueof" && flags & TypeFlags.Instantiable) {
      const of = this.ofType(type.aliasTypeArguments![0]);
      return { is: "elementOf", of, key: `valueof<${of.key}>` };
    }
    if (flags & TypeFlags.TypeParameter) return { is: "parameter", symbol: type.symbol, key: `'${type.symbol.name}` };
    if (type.isIntersection()) {
      if (type.types.some((part) => part.flags & TypeFlags.NumberLike)) return this.brandedNumber(type);
      const named = type.types.map((part) => this.ofType(part)).find(({ is }) => is !== "object");
      if (named) return named;
    }
    return flags & (TypeFlags.Object | TypeFlags.Intersection) ? this.readObject(type) : ANY;
  }

  /** Each machine type is a `number` with an optional property of its name. */
  private brandedNumber(type: TypeScript.Type): Declared {
    const kind = type
      .getProperties()
      .flatMap(({ name }) => (name.startsWith("__") && KIND_NAMES.get(name.slice(2))) || []);
    return numberType(kind[0] ?? "number");
  }

  private readObject(type: TypeScript.Type): Declared {
    const { checker } = this;
    const objectFlags = type.flags & TypeFlags.Object ? (type as TypeScript.ObjectType).objectFlags : 0;
    const given =
      objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type as TypeScript.TypeReference) : [];
    const args = (count: number): Declared[] => given.slice(0, count).map((argument) => this.ofType(argument));
    if (checker.isTupleType(type)) return tupleType(args((type as TypeScript.TupleTypeReference).target.fixedLength));
    const declarations = type.getSymbol()?.declarations ?? [];
    const name = declarations[0] && isTypesOnly(declarations[0]) ? type.symbol.name : "";
    if (ARRAYS.has(name) && given.length > 0) return arrayType(args(1)[0], name === "StaticArray");
    const isInstance = objectFlags & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference);
    const node = name ? this.standardClass(name.replace(/^Readonly/, "")) : declarations.find(ts.isClassLike);
    if (node && isInstance) return classType(node, args(node.typeParameters?.length ?? 0));
    return { is: "object", members: this.membersOf(type), key: `object@${this.library ? 1 : 0}.${this.objects++}` };
  }

  private membersOf(type: TypeScript.Type): Members {
    const { checker } = this;
    const written = (symbol: TypeScript.Symbol | undefined): Declared | undefined => {
      const node: (TypeScript.Node & { type?: TypeScript.TypeNode }) | undefined = symbol?.declarations?.[0];
      const isInferred = node && !node.type && !ts.isFunctionLike(node);
      return symbol && !isInferred ? this.ofType(checker.getTypeOfSymbol(symbol)) : undefined;
    };
    const signature = (): TypeScript.Signature | undefined => {
      const all = type.getCallSignatures();
      return all.length === 1 ? all[0] : undefined;
    };
    return {
      property: (key) => {
        if (key !== undefined && !isListed(key)) return undefined;
        const symbol = key === undefined ? undefined : checker.getPropertyOfType(type, key);
        if (symbol) return written(symbol);
        const [index] = checker.getIndexInfosOfType(type);
        return index && this.ofType(index.type);
      },
      parameter: (index) => {
        const symbol = signature()?.parameters[index];
        const node = symbol?.valueDeclaration;
        return node && ts.isParameter(node) && node.dotDotDotToken ? undefined : written(symbol);
      },
      result: () => (signature()?.declaration?.type ? this.ofType(signature()!.getReturnType()) : undefined),
      keys: () =>
        type.getProperties().map(({ name, flags }) => ({ name, isOptional: (flags & ts.SymbolFlags.Optional) !== 0 })),
      get isCallable() {
        return type.getCallSignatures().length > 0;
      },
    };
  }
}
