import { syntheticName, syntheticSpread } from "../cells/synthetic";
import { RandomStream } from "../engine/math/random";
import { interval, type Connection } from "./line";

const DEFAULT_NAMES = 10;
const LOWEST_SPREAD = 40;
const RECOVERY = 0.4;
/** Each step, a log spread keeps this much of its distance from where it began, and takes a shock of this size. */
const PERSISTENCE = 0.99;
const SHOCK = 0.01;

/** Made-up spreads that move together and stay near their start, which is the same on every machine. */
export async function playDemo(line: Connection): Promise<never> {
  const { request, offer } = line;
  const random = new RandomStream(1);
  let moves = new Array<number>(request.names ?? DEFAULT_NAMES).fill(0);
  for (;;) {
    const rows = moves.map((move, name) => {
      const spread = syntheticSpread(name, LOWEST_SPREAD) * Math.exp(move);
      return [syntheticName(name), Math.round(100 * spread) / 100, RECOVERY];
    });
    offer(() => [["Name", "Spread", "Recovery"], ...rows]);
    await interval(line);
    const market = random.normal();
    moves = moves.map((move) => PERSISTENCE * move + SHOCK * Math.SQRT1_2 * (market + random.normal()));
  }
}
