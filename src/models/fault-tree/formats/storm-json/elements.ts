import { didYouMean } from "../../../../core/text/suggest.ts";
import type { BasicEvent, DraftElement, Lifetime, Notes, Value } from "../../model/tree.ts";
import { isConstant } from "../../model/values/evaluate.ts";
import { parseValue } from "../../model/values/parse-value.ts";
import { notesOf } from "../notes.ts";
import { type Fields, wrong } from "./fields.ts";
import { member } from "./json.ts";

const TYPES = ["be", "be_exp", "and", "or", "vot", "pand", "por", "spare", "fdep", "pdep", "seq", "mutex", "compound"];
const DISTRIBUTIONS = ["exponential", "erlang", "const", "probability", "weibull", "lognormal"];

export function isEventType(type: string): boolean {
  return type === "be" || type === "be_exp";
}

/** The element that the `data` of a node stands for. Its errors do not yet name the element. */
export function readElement(data: Fields, name: string, inputs: readonly string[]): DraftElement {
  const type = data.text("type").toLowerCase();
  if (isEventType(type)) return readEvent(data, name);
  switch (type) {
    case "and":
    case "or":
    case "spare":
      return { role: "gate", name, kind: type, inputs };
    case "vot":
      return { role: "gate", name, kind: "vote", inputs, threshold: data.whole("voting") };
    case "pand":
    case "por":
      return { role: "gate", name, kind: type, inputs, ...(!data.flag("inclusive", true) && { exclusive: true }) };
    case "fdep":
    case "seq":
    case "mutex":
      return { role: "link", name, kind: type, inputs };
    case "pdep":
      return { role: "link", name, kind: type, inputs, probability: data.value("probability") };
    default:
      return wrong(data.required("type"), `unknown type "${data.text("type")}"${didYouMean(type, TYPES)}`);
  }
}

/** Other tools may use these keys for other things, so what has another shape is passed over. */
export function readNotes(data: Fields): Notes {
  const [description, list] = [data.optional("description"), data.optional("attributes")];
  const attributes = (list?.kind === "array" ? list.items : []).flatMap((item) => {
    const [key, text] = ["key", "text"].map((part) => (item.kind === "object" ? member(item, part)?.value : undefined));
    if (key?.kind !== "string" || key.text === "") return [];
    return [{ key: key.text, text: text && "text" in text ? text.text : "" }];
  });
  return notesOf(description?.kind === "string" ? description.text : "", attributes);
}

function readEvent(data: Fields, name: string): BasicEvent {
  const repair = data.optional("repair") && data.value("repair");
  return {
    role: "event",
    name,
    lifetime: readLifetime(data),
    ...(data.optional("dorm") && { dormancy: data.value("dorm") }),
    ...(repair && !isConstant(repair, 0) && { repair }),
    ...(data.flag("transient", false) && { transient: true }),
  };
}

function readLifetime(data: Fields): Lifetime<Value> {
  const distribution = data.optional("distribution") ? data.text("distribution") : "exponential";
  switch (distribution.toLowerCase()) {
    case "exponential":
    case "exp":
      return { kind: "exponential", rate: data.value("rate") };
    case "erlang": {
      const [rate, phases] = [data.value("rate"), data.whole("phases")];
      return phases === 1 ? { kind: "exponential", rate } : { kind: "erlang", rate, phases };
    }
    case "const":
      return { kind: "probability", probability: parseValue(data.flag("failed") ? "1" : "0") };
    case "probability":
      return { kind: "probability", probability: data.value("prob") };
    case "weibull":
      return { kind: "weibull", shape: data.value("shape"), scale: data.value("rate") };
    case "lognormal":
      return { kind: "lognormal", mean: data.value("mean"), stddev: data.value("stddev") };
    default: {
      const message = `unknown distribution "${distribution}"${didYouMean(distribution, DISTRIBUTIONS)}`;
      return wrong(data.required("distribution"), message);
    }
  }
}
