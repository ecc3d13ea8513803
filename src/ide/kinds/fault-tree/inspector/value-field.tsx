import type { ReactNode } from "react";
import { withoutNoise } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { plainly } from "../../../../core/source/problem.ts";
import type { Value } from "../../../../models/fault-tree/model/index.ts";
import {
  evaluate,
  hasRateUnit,
  parametersOf,
  parseRate,
  parseTime,
  parseValue,
  spellRate,
  spellTime,
} from "../../../../models/fault-tree/model/index.ts";
import { TextField } from "../../../controls/fields.tsx";
import { useSession } from "../session.ts";

interface ValueFieldProps {
  readonly label: string;
  readonly hidesLabel?: boolean;
  readonly hint?: string;
  readonly value?: Value;
  /** What an empty field means. Without it, the field may not be left empty. */
  readonly placeholder?: string;
  readonly range?: "probability" | "positive" | "any";
  /** With it, and a unit in the file, the value is shown and may be typed with a unit. */
  readonly dimension?: "rate" | "time";
  readonly moreParameters?: readonly string[];
  /** In place of the usual preview, which is that of `onChange`. */
  readonly onPreview?: (value: Value) => void;
  readonly onChange: (value: Value | undefined) => unknown;
}

/** A rate or a probability: a number, or arithmetic over the declared parameters. */
export function ValueField({
  value,
  range,
  dimension,
  moreParameters = [],
  onChange,
  onPreview,
  ...rest
}: ValueFieldProps): ReactNode {
  const { draft, unit } = useSession();
  const parameters = [...draft.parameters, ...moreParameters];
  const read = (text: string): Value => {
    if (!dimension || !hasRateUnit(text, parameters)) return parseValue(withoutBlanks(text));
    return parseValue(spellNumber((dimension === "rate" ? parseRate : parseTime)(text, unit)));
  };
  const plain = value?.expression.kind === "number" && unit && dimension ? Number(withoutNoise(value.text)) : undefined;
  const withUnit = plain === undefined ? undefined : (dimension === "rate" ? spellRate : spellTime)(plain, unit);
  // `2/y` is a formula where `y` is a parameter.
  const shown = withUnit && hasRateUnit(withUnit, parameters) ? withUnit : (value?.text ?? "");
  const check = (text: string): string | undefined => {
    if (text === "") return rest.placeholder === undefined ? "enter a value" : undefined;
    if (text.includes(",")) return "write a decimal point, not a comma";
    try {
      const parsed = read(text);
      const unknown = parametersOf(parsed.expression).find((name) => !parameters.includes(name));
      if (unknown !== undefined) return `there is no parameter "${unknown}"`;
      const number = evaluate(parsed);
      if (number === undefined || range === "any") return undefined;
      if (range === "probability" && number > 1) return "a probability is at most 1";
      return number < 0 || (range === "positive" && number === 0)
        ? `enter ${range === "positive" ? "more than 0" : "0 or more"}`
        : undefined;
    } catch (error) {
      if (error instanceof InputError) return plainly(error);
      throw error;
    }
  };
  const pass = (text: string): unknown => onChange(text === "" ? undefined : read(text));
  return (
    <TextField
      {...rest}
      isPreviewed
      onPreview={onPreview && ((text) => onPreview(read(text)))}
      value={shown}
      check={check}
      onChange={pass}
    />
  );
}

function spellNumber(number: number): string {
  return number !== 0 && Math.abs(number) < 1e-3 ? number.toExponential() : String(number);
}

/** Galileo allows no blanks in a value. Those around operators go; one inside a number stays, and is an error. */
function withoutBlanks(text: string): string {
  return text.replace(/\s*([-+*/^()])\s*/g, "$1");
}
