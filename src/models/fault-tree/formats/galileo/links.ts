import { InputError } from "../../../../core/runtime/errors.ts";
import type { Range } from "../../../../core/source/range.ts";
import { readKeys } from "../../model/keys.ts";
import { LINK_KINDS } from "../../model/kinds.ts";
import type { CommonCause, Link, LinkKind, Value } from "../../model/tree.ts";
import { type ParameterMention, readValue } from "../../model/values/parse-value.ts";
import { listItems, readCount, type Setting } from "./settings.ts";

type LinkFields = Omit<Link<Value, string>, "role" | "kind" | "name" | "inputs">;

/** Makes sense of the settings of one link, which has only keys that it takes. `keyword` is where they stand. */
export function readLinkFields(
  text: string,
  kind: LinkKind,
  settings: readonly Setting[],
  keyword: Range,
  mentions: ParameterMention[],
): LinkFields {
  const placeOf = (wanted: string): Range | undefined => settings.find(({ key }) => key === wanted)?.value;
  if (kind === "ccf") {
    if (settings.length !== 1)
      throw new InputError("ccf takes one of beta=B, mgl=[β,γ,…] and alpha=[α1,…,αm]", keyword);
    const [{ key, value }] = settings;
    const factors = (key === "beta" ? [value] : listItems(text, value)).map((item) => readValue(text, item, mentions));
    return { commonCause: { model: key as CommonCause["model"], factors } };
  }
  const fields: LinkFields = readKeys(LINK_KINDS[kind].keys ?? {}, ({ galileo, domain }) => {
    const place = placeOf(galileo);
    return place && (domain === "count" ? readCount(text, place, galileo) : readValue(text, place, mentions));
  });
  const [phases, order] = [placeOf("phases"), placeOf("order")];
  if (phases) {
    const { period, ...others } = fields;
    return { ...others, erlang: { phases: readCount(text, phases, "phases"), rate: period as Value } };
  }
  if (!order) return fields;
  const word = text.slice(order.start, order.end);
  if (word.toLowerCase() === "arrival") return { ...fields, order: "arrival" };
  throw new InputError(`order=${word} is unsupported; write order=arrival, or nothing for the leftmost first`, order);
}
