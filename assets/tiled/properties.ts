import { MAX_NESTING } from "../limits.ts";
import { TiledNode } from "./node.ts";

/** Custom properties by name. The members of a class are named `property.member`. */
export type Properties = Map<string, number | boolean | string>;

export function propertiesOf(node: TiledNode, inherited: Properties = new Map()): Properties {
  const properties = new Map(inherited);
  for (const property of node.children("properties", "property")) add(properties, property, "", 0);
  return properties;
}

/** Tiled 1.9 alone calls it `class`. */
export function typeOf(node: TiledNode): string {
  return node.string("type", "") || node.string("class", "");
}

function add(properties: Properties, property: TiledNode, prefix: string, depth: number): void {
  if (depth > MAX_NESTING) property.fail(`is nested more than ${MAX_NESTING} deep`);
  const name = prefix + property.string("name");
  const { value } = property.fields;
  // In JSON, only a value's own kind tells the type of a class's member.
  const type = property.string("type", typeof value);
  if (["int", "float", "object", "number"].includes(type)) properties.set(name, property.number("value"));
  else if (type === "bool" || type === "boolean") properties.set(name, property.boolean("value", false));
  else if (type === "class" || type === "members") {
    for (const member of membersOf(property)) add(properties, member, `${name}.`, depth + 1);
  } else if (type !== "list") properties.set(name, property.string("value"));
}

function membersOf(property: TiledNode): TiledNode[] {
  if (typeof property.fields.value !== "object") return property.children("members", "property");
  return Object.entries(property.child("value")?.fields ?? {}).map(([name, value]) => {
    const type = Array.isArray(value) ? "list" : typeof value === "object" ? "members" : undefined;
    return new TiledNode(property.file, "property", { name, value, type });
  });
}
