import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { formatShortcut } from "../services/commands.ts";

interface ButtonProps extends ComponentProps<"button"> {
  readonly icon?: LucideIcon;
  readonly variant?: "primary" | "quiet";
}

export function Button({ icon: Icon, variant, className = "", children, ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button ${variant ?? ""} ${className}`} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<"button"> {
  readonly icon: LucideIcon;
  readonly label: string;
  readonly shortcut?: string;
}

export function IconButton({ label, shortcut, ...rest }: IconButtonProps): ReactNode {
  const title = shortcut ? `${label} (${formatShortcut(shortcut)})` : label;
  return <Button variant="quiet" className="icon-only" aria-label={label} title={title} {...rest} />;
}

export interface Option<Value extends string> {
  readonly value: Value;
  readonly label: string;
  readonly hint?: string;
  /** Shown in place of the label. */
  readonly icon?: LucideIcon;
}

export interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly Option<Value>[];
  readonly onChange: (value: Value) => void;
}

/** A few options, all in view. */
export function Segmented<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): ReactNode {
  return (
    <fieldset className="segmented" aria-label={label}>
      {options.map(({ icon: Icon, ...option }) => (
        <button
          type="button"
          key={option.value}
          aria-pressed={option.value === value}
          aria-label={Icon && option.label}
          title={option.hint ?? (Icon && option.label)}
          onClick={() => onChange(option.value)}
        >
          {Icon ? <Icon aria-hidden /> : option.label}
        </button>
      ))}
    </fieldset>
  );
}
