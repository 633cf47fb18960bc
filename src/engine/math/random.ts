/** Chris Wellons's 32-bit mixer: a bijection in which every bit of the input moves every bit of the output. */
function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return bits ^ (bits >>> 16);
}

const rotate = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by));

/** Marsaglia and Tsang's (2000) ziggurat of 128 layers: where its tail starts, and the area of a layer. */
const LAYERS = 128;
const TAIL_START = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;

const bell = (x: number): number => Math.exp(-0.5 * x * x);

const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS.set([LAYER_AREA / bell(TAIL_START), TAIL_START]);
for (let k = 2; k < LAYERS; k++) WIDTHS[k] = Math.sqrt(-2 * Math.log(LAYER_AREA / WIDTHS[k - 1] + bell(WIDTHS[k - 1])));

/** Logarithms are looked up by this many bits after a number's leading one. */
const LOG_BITS = 8;
const MIDDLES = Float64Array.from({ length: 2 ** LOG_BITS }, (_, k) => 1 + (k + 0.5) / 2 ** LOG_BITS);
const INVERSE_MIDDLES = MIDDLES.map((middle) => 1 / middle);
const LOG_MIDDLES = MIDDLES.map(Math.log);

/** −log of the uniform with these two halves of 26 bits, to within 1e-15 or rounding. */
function minusLog(leading: number, trailing: number): number {
  const uniform = (leading * 2 ** 26 + trailing + 0.5) * 2 ** -52;
  if (leading < 1 << LOG_BITS) return -Math.log(uniform);
  const octaves = Math.clz32(leading) - 5;
  const cell = (leading << (octaves + 6)) >>> (32 - LOG_BITS);
  const r = uniform * (1 << octaves) * INVERSE_MIDDLES[cell] - 1;
  const rest = r * (1 - r * (1 / 2 - r * (1 / 3 - r * (1 / 4 - r * (1 / 5)))));
  return Math.abs(octaves * Math.LN2 - LOG_MIDDLES[cell] - rest);
}

/**
 * Pseudo-random numbers by xoshiro128** (Blackman and Vigna, 2021). Every seed and block has a stream of its own,
 * so a result does not depend on which thread runs a block. Both are whole numbers from 0 to 2⁵³.
 */
export class RandomStream {
  private readonly state: Int32Array;

  constructor(seed: number, block = 0) {
    const state = Int32Array.of(seed, seed / 2 ** 32, block, block / 2 ** 32);
    // Each step can be undone, so no two streams start alike.
    for (let k = 0; k < 12; k++) state[k & 3] = mix((state[k & 3] ^ state[(k + 3) & 3]) + 0x9e3779b9 * (k + 1));
    this.state = state;
  }

  /** 32 random bits, as a signed whole number. */
  bits(): number {
    const { state } = this;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result;
  }

  /** Strictly between 0 and 1, with 52 random bits. */
  uniform(): number {
    return ((this.bits() >>> 6) * 2 ** 26 + (this.bits() >>> 6) + 0.5) * 2 ** -52;
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** With a mean of 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Fills `out` with what `exponential` would give in turn, to rounding, in a fraction of the time. */
  exponentials(out: Float64Array): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let k = 0, leading = 0; k < 2 * out.length; k++) {
      const bits = Math.imul(rotate(Math.imul(b, 5), 7), 9) >>> 6;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = rotate(d, 11);
      if (k & 1) out[k >> 1] = minusLog(leading, bits);
      else leading = bits;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
  }

  normal(): number {
    for (;;) {
      const bits = this.bits();
      const layer = bits & (LAYERS - 1);
      const x = (this.bits() + ((bits >>> 12) + 0.5) * 2 ** -20) * 2 ** -31 * WIDTHS[layer];
      if (Math.abs(x) < WIDTHS[layer + 1]) return x;
      if (layer === 0) return Math.sign(x) * this.normalTail();
      const floor = bell(WIDTHS[layer]);
      if (floor + this.uniform() * (bell(WIDTHS[layer + 1]) - floor) < bell(x)) return x;
    }
  }

  /** With this shape and a scale of 1, by Marsaglia and Tsang's (2000) rejection from a cubed normal. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const x = this.normal();
      const root = 1 + x / Math.sqrt(9 * d);
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      // Their squeeze spares most draws the logarithms.
      if (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < 0.5 * x * x + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  private normalTail(): number {
    for (;;) {
      const excess = this.exponential() / TAIL_START;
      if (2 * this.exponential() > excess * excess) return TAIL_START + excess;
    }
  }
}
