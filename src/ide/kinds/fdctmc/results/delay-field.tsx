import type { ReactNode } from "react";
import { isDecimal } from "../../../../core/format.ts";
import { TextField } from "../../../controls/fields.tsx";

interface DelayFieldProps {
  readonly label: string;
  readonly value?: number;
  readonly placeholder?: string;
  /** It gets nothing for an empty field, which only one with a placeholder accepts. */
  readonly onChange: (delay: number | undefined) => unknown;
}

function parseDelay(text: string): number {
  if (/^(inf(inity)?|∞|never)$/i.test(text)) return Infinity;
  return isDecimal(text) ? Number(text) : Number.NaN;
}

/** A time above 0, or ∞. */
export function DelayField({ label, value, placeholder, onChange }: DelayFieldProps): ReactNode {
  const check = (text: string): string | undefined => {
    if (parseDelay(text) > 0 || (text === "" && placeholder)) return undefined;
    return text.includes(",") ? "write a decimal point, not a comma" : "enter a number above 0, or inf";
  };
  return (
    <TextField
      label={label}
      value={value === undefined ? "" : value === Infinity ? "∞" : String(value)}
      placeholder={placeholder}
      check={check}
      onChange={(text) => onChange(text === "" ? undefined : parseDelay(text))}
    />
  );
}
