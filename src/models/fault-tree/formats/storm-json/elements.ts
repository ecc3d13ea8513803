import { span } from "../../../../core/source/range.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import { EVENT_KEYS, type Key, LIFETIMES, readKeys } from "../../model/keys.ts";
import { ALL_GATES, isLinkKind, KINDS, LINK_KINDS, OPERATOR_KINDS } from "../../model/kinds.ts";
import { isHouseEvent } from "../../model/traits.ts";
import type { BasicEvent, DraftElement, Lifetime, Notes, Value } from "../../model/tree.ts";
import { isConstant } from "../../model/values/evaluate.ts";
import { parseValue } from "../../model/values/parse-value.ts";
import type { AboutEntry } from "../about.ts";
import { notesOf } from "../notes.ts";
import { type Fields, wrong } from "./fields.ts";
import { type Json, member } from "./json.ts";

const KIND_OF_TYPE = new Map(OPERATOR_KINDS.flatMap((kind) => (KINDS[kind].json ? [[KINDS[kind].json, kind]] : [])));
const TYPES = ["be", "be_exp", "compound", ...KIND_OF_TYPE.keys()];
const DISTRIBUTIONS = new Map(
  Object.entries(LIFETIMES).flatMap(([kind, { json }]) => json.map((word) => [word, kind as Lifetime<Value>["kind"]])),
);

export function isEventType(type: string): boolean {
  return type === "be" || type === "be_exp";
}

/** The element that the `data` of a node stands for. Its errors do not yet name the element. */
export function readElement(data: Fields, name: string, inputs: readonly string[]): DraftElement {
  const type = data.text("type").toLowerCase();
  if (isEventType(type)) return readEvent(data, name);
  const kind = KIND_OF_TYPE.get(type);
  if (!kind) return wrong(data.required("type"), `unknown type "${data.text("type")}"${didYouMean(type, TYPES)}`);
  if (isLinkKind(kind)) {
    return {
      role: "link",
      name,
      kind,
      inputs,
      ...readKeys(LINK_KINDS[kind].keys ?? {}, (key) =>
        key.initial === undefined ? optionalIn(data, key) : numberIn(data, key),
      ),
    };
  }
  const { quorum, isPriority } = ALL_GATES[kind];
  return {
    role: "gate",
    name,
    kind,
    inputs,
    ...(quorum === "threshold" && { threshold: data.whole("voting") }),
    ...(isPriority && !data.flag("inclusive", true) && { exclusive: true }),
  };
}

function optionalIn(data: Fields, key: Key): Value | number | undefined {
  return key.json && data.optional(key.json) ? numberIn(data, key) : undefined;
}

function numberIn(data: Fields, { json, domain }: Key): Value | number | undefined {
  if (json === undefined) return undefined;
  return domain === "count" ? data.whole(json) : data.value(json);
}

/** Other tools may use these keys for other things, so what has another shape is passed over. */
export function readNotes(data: Fields): Notes {
  const description = data.optional("description");
  const attributes = readEntries(data.optional("attributes")).map(({ key, text }) => ({ key, text }));
  return notesOf(description?.kind === "string" ? description.text : "", attributes);
}

/** A list of `{ "key", "text" }`. */
export function readEntries(list: Json | undefined): AboutEntry[] {
  return (list?.kind === "array" ? list.items : []).flatMap((item) => {
    const [key, text] = ["key", "text"].map((part) => (item.kind === "object" ? member(item, part)?.value : undefined));
    if (key?.kind !== "string" || key.text === "") return [];
    return [{ key: key.text, text: text && "text" in text ? text.text : "", range: span(item, item) }];
  });
}

function readEvent(data: Fields, name: string): BasicEvent {
  const { repair, ...event }: BasicEvent = {
    role: "event",
    name,
    lifetime: readLifetime(data),
    ...readKeys(EVENT_KEYS, (key) => optionalIn(data, key)),
    ...(data.flag("transient", false) && { transient: true }),
  };
  if (data.flag("house", false) && isHouseEvent({ ...event, house: true })) return { ...event, house: true };
  // Storm's editor gives every event a repair rate of 0.
  return repair && !isConstant(repair, 0) ? { ...event, repair } : event;
}

function readLifetime(data: Fields): Lifetime<Value> {
  const written = data.optional("distribution") ? data.text("distribution") : "exponential";
  const distribution = written.toLowerCase();
  if (distribution === "const")
    return { kind: "probability", probability: parseValue(data.flag("failed") ? "1" : "0") };
  const kind = DISTRIBUTIONS.get(distribution);
  if (!kind) {
    const hint = didYouMean(written, ["const", ...DISTRIBUTIONS.keys()]);
    return wrong(data.required("distribution"), `unknown distribution "${written}"${hint}`);
  }
  const lifetime = { kind, ...readKeys(LIFETIMES[kind].keys, (key) => numberIn(data, key)) } as Lifetime<Value>;
  return lifetime.kind === "erlang" && lifetime.phases === 1 ? { kind: "exponential", rate: lifetime.rate } : lifetime;
}
