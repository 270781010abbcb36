// Custom properties, with the defaults that their classes give them.
import { InputError } from "../../support/diagnostic.ts";
import type { AssetFile } from "../file.ts";
import { MAX_NESTING } from "../limits.ts";
import { parseTiledFile, TiledNode } from "./node.ts";

/** Custom properties by name. The members of a class are named `property.member`. */
export type Properties = Map<string, number | boolean | string>;

const MOST_DEFAULTS = 10_000;

/** Tiled 1.9 alone calls it `class`. */
export function typeOf(node: TiledNode): string {
  return node.string("type", "") || node.string("class", "");
}

/** What a node itself states. */
export function statedProperties(node: TiledNode): TiledNode[] {
  return node.children("properties", "property");
}

/**
 * Tiled writes to a map only the values that differ from their class's, and keeps the classes in its project or, before
 * 1.9, in objecttypes.xml. A map does not name that file, so it is the nearest in the map's folder or above.
 */
export class Classes {
  private readonly defaults = new Map<string, Properties>();
  private readonly members = new Map<string, TiledNode[]>();

  constructor(map: AssetFile) {
    const [path, ...others] = map.nearest(/\.tiled-project$|^objecttypes\.xml$/);
    if (path === undefined) return;
    try {
      for (const it of [...others.toReversed(), path]) this.readClasses(map.open(it));
      for (const name of this.members.keys()) this.defaultsOf(name, 0);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.members.clear();
      map.warn(`its classes' defaults are ignored: ${error.diagnostics[0].message}`, error.diagnostics[0].remedy);
    }
  }

  /** The defaults of a class, and then `stated`, later ones over earlier. */
  resolve(className: string, stated: readonly TiledNode[]): Properties {
    const properties = new Map(this.defaults.get(className));
    for (const property of stated) this.add(properties, property, "", 0);
    return properties;
  }

  private readClasses(file: AssetFile): void {
    const root = parseTiledFile(file, "project");
    const older = root.string("objectTypesFile", "");
    for (const type of (older ? parseTiledFile(file.open(older), "project") : root).children("objecttypes", "class")) {
      const members = type.children("members", "property").map(({ fields }) => ({ ...fields, value: fields.default }));
      const withValues = members.filter(({ value }) => value !== undefined);
      this.members.set(
        type.string("name"),
        withValues.map((fields) => new TiledNode(type.file, "property", fields)),
      );
    }
    for (const type of root.children("propertyTypes", "class")) {
      if (type.string("type", "") === "class")
        this.members.set(type.string("name"), type.children("members", "property"));
    }
  }

  private defaultsOf(className: string, depth: number): Properties | undefined {
    const members = this.members.get(className);
    if (members && !this.defaults.has(className)) {
      const properties: Properties = new Map();
      for (const member of members) this.add(properties, member, "", depth);
      if (properties.size > MOST_DEFAULTS) members[0].file.fail(`the class "${className}" has too many members`);
      this.defaults.set(className, properties);
    }
    return this.defaults.get(className);
  }

  private add(properties: Properties, property: TiledNode, prefix: string, depth: number): void {
    if (depth > MAX_NESTING) property.fail(`is nested more than ${MAX_NESTING} deep`);
    const name = prefix + property.string("name");
    const { value } = property.fields;
    // In JSON, only a value's own kind tells the type of a class's member.
    const type = property.string("type", typeof value);
    if (["int", "float", "object", "number"].includes(type)) properties.set(name, property.number("value"));
    else if (type === "bool" || type === "boolean") properties.set(name, property.boolean("value", false));
    else if (type === "list") property.warn("is a list, and is left out", "Give each item a property of its own.");
    else if (type !== "class" && type !== "members") properties.set(name, property.string("value"));
    else {
      const className = property.string("propertytype", "") || property.string("propertyType", "");
      const defaults = this.defaultsOf(className, depth + 1);
      if (className && !defaults) {
        const remedy = "Put the .tiled-project file in the map's folder or above it.";
        property.file.warn(
          `the members of the class "${className}" that have their default values are left out`,
          remedy,
        );
      }
      for (const [member, fallback] of defaults ?? []) {
        if (!properties.has(`${name}.${member}`)) properties.set(`${name}.${member}`, fallback);
      }
      for (const member of membersOf(property)) this.add(properties, member, `${name}.`, depth + 1);
    }
  }
}

function membersOf(property: TiledNode): TiledNode[] {
  if (typeof property.fields.value !== "object") return property.children("members", "property");
  return Object.entries((property.fields.value && property.child("value")?.fields) ?? {}).map(([name, value]) => {
    const type = Array.isArray(value) ? "list" : typeof value === "object" ? "members" : undefined;
    return new TiledNode(property.file, "property", { name, value, type });
  });
}
