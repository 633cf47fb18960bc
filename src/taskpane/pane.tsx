import { CounterBadge, Tab, TabList, makeStyles, tokens } from "@fluentui/react-components";
import { type ReactElement, memo, useState } from "react";
import { CopulaView } from "./copula/copula-view";
import { DealView } from "./deal/deal-view";
import { FeedsView } from "./feeds/feeds-view";
import { HelpView } from "./help/help-view";
import { type Host, HostContext } from "./host";
import { JobsView } from "./jobs/jobs-view";
import { useJobs } from "./jobs/use-jobs";
import { Boundary } from "./parts/boundary";
import { ShareView } from "./share/share-view";

const useStyles = makeStyles({
  pane: { display: "flex", flexDirection: "column", height: "100%" },
  tabs: {
    justifyContent: "space-between",
    padding: "8px 8px 0",
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  tab: { flex: "auto", paddingLeft: 0, paddingRight: 0, overflow: "visible" },
  // Out of the flow, so that the tabs stay put when a job starts.
  badge: { position: "absolute", top: "-4px", right: "-4px" },
  panel: {
    display: "flex",
    flexDirection: "column",
    gap: "20px",
    flex: 1,
    minHeight: 0,
    padding: "16px",
    overflowY: "auto",
    "&[hidden]": { display: "none" },
  },
});

// Progress redraws the pane several times a second, which these views need not follow.
const Copula = memo(CopulaView);
const Deal = memo(DealView);
const Feeds = memo(FeedsView);
const Help = memo(HelpView);
const Share = memo(ShareView);

export function Pane({ host, firstView = "Copula" }: { host: Host; firstView?: string }): ReactElement {
  const styles = useStyles();
  const [shown, setShown] = useState(firstView);
  const jobs = useJobs(host.desk.jobs);

  // A view that holds the user's work stays mounted while hidden. One that only watches does not.
  const views = {
    Copula: <Copula />,
    Deal: shown === "Deal" && <Deal />,
    Feeds: shown === "Feeds" && <Feeds />,
    Jobs: shown === "Jobs" && <JobsView jobs={jobs} />,
    Share: <Share />,
    Help: <Help />,
  };

  return (
    <HostContext.Provider value={host}>
      <div className={styles.pane}>
        <TabList
          className={styles.tabs}
          size="small"
          aria-label="Views"
          selectedValue={shown}
          onTabSelect={(_, { value }) => setShown(String(value))}
        >
          {Object.keys(views).map((name) => (
            <Tab key={name} className={styles.tab} value={name} id={`tab-${name}`} aria-controls={`view-${name}`}>
              {name}
              {name === "Jobs" && <CounterBadge className={styles.badge} size="small" count={jobs.length} />}
            </Tab>
          ))}
        </TabList>
        {Object.entries(views).map(([name, view]) => (
          <div
            key={name}
            id={`view-${name}`}
            role="tabpanel"
            aria-labelledby={`tab-${name}`}
            tabIndex={0}
            hidden={name !== shown}
            className={styles.panel}
          >
            {view && <Boundary>{view}</Boundary>}
          </div>
        ))}
      </div>
    </HostContext.Provider>
  );
}
