// The types that random programs use.

export interface Field {
  name: string;
  type: Type;
  isOptional?: boolean;
}

interface Shapes {
  number: object;
  string: object;
  boolean: object;
  array: { element: Type };
  set: { element: Type };
  map: { key: Type; value: Type };
  record: { value: Type };
  tuple: { elements: Type[] };
  /** `tag` is the `kind` of a member of a discriminated union. */
  object: { fields: Field[]; tag?: string };
  tagged: { variants: Of<"object">[] };
  mixed: { members: Type[] };
  optional: { value: Type; empty: "null" | "undefined" };
  /** An enum, or a union of strings. */
  choice: { values: string[] };
  /** `classes` are the base, which has the `fields` and `methods`, and those that extend it. */
  class: { fields: Field[]; methods: Field[]; classes: { name: string; parameters: Type[]; extra?: Field }[] };
  function: { parameters: Type[]; result: Type };
}

export type Of<Is extends keyof Shapes> = {
  is: Is;
  text: string;
  isPrimitive?: boolean;
  isUnion?: boolean;
} & Shapes[Is];
export type Type = { [Is in keyof Shapes]: Of<Is> }[keyof Shapes];
export type FunctionType = Of<"function">;

export const NUMBER: Type = { is: "number", text: "number", isPrimitive: true };
export const STRING: Type = { is: "string", text: "string", isPrimitive: true };
export const BOOLEAN: Type = { is: "boolean", text: "boolean", isPrimitive: true };

export function arrayOf(element: Type): Of<"array"> {
  return { is: "array", text: `${element.text}[]`, element };
}

export function functionOf(parameters: Type[], result: Type): FunctionType {
  const text = `((${parameters.map((type, index) => `a${index}: ${type.text}`).join(", ")}) => ${result.text})`;
  return { is: "function", text, parameters, result };
}
