import { Component, type ReactNode } from "react";
import { Button } from "./buttons.tsx";
import { Notice } from "./results.tsx";

interface GuardProps {
  readonly children: ReactNode;
  /** Shown under the message, in place of the children. */
  readonly fallback?: ReactNode;
}

/** Keeps a bug in one part of the page from taking the rest, and the user's text, with it. */
export class Guard extends Component<GuardProps, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    if (!error) return this.props.children;
    return (
      <>
        <div className="section">
          <Notice tone="danger">
            <p>This part of the page failed. The model is safe. ({error.message})</p>
            <Button onClick={() => this.setState({ error: undefined })}>Try again</Button>
          </Notice>
        </div>
        {this.props.fallback}
      </>
    );
  }
}
