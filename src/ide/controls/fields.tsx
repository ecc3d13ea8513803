import { type ReactNode, useId } from "react";
import { isDecimal } from "../../core/format.ts";
import { asSentence } from "../services/messages.ts";
import type { ChoiceProps } from "./buttons.tsx";
import { type DraftRules, useApplied, useDraft } from "./use-draft.ts";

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
  /** Without one, the field is empty. */
  readonly value: number | undefined;
  readonly placeholder?: string;
  readonly onChange: (value: number) => unknown;
  readonly onPreview?: (value: number) => void;
  /** The reason why a number within the limits will not do, if so. */
  readonly check?: (value: number) => string | undefined;
  readonly min?: number;
  readonly max?: number;
  readonly isWhole?: boolean;
  /** Leaves out `min` itself. */
  readonly isAboveMin?: boolean;
}

export function NumberField(props: NumberFieldProps): ReactNode {
  const { value, onChange, onPreview, min, max, isWhole, isAboveMin } = props;
  const check = (text: string): string | undefined => {
    const number = Number(text);
    if (text.includes(",")) return "write a decimal point, not a comma";
    if (!isDecimal(text)) return "enter a number";
    if (isWhole && !Number.isInteger(number)) return "enter a whole number";
    if (min !== undefined && (isAboveMin ? number <= min : number < min)) {
      return isAboveMin ? `enter more than ${min}` : `enter at least ${min}`;
    }
    return max !== undefined && number > max ? `enter at most ${max}` : props.check?.(number);
  };
  return (
    <TextField
      {...props}
      value={String(value ?? "")}
      onPreview={onPreview && ((text) => onPreview(Number(text)))}
      check={check}
      onChange={(text) => onChange(Number(text))}
    />
  );
}

export function Select<Value extends string>({
  value,
  options,
  onChange,
  ...labelled
}: ChoiceProps<Value> & Labelled): ReactNode {
  const id = useId();
  const [shown, choose] = useApplied(value, onChange);
  return (
    <Field id={id} {...labelled}>
      <select id={id} value={shown} onChange={(event) => choose(event.target.value as Value)}>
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
  const [shown, choose] = useApplied(value, onChange);
  return (
    <label className="checkbox" title={hint}>
      <input type="checkbox" checked={shown} onChange={(event) => choose(event.target.checked)} />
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

export function Slider({ value: given, min, max, log, onChange, ...labelled }: SliderProps): ReactNode {
  const [value, choose] = useApplied(given, onChange);
  const id = useId();
  const [stretch, shrink] = log ? [Math.log, Math.exp] : [Number, Number];
  const span = stretch(max) - stretch(min);
  const valueAt = (step: number): number => Number(shrink(stretch(min) + (span * step) / SLIDER_STEPS).toPrecision(3));
  const position = Math.round(((stretch(Math.max(min, value)) - stretch(min)) / span) * SLIDER_STEPS) || 0;
  const move = (to: number): void => {
    // Rounding may give back the present value, which would leave the arrow keys stuck.
    let step = to;
    while (valueAt(step) === value && step > 0 && step < SLIDER_STEPS) step += to < position ? -1 : 1;
    choose(valueAt(step));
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
