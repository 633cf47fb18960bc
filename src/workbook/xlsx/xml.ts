import { SaxesParser } from "saxes";
import { unreadable } from "./limits";

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Names come without their namespace's prefix. `end` is the offset just after the tag. */
export interface XmlVisitor {
  open(name: string, attributes: Attributes, end: number): void;
  /** With the text since the last tag. */
  close(name: string, text: string, end: number): void;
}

export interface XmlElement {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: XmlElement[];
  text: string;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export function visitXml(xml: string, path: string, visitor: XmlVisitor): void {
  const parser = new SaxesParser();
  let text = "";
  parser.on("error", () => {
    throw unreadable(`its part ${path} is not well-formed XML`);
  });
  parser.on("text", (piece) => (text += piece));
  parser.on("cdata", (piece) => (text += piece));
  parser.on("opentag", ({ name, attributes }) => {
    text = "";
    visitor.open(localName(name), attributes, parser.position);
  });
  parser.on("closetag", ({ name }) => {
    visitor.close(localName(name), text, parser.position);
    text = "";
  });
  parser.write(xml).close();
}

/** For the small parts. Sheets and their text are only visited. */
export function parseXml(xml: string, path: string): XmlElement {
  const open: XmlElement[] = [{ name: "", attributes: {}, children: [], text: "" }];
  visitXml(xml, path, {
    open(name, attributes) {
      const element = { name, attributes, children: [], text: "" };
      open.at(-1)!.children.push(element);
      open.push(element);
    },
    close: (_, text) => (open.pop()!.text = text),
  });
  return open[0].children[0];
}

/** The elements at the end of a path of names. */
export function findAll(root: XmlElement | undefined, ...names: string[]): XmlElement[] {
  const step = (found: XmlElement[], name: string): XmlElement[] =>
    found.flatMap(({ children }) => children.filter((child) => child.name === name));
  return names.reduce(step, root ? [root] : []);
}

export function find(root: XmlElement | undefined, ...names: string[]): XmlElement | undefined {
  return findAll(root, ...names)[0];
}

export const isOn = (flag: string | undefined): boolean => flag === "1" || flag === "true";

/** A workbook writes a character that XML cannot hold as `_x0007_`. */
export function decodeCharacters(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

const UNWRITABLE = /_(?=x[\da-fA-F]{4}_)|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function encodeCharacters(text: string): string {
  return text.replace(UNWRITABLE, (one) => `_x${one.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`);
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (one) => ENTITIES[one]);

/** A user's text, as the content of an element. */
export const xmlText = (text: string): string => escapeXml(encodeCharacters(text));

/** An attribute that is undefined or false is left out. */
export type WrittenAttributes = Readonly<Record<string, string | number | boolean | null | undefined | void>>;

export function startTag(name: string, attributes: WrittenAttributes): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined || value === null || value === false) continue;
    tag += ` ${key}="${value === true ? 1 : escapeXml(String(value))}"`;
  }
  return `${tag}>`;
}

export function element(name: string, attributes: WrittenAttributes = {}, ...content: string[]): string {
  const [start, inner] = [startTag(name, attributes), content.join("")];
  return inner === "" ? `${start.slice(0, -1)}/>` : `${start}${inner}</${name}>`;
}
