import type { ReactNode } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Value } from "../../../../models/fault-tree/model/index.ts";
import { evaluate, parametersOf, parseValue } from "../../../../models/fault-tree/model/index.ts";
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
  readonly onChange: (value: Value | undefined) => unknown;
}

/** A rate or a probability: a number, or arithmetic over the declared parameters. */
export function ValueField({ value, range, onChange, ...rest }: ValueFieldProps): ReactNode {
  const { parameters } = useSession().draft;
  const check = (text: string): string | undefined => {
    if (text === "") return rest.placeholder === undefined ? "enter a value" : undefined;
    if (text.includes(",")) return "write a decimal point, not a comma";
    try {
      const parsed = parseValue(withoutBlanks(text));
      const unknown = parametersOf(parsed.expression).find((name) => !parameters.includes(name));
      if (unknown !== undefined) return `there is no parameter "${unknown}"`;
      const number = evaluate(parsed);
      if (number === undefined || range === "any") return undefined;
      if (range === "probability" && number > 1) return "a probability is at most 1";
      return number < 0 || (range === "positive" && number === 0)
        ? `enter ${range === "positive" ? "more than 0" : "0 or more"}`
        : undefined;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  };
  const pass = (text: string): unknown => onChange(text === "" ? undefined : parseValue(withoutBlanks(text)));
  return <TextField {...rest} isPreviewed value={value?.text ?? ""} check={check} onChange={pass} />;
}

/** Galileo allows no blanks in a value. Those around operators go; one inside a number stays, and is an error. */
function withoutBlanks(text: string): string {
  return text.replace(/\s*([-+*/^()])\s*/g, "$1");
}
