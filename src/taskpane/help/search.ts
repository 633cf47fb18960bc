import { CATALOGUE } from "../../functions/catalogue";
import type { Declaration } from "../../functions/declaration";

/** Where a word may stand, the most telling place first. */
function textsOf({ name, summary, parameters, options }: Declaration): string[] {
  const details = [...parameters.flatMap((one) => [one.name, one.help]), ...options.flatMap((o) => [o.key, o.help])];
  return [name, summary, details.join(" ")].map((text) => text.toLowerCase());
}

/** The functions that mention every word of the query, the best match first. */
export function searchFunctions(query: string): Declaration[] {
  const words = query.toLowerCase().match(/[^\s=(]+/g) ?? [];
  return CATALOGUE.map((declared) => {
    const texts = textsOf(declared);
    return { declared, places: words.map((word) => texts.findIndex((text) => text.includes(word))) };
  })
    .filter(({ places }) => !places.includes(-1))
    .sort((one, other) => Math.max(0, ...one.places) - Math.max(0, ...other.places))
    .map(({ declared }) => declared);
}
