import type { ReactNode } from "react";
import { plainly } from "../../../../core/source/problem.ts";
import { aboutField } from "../../../../core/text/statements.ts";
import { asksLongRun } from "../../../../models/fdctmc/drawing/drawn-costs.ts";
import { resolveCondition } from "../../../../models/fdctmc/resolve-query.ts";
import { FDCTMC_VIEW } from "../../../../models/fdctmc/settings.ts";
import { Select, TextField } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { attempt, useSession } from "../session.ts";

interface StatesFieldProps {
  readonly label: string;
  readonly choice: "target" | "event";
  readonly placeholder?: string;
}

/** A set of states: a label's name, or a condition. */
export function StatesField({ label, choice, placeholder = "a label, or s=2" }: StatesFieldProps): ReactNode {
  const { drawing } = useSession();
  const [value, setValue] = useView(FDCTMC_VIEW, choice);
  const check = (text: string): string | undefined => {
    const [problem] =
      drawing && text !== "" ? attempt(() => resolveCondition(drawing.model, text, label)).diagnostics : [];
    return problem && aboutField(plainly(problem));
  };
  return (
    <TextField
      label={label}
      hint="A label's name, or a condition on the variables"
      mono
      value={value}
      placeholder={placeholder}
      check={check}
      onChange={setValue}
    />
  );
}

export function RewardField(): ReactNode {
  const { drawing, choices } = useSession();
  const [, setReward] = useView(FDCTMC_VIEW, "reward");
  const options = (drawing?.model.rewards ?? []).map(({ name }, i) => ({
    value: name ?? String(i + 1),
    label: name ?? `structure ${i + 1}`,
  }));
  if (options.length < 2) return null;
  return (
    <Select label="Costs" value={String(choices.reward ?? options[0].value)} options={options} onChange={setReward} />
  );
}

export function Goal(): ReactNode {
  const { drawing, choices } = useSession();
  return (
    <Section title="What counts">
      <StatesField
        label="Target"
        choice="target"
        placeholder={drawing?.model.labels.has("target") ? "target" : undefined}
      />
      <RewardField />
      {drawing && asksLongRun(drawing.model, choices.target) && (
        <p className="hint">Without a target, the cost is that per time unit, in the long run.</p>
      )}
      {drawing?.model.rewards.length === 0 && <p className="hint">The model lists no costs, so its cost is time.</p>}
    </Section>
  );
}
