import { RandomStream } from "../math/random";

/** Direction numbers for each dimension, which serve 2²⁶ points. */
export const SOBOL_BITS = 26;

/** Joe and Kuo's (2008) first numbers for the leading dimensions. Later ones are drawn, as in Jäckel (2002). */
// prettier-ignore
const FIRST_NUMBERS = [
  [1], [1, 3], [1, 3, 1], [1, 1, 1], [1, 1, 3, 3], [1, 3, 5, 13], [1, 1, 5, 5, 17], [1, 1, 5, 5, 5], [1, 1, 7, 11, 19],
  [1, 1, 5, 1, 1], [1, 1, 1, 3, 11], [1, 3, 5, 5, 31], [1, 3, 3, 9, 7, 49], [1, 1, 1, 15, 21, 21],
  [1, 3, 1, 13, 27, 49], [1, 1, 1, 15, 7, 5], [1, 3, 1, 15, 13, 25], [1, 1, 5, 5, 19, 61],
];

/** Polynomials over the two-element field are the bits of a whole number. */
const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);

/** x to this power, modulo a polynomial. */
function powerOfX(exponent: number, modulus: number): number {
  const top = 1 << degreeOf(modulus);
  const timesX = (value: number): number => ((value << 1) & top ? (value << 1) ^ modulus : value << 1);
  let power = 1;
  for (let bit = degreeOf(exponent); bit >= 0; bit--) {
    let square = 0;
    for (let term = top >> 1; term > 0; term >>= 1) square = timesX(square) ^ (power & term ? power : 0);
    power = (exponent >> bit) & 1 ? timesX(square) : square;
  }
  return power;
}

/** Whether x has the largest order that the polynomial's degree allows. */
function isPrimitive(polynomial: number): boolean {
  const order = 2 ** degreeOf(polynomial) - 1;
  if (powerOfX(order, polynomial) !== 1) return false;
  for (let divisor = 3; divisor * divisor <= order; divisor += 2) {
    if (order % divisor > 0) continue;
    if (powerOfX(divisor, polynomial) === 1 || powerOfX(order / divisor, polynomial) === 1) return false;
  }
  return true;
}

/** Sobol's recurrence, on 32-bit fractions. */
function directionsOf(polynomial: number, dimension: number): number[] {
  const degree = degreeOf(polynomial);
  const random = new RandomStream(dimension);
  const first = FIRST_NUMBERS[dimension - 1] ?? Array.from({ length: degree }, (_, j) => 2 * random.below(2 ** j) + 1);
  const directions = first.map((number, j) => number * 2 ** (31 - j));
  for (let j = degree; j < SOBOL_BITS; j++) {
    let next = directions[j - degree] >>> degree;
    for (let back = 1; back <= degree; back++) if ((polynomial >> (degree - back)) & 1) next ^= directions[j - back];
    directions.push(next >>> 0);
  }
  return directions;
}

let known = Float64Array.from({ length: SOBOL_BITS }, (_, j) => 2 ** (31 - j));
let lastPolynomial = 1;

/** The direction numbers of the first `dimensions` dimensions, one after another. */
export function sobolDirections(dimensions: number): Float64Array {
  if (known.length < dimensions * SOBOL_BITS) {
    const more = new Float64Array(dimensions * SOBOL_BITS);
    more.set(known);
    for (let dimension = known.length / SOBOL_BITS; dimension < dimensions; dimension++) {
      do lastPolynomial += 2;
      while (!isPrimitive(lastPolynomial));
      more.set(directionsOf(lastPolynomial, dimension), dimension * SOBOL_BITS);
    }
    known = more;
  }
  return known.subarray(0, dimensions * SOBOL_BITS);
}
