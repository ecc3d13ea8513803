import { mapRisk } from "../../model/risk.ts";
import type { About, DraftElement, TreeDraft, Value } from "../../model/tree.ts";
import { secondsIn } from "../../model/units.ts";
import { parseValue } from "../../model/values/parse-value.ts";
import { MEASURE_TABLE } from "../../query/measures.ts";
import { parseRequirement, spellWhen } from "../../query/requirement.ts";

const POWERS: Readonly<Record<string, number>> = { time: 1, "time squared": 2, rate: -1 };

/** The same tree with its times and rates in hours, for the lifetimes that Open-PSA can hold. */
export function inHours(draft: TreeDraft): TreeDraft {
  const { unit = "hour", mission, requirements } = draft.about ?? {};
  if (unit === "hour") return draft;
  const [seconds, hour] = [secondsIn(unit), secondsIn("hour")];
  const scaled = (number: number, power: number): number =>
    Number((number * (seconds / hour) ** power).toPrecision(15));
  const times = ({ text }: Value, above: number, below: number): Value =>
    parseValue(`(${text})${above > below ? `*${above / below}` : `/${below / above}`}`);
  const elements = draft.elements.map((element): DraftElement => {
    if (element.role !== "event") return element;
    const { lifetime } = element;
    if (lifetime.kind === "weibull")
      return { ...element, lifetime: { ...lifetime, scale: times(lifetime.scale, seconds, hour) } };
    if (lifetime.kind !== "exponential" && lifetime.kind !== "erlang") return element;
    return { ...element, lifetime: { ...lifetime, rate: times(lifetime.rate, hour, seconds) } };
  });
  const about: About = {
    ...draft.about,
    unit: "hour",
    mission: mission && scaled(mission, 1),
    requirements: requirements?.map((text) => {
      const { measure, comparison, threshold, ...when } = parseRequirement(text);
      const power = POWERS[MEASURE_TABLE[measure].dimension];
      return power ? `${measure}${comparison}${scaled(threshold, power)}${spellWhen(when)}` : text;
    }),
  };
  const risk = draft.risk && mapRisk(draft.risk, { value: (frequency) => times(frequency, hour, seconds) });
  return { ...draft, elements, about, risk };
}
