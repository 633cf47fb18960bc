import type { DependencyOverride } from "@univerjs/core";
import {
  IMenuManagerService,
  type IMenuSchema,
  MenuManagerPosition,
  MenuManagerService,
} from "@univerjs/preset-sheets-core";
import type { Spreadsheet } from "../../workbook/host/spreadsheet";

/** Univer draws and measures its toolbar anew as each plugin adds to it, which takes longer than the sheet does. */
class LateToolbarMenus extends MenuManagerService {
  private hasToolbar = false;

  override getMenuByPositionKey(key: string): IMenuSchema[] {
    return key !== MenuManagerPosition.RIBBON || this.hasToolbar ? super.getMenuByPositionKey(key) : [];
  }

  fillToolbar(): void {
    this.hasToolbar = true;
    this.menuChanged$.next();
  }
}

/** Leaves the toolbar empty, at its full height, until `fillToolbar`. Shortcuts and other menus work meanwhile. */
export const LATE_TOOLBAR: DependencyOverride[number] = [IMenuManagerService, { useClass: LateToolbarMenus }];

export function fillToolbar({ univer }: Spreadsheet): void {
  (univer.__getInjector().get(IMenuManagerService) as LateToolbarMenus).fillToolbar();
}
