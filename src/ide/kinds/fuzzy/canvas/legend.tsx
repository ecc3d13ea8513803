import type { ReactNode } from "react";
import { excerpt } from "../../../../models/fuzzy/editing/elements.ts";
import { useSession } from "../session.ts";

/** Names the formula by whose degree the nodes are shaded. */
export function Legend(): ReactNode {
  const { checked, focus } = useSession();
  if (!checked || !focus) return null;
  const formula = excerpt(checked.text, focus.part.range);
  return (
    <span className="degree-legend" title={`Nodes are shaded by the degree of ${formula}`}>
      <span aria-hidden="true" />
      <code>{formula}</code>
    </span>
  );
}
