import { COLUMNS, chooseColumns, layOutTable } from "../../cells/columns";
import { FACTORS } from "../../cells/copula/factors";
import { checkMatrixFits } from "../../cells/copula/write";
import { CONTAGION_OPTIONS, jumpsTable, readContagion, SURVIVOR_COLUMNS } from "../../cells/dynamics/contagion";
import { CONTAGION_TASK } from "../../runtime/tasks/dynamics";
import type { DeskFunction } from "../declaration";
import { withFactors } from "../pricing/engines";
import { COPULA, EXAMPLE_NAMES, PORTFOLIO } from "../parameters";

export const BASKET_CONTAGION: DeskFunction = {
  name: "BASKET.CONTAGION",
  summary: "The survivors' hazards and chances of survival, given who is alive at a time and who defaulted when.",
  keywords: ["default contagion", "spread widening", "conditional survival", "knock-on"],
  parameters: [
    PORTFOLIO,
    { name: "time", help: "When the names are looked at: years from today, a tenor, or a date with valuation=." },
    COPULA,
    { name: "defaults", help: "A table Name, Time of the defaults up to then. By default none.", optional: true },
  ],
  options: [...CONTAGION_OPTIONS, COLUMNS],
  example: [EXAMPLE_NAMES, 2, 0.3, [["Birch", 1.5]]],
  async evaluate(ranges, options, job) {
    const columns = chooseColumns(SURVIVOR_COLUMNS, options);
    const request = readContagion(ranges, options);
    if (request.question === "jumps") {
      const alive = request.underlying.market.names.filter(
        ({ defaulted }, i) => !defaulted && !request.defaultTimes[i],
      );
      checkMatrixFits(alive.length, "option show", "Leave it out, and list one default at a time in defaults.");
    }
    const copula = await withFactors(job, request.copula, { factors: options.get(FACTORS) });
    const result = await job.run(CONTAGION_TASK, { ...request, copula });
    if (request.question === "joint") return [[result.joint]];
    return request.question === "jumps" ? jumpsTable(result) : layOutTable(columns, result.survivors);
  },
};
