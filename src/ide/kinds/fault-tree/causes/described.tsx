import { type ReactNode, useMemo } from "react";
import { useSession } from "../session.ts";

/** By name, of the elements that have one. */
export function useDescriptions(): ReadonlyMap<string, string> {
  const { elements } = useSession().draft;
  return useMemo(
    () => new Map(elements.flatMap(({ name, description }) => (description ? [[name, description]] : []))),
    [elements],
  );
}

/** Under a name in a table. */
export function Description({ text }: { text: string | undefined }): ReactNode {
  return text ? (
    <span className="row-description" title={text}>
      {text}
    </span>
  ) : null;
}
