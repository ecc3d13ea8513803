import { useState } from "react";
import { hasSequences, NO_RISK } from "../../../../models/fault-tree/model/index.ts";
import type { FaultTreeQuery, FaultTreeResult, Measure } from "../../../../models/fault-tree/query/index.ts";
import { mainOutcomes, outcomeLabel, sequenceMeasures } from "../../../../models/fault-tree/studies/index.ts";
import type { Option } from "../../../controls/buttons.tsx";
import { useSession } from "../session.ts";
import { useMainMeasures } from "./main-measures.ts";
import { useAnswer } from "./use-answer.ts";

const MOST_OUTCOMES = 30;

export interface Swept {
  readonly options: readonly Option<string>[];
  readonly chosen: Option<string>;
  readonly choose: (value: string) => void;
  readonly query: FaultTreeQuery & { readonly measures: readonly Measure[] };
  /** The keys of a sequence or a consequence, without its numbers. */
  readonly outcome?: FaultTreeResult;
}

/** What a sweep plots: a measure of the top or, first where there are event trees, one of their outcomes. */
export function useSwept(measure: Measure | undefined, setMeasure: (measure: Measure) => void): Swept {
  const { draft, scenario, time, whatIf } = useSession();
  const main = useMainMeasures(measure);
  const [wanted, setWanted] = useState<string>();
  const isAsked = hasSequences(draft) && whatIf.top === undefined;
  const query = { measures: sequenceMeasures(draft.risk ?? NO_RISK), times: [time] };
  const { answer } = useAnswer(isAsked ? scenario : undefined, query);
  const hasSeveral = (draft.risk?.initiators.length ?? 0) > 1;
  const outcomes = mainOutcomes(isAsked ? (answer?.results ?? []) : [])
    .slice(0, MOST_OUTCOMES)
    .map(({ measure: kind, initiator, sequence, consequence }) => {
      const outcome = { measure: kind, initiator, sequence, consequence };
      const label = outcomeLabel(outcome) + (hasSeveral && initiator ? ` after ${initiator}` : "");
      return { value: label, label, outcome };
    });
  const ofTop = outcomes.length > 0 && draft.top === undefined ? [] : main.options;
  const isTop = ofTop.some(({ value }) => value === wanted);
  const picked = isTop ? undefined : (outcomes.find(({ value }) => value === wanted) ?? outcomes.at(0));
  return {
    options: [...outcomes, ...ofTop],
    chosen: picked ?? main.chosen,
    choose(value) {
      setWanted(value);
      const option = main.options.find((one) => one.value === value);
      if (option) setMeasure(option.value);
    },
    query: picked ? query : { measures: [main.chosen.value], times: [time] },
    outcome: picked?.outcome,
  };
}
