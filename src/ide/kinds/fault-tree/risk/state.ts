// What the screen needs to know of a risk model. All that shows it is loaded on demand.
import { createContext, useMemo } from "react";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { hasLaws, hasSequences, NO_RISK } from "../../../../models/fault-tree/model/index.ts";
import { sequenceMeasures } from "../../../../models/fault-tree/studies/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { useStable } from "../../../tasks/use-stable.ts";
import { type Answered, useAnswer } from "../causes/use-answer.ts";
import type { TreeSession } from "../session.ts";
import { type Spread, useSpread } from "../uncertainty/use-spread.ts";

export const EVENT_TREE_VIEW = "event-tree";
export const SEQUENCES_PANEL = "sequences";

export interface RiskState {
  /** Some value has a law. */
  readonly isUncertain: boolean;
  /** For questions about sequences, to which another top means nothing. */
  readonly scenario?: Scenario;
  readonly sequences?: Answered;
  /** The same entries, with their uncertainty. */
  readonly spread?: Spread;
}

export const RiskContext = createContext<RiskState>({ isUncertain: false });

export function useRiskState(
  { draft, scenario: given, time }: Omit<TreeSession, "play">,
  diagnostics: readonly Diagnostic[],
): RiskState {
  const isUncertain = hasLaws(draft) || diagnostics.some(({ code }) => code === "mean-taken");
  const scenario = useStable(
    given && hasSequences(draft) ? { ...given, whatIf: { ...given.whatIf, top: undefined } } : undefined,
  );
  const query = { measures: sequenceMeasures(draft.risk ?? NO_RISK), times: [time] };
  const sequences = useAnswer(scenario, query);
  const spread = useSpread(isUncertain && !sequences.isStale ? scenario : undefined, query);
  // Without event trees it stays one object, so that no result redraws what reads it.
  const plain = useMemo(() => ({ isUncertain }), [isUncertain]);
  return hasSequences(draft) ? { isUncertain, scenario, sequences, spread } : plain;
}
