const PLACES = [
  "Alder",
  "Brindle",
  "Corvane",
  "Dunmere",
  "Elstow",
  "Farrow",
  "Glenrock",
  "Halcyon",
  "Ivers",
  "Juniper",
  "Kestrel",
  "Larkfield",
  "Marlow",
  "Norhaven",
  "Orrery",
  "Pellam",
  "Quillon",
  "Rookery",
  "Sablewood",
  "Tarn",
  "Umber",
  "Vantry",
  "Wexcombe",
  "Yarrow",
  "Zenner",
];
const TRADES = ["Motors", "Foods", "Energy", "Telecom", "Steel", "Retail", "Mining", "Air", "Media", "Paper", "Rail"];

/** A made-up company. The first 275 all differ. */
export function syntheticName(index: number): string {
  return `${PLACES[index % PLACES.length]} ${TRADES[index % TRADES.length]}`;
}

/** A made-up five-year spread in basis points, from `lowest` to six times that, most of them low. */
export function syntheticSpread(index: number, lowest: number): number {
  const scatter = ((index + 1) * Math.SQRT2) % 1;
  return Math.round(lowest * 6 ** (scatter ** 1.5));
}
