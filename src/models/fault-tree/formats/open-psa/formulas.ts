import { plural } from "../../../../core/format.ts";
import { ALL_GATES } from "../../model/kinds.ts";
import type { Gate } from "../../model/tree.ts";
import type { Definition, Definitions, Scope } from "./definitions.ts";
import { type Findings, withQuotes } from "./findings.ts";
import { tagRange, type XmlElement } from "./xml.ts";

export const GATE_TAGS: ReadonlyMap<string, Gate<string>["kind"]> = new Map(
  Object.entries(ALL_GATES).flatMap(([kind, { openPsa }]) =>
    openPsa ? [[openPsa, kind as Gate<string>["kind"]]] : [],
  ),
);
export const REFERENCE_TAGS: readonly string[] = ["gate", "basic-event", "house-event", "event"];

type Bounds = Pick<Gate, "threshold" | "most">;

/** The parts of a formula that are the same in a gate, in an event tree and in a substitution. */
export class FormulaReader {
  /** The element of the draft that each reference and each nested formula stands for. */
  readonly meanings = new Map<XmlElement, string>();
  private readonly definitions: Definitions;
  private readonly findings: Findings;

  constructor(definitions: Definitions, findings: Findings) {
    this.definitions = definitions;
    this.findings = findings;
  }

  boundsOf(formula: XmlElement): Bounds {
    if (formula.tag === "atleast") return { threshold: this.count(formula, "min") };
    if (formula.tag !== "cardinality") return {};
    return { threshold: this.count(formula, "min"), most: this.count(formula, "max") };
  }

  /** For a formula that is no gate, and so is not seen by the rules for gates. */
  checkArity(formula: XmlElement, count: number, { threshold, most }: Bounds): void {
    const [fewest, greatest] = ALL_GATES[GATE_TAGS.get(formula.tag) as Gate<string>["kind"]].arity;
    const fits =
      threshold === undefined ||
      (most === undefined ? threshold >= 1 && threshold <= count : threshold <= most && most <= count);
    if (count >= fewest && count <= greatest && fits) return;
    const cause = fits ? "" : ` with ${most === undefined ? `min ${threshold}` : `min ${threshold} and max ${most}`}`;
    this.findings.refuse(`<${formula.tag}>${cause} cannot have ${plural(count, "input")}`, tagRange(formula));
  }

  refuseTag(element: XmlElement): undefined {
    return this.findings.refuseTag(element, "in a formula", [...GATE_TAGS.keys(), ...REFERENCE_TAGS, "constant"]);
  }

  /** `owner` is the element in whose definition it stands, if any. */
  reference(reference: XmlElement, scope: Scope, owner?: string): string | undefined {
    const { findings } = this;
    for (const child of findings.contentOf(reference)) findings.refuseTag(child, `in <${reference.tag}>`, []);
    return this.resolve(reference, scope, owner, (target) => {
      if (reference.tag === "event" || target.element.tag.endsWith(reference.tag)) return;
      const tag = target.element.tag.replace("define-", "");
      const message = `"${target.name}" is a ${tag.replace("-", " ")}, so write <${tag}> and not <${reference.tag}>`;
      findings.report({ severity: "error", message, range: tagRange(reference), elements: owner ? [owner] : [] });
    });
  }

  /** What the attribute `name` of an element means. */
  resolve(element: XmlElement, scope: Scope, owner?: string, check?: (target: Definition) => void): string | undefined {
    const written = this.findings.required(element, "name");
    if (!written) return undefined;
    const target = this.definitions.events.find(written.value, scope);
    const name = target?.name ?? written.value;
    // In a path, only the last part is the name that a rename changes.
    const isPlain = written.end - written.start === written.value.length;
    const path = target && isPlain ? written.value.length - target.written.value.length : 0;
    const range = path > 0 ? { start: written.start + path, end: written.end } : withQuotes(written);
    this.findings.names.push({ name, range, owner });
    this.meanings.set(element, name);
    if (target) check?.(target);
    return name;
  }

  private count(formula: XmlElement, attribute: string): number {
    const written = this.findings.required(formula, attribute);
    if (written && /^\s*\d+\s*$/.test(written.value)) return Number(written.value);
    if (written)
      this.findings.refuse(`${attribute} is "${written.value}", and must be a whole number`, withQuotes(written));
    return 1;
  }
}
