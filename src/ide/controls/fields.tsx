import { type ReactNode, useId } from "react";
import { isDecimal } from "../../core/format.ts";
import { asSentence } from "../services/messages.ts";
import type { ChoiceProps } from "./buttons.tsx";
import { type DraftRules, useDraft } from "./use-draft.ts";

interface Labelled {
  readonly label: string;
  /** Keeps the label for screen readers only, as in a table's cell. */
  readonly hidesLabel?: boolean;
  readonly hint?: string;
}

function Field({ id, label, hidesLabel, hint, children }: Labelled & { id: string; children: ReactNode }): ReactNode {
  return (
    <div className={hidesLabel ? "field bare" : "field"} title={hint}>
      <label htmlFor={id} className={hidesLabel ? "visually-hidden" : undefined}>
        {label}
      </label>
      {children}
    </div>
  );
}

interface TextFieldProps extends Labelled, DraftRules {
  readonly placeholder?: string;
  readonly mono?: boolean;
}

/** For every text that edits something. `useDraft` has the rule. */
export function TextField(props: TextFieldProps): ReactNode {
  const { label, hidesLabel, hint, placeholder, mono } = props;
  const id = useId();
  const { input, problem } = useDraft(props);
  return (
    <Field id={id} label={label} hidesLabel={hidesLabel} hint={hint}>
      <input
        {...input}
        id={id}
        className={`${mono ? "mono" : ""} ${input.className}`}
        placeholder={placeholder}
        aria-describedby={problem && `${id}-problem`}
      />
      {problem && (
        <span id={`${id}-problem`} className="field-problem">
          {asSentence(problem)}
        </span>
      )}
    </Field>
  );
}

/** Narrows a list with each key. It edits nothing, so it has no draft. */
export function SearchField({ label, value, onChange }: Pick<DraftRules, "label" | "value" | "onChange">): ReactNode {
  const id = useId();
  return (
    <Field id={id} label={label} hidesLabel>
      <input
        id={id}
        className="keeps-own-undo"
        value={value}
        placeholder={label}
        spellCheck={false}
        autoComplete="off"
        onChange={(event) => onChange(event.target.value)}
      />
    </Field>
  );
}

interface NumberFieldProps extends Labelled, Pick<DraftRules, "isPreviewed"> {
  readonly value: number;
  readonly onChange: (value: number) => unknown;
  readonly min?: number;
  readonly max?: number;
  readonly isWhole?: boolean;
  /** Leaves out `min` itself. */
  readonly isAboveMin?: boolean;
}

export function NumberField({ value, onChange, min, max, isWhole, isAboveMin, ...rest }: NumberFieldProps): ReactNode {
  const check = (text: string): string | undefined => {
    const number = Number(text);
    if (text.includes(",")) return "write a decimal point, not a comma";
    if (!isDecimal(text)) return "enter a number";
    if (isWhole && !Number.isInteger(number)) return "enter a whole number";
    if (min !== undefined && (isAboveMin ? number <= min : number < min)) {
      return isAboveMin ? `enter more than ${min}` : `enter at least ${min}`;
    }
    return max !== undefined && number > max ? `enter at most ${max}` : undefined;
  };
  return <TextField {...rest} value={String(value)} check={check} onChange={(text) => onChange(Number(text))} />;
}

export function Select<Value extends string>({
  value,
  options,
  onChange,
  ...labelled
}: ChoiceProps<Value> & Labelled): ReactNode {
  const id = useId();
  return (
    <Field id={id} {...labelled}>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value as Value)}>
        {options.map((option) => (
          <option key={option.value} value={option.value} title={option.hint}>
            {option.label}
          </option>
        ))}
      </select>
    </Field>
  );
}

interface CheckboxProps {
  readonly label: string;
  readonly hint?: string;
  readonly value: boolean;
  readonly onChange: (value: boolean) => void;
}

export function Checkbox({ label, hint, value, onChange }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox" title={hint}>
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}

interface SliderProps extends Labelled {
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly log?: boolean;
  /** Gets values of three significant figures, fit to be written into a model. */
  readonly onChange: (value: number) => void;
}

const SLIDER_STEPS = 200;

export function Slider({ value, min, max, log, onChange, ...labelled }: SliderProps): ReactNode {
  const id = useId();
  const [stretch, shrink] = log ? [Math.log, Math.exp] : [Number, Number];
  const span = stretch(max) - stretch(min);
  const valueAt = (step: number): number => Number(shrink(stretch(min) + (span * step) / SLIDER_STEPS).toPrecision(3));
  const position = Math.round(((stretch(Math.max(min, value)) - stretch(min)) / span) * SLIDER_STEPS) || 0;
  const move = (to: number): void => {
    // Rounding may give back the present value, which would leave the arrow keys stuck.
    let step = to;
    while (valueAt(step) === value && step > 0 && step < SLIDER_STEPS) step += to < position ? -1 : 1;
    onChange(valueAt(step));
  };
  return (
    <Field id={id} {...labelled}>
      <input
        id={id}
        type="range"
        max={SLIDER_STEPS}
        value={position}
        aria-valuetext={String(value)}
        onChange={(event) => move(event.target.valueAsNumber)}
      />
    </Field>
  );
}
