import { InputError } from "../../../../core/runtime/errors.ts";
import { rangeOf } from "../../../../core/source/range.ts";
import type {
  Alignment,
  Branch,
  EventTree,
  HouseSetting,
  Initiator,
  Instruction,
  Named,
  Path,
  Proposition,
  RiskModel,
  Rule,
  Sequence,
  Substitution,
  Value,
} from "../../model/tree.ts";
import { parseValue } from "../../model/values/parse-value.ts";
import { type Definitions, OUTERMOST, type Scope } from "./definitions.ts";
import type { ExpressionReader } from "./expressions.ts";
import { type Findings, withQuotes } from "./findings.ts";
import { type FormulaReader, GATE_TAGS, REFERENCE_TAGS } from "./formulas.ts";
import { readNotes } from "./notes.ts";
import { attributeOf, tagRange, type XmlElement } from "./xml.ts";

const INSTRUCTION_TAGS = [
  "collect-formula",
  "collect-expression",
  "set-house-event",
  "if",
  "block",
  "rule",
  "event-tree",
];
const END_TAGS = ["fork", "sequence", "branch"];
const TREE_TAGS = ["define-functional-event", "define-sequence", "define-branch", "initial-state"];
/** What stands in for a part that could not be read. The draft is then never checked. */
const BROKEN: Branch = { instructions: [], end: { kind: "sequence", name: "" } };

/** Reads event trees, with their initiators and rules, substitutions and alignments. */
export class RiskReader {
  private readonly definitions: Definitions;
  private readonly findings: Findings;
  private readonly formulas: FormulaReader;
  private readonly expressions: ExpressionReader;
  private scope: Scope = OUTERMOST;
  private owner = "";

  constructor(definitions: Definitions, findings: Findings, formulas: FormulaReader, expressions: ExpressionReader) {
    this.definitions = definitions;
    this.findings = findings;
    this.formulas = formulas;
    this.expressions = expressions;
  }

  /** Undefined if the model has none of them. */
  read(): RiskModel | undefined {
    const all = <One>(tag: string, read: (element: XmlElement) => One): One[] =>
      this.definitions.others.flatMap(({ element, scope, name }) => {
        [this.scope, this.owner] = [scope, name];
        return element.tag === tag ? [read(element)] : [];
      });
    const risk: RiskModel = {
      initiators: all("define-initiating-event", (element) => this.initiator(element)),
      eventTrees: all("define-event-tree", (element) => this.eventTree(element)),
      rules: all("define-rule", (element) => this.rule(element)),
      substitutions: all("define-substitution", (element) => this.substitution(element)),
      alignments: all("define-alignment", (element) => this.alignment(element)),
    };
    return Object.values(risk).some(({ length }) => length > 0) ? risk : undefined;
  }

  private nameOf(element: XmlElement, attribute = "name"): string {
    return this.findings.required(element, attribute)?.value ?? "";
  }

  private named(element: XmlElement): Named {
    return { name: this.nameOf(element), range: rangeOf(element), ...readNotes(element) };
  }

  /** An attribute that means something here is no note. */
  private without(key: string, { attributes = [], ...named }: Named): [Named, string | undefined] {
    const rest = attributes.filter((attribute) => attribute.key !== key);
    const text = attributes.find((attribute) => attribute.key === key)?.text;
    return [rest.length > 0 ? { ...named, attributes: rest } : named, text || undefined];
  }

  private childrenOf(element: XmlElement, tags: readonly string[]): XmlElement[] {
    return this.findings
      .contentOf(element)
      .filter((child) => tags.includes(child.tag) || this.findings.refuseTag(child, `in <${element.tag}>`, tags));
  }

  private initiator(element: XmlElement): Initiator {
    this.childrenOf(element, []);
    const [named, written] = this.without("frequency", this.named(element));
    const eventTree = attributeOf(element, "event-tree")?.value;
    const frequency = written === undefined ? undefined : this.frequency(written, element);
    return { ...named, ...(eventTree && { eventTree }), ...(frequency && { frequency }) };
  }

  /** A parameter's name, or a value as in Galileo. Other tools use the attribute for prose, so that is only a warning. */
  private frequency(written: string, element: XmlElement): Value | undefined {
    const { parameters } = this.definitions;
    const name = parameters.find(written, this.scope)?.name;
    if (name !== undefined) return { text: name, expression: { kind: "parameter", name } };
    try {
      return parseValue(written);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `the frequency of "${this.owner}" is "${written}", which is no number or parameter; it is ignored`;
      this.findings.report({ severity: "warning", message, range: tagRange(element) });
      return undefined;
    }
  }

  private eventTree(element: XmlElement): EventTree {
    const children = this.childrenOf(element, TREE_TAGS);
    const tagged = (tag: string): XmlElement[] => children.filter((child) => child.tag === tag);
    const [initial, second] = tagged("initial-state");
    if (!initial || second)
      this.findings.refuse(`the event tree "${this.owner}" needs one <initial-state>`, tagRange(second ?? element));
    return {
      ...this.named(element),
      functionalEvents: tagged("define-functional-event").map((child) => this.named(child)),
      sequences: tagged("define-sequence").map((child) => this.sequence(child)),
      branches: tagged("define-branch").map((child) => ({ ...this.named(child), ...this.branch(child) })),
      initial: initial ? this.branch(initial) : BROKEN,
    };
  }

  private rule(element: XmlElement): Rule {
    return { ...this.named(element), instructions: this.instructions(this.findings.contentOf(element)) };
  }

  private sequence(element: XmlElement): Sequence {
    const { instructions, ...notes } = this.rule(element);
    const [named, consequence] = this.without("consequence", notes);
    return { ...named, instructions, ...(consequence && { consequence }) };
  }

  private branch(element: XmlElement): Branch {
    const children = this.findings.contentOf(element);
    const last = children.pop();
    if (!last || !END_TAGS.includes(last.tag)) {
      const message = `in "${this.owner}", <${element.tag}> must end in a <fork>, a <sequence> or a <branch>`;
      return this.findings.refuse(message, tagRange(last ?? element)) ?? BROKEN;
    }
    const [instructions, range] = [this.instructions(children), tagRange(last)];
    if (last.tag !== "fork")
      return { instructions, end: { kind: last.tag as "sequence" | "branch", name: this.nameOf(last), range } };
    const paths = this.childrenOf(last, ["path"]).map(
      (path): Path => ({ state: this.nameOf(path, "state"), range: tagRange(path), ...this.branch(path) }),
    );
    if (paths.length === 0) this.findings.refuse(`in "${this.owner}", a <fork> needs a <path>`, range);
    return { instructions, end: { kind: "fork", name: this.nameOf(last, "functional-event"), paths, range } };
  }

  private instructions(elements: readonly XmlElement[]): Instruction[] {
    return elements.flatMap((element) => this.instruction(element) ?? []);
  }

  private instruction(element: XmlElement): Instruction | undefined {
    const range = tagRange(element);
    const children = this.findings.contentOf(element);
    switch (element.tag) {
      case "collect-formula":
        return { kind: "collect-formula", formula: this.soleProposition(element), range };
      case "collect-expression": {
        const expression = this.expressions.readContent({ name: this.owner, element, scope: this.scope });
        return expression && { kind: "collect-expression", expression, range };
      }
      case "set-house-event":
        return { kind: "set-house-event", ...this.setting(element) };
      case "if": {
        if (children.length < 2 || children.length > 3)
          return this.findings.refuse("<if> takes a condition, an instruction, and perhaps another", range);
        const condition = this.expressions.readIn(this.owner, children[0], this.scope);
        return condition && { kind: "if", condition, instructions: this.instructions(children.slice(1)), range };
      }
      case "block":
        return { kind: "block", instructions: this.instructions(children), range };
      case "rule":
      case "event-tree":
        return { kind: element.tag === "rule" ? "rule" : "link", name: this.nameOf(element), range };
      default:
        return this.findings.refuseTag(element, "as an instruction", INSTRUCTION_TAGS);
    }
  }

  private setting(element: XmlElement): HouseSetting {
    const [constant, extra] = this.childrenOf(element, ["constant"]);
    if (!constant || extra) this.findings.refuse("<set-house-event> takes one <constant>", tagRange(extra ?? element));
    const name = this.formulas.resolve(element, this.scope) ?? "";
    return { name, value: constant !== undefined && this.findings.truthOf(constant), range: tagRange(element) };
  }

  private soleProposition(element: XmlElement): Proposition {
    const [formula, extra] = this.findings.contentOf(element);
    if (formula && !extra) return this.proposition(formula);
    this.findings.refuse(`<${element.tag}> takes one formula`, tagRange(extra ?? element));
    return { kind: "constant", value: true };
  }

  private proposition(element: XmlElement): Proposition {
    const { findings, formulas } = this;
    if (element.tag === "constant") return { kind: "constant", value: findings.truthOf(element) };
    if (REFERENCE_TAGS.includes(element.tag))
      return { kind: "element", name: formulas.reference(element, this.scope) ?? "", range: tagRange(element) };
    const kind = GATE_TAGS.get(element.tag) as Extract<Proposition, { operands: unknown }>["kind"] | undefined;
    if (!kind) return formulas.refuseTag(element) ?? { kind: "constant", value: true };
    const operands = findings.contentOf(element).map((child) => this.proposition(child));
    const bounds = formulas.boundsOf(element);
    formulas.checkArity(element, operands.length, bounds);
    return { kind, operands, ...bounds };
  }

  private substitution(element: XmlElement): Substitution {
    const children = this.childrenOf(element, ["hypothesis", "source", "target"]);
    const [hypotheses, sources, targets] = ["hypothesis", "source", "target"].map((tag) =>
      children.filter((child) => child.tag === tag),
    );
    const common = { ...this.named(element), sources: [] };
    if (hypotheses.length !== 1 || targets.length !== 1 || sources.length > 1) {
      const message = `the substitution "${this.owner}" takes one <hypothesis>, perhaps a <source>, and one <target>`;
      this.findings.refuse(message, tagRange(element));
      return { ...common, hypothesis: { kind: "constant", value: true }, target: false };
    }
    const target = this.soleProposition(targets[0]);
    if ("operands" in target)
      this.findings.refuse(`the target of "${this.owner}" must be a basic event or a constant`, tagRange(targets[0]));
    return {
      ...common,
      hypothesis: this.soleProposition(hypotheses[0]),
      sources: sources
        .flatMap((source) => this.childrenOf(source, ["basic-event", "event"]))
        .flatMap((source) => this.formulas.reference(source, this.scope) ?? []),
      target: target.kind === "element" ? target.name : target.kind === "constant" && target.value,
    };
  }

  private alignment(element: XmlElement): Alignment {
    const phases = this.childrenOf(element, ["define-phase"]).map((phase) => {
      const written = this.findings.required(phase, "time-fraction");
      const fraction = Number(written?.value ?? 1);
      if (written && Number.isNaN(fraction))
        this.findings.refuse(`the time-fraction "${written.value}" is not a number`, withQuotes(written));
      const settings = this.childrenOf(phase, ["set-house-event"]).map((setting) => this.setting(setting));
      return { ...this.named(phase), fraction, settings };
    });
    return { ...this.named(element), phases };
  }
}
