import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { advised } from "../../../core/source/problem.ts";
import { sourceText } from "../../../core/text/decode.ts";
import { readModel } from "../compile/compile.ts";
import type { MarkovAnswer, MarkovQuery, MarkovResult } from "../query.ts";
import { Inquiry } from "../questions/inquiry.ts";
import { spanOf } from "../questions/question.ts";
import { Checker } from "./checker.ts";
import { likeliestPath } from "./likeliest-path.ts";
import { PROPERTY_COMMENT, type Property, PropertySet } from "./property-set.ts";

/** The gap between an iteration's bounds. Half of it and the 6e-7 of a forward pass stay under the promised 1e-6. */
const TOLERANCE = 5e-7;

export interface Checking {
  readonly properties: PropertySet;
  readonly checker: Checker;
}

export function startChecking(text: string, query: MarkovQuery, context: Context): Checking {
  const { propertyFile, propertyFileName: name = "properties", constants = {} } = query;
  const file = propertyFile === undefined ? undefined : { name, text: sourceText(propertyFile) };
  const properties = new PropertySet(text, { properties: query.properties, file }, context);
  const own = new Set(properties.definitions.constants.map((constant) => constant.name.text));
  const [ofFile, ofModel] = [true, false].map((isOwn) =>
    Object.fromEntries(Object.entries(constants).filter(([given]) => own.has(given.normalize("NFC")) === isOwn)),
  );
  const inquiry = new Inquiry(readModel(text, ofModel, context), query, context, { tolerance: TOLERANCE });
  return { properties, checker: properties.placing(() => new Checker(inquiry, properties, ofFile)) };
}

export function warningsOf({ properties, checker }: Checking): Diagnostic[] {
  return properties.placed([...checker.inquiry.warnings, ...properties.warnings, ...checker.warnings.values()]);
}

export function check(text: string, query: MarkovQuery, context: Context): MarkovAnswer {
  const checking = startChecking(text, query, context);
  const { properties, checker } = checking;
  const start = performance.now();
  if (properties.asked.length === 0) {
    const plain = `write one in the model after ${PROPERTY_COMMENT}`;
    const advice = { flags: `give a property file or --property, or ${plain}`, plain };
    throw new InputError(advised("needs-question", "no property to check", advice));
  }
  const results = properties.placing(() => {
    // Every fault that shows without the states comes before any is built.
    for (const property of properties.asked) checker.compile(property);
    return properties.asked.map((property) => resultOf(checker, property, query.trace));
  });
  const stats = { states: checker.inquiry.states, seconds: (performance.now() - start) / 1000 };
  return { results, warnings: warningsOf(checking), stats };
}

export function resultOf(checker: Checker, property: Property, wantsTrace = false): MarkovResult {
  const term = checker.compile(property);
  const span = spanOf(checker.atStart(term));
  const result: MarkovResult = {
    property: property.text,
    ...(property.name && { name: property.name.text }),
    ...(term.type === "bool" ? { value: span.min === 1 } : span),
  };
  const measure = checker.measureOf(term);
  if (!measure) return result;
  const { question, syntax, reply } = measure;
  const { inquiry } = checker;
  if (reply?.interval) result.interval = reply.interval;
  const isRefuted = result.value === false && syntax.test?.relation.startsWith("<");
  if (inquiry.method === "chain" && question.kind === "until" && !question.isNegated && (wantsTrace || isRefuted)) {
    result.trace = checker.inAllStates(() => likeliestPath(inquiry.space, question, inquiry.context));
  }
  return result;
}
