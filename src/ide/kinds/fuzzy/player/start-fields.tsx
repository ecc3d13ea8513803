import type { ReactNode } from "react";
import { parseRational, toNumber } from "../../../../core/algebra/rational.ts";
import { type FuzzyModel, type State, storedAttributes } from "../../../../models/fuzzy/model.ts";
import { formatNumerator } from "../../../../models/fuzzy/views/run.ts";
import { Select, TextField } from "../../../controls/fields.tsx";

interface StartFieldsProps {
  readonly model: FuzzyModel;
  readonly state: State;
  readonly onChange: (state: State) => void;
}

/** What the model leaves open at the start of a run by hand. */
export function StartFields({ model, state, onChange }: StartFieldsProps): ReactNode {
  const { one } = model.terms;
  const numeratorOf = (typed: string): number => {
    const exact = parseRational(typed);
    return exact ? toNumber(exact) * one : Number.NaN;
  };
  const check = (typed: string): string | undefined => {
    const numerator = numeratorOf(typed);
    return Number.isInteger(numerator) && numerator >= 0 && numerator <= one
      ? undefined
      : `enter a multiple of 1/${one} from 0 to 1`;
  };
  const options = model.initials.map(({ location }) => ({
    value: String(location),
    label: model.locations[location].name,
  }));
  const free = [...storedAttributes(model).entries()].filter(([, { start }]) => start === undefined);
  if (options.length < 2 && free.length === 0) return null;
  return (
    <fieldset className="row start-fields" aria-label="Initial state">
      {options.length > 1 && (
        <Select
          label="Start in"
          value={String(state[0])}
          options={options}
          onChange={(at) => onChange(state.with(0, Number(at)))}
        />
      )}
      {free.map(([index, { name }]) => (
        <TextField
          key={name}
          label={name}
          value={formatNumerator(model, state[1 + index])}
          check={check}
          onChange={(typed) => onChange(state.with(1 + index, numeratorOf(typed)))}
        />
      ))}
    </fieldset>
  );
}
