import type { Address, Kernels } from "./exports";

const PAGE = 65_536;

/** The first page is for the kernels' own constants. The next ones keep the current link's tables between calls. */
export const LINK_TABLES: Address = PAGE;
const SCRATCH: Address = 4 * PAGE;

/** The kernels and their memory, handed out from the bottom up. */
export class Workspace {
  /** The whole memory. Growing replaces it, so read it afresh after `reserve`. */
  doubles: Float64Array;
  /** The link whose tables are at `LINK_TABLES`. */
  link: unknown;
  /** How many doubles the kernels work on at once. */
  readonly lanes: number;
  private top: Address = SCRATCH;

  constructor(
    readonly kernels: Kernels,
    readonly build: "simd" | "scalar",
  ) {
    this.doubles = new Float64Array(kernels.memory.buffer);
    this.lanes = build === "simd" ? 2 : 1;
  }

  reset(): void {
    this.top = SCRATCH;
  }

  /** Gives back all that `use` reserves. */
  briefly(use: () => void): void {
    const { top } = this;
    use();
    this.top = top;
  }

  /** Room for this many doubles, holding anything. */
  reserve(count: number): Address {
    const address = this.top;
    this.top += 16 * Math.ceil(count / 2);
    const missing = this.top - this.doubles.byteLength;
    if (missing > 0) {
      this.kernels.memory.grow(Math.ceil(missing / PAGE));
      this.doubles = new Float64Array(this.kernels.memory.buffer);
    }
    return address;
  }

  /** Room for this many entries of every lane, holding zeros. */
  zeros(entries: number): Address {
    const address = this.reserve(entries * this.lanes);
    this.doubles.fill(0, address / 8, this.top / 8);
    return address;
  }

  /** A copy of these values. */
  store(values: ArrayLike<number>): Address {
    const address = this.reserve(values.length);
    this.doubles.set(values, address / 8);
    return address;
  }

  /** The doubles at an address, good until the memory is next reserved or reset. */
  view(address: Address, count: number): Float64Array {
    return this.doubles.subarray(address / 8, address / 8 + count);
  }
}
