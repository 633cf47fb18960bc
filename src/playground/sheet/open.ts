import { type DependencyOverride, type IWorkbookData, LocaleType } from "@univerjs/core";
import {
  CalculationMode,
  CellAlertManagerService,
  UniverSheetsCorePreset,
  UniverSheetsUIPlugin,
  UniverUIPlugin,
} from "@univerjs/preset-sheets-core";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { createUniver } from "@univerjs/presets";
import type { Spreadsheet } from "../../workbook/host/spreadsheet";
import type { Customs } from "../entry/customs";
import { createPasting } from "../entry/pasting";
import { readTyping } from "../entry/typing";
import { skipIdleRedraws } from "./fewer-redraws";
import { growSheets } from "./grow";
import { LATE_TOOLBAR } from "./late-toolbar";
import { stopLayerLeak } from "./layer-leak";
import { roundToColumns } from "./show-numbers";

/** Univer's own note on an error has no message, and covers the pane. The status bar takes its place. */
class NoAlerts extends CellAlertManagerService {
  override showAlert(): void {}
}

function rendered({ api }: Spreadsheet): Promise<void> {
  return new Promise((resolve) =>
    api.addEvent(api.Event.LifeCycleChanged, ({ stage }) => {
      if (stage >= api.Enum.LifecycleStages.Rendered) resolve();
    }),
  );
}

function presetWith(container: HTMLElement, override: DependencyOverride): ReturnType<typeof UniverSheetsCorePreset> {
  const preset = UniverSheetsCorePreset({
    container,
    ribbonType: "simple",
    sheets: { disableForceStringAlert: true, disableForceStringMark: true },
    // Our functions are not there yet.
    formula: { initialFormulaComputing: CalculationMode.NO_CALCULATION },
  });
  for (const plugin of preset.plugins) {
    if (!Array.isArray(plugin)) continue;
    if (plugin[0] === UniverSheetsUIPlugin) Object.assign(plugin[1]!, { override });
    if (plugin[0] === UniverUIPlugin) Object.assign(plugin[1]!, { override: [LATE_TOOLBAR] });
  }
  return preset;
}

/** Shows a workbook in `container`, uncalculated. `tell` hears how a paste was read, where there was doubt. */
export async function openSpreadsheet(
  container: HTMLElement,
  data: Partial<IWorkbookData>,
  customs: Customs,
  tell: (note: string) => void,
): Promise<Spreadsheet> {
  stopLayerLeak();
  const pasting = createPasting(customs, tell);
  const { univer, univerAPI: api } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: english },
    presets: [presetWith(container, [pasting.override, [CellAlertManagerService, { useClass: NoAlerts }]])],
  });
  try {
    const spreadsheet = { univer, api, book: api.createWorkbook(data) };
    roundToColumns(spreadsheet);
    skipIdleRedraws(spreadsheet);
    await rendered(spreadsheet);
    pasting.attach(spreadsheet);
    readTyping(spreadsheet, customs);
    growSheets(spreadsheet);
    return spreadsheet;
  } catch (error) {
    univer.dispose();
    throw error;
  }
}
