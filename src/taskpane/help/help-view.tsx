import { SearchBox } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { countOf } from "../parts/format";
import { Hint, Section } from "../parts/layout";
import { searchHelp } from "./search";
import { TopicList } from "./topic-list";
import { TOPICS } from "./topics";

const CONTENTS = ["Example sheet", "Function", "Copula"] as const;

export function HelpView(): ReactElement {
  const [query, setQuery] = useState("");
  const found = query.trim() === "" ? undefined : searchHelp(query);
  return (
    <>
      <Section>
        <SearchBox
          aria-label="Search Help"
          placeholder="Search, such as first to default"
          style={{ maxWidth: "none" }}
          value={query}
          onChange={(_, { value }) => setQuery(value)}
        />
        <div role="status">{found && <Hint>{countOf(found.length, "topic")} found.</Hint>}</div>
        {found && <TopicList topics={found} namesKind />}
      </Section>
      {!found &&
        CONTENTS.map((kind) => (
          <Section key={kind} title={`${kind}s`}>
            <TopicList topics={TOPICS.filter((topic) => topic.kind === kind)} />
          </Section>
        ))}
    </>
  );
}
