import { FluentProvider, makeStyles, webDarkTheme, webLightTheme } from "@fluentui/react-components";
import { type ReactElement, type ReactNode, useSyncExternalStore } from "react";

const DARK_SCHEME = "(prefers-color-scheme: dark)";

// What is taller than the window scrolls inside the background, which would otherwise stop short.
const useStyles = makeStyles({ fill: { height: "100%", overflow: "auto" } });

/** Excel does not announce a change of theme, so it is read again whenever the pane gets the focus. */
function subscribe(listener: () => void): () => void {
  const subscription = new AbortController();
  matchMedia(DARK_SCHEME).addEventListener("change", listener, subscription);
  addEventListener("focus", listener, subscription);
  return () => subscription.abort();
}

export function useIsDark(isHostDark?: () => boolean | undefined): boolean {
  return useSyncExternalStore(subscribe, () => isHostDark?.() ?? matchMedia(DARK_SCHEME).matches);
}

/** Follows the host's theme, or else the system's. High contrast is the browser's forced colours. */
export function Themed(props: { isHostDark?: () => boolean | undefined; children: ReactNode }): ReactElement {
  const isDark = useIsDark(props.isHostDark);
  return (
    <FluentProvider
      theme={isDark ? webDarkTheme : webLightTheme}
      className={useStyles().fill}
      style={{ colorScheme: isDark ? "dark" : "light" }}
      applyStylesToPortals={false}
    >
      {props.children}
    </FluentProvider>
  );
}
