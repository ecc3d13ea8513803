import type { ReactNode } from "react";
import { isDecimal } from "../../../../core/format.ts";
import { setErrorFactor, spreadOf, uncertainValues } from "../../../../models/fault-tree/editing/index.ts";
import { type BasicEvent, describeFormula, type Value } from "../../../../models/fault-tree/model/index.ts";
import { TextField } from "../../../controls/fields.tsx";
import { useSession } from "../session.ts";

interface ErrorFactorFieldProps {
  readonly label: string;
  readonly value: Value;
  readonly onChange: (factor: number | undefined) => boolean;
}

export function ErrorFactorField({ label, value, onChange }: ErrorFactorFieldProps): ReactNode {
  const spread = spreadOf(useSession().draft, value);
  if (spread.other !== undefined) return spread.isLaw && <p className="hint">Uncertain: {spread.other}</p>;
  return (
    <TextField
      label={label}
      hint={`How many times the median the 95th percentile is. The value is then log-normal, with the mean ${spread.mean}.`}
      placeholder="none: certain"
      value={String(spread.factor ?? "")}
      check={(text) =>
        text === "" || (isDecimal(text) && Number(text) >= 1) ? undefined : "enter 1 or more, such as 3"
      }
      onChange={(text) => onChange(text === "" ? undefined : Number(text))}
    />
  );
}

export default function ErrorFactorFields({ event }: { event: BasicEvent }): ReactNode {
  const { format, unit, change } = useSession();
  // JSON has no laws, and a subsystem's are in its text.
  const values = format === "json" || event.copy ? {} : uncertainValues(event);
  return (
    <>
      {event.lifetime.kind === "formula" && <p className="hint">{describeFormula(event.lifetime.formula, unit)}</p>}
      {(["rate", "probability", "repair"] as const).map(
        (role) =>
          values[role] && (
            <ErrorFactorField
              key={role}
              label={role === "repair" ? "Error factor of repair" : "Error factor"}
              value={values[role]}
              onChange={(factor) => change((present) => setErrorFactor(present, event.name, role, factor))}
            />
          ),
      )}
    </>
  );
}
