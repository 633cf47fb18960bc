/**
 * Calls back once, with the pane's element. Excel loads the page out of sight for the functions, and need not
 * announce a pane that was open from the start, so the page's own size and visibility count too.
 */
export function whenPaneOpens(show: (root: HTMLElement) => void): void {
  const root = globalThis.document?.getElementById("root");
  if (!root) return;

  let isShown = false;
  const showIf = (isOpen: boolean): void => {
    if (!isOpen || isShown) return;
    isShown = true;
    show(root);
  };
  const showIfVisible = (): void => showIf(document.visibilityState === "visible" && innerWidth * innerHeight > 0);

  Office.onReady(() => {
    addEventListener("resize", showIfVisible);
    document.addEventListener("visibilitychange", showIfVisible);
    showIfVisible();
    Office.addin?.onVisibilityModeChanged(({ visibilityMode }) =>
      showIf(visibilityMode === Office.VisibilityMode.taskpane),
    );
  });
}
