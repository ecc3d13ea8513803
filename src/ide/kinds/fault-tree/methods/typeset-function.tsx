import { type ReactNode, useEffect, useRef } from "react";
import temml from "temml";
import type { TypesetFormula } from "../../../../models/fault-tree/studies/index.ts";

function Mathematics({ latex }: { latex: string }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (ref.current) temml.render(latex, ref.current, { wrap: "tex", throwOnError: false });
  }, [latex]);
  return <div ref={ref} />;
}

/** A fraction whose numerator and denominator can each break into lines. */
export default function TypesetFunction({
  formula: { numerator, denominator },
}: {
  formula: TypesetFormula;
}): ReactNode {
  return (
    <figure className="fraction result" aria-label="The function">
      <Mathematics latex={numerator} />
      {denominator !== "1" && (
        <>
          <hr aria-label="divided by" />
          <Mathematics latex={denominator} />
        </>
      )}
    </figure>
  );
}
