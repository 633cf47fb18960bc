import { Button } from "@fluentui/react-components";
import { Component, type ReactNode } from "react";
import { messageOf } from "../call-log";
import { Row } from "./layout";
import { Notice } from "./notice";

/** Keeps a fault in one view from emptying the pane, which Excel would not load again until the workbook is reopened. */
export class Boundary extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <>
        <Notice intent="error" title="This view has failed.">
          Formulas are not affected. Please report it: {this.state.fault}
        </Notice>
        <Row>
          <Button onClick={() => this.setState({ fault: undefined })}>Try again</Button>
        </Row>
      </>
    );
  }
}
