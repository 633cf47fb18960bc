import { ColorKit, type IColorStyle, type IStyleData, type Nullable, WrapStrategy } from "@univerjs/core";
import { BUILT_IN_FORMATS } from "../xlsx/number-formats";
import { element } from "../xlsx/xml";
import { BORDER_SIDES, BORDER_STYLES, HORIZONTAL, VERTICAL } from "./terms";

const FIRST_OWN_FORMAT = 164;
/** Those that every edition of Excel shows alike. */
const FIXED_FORMATS = new Map([1, 2, 3, 4, 9, 10, 11, 49].map((id) => [BUILT_IN_FORMATS.get(id), id]));

/** A list in which each item stands once. */
class Numbered {
  private readonly numbers = new Map<string, number>();

  constructor(...items: string[]) {
    items.forEach((item) => this.numberOf(item));
  }

  numberOf(item: string): number {
    return this.numbers.get(item) ?? this.numbers.set(item, this.numbers.size).size - 1;
  }

  xml(name: string, write: (item: string, index: number) => string = (item) => item): string {
    const items = [...this.numbers.keys()];
    return items.length > 0 ? element(name, { count: items.length }, items.map(write).join("")) : "";
  }
}

export function colourXml(name: string, colour: Nullable<IColorStyle>): string {
  const parsed = new ColorKit(colour?.rgb || undefined);
  if (!parsed.isValid) return "";
  const { r, g, b } = parsed.toRgb();
  return element(name, { rgb: (((255 * 256 + r) * 256 + g) * 256 + b).toString(16).toUpperCase() });
}

function fontXml({ bl, it, st, ul, fs, cl, ff }: IStyleData): string {
  const marks = Object.entries({ b: bl, i: it, strike: st?.s, u: ul?.s }).map(([name, on]) =>
    on ? element(name) : "",
  );
  const name = element("name", { val: ff?.split(",")[0].replace(/["']/g, "").slice(0, 31) || "Arial" });
  return element("font", {}, ...marks, element("sz", { val: fs ?? 11 }), colourXml("color", cl), name);
}

const fillXml = (patternType: string, colour = ""): string =>
  element("fill", {}, element("patternFill", { patternType }, colour));

function borderXml({ bd }: IStyleData): string {
  const sides = BORDER_SIDES.map(([name, key]) => {
    const side = bd?.[key];
    return side?.s ? element(name, { style: BORDER_STYLES[side.s] }, colourXml("color", side.cl)) : element(name);
  });
  return element("border", {}, ...sides, element("diagonal"));
}

function alignmentXml({ ht, vt, tb }: IStyleData): string {
  const wordFor = (words: ReadonlyMap<string, unknown>, wanted: unknown): string | undefined =>
    [...words].find(([, number]) => number === wanted)?.[0];
  const [horizontal, vertical, wrapText] = [wordFor(HORIZONTAL, ht), wordFor(VERTICAL, vt), tb === WrapStrategy.WRAP];
  return horizontal || vertical || wrapText ? element("alignment", { horizontal, vertical, wrapText }) : "";
}

/** Gathers the styles of a workbook as its cells are written. */
export class StyleSheet {
  private readonly formats = new Numbered();
  private readonly fonts = new Numbered();
  /** Excel reserves the first two. */
  private readonly fills = new Numbered(fillXml("none"), fillXml("gray125"));
  private readonly borders = new Numbered(borderXml({}));
  private readonly styles = new Numbered();
  private readonly known = new Map<string, number>();

  constructor(usual: IStyleData) {
    this.numberOf(usual);
  }

  /** `isQuoted` keeps text that reads like a formula as text when its cell is edited. */
  numberOf(style: IStyleData, isQuoted = false): number {
    const key = JSON.stringify([style, isQuoted]);
    return this.known.get(key) ?? this.known.set(key, this.styles.numberOf(this.styleXml(style, isQuoted))).get(key)!;
  }

  content(): string {
    const plain = { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 };
    return [
      this.formats.xml("numFmts", (formatCode, i) => element("numFmt", { numFmtId: FIRST_OWN_FORMAT + i, formatCode })),
      this.fonts.xml("fonts"),
      this.fills.xml("fills"),
      this.borders.xml("borders"),
      element("cellStyleXfs", { count: 1 }, element("xf", plain)),
      this.styles.xml("cellXfs"),
      element("cellStyles", { count: 1 }, element("cellStyle", { name: "Normal", xfId: 0, builtinId: 0 })),
    ].join("");
  }

  private formatId(pattern: string | undefined): number {
    if (!pattern || /^general$/i.test(pattern)) return 0;
    // Univer has a pattern of its own for text.
    return FIXED_FORMATS.get(pattern.replace(/^@@@$/, "@")) ?? FIRST_OWN_FORMAT + this.formats.numberOf(pattern);
  }

  private styleXml(style: IStyleData, quotePrefix: boolean): string {
    const [fill, alignment] = [colourXml("fgColor", style.bg), alignmentXml(style)];
    const ids = {
      numFmtId: this.formatId(style.n?.pattern),
      fontId: this.fonts.numberOf(fontXml(style)),
      fillId: fill ? this.fills.numberOf(fillXml("solid", fill)) : 0,
      borderId: this.borders.numberOf(borderXml(style)),
    };
    const applied = {
      applyNumberFormat: ids.numFmtId > 0,
      applyFont: ids.fontId > 0,
      applyFill: ids.fillId > 0,
      applyBorder: ids.borderId > 0,
      applyAlignment: alignment !== "",
    };
    return element("xf", { ...ids, xfId: 0, quotePrefix, ...applied }, alignment);
  }
}
