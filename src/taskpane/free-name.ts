/** `spell("")`, or else `spell("2")`, `spell("3")`, …: the first that is not taken. Excel's names ignore case. */
export function freeName(spell: (number: string) => string, taken: readonly string[]): string {
  const lowered = new Set(taken.map((name) => name.toLowerCase()));
  let name = spell("");
  for (let number = 2; lowered.has(name.toLowerCase()); number++) name = spell(String(number));
  return name;
}

const LONGEST_SHEET_NAME = 31;

/** `stem` and `ending` as a new sheet's name. The stem is cut where Excel would refuse the length. */
export function freeSheetName(stem: string, ending: string, taken: readonly string[]): string {
  return freeName((number) => {
    const tail = number ? `${ending} ${number}` : ending;
    return stem.slice(0, LONGEST_SHEET_NAME - tail.length) + tail;
  }, taken);
}
