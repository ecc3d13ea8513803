import { ALL_GATES } from "../../model/kinds.ts";
import type {
  Branch,
  HouseSetting,
  Instruction,
  Link,
  Named,
  ProbabilityFormula,
  Proposition,
  RiskModel,
  Value,
} from "../../model/tree.ts";
import { GROUP_TAG } from "./definitions.ts";
import { GROUP_MODELS, lowestLevel } from "./groups.ts";
import { attributesLines, labelLines } from "./notes.ts";
import { expressionLines } from "./write-expressions.ts";
import { enclose, escapeXml } from "./xml.ts";

/** The lines of a definition that is no gate and no event, by its tag and its name. */
export type Written = Map<string, string[]>;

export function keyOf(tag: string, name: string): string {
  return `${tag} ${name}`;
}

function attribute(key: string, value: string | number | undefined): string {
  return value === undefined ? "" : ` ${key}="${escapeXml(String(value))}"`;
}

function definition(tag: string, named: Named, content: readonly string[], more = ""): string[] {
  return enclose(tag, attribute("name", named.name) + more, [
    ...labelLines(named),
    ...attributesLines(named),
    ...content,
  ]);
}

function withAttribute(named: Named, key: string, text: string | undefined): Named {
  return text === undefined ? named : { ...named, attributes: [...(named.attributes ?? []), { key, text }] };
}

export function constantLine(value: boolean): string {
  return `<constant value="${value}"/>`;
}

function propositionLines(formula: Proposition, tag = "event"): string[] {
  if (formula.kind === "constant") return [constantLine(formula.value)];
  if (formula.kind === "element") return enclose(tag, attribute("name", formula.name), []);
  const bounds = attribute("min", formula.threshold) + attribute("max", formula.most);
  return enclose(
    ALL_GATES[formula.kind].openPsa as string,
    bounds,
    formula.operands.flatMap((one) => propositionLines(one, tag)),
  );
}

function settingLines({ name, value }: HouseSetting): string[] {
  return enclose("set-house-event", attribute("name", name), [constantLine(value)]);
}

function instructionLines(instruction: Instruction): string[] {
  switch (instruction.kind) {
    case "collect-formula":
      return enclose(instruction.kind, "", propositionLines(instruction.formula));
    case "collect-expression":
      return enclose(instruction.kind, "", expressionLines(instruction.expression));
    case "set-house-event":
      return settingLines(instruction);
    case "if":
      return enclose("if", "", [
        ...expressionLines(instruction.condition),
        ...instruction.instructions.flatMap(instructionLines),
      ]);
    case "block":
      return enclose("block", "", instruction.instructions.flatMap(instructionLines));
    case "rule":
    case "link":
      return enclose(instruction.kind === "rule" ? "rule" : "event-tree", attribute("name", instruction.name), []);
  }
}

function branchLines({ instructions, end }: Branch): string[] {
  const paths =
    end.kind === "fork"
      ? end.paths.flatMap((path) => enclose("path", attribute("state", path.state), branchLines(path)))
      : [];
  const last = enclose(end.kind, attribute(end.kind === "fork" ? "functional-event" : "name", end.name), paths);
  return [...instructions.flatMap(instructionLines), ...last];
}

export function riskLines({ initiators, eventTrees, rules, substitutions, alignments }: RiskModel): Written {
  const written: Written = new Map();
  const add: (...parts: Parameters<typeof definition>) => void = (tag, named, ...rest) =>
    written.set(keyOf(tag, named.name), definition(tag, named, ...rest));
  for (const one of initiators)
    add(
      "define-initiating-event",
      withAttribute(one, "frequency", one.frequency?.text),
      [],
      attribute("event-tree", one.eventTree),
    );
  for (const rule of rules) add("define-rule", rule, rule.instructions.flatMap(instructionLines));
  for (const tree of eventTrees) {
    add("define-event-tree", tree, [
      ...tree.functionalEvents.flatMap((heading) => definition("define-functional-event", heading, [])),
      ...tree.sequences.flatMap((one) =>
        definition(
          "define-sequence",
          withAttribute(one, "consequence", one.consequence),
          one.instructions.flatMap(instructionLines),
        ),
      ),
      ...tree.branches.flatMap((branch) => definition("define-branch", branch, branchLines(branch))),
      ...enclose("initial-state", "", branchLines(tree.initial)),
    ]);
  }
  for (const one of substitutions) {
    const { hypothesis, sources, target } = one;
    const event = (name: string): string[] => propositionLines({ kind: "element", name }, "basic-event");
    add("define-substitution", one, [
      ...enclose("hypothesis", "", propositionLines(hypothesis, "basic-event")),
      ...(sources.length > 0 ? enclose("source", "", sources.flatMap(event)) : []),
      ...enclose("target", "", typeof target === "string" ? event(target) : [constantLine(target)]),
    ]);
  }
  for (const alignment of alignments) {
    const phases = alignment.phases.flatMap((phase) =>
      definition(
        "define-phase",
        phase,
        phase.settings.flatMap(settingLines),
        attribute("time-fraction", phase.fraction),
      ),
    );
    add("define-alignment", alignment, phases);
  }
  return written;
}

/** `distribution` is that of each member. */
export function groupLines(
  group: Link<Value, string>,
  distribution: ProbabilityFormula<Value>,
): [key: string, lines: string[]] {
  const {
    model,
    factors,
    largest = group.inputs.length,
    groupName: name = group.name,
  } = group.commonCause as NonNullable<Link["commonCause"]>;
  const lowest = lowestLevel(model, group.inputs.length);
  const levels = factors
    .slice(0, largest - lowest + 1)
    .flatMap((value, place) =>
      enclose("factor", attribute("level", lowest + place), expressionLines({ kind: "value", value })),
    );
  const content = [
    ...enclose(
      "members",
      "",
      group.inputs.map((member) => `<basic-event${attribute("name", member)}/>`),
    ),
    ...enclose("distribution", "", expressionLines(distribution)),
    ...(model === "beta" ? levels : enclose("factors", "", levels)),
  ];
  return [
    keyOf(GROUP_TAG, name),
    definition(GROUP_TAG, { ...group, name }, content, attribute("model", GROUP_MODELS[model])),
  ];
}
