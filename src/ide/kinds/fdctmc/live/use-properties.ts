import { useMemo } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { propertiesOf } from "../../../../models/fdctmc/editing/property-gestures.ts";
import type { PropertyList, PropertyOutcome, PropertyQuery } from "../../../../models/fdctmc/properties/views.ts";
import type { MarkovQuery } from "../../../../models/fdctmc/query.ts";
import { FDCTMC_VIEW, propertyQueries } from "../../../../models/fdctmc/settings.ts";
import { type PropertyFileSyntax, parseProperties } from "../../../../models/fdctmc/syntax/parse-property.ts";
import type { Expression, Name } from "../../../../models/fdctmc/syntax/tree.ts";
import { useView } from "../../../document/use-document.ts";
import { useTask, type Work } from "../../../tasks/use-task.ts";
import type { FdctmcSession } from "../session.ts";

export interface LiveProperty {
  readonly name?: string;
  readonly text: string;
  /** Its name, or else its formula. */
  readonly title: string;
  readonly value?: Expression;
  /** It stands in the model, and not in the property file. */
  readonly isOwn: boolean;
  /** Asks about it alone. */
  readonly query: PropertyQuery;
  readonly outcome?: PropertyOutcome;
  readonly isStale: boolean;
}

export interface LiveProperties {
  /** The model's, and then the property file's. */
  readonly all: readonly LiveProperty[];
  readonly index: number;
  readonly chosen?: LiveProperty;
  readonly fileConstants: PropertyFileSyntax["constants"];
  readonly works: readonly Work<PropertyList>[];
  /** The faults of the model's own, which leave the other results standing. */
  readonly diagnostics: readonly Diagnostic[];
}

function live(
  written: readonly { name?: Name; text: string; value?: Expression }[],
  query: MarkovQuery | undefined,
  work: Work<PropertyList>,
): LiveProperty[] {
  return written.map(({ name, text, value }, i) => {
    const fresh = (work.isStale ? work.partial : work.output)?.outcomes[i];
    const before = work.error ? undefined : work.output?.outcomes.find((outcome) => outcome.text === text);
    const title = name?.text ?? text;
    const outcome = fresh?.text === text ? fresh : before;
    const isOwn = query?.propertyFile === undefined;
    return {
      name: name?.text,
      text,
      title,
      value,
      isOwn,
      query: { ...query, property: title },
      outcome,
      isStale: !fresh,
    };
  });
}

export function useProperties({ source, drawing }: FdctmcSession): LiveProperties {
  const [propertyFile] = useView(FDCTMC_VIEW, "propertyFile");
  const [engine] = useView(FDCTMC_VIEW, "engine");
  const [horizon] = useView(FDCTMC_VIEW, "horizon");
  const [stored] = useView(FDCTMC_VIEW, "property");
  const own = useMemo(() => propertiesOf(drawing?.text ?? ""), [drawing]);
  const file = useMemo(() => parseProperties(propertyFile?.text ?? "", false), [propertyFile]);
  const [ownQuery, fileQuery] = propertyQueries({ engine, horizon, propertyFile });
  const input = (query?: MarkovQuery): { text: string; query: MarkovQuery } | undefined =>
    source === undefined || !query ? undefined : { text: source, query };
  const ownWork = useTask("fdctmc/properties", own.length > 0 ? input(ownQuery) : undefined);
  const fileWork = useTask("fdctmc/properties", input(fileQuery));
  const all = [...live(own, ownQuery, ownWork), ...live(file.properties, fileQuery, fileWork)];
  const index = Math.min(stored, all.length - 1);
  const { output, isStale, error } = ownWork;
  const diagnostics = useMemo(
    () =>
      (isStale || error instanceof InputError ? [] : (output?.outcomes ?? [])).flatMap(({ problems, line }) =>
        problems.map((problem): Diagnostic => ({ ...problem, severity: "warning", range: problem.range ?? line })),
      ),
    [output, isStale, error],
  );
  return { all, index, chosen: all[index], fileConstants: file.constants, works: [ownWork, fileWork], diagnostics };
}
