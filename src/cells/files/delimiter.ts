/** The delimiter of text that has one column. It is on no keyboard. */
const NO_DELIMITER = "\x1f";

const SAMPLE_CHARACTERS = 65_536;
const QUOTED = /(^|[\n,;\t|])"[^"]*(?:""[^"]*)*"/g;
const COMMA_OUTSIDE_NUMBER = /(?:^|\D),|,(?:\D|$)/;
const NUMBER_WITH_COMMAS = /^[-+]?(?:[\d.' ]+(?:,\d+)?|\d{1,3}(?:,\d{3})+(?:\.\d+)?) ?(?:%|bps?)?$/;

/**
 * What separates the values of text whose lines end in `\n`. A comma has other uses, so a tab, semicolon or bar wins
 * when it is on most lines that have a comma, and on as many as have a comma that cannot belong to a number.
 */
export function findDelimiter(text: string): string {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .replace(QUOTED, "$1text")
    .split("\n")
    .filter((line) => line.trim());
  const linesWith = (mark: string): number => lines.filter((line) => line.includes(mark)).length;
  const [rival] = ["\t", ";", "|"].sort((first, second) => linesWith(second) - linesWith(first));
  const separatingCommas = lines.filter((line) => COMMA_OUTSIDE_NUMBER.test(line)).length;
  if (linesWith(rival) >= separatingCommas && 2 * linesWith(rival) > linesWith(",")) return rival;

  const isOneColumn = !lines[0]?.includes(",") && lines.slice(1).every((line) => NUMBER_WITH_COMMAS.test(line.trim()));
  return isOneColumn ? NO_DELIMITER : ",";
}
