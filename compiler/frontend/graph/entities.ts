// The variables, functions and classes that a program declares.
import type * as TypeScript from "typescript";
import type { SourceFile } from "../sources/sources.ts";
import type { Declared } from "./declared.ts";

export interface Variable {
  readonly name: string;
  /** Its declaration. */
  readonly node: TypeScript.Node;
  readonly isGlobal: boolean;
  readonly isConstant: boolean;
  readonly declared?: Declared;
  /** Of a global that is made only if the game uses it, before the game's own top-level code runs. */
  initializer?: SourceFunction;
}

export interface SourceFunction {
  /** As the user would name it. */
  readonly name: string;
  readonly node: TypeScript.Node;
  readonly file: SourceFile;
  readonly role: Role;
  /** The class that it is a member of. */
  readonly owner?: ClassInfo;
  readonly typeParameters: readonly TypeScript.Symbol[];
  /** Without one named `this`. */
  readonly parameters: readonly TypeScript.ParameterDeclaration[];
  readonly usesArguments: boolean;
}

export type Role =
  | { readonly is: "function" | "constructor" | "module" }
  /** The part of a generator or async function that can be suspended. */
  | { readonly is: "coroutine"; readonly captures: readonly Variable[]; readonly isAsync: boolean }
  /** A reader is the getter of a variable, in a namespace that is used as a value. */
  | { readonly is: "initializer" | "reader"; readonly variable: Variable }
  /** Calls the game's `main`, which is a function or is in a variable. */
  | { readonly is: "main"; readonly main: SourceFunction | Variable | undefined }
  /** A member of a newtype or register map. It calls `helper`. */
  | {
      readonly is: "written";
      readonly helper: SourceFunction;
      readonly typeArguments: readonly Declared[];
      readonly args: readonly ("this" | "argument" | { readonly constant: number | string })[];
    };

export type Member =
  | { readonly is: "method"; readonly fn: SourceFunction }
  | { readonly is: "accessor"; get?: SourceFunction; set?: SourceFunction }
  | { readonly is: "variable"; readonly variable: Variable };

export interface Field {
  readonly key: string;
  readonly node: TypeScript.Node;
  readonly declared: Declared | undefined;
  /** Whether the constructor is sure to give it a value. */
  readonly isAssigned: boolean;
  readonly isOptional: boolean;
}

export interface ClassInfo {
  readonly id: number;
  readonly name: string;
  readonly node: TypeScript.ClassLikeDeclaration;
  readonly file: SourceFile;
  readonly typeParameters: readonly TypeScript.Symbol[];
  /** Whether it and its ancestors are declared at the top level, so that there is one of it from the start. */
  readonly isTopLevel: boolean;
  /** Of a top-level class. */
  parent?: ClassInfo;
  /** What follows `extends`, unless the compiler has dealt with that. */
  heritage?: TypeScript.ExpressionWithTypeArguments;
  /** Its values are bare words: numbers in disguise, or addresses without a header. */
  isUnmanaged: boolean;
  /** The bytes that a newtype takes in memory. */
  width?: number;
  create: SourceFunction;
  readonly members: Map<string, Member>;
  readonly statics: Map<string, Member>;
  /** In the order in which the constructor gives them values. */
  readonly fields: Field[];
  readonly staticFields: Field[];
}
