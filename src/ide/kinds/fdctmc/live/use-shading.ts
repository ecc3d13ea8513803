import { useMemo } from "react";
import { formatNumber, plural } from "../../../../core/format.ts";
import { isTimed } from "../../../../models/fdctmc/drawing/drawn-costs.ts";
import { formatChance, formatSpan } from "../../../../models/fdctmc/drawing/figures.ts";
import type { Overlay } from "../../../../models/fdctmc/drawing/model-graph.ts";
import type { PropertyDetail } from "../../../../models/fdctmc/properties/views.ts";
import { FDCTMC_VIEW } from "../../../../models/fdctmc/settings.ts";
import { useView } from "../../../document/use-document.ts";
import { useTask, type Work } from "../../../tasks/use-task.ts";
import type { FdctmcSession } from "../session.ts";
import type { LiveProperty } from "./use-properties.ts";

const DIGITS = 4;

export interface Shading {
  readonly mode: "none" | "long-run" | "time" | "property";
  readonly figures?: Overlay["shading"];
  /** What the figures are. */
  readonly legend?: string;
  readonly work: Work<unknown, unknown>;
  /** Of the selected property, while that is what shades. */
  readonly detail: Work<PropertyDetail>;
}

function ofChances(chances: Record<string, number> = {}): Overlay["shading"] {
  // The root lets rare states show a little.
  return new Map(
    Object.entries(chances).map(([id, chance]) => [
      id,
      { figure: formatChance(chance, DIGITS), heat: Math.sqrt(chance) },
    ]),
  );
}

function ofValues(values: NonNullable<PropertyDetail["values"]>, isTruth: boolean): Overlay["shading"] {
  const entries = Object.entries(values);
  const top = entries.reduce((most, [, [, max]]) => (Number.isFinite(max) ? Math.max(most, max) : most), 0) || 1;
  const spell = (min: number, max: number): string => {
    if (isTruth) return min === max ? String(min === 1) : "at times";
    return min === max ? formatChance(min, DIGITS) : formatSpan(min, max, 2);
  };
  return new Map(
    entries.map(([id, [min, max]]) => [
      id,
      { figure: spell(min, max), heat: Math.max(0, Math.min(1, (min + max) / 2 / top)) || 0 },
    ]),
  );
}

/** What the states say: their probability, or the selected property's value from each. */
export function useShading({ source, drawing }: FdctmcSession, property: LiveProperty | undefined): Shading {
  const [chosen] = useView(FDCTMC_VIEW, "shade");
  const [time] = useView(FDCTMC_VIEW, "shadeTime");
  const model = drawing?.model;
  const usual = model && !isTimed(model) ? "long-run" : "none";
  const mode = chosen === "" || (chosen === "property" && !property) ? usual : chosen;
  const text = model?.modules.length ? source : undefined;
  const isChance = mode === "long-run" || mode === "time";
  const chances = useTask(
    "fdctmc/probabilities",
    text !== undefined && isChance ? { text, query: { times: [mode === "time" ? time : Infinity] } } : undefined,
  );
  const detail = useTask(
    "fdctmc/explain",
    text !== undefined && mode === "property" && property ? { text, query: property.query } : undefined,
  );
  const work = isChance ? chances : detail;
  const isTruth = property?.outcome?.number === undefined && typeof detail.output?.result.value === "boolean";
  const isOff = mode === "none" || work.error !== undefined;
  const figures = useMemo(() => {
    if (isOff) return undefined;
    if (isChance) return ofChances(chances.output?.[0]);
    return detail.output && !detail.output.values ? undefined : ofValues(detail.output?.values ?? {}, isTruth);
  }, [isOff, isChance, chances.output, detail.output, isTruth]);
  const when = model?.isDiscrete ? `after ${plural(Math.floor(time), "step")}` : `at time ${formatNumber(time)}`;
  const legend = isChance
    ? `Probability ${mode === "time" ? when : "in the long run"}`
    : `“${property?.title}” from each state`;
  return { mode, figures, legend: figures && legend, work, detail };
}
