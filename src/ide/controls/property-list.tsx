import type { ReactNode } from "react";
import type { Tone } from "./results.tsx";
import "./property-list.css";

export interface PropertyRow {
  readonly name: string;
  readonly formula: string;
  /** Absent until there is one. */
  readonly value?: string;
  /** From 0 to 1, for a bar. */
  readonly share?: number;
  readonly tone?: Tone;
  readonly isStale: boolean;
}

interface PropertyListProps {
  readonly rows: readonly PropertyRow[];
  readonly chosen: number;
  readonly onChoose: (index: number) => void;
}

/** Properties with their live values, of which one is selected. */
export function PropertyList({ rows, chosen, onChoose }: PropertyListProps): ReactNode {
  return (
    <fieldset className="property-list" aria-label="Properties">
      {rows.map(({ name, formula, value, share, tone, isStale }, index) => (
        <button
          // biome-ignore lint/suspicious/noArrayIndexKey: by place, as a property need not have a name
          key={index}
          type="button"
          className={`property ${isStale ? "stale" : ""}`}
          aria-pressed={index === chosen}
          aria-busy={isStale}
          onClick={() => onChoose(index)}
        >
          <strong title={name}>{name}</strong>
          <span className={`property-value result ${tone ?? ""}`}>{value ?? "–"}</span>
          <code className="muted" title={formula}>
            {formula}
          </code>
          {share !== undefined && (
            <span className="property-bar result" aria-hidden="true">
              <span style={{ width: `${100 * share}%` }} />
            </span>
          )}
        </button>
      ))}
    </fieldset>
  );
}
