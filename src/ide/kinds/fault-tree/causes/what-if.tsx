import type { ReactNode } from "react";
import { findElement } from "../../../../models/fault-tree/editing/index.ts";
import { Segmented } from "../../../controls/buttons.tsx";
import { Checkbox } from "../../../controls/fields.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { elementOfId } from "../canvas/selection.ts";
import { useSession } from "../session.ts";

const ASSUMPTIONS = [
  { value: "modelled", label: "As modelled" },
  {
    value: "failed",
    label: "Failed",
    hint: "Suppose that it has failed from the start. The document does not change.",
  },
  { value: "perfect", label: "Perfect", hint: "Suppose that it never fails by itself. The document does not change." },
] as const;

/** The assumptions about the selected element. */
export function WhatIfFields(): ReactNode {
  const { draft, whatIf, setWhatIf } = useSession();
  const [[id = ""]] = useSelection();
  const element = findElement(draft, elementOfId(id));
  if (!element || element.role === "link") return null;
  const { name } = element;
  if (element.role === "gate") {
    return (
      name !== draft.top && (
        <Checkbox
          label="What if this were the top"
          hint="Measure the failure of this gate. The document does not change."
          value={whatIf.top === name}
          onChange={(isTop) => setWhatIf({ ...whatIf, top: isTop ? name : undefined })}
        />
      )
    );
  }
  const assume = (assumption: string): void => {
    const listed = (kind: "failed" | "perfect"): string[] => [
      ...whatIf[kind].filter((other) => other !== name),
      ...(kind === assumption ? [name] : []),
    ];
    setWhatIf({ ...whatIf, failed: listed("failed"), perfect: listed("perfect") });
  };
  const assumed = whatIf.failed.includes(name) ? "failed" : whatIf.perfect.includes(name) ? "perfect" : "modelled";
  return (
    <div className="row">
      <span className="hint">What if</span>
      <Segmented label="What if" value={assumed} options={ASSUMPTIONS} onChange={assume} />
    </div>
  );
}
