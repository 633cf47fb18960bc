import { type ReactElement, useMemo } from "react";
import { Charts, type DealChart } from "../answers";
import type { Deal } from "../deal";
import type { Shown } from "../selection";

export interface ViewProps {
  readonly deal: Deal;
  readonly shown: Shown | undefined;
  /** How the inputs were read, for the view to place among its own parts. */
  readonly children: ReactElement;
}

/** What Deal shows for a family of functions. It is mounted afresh for each selected cell. */
export interface View {
  /** Is asked only about a call that has not failed. */
  serves(deal: Deal): boolean;
  /** Where the view is only charts. */
  charts?(deal: Deal): readonly DealChart[];
  Body(props: ViewProps): ReactElement;
}

/** A view of the functions `names` that is only charts. They come first, since a book's inputs fill the pane. */
export function chartsView(names: readonly string[], chartsOf: (deal: Deal) => readonly DealChart[]): View {
  return {
    serves: ({ declared }) => names.includes(declared.name),
    charts: chartsOf,
    Body: ({ deal, children }) => (
      <>
        <Charts deal={deal} charts={useMemo(() => chartsOf(deal), [deal])} />
        {children}
      </>
    ),
  };
}
