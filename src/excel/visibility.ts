/** What Office.js tells an add-in with a shared runtime, beyond what its types say. */
interface Start {
  readonly addin?: { readonly visibilityMode?: string } | null;
}

function whenPageShows(show: () => void): void {
  const showIfVisible = (): void => {
    if (document.visibilityState === "visible" && innerWidth * innerHeight > 0) show();
  };
  addEventListener("resize", showIfVisible);
  document.addEventListener("visibilitychange", showIfVisible);
  showIfVisible();
}

/**
 * Calls back once, with the pane's element. Excel loads the page for the functions while the pane is closed,
 * and the page may then have a size and count as visible. So those serve only where Excel does not say.
 */
export function whenPaneOpens(show: (root: HTMLElement) => void): void {
  const root = globalThis.document?.getElementById("root");
  if (!root) return;

  let isShown = false;
  const showOnce = (): void => {
    if (isShown) return;
    isShown = true;
    show(root);
  };

  Office.onReady((start) => {
    const mode = (start as Start | undefined)?.addin?.visibilityMode;
    if (mode === "Taskpane") return showOnce();
    if (mode !== "Hidden") whenPageShows(showOnce);
    // Excel's event is lost if the pane opens before the handler is registered, but the page's own are not.
    else addEventListener("resize", () => whenPageShows(showOnce), { once: true });
    Office.addin?.onVisibilityModeChanged(({ visibilityMode }) => {
      if (visibilityMode === Office.VisibilityMode.taskpane) showOnce();
    });
  });
}
