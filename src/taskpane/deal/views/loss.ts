import type { DealChart } from "../answers";
import { pointsOf } from "../drawings/axes";
import { lossDrawing } from "../drawings/contracts";
import { chartsView } from "./view";

const LOSSES: DealChart = {
  title: "Loss distribution",
  draw: async (ask) => lossDrawing(pointsOf(await ask("CDO.LOSS"), "Loss", "Probability"), undefined),
};

export const LOSS_VIEW = chartsView(["CDO.LOSS"], () => [LOSSES]);
