/** How results get from the desk to their cells. */
export interface Delivery {
  /** The longest that the host usually takes to put a result in its cell. */
  readonly usualMs: number;
  /** When the oldest result that the host has yet to take was ready, by `performance.now()`, if the host can tell. */
  untakenSince?(): number | undefined;
}
