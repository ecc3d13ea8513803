import type { ReactNode } from "react";
import type { LawName } from "../../../../core/markov/fixed-delay/delay-law.ts";
import { oneLine } from "../../../../models/fdctmc/drawing/location.ts";
import { setDelays, setLaw } from "../../../../models/fdctmc/editing/delays.ts";
import { slice } from "../../../../models/fdctmc/editing/statements.ts";
import type { ModelEvent } from "../../../../models/fdctmc/model.ts";
import type { Option } from "../../../controls/buttons.tsx";
import { Select, TextField } from "../../../controls/fields.tsx";
import { DelayField } from "../results/delay-field.tsx";
import { useSession } from "../session.ts";

const LAWS: readonly Option<LawName | "fixed">[] = [
  { value: "fixed", label: "fixed" },
  { value: "uniform", label: "uniform" },
  { value: "erlang", label: "Erlang" },
  { value: "weibull", label: "Weibull" },
];

const PARAMETERS: Readonly<Record<LawName, string>> = {
  uniform: "From, to",
  erlang: "Rate, stages",
  weibull: "Scale, shape",
};

/** How long a clock runs. */
export function ClockFields({ text, event: { name, value, syntax } }: { text: string; event: ModelEvent }): ReactNode {
  const { change } = useSession();
  const { law } = syntax;
  return (
    <>
      <Select
        label="Law"
        hint="Another law starts with the same mean"
        value={law?.name ?? "fixed"}
        options={LAWS}
        onChange={(chosen) => change((draft) => setLaw(draft, name, chosen === "fixed" ? undefined : chosen))}
      />
      {law ? (
        <TextField
          label={PARAMETERS[law.name]}
          mono
          value={law.parameters.map(({ range }) => oneLine(slice(text, range))).join(", ")}
          onChange={(typed) => change((draft) => setLaw(draft, name, law.name, typed))}
        />
      ) : (
        <DelayField
          label="Delay"
          value={value}
          onChange={(delay = 1) => change((draft) => setDelays(draft, new Map([[name, delay]])))}
        />
      )}
    </>
  );
}
