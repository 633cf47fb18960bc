import { type IBorderData, type IStyleData, WrapStrategy } from "@univerjs/core";
import { numberFormatsOf } from "../xlsx/number-formats";
import { type XmlElement, find, findAll, isOn } from "../xlsx/xml";
import type { ColourReader } from "./import-colours";
import { BORDER_SIDES, BORDER_STYLES, HORIZONTAL, VERTICAL } from "./terms";

const BLACK = "#000000";

function fontStyle(font: XmlElement | undefined, colourOf: ColourReader): IStyleData {
  const valueOf = (name: string): string | undefined => find(font, name)?.attributes.val;
  const has = (name: string): boolean =>
    find(font, name) !== undefined && !/^(0|false|none)$/.test(valueOf(name) ?? "");
  const [family, size, ink] = [valueOf("name"), Number(valueOf("sz")), colourOf(find(font, "color")?.attributes)];
  return {
    ...(family && { ff: family }),
    ...(size > 0 && { fs: size }),
    ...(has("b") && { bl: 1 }),
    ...(has("i") && { it: 1 }),
    ...(has("u") && { ul: { s: 1 } }),
    ...(has("strike") && { st: { s: 1 } }),
    ...(ink && ink !== BLACK && { cl: { rgb: ink } }),
  };
}

function fillStyle(fill: XmlElement | undefined, colourOf: ColourReader): IStyleData {
  const pattern = find(fill, "patternFill");
  const rgb = pattern?.attributes.patternType === "solid" && colourOf(find(pattern, "fgColor")?.attributes);
  return rgb ? { bg: { rgb } } : {};
}

function borderStyle(border: XmlElement | undefined, colourOf: ColourReader): IStyleData {
  const bd: IBorderData = {};
  for (const [name, key] of BORDER_SIDES) {
    const side = find(border, name);
    const s = BORDER_STYLES.indexOf(side?.attributes.style ?? "");
    if (s > 0) bd[key] = { s, cl: { rgb: colourOf(find(side, "color")?.attributes) ?? BLACK } };
  }
  return Object.keys(bd).length > 0 ? { bd } : {};
}

function alignmentStyle(alignment: XmlElement | undefined): IStyleData {
  const { horizontal = "", vertical = "", wrapText } = alignment?.attributes ?? {};
  const [ht, vt] = [HORIZONTAL.get(horizontal), VERTICAL.get(vertical)];
  return { ...(ht && { ht }), ...(vt && { vt }), ...(isOn(wrapText) && { tb: WrapStrategy.WRAP }) };
}

/** Each of a workbook's styles, by its number. */
export function importStyles(styles: XmlElement | undefined, colourOf: ColourReader): IStyleData[] {
  const formats = numberFormatsOf(styles);
  const [fonts, fills, borders] = ["font", "fill", "border"].map((name) => findAll(styles, `${name}s`, name));
  return findAll(styles, "cellXfs", "xf").map((style, index) => {
    const { fontId = "0", fillId = "0", borderId = "0" } = style.attributes;
    const pattern = formats[index];
    return {
      ...fontStyle(fonts[Number(fontId)], colourOf),
      ...fillStyle(fills[Number(fillId)], colourOf),
      ...borderStyle(borders[Number(borderId)], colourOf),
      ...alignmentStyle(find(style, "alignment")),
      ...(pattern && { n: { pattern } }),
    };
  });
}
