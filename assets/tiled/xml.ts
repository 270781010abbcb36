// Rewrites TMX, TSX and TX documents into the shape of Tiled's JSON. Attributes stay text.
import type { XmlElement } from "@rgrove/parse-xml";
import type { AssetFile } from "../file.ts";
import { library } from "../formats/library.ts";

type Fields = Record<string, unknown>;

const LAYER_TYPES = new Map([
  ["layer", "tilelayer"],
  ["objectgroup", "objectgroup"],
  ["imagelayer", "imagelayer"],
  ["group", "group"],
]);
const LISTS = new Map([
  ["tileset", "tilesets"],
  ["tile", "tiles"],
  ["object", "objects"],
  ["objecttype", "objecttypes"],
  ["property", "members"],
]);

export function xmlToFields(file: AssetFile, text: string): Fields {
  return file.decode("XML", () => {
    // Blank lines before the declaration are not legal XML, but are harmless.
    const { root } = library("@rgrove/parse-xml").parseXml(text.replace(/^(\s+)(<\?xml.*?\?>)/, "$2$1"));
    if (!root) throw new Error("it is empty");
    return { ...fieldsOf(root), type: root.name };
  });
}

function fieldsOf(element: XmlElement): Fields {
  const fields: Fields = { ...element.attributes };
  const append = (list: string, item: Fields) => {
    const items = fields[list];
    if (Array.isArray(items)) items.push(item);
    else fields[list] = [item];
  };
  for (const child of elementsIn(element)) {
    const { name, attributes } = child;
    const list = LISTS.get(name);
    if (LAYER_TYPES.has(name) && element.name !== "tile")
      append("layers", { ...fieldsOf(child), type: LAYER_TYPES.get(name) });
    else if (list && element.name !== "template") append(list, fieldsOf(child));
    else if (name === "properties") fields.properties = propertiesOf(child);
    else if (name === "data") Object.assign(fields, dataOf(child));
    else if (name === "image") Object.assign(fields, imageOf(child));
    else if (name === "animation") fields.animation = elementsIn(child).map(fieldsOf);
    else if (name === "text") fields.text = { text: child.text };
    else if (name === "polygon" || name === "polyline") fields[name] = pointsOf(attributes.points ?? "");
    else fields[name] = fieldsOf(child);
  }
  return fields;
}

function imageOf({ attributes: { source = "", trans, width, height } }: XmlElement): Fields {
  return { image: source, transparentcolor: trans, imagewidth: width, imageheight: height };
}

function propertiesOf(properties: XmlElement): Fields[] {
  return elementsIn(properties).map((property) => {
    const members = elementsIn(property).find((child) => child.name === "properties");
    return { value: property.text, ...property.attributes, members: members && propertiesOf(members) };
  });
}

function dataOf(data: XmlElement): Fields {
  const { encoding, compression } = data.attributes;
  const contentsOf = (element: XmlElement) => {
    if (encoding !== undefined && encoding !== "csv") return element.text;
    const cells = encoding ? element.text.split(",") : elementsIn(element).map((tile) => tile.attributes.gid ?? "0");
    if (encoding && cells.at(-1)?.trim() === "") cells.pop();
    return cells.map((cell) => (/^\s*\d+\s*$/.test(cell) ? Number(cell) : cell.trim()));
  };
  const chunks = elementsIn(data).filter((child) => child.name === "chunk");
  if (chunks.length === 0) return { encoding, compression, data: contentsOf(data) };
  return { encoding, compression, chunks: chunks.map((chunk) => ({ ...chunk.attributes, data: contentsOf(chunk) })) };
}

function pointsOf(text: string): Fields[] {
  return (text.match(/\S+/g) ?? []).map((point) => ({ x: point.split(",")[0], y: point.split(",")[1] }));
}

function elementsIn(element: XmlElement): XmlElement[] {
  return element.children.filter((child): child is XmlElement => child.type === "element");
}
