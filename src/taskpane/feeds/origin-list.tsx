import { Button, Field, Input, makeStyles } from "@fluentui/react-components";
import { DeleteRegular } from "@fluentui/react-icons";
import { type FormEvent, type ReactElement, useCallback, useRef, useState, useSyncExternalStore } from "react";
import { messageOf } from "../call-log";
import { useHost } from "../host";
import { Code, Hint, Row, Section } from "../parts/layout";

const useStyles = makeStyles({
  list: { display: "flex", flexDirection: "column", gap: "4px", margin: 0, padding: 0, listStyleType: "none" },
  input: { flex: 1, minWidth: 0 },
});

export function OriginList(): ReactElement {
  const styles = useStyles();
  const { origins } = useHost().desk.feeds;
  const subscribe = useCallback((listener: () => void) => origins.subscribe(listener), [origins]);
  const allowed = useSyncExternalStore(subscribe, () => origins.list());
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState("");
  const [refusal, setRefusal] = useState<string>();

  const type = (text: string): void => {
    setTyped(text);
    setRefusal(undefined);
  };
  const allow = (event: FormEvent): void => {
    event.preventDefault();
    try {
      origins.allow(typed);
      type("");
    } catch (error) {
      setRefusal(messageOf(error));
    }
  };
  const remove = (origin: string): void => {
    origins.remove(origin);
    // The button that had the focus is gone.
    input.current?.focus();
  };

  return (
    <Section title="Allowed origins">
      <Hint>
        Feeds contact only these servers. Any workbook that you open can read from them, and can send them its cells as
        part of an address.{" "}
        {origins.isSaved
          ? "The list is yours, and is never saved in a workbook."
          : "The list cannot be saved here, so it lasts only until you close this workbook."}
      </Hint>
      {allowed.length > 0 && (
        <ul className={styles.list} aria-label="Allowed origins">
          {allowed.map((origin) => (
            <li key={origin}>
              <Row spread>
                <Code>{origin}</Code>
                <Button
                  size="small"
                  appearance="subtle"
                  icon={<DeleteRegular />}
                  aria-label={`Remove ${origin}`}
                  title="Remove"
                  onClick={() => remove(origin)}
                />
              </Row>
            </li>
          ))}
        </ul>
      )}
      <form onSubmit={allow}>
        <Field label="Origin to allow" validationMessage={refusal}>
          <Row>
            <Input
              ref={input}
              className={styles.input}
              placeholder="https://quotes.example.com"
              spellCheck={false}
              value={typed}
              onChange={(_, { value }) => type(value)}
            />
            <Button type="submit" disabledFocusable={typed.trim() === ""}>
              Allow
            </Button>
          </Row>
        </Field>
      </form>
    </Section>
  );
}
