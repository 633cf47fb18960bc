/** Excel's General format never shows more, however wide the column. */
const MOST_CHARACTERS = 11;
/** From this many zeros after the point, Excel turns to an exponent if digits would be lost. */
const SMALLEST_PLAIN = 1e-4;

const trimmed = (digits: string): string => (digits.includes(".") ? digits.replace(/\.?0+$/, "") : digits);

function withExponent(value: number, decimals: number): string {
  const [digits, power] = value.toExponential(decimals).split("e");
  return `${trimmed(digits)}E${power[0]}${power.slice(1).padStart(2, "0")}`;
}

/** A number without a format, as Excel shows it: rounded to the decimals that fit. Undefined if nothing does. */
export function generalNumber(value: number, fits: (text: string) => boolean): string | undefined {
  const isShort = (text: string): boolean => text.replace("-", "").length <= MOST_CHARACTERS && fits(text);
  const longest = (write: (decimals: number) => string): string | undefined => {
    for (let decimals = MOST_CHARACTERS - 2; decimals >= 0; decimals--) {
      if (isShort(write(decimals))) return write(decimals);
    }
    return undefined;
  };
  const plain = Math.abs(value) < 1e21 ? longest((decimals) => trimmed(value.toFixed(decimals))) : undefined;
  const losesDigits = Number(plain) === 0 || Math.abs(value) < SMALLEST_PLAIN;
  if (plain !== undefined && (Number(plain) === value || !losesDigits)) return plain;
  return longest((decimals) => withExponent(value, decimals)) ?? plain?.replace(/^-0$/, "0");
}
