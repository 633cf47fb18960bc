import { type XmlElement, find, findAll } from "../xlsx/xml";

/** In the order by which styles count them, which is not the theme's own. */
const THEME_COLOURS = "lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink".split(" ");
const BASIC = "000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF";
/** The numbered colours of old workbooks. */
const PALETTE = `${BASIC} ${BASIC} 800000 008000 000080 808000 800080 008080 C0C0C0 808080 9999FF 993366 FFFFCC CCFFFF
  660066 FF8080 0066CC CCCCFF 000080 FF00FF FFFF00 00FFFF 800080 800000 008080 0000FF 00CCFF CCFFFF CCFFCC FFFF99 99CCFF
  FF99CC CC99FF FFCC99 3366FF 33CCCC 99CC00 FFCC00 FF9900 FF6600 666699 969696 003366 339966 003300 333300 993300 993366
  333399 333333`.split(/\s+/);

/** Towards white, or for a negative tint towards black. */
function tinted(hex: string, tint: number): string {
  return hex.replace(/../g, (pair) => {
    const level = parseInt(pair, 16);
    const mixed = tint < 0 ? level * (1 + tint) : level + (255 - level) * tint;
    return Math.round(mixed).toString(16).padStart(2, "0");
  });
}

/** Gives a colour such as `#1f4e79`, or undefined for the automatic one. */
export type ColourReader = (colour: XmlElement["attributes"] | undefined) => string | undefined;

export function colourReader(styles: XmlElement | undefined, theme: XmlElement | undefined): ColourReader {
  const themed = THEME_COLOURS.map((name) => {
    const { lastClr, val } = find(theme, "themeElements", "clrScheme", name)?.children[0]?.attributes ?? {};
    return lastClr ?? val;
  });
  const own = findAll(styles, "colors", "indexedColors", "rgbColor").map(({ attributes }) => attributes.rgb);
  const palette = own.length > 0 ? own : PALETTE;
  return ({ rgb, theme: index, indexed, tint = "0" } = {}) => {
    const hex = (rgb ?? themed[Number(index)] ?? palette[Number(indexed)])?.slice(-6) ?? "";
    return /^[\da-f]{6}$/i.test(hex) ? `#${tinted(hex, Number(tint) || 0)}` : undefined;
  };
}
