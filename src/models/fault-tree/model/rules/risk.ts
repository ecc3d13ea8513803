import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Range } from "../../../../core/source/range.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import { MAX_DIAGNOSTICS } from "../../../../core/text/token-cursor.ts";
import { branchesFrom, branchesOf, flattened, instructionsOf, mentionsIn } from "../risk.ts";
import { isHouseEvent } from "../traits.ts";
import type { Branch, DraftElement, EventTree, Instruction, Named, RiskModel, Rule, TreeDraft } from "../tree.ts";
import { evaluate, parametersOf } from "../values/evaluate.ts";

const SUM_TOLERANCE = 1e-4;

interface Mention {
  readonly name: string;
  readonly range?: Range;
}

/** The rules for event trees, substitutions and alignments. */
export function checkRisk(draft: TreeDraft): Diagnostic[] {
  return draft.risk ? new RiskChecker(draft, draft.risk).check() : [];
}

class RiskChecker {
  private readonly problems: Diagnostic[] = [];
  private readonly draft: TreeDraft;
  private readonly risk: RiskModel;
  private readonly elements: ReadonlyMap<string, DraftElement>;
  private readonly trees: ReadonlyMap<string, EventTree>;
  private readonly rules: ReadonlyMap<string, Rule>;
  private readonly sequences: ReadonlyMap<string, Rule>;

  constructor(draft: TreeDraft, risk: RiskModel) {
    this.draft = draft;
    this.risk = risk;
    this.elements = new Map(draft.elements.map((element) => [element.name, element]));
    this.trees = this.byName("event tree", risk.eventTrees);
    this.rules = this.byName("rule", risk.rules);
    this.sequences = this.byName(
      "sequence",
      risk.eventTrees.flatMap(({ sequences }) => sequences),
    );
  }

  check(): Diagnostic[] {
    this.checkInitiators();
    for (const instruction of instructionsOf(this.risk)) this.checkNamesIn(instruction);
    for (const tree of this.risk.eventTrees) this.checkForks(tree);
    if (this.problems.length === 0) this.checkWalks();
    this.checkSubstitutions();
    this.checkAlignments();
    return this.problems;
  }

  private refuse({ range }: { readonly range?: Range }, message: string): undefined {
    if (this.problems.length < MAX_DIAGNOSTICS) this.problems.push({ severity: "error", message, range });
  }

  private byName<One extends Named>(what: string, all: readonly One[]): Map<string, One> {
    const named = new Map<string, One>();
    for (const one of all) {
      if (named.has(one.name)) this.refuse(one, `the ${what} "${one.name}" is defined twice`);
      else named.set(one.name, one);
    }
    return named;
  }

  private find<One>(what: string, mention: Mention, known: ReadonlyMap<string, One>): One | undefined {
    const { name } = mention;
    if (known.has(name) || this.problems.length >= MAX_DIAGNOSTICS) return known.get(name);
    return this.refuse(mention, `the ${what} "${name}" is not defined${didYouMean(name, known.keys())}`);
  }

  private checkInitiators(): void {
    for (const initiator of this.byName("initiating event", this.risk.initiators).values()) {
      const { name, eventTree, frequency, range } = initiator;
      if (eventTree !== undefined) this.find("event tree", { name: eventTree, range }, this.trees);
      if (!frequency) continue;
      const unknown = parametersOf(frequency.expression).find((one) => !this.draft.parameters.includes(one));
      if (unknown) this.refuse(initiator, `the parameter "${unknown}" in "${name}" is not declared`);
      try {
        if ((evaluate(frequency) ?? 0) < 0)
          this.refuse(initiator, `the frequency of "${name}" is ${frequency.text}, and must be 0 or more`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.refuse(initiator, `in the frequency of "${name}", ${error.message}`);
      }
    }
  }

  private checkNamesIn(instruction: Instruction): void {
    if (instruction.kind === "rule") this.find("rule", instruction, this.rules);
    if (instruction.kind === "link") this.find("event tree", instruction, this.trees);
    if (instruction.kind === "set-house-event") this.checkHouse(instruction);
    for (const mention of instruction.kind === "collect-formula" ? mentionsIn(instruction.formula) : []) {
      if (this.find("element", mention, this.elements)?.role === "link")
        this.refuse(mention, `"${mention.name}" is a link, which never fails; name a gate or an event`);
    }
  }

  private checkHouse(mention: Mention): void {
    const element = this.find("house event", mention, this.elements);
    if (element && !(element.role === "event" && element.house))
      this.refuse(mention, `"${mention.name}" is no house event, so it cannot be set`);
  }

  private checkForks(tree: EventTree): void {
    const headings = this.byName("functional event", tree.functionalEvents);
    const places = new Map([...headings.keys()].map((name, place) => [name, place]));
    const named = this.byName("branch", tree.branches);
    const before = this.problems.length;
    for (const { end } of branchesOf(tree)) {
      if (end.kind === "branch") this.find("branch", end, named);
      if (end.kind === "sequence") this.find("sequence", end, this.sequences);
      if (end.kind !== "fork") continue;
      this.find("functional event", end, headings);
      const states = new Set<string>();
      const repeated = end.paths.find(({ state }) => states.size === states.add(state).size);
      if (repeated)
        this.refuse(repeated, `the states of a fork must differ, but "${end.name}" has "${repeated.state}" twice`);
    }
    if (this.problems.length > before) return;
    const onward = (branch: Branch): (Named & Branch)[] =>
      branchesFrom(branch).flatMap(({ end }) => (end.kind === "branch" ? (named.get(end.name) ?? []) : []));
    if (this.refusesCycle("branch", tree.branches, onward)) return;
    const nextFork = ({ end }: Branch): Branch["end"] =>
      end.kind === "branch" ? nextFork(named.get(end.name) as Branch) : end;
    for (const { end } of branchesOf(tree)) {
      for (const next of end.kind === "fork" ? end.paths.map(nextFork) : []) {
        if (next.kind !== "fork" || Number(places.get(next.name)) > Number(places.get(end.name))) continue;
        const rule = `forks follow the order of the functional events of "${tree.name}", each at most once`;
        this.refuse(next, `"${next.name}" forks after "${end.name}", but ${rule}`);
      }
    }
  }

  /** With a stack of its own, since a chain of names can be as long as the file. */
  private refusesCycle<One extends Named>(what: string, all: readonly One[], next: (one: One) => One[]): boolean {
    const isOpen = new Map<One, boolean>();
    const path: { one?: One; rest: One[] }[] = [{ rest: all.toReversed() }];
    while (path.length > 0) {
      const one = path[path.length - 1].rest.pop();
      if (!one) {
        const done = path.pop()?.one;
        if (done) isOpen.set(done, false);
      } else if (isOpen.get(one)) {
        this.refuse(one, `the ${what} "${one.name}" leads back to itself: a cycle`);
        return true;
      } else if (!isOpen.has(one)) {
        isOpen.set(one, true);
        path.push({ one, rest: next(one) });
      }
    }
    return false;
  }

  /** All that these instructions may run. */
  private reachedBy(instructions: readonly Instruction[]): Instruction[] {
    const lists = new Set([instructions]);
    const reached: Instruction[] = [];
    for (const list of lists) {
      for (const one of flattened(list)) {
        reached.push(one);
        if (one.kind === "rule") lists.add(this.rules.get(one.name)?.instructions ?? []);
      }
    }
    return reached;
  }

  private checkWalks(): void {
    const calls = ({ instructions }: Rule): Rule[] =>
      flattened(instructions).flatMap((one) => (one.kind === "rule" ? (this.rules.get(one.name) ?? []) : []));
    if (this.refusesCycle("rule", this.risk.rules, calls)) return;
    const run = new Map<EventTree, Instruction[]>();
    for (const tree of this.risk.eventTrees) {
      const branches = branchesOf(tree);
      const onPaths = this.reachedBy(branches.flatMap(({ instructions }) => instructions));
      const link = onPaths.find((one) => one.kind === "link");
      if (link) this.refuse(link, `in "${tree.name}", the link to "${link.name}" is not in a sequence or its rules`);
      const ends = new Set(branches.flatMap(({ end }) => (end.kind === "sequence" ? end.name : [])));
      const atEnds = this.reachedBy([...ends].flatMap((name) => this.sequences.get(name)?.instructions ?? []));
      run.set(tree, [...onPaths, ...atEnds]);
    }
    const linked = (tree: EventTree): EventTree[] =>
      (run.get(tree) ?? []).flatMap((one) => (one.kind === "link" ? (this.trees.get(one.name) ?? []) : []));
    if (this.problems.length > 0 || this.refusesCycle("event tree", this.risk.eventTrees, linked)) return;
    const collects = new Map<EventTree, Set<string>>();
    const collectsOf = (tree: EventTree): Set<string> => {
      const own = (): string[] => (run.get(tree) ?? []).flatMap(({ kind }) => (kind.startsWith("collect") ? kind : []));
      const kinds = collects.get(tree) ?? new Set([...own(), ...linked(tree).flatMap((one) => [...collectsOf(one)])]);
      collects.set(tree, kinds);
      return kinds;
    };
    const mixed = this.risk.eventTrees.find((tree) => collectsOf(tree).size > 1);
    if (mixed) this.refuse(mixed, `"${mixed.name}" and the trees it links mix collect-formula and collect-expression`);
  }

  private checkSubstitutions(): void {
    const all = [...this.byName("substitution", this.risk.substitutions).values()];
    const rewriting = all.filter(({ sources }) => sources.length > 0);
    const members = new Set(
      this.draft.elements.flatMap((one) => (one.role === "link" && one.kind === "ccf" ? one.inputs : [])),
    );
    for (const substitution of all) {
      const { hypothesis, sources, target, range } = substitution;
      const refuse = (cause: string): void =>
        this.refuse(substitution, `the substitution "${substitution.name}" ${cause}`);
      const isFlat =
        hypothesis.kind === "element" ||
        (["and", "or", "vote"].includes(hypothesis.kind) &&
          "operands" in hypothesis &&
          hypothesis.operands.every(({ kind }) => kind === "element"));
      if (!isFlat) refuse("needs a hypothesis that is one basic event, or and, or or atleast over basic events");
      const own = [...sources, ...(typeof target === "string" ? [target] : [])];
      const named = [...mentionsIn(hypothesis), ...own.map((name) => ({ name, range }))];
      for (const mention of named) {
        const element = this.find("basic event", mention, this.elements);
        if (element && (element.role !== "event" || isHouseEvent(element)))
          refuse(`names "${mention.name}", which is no basic event`);
      }
      if (sources.length === 0) {
        if (target === true) refuse("has no source, so with the target true it has no effect");
        continue;
      }
      if (new Set(sources).size < sources.length) refuse("lists a source twice");
      if (hypothesis.kind === "vote") refuse("has a source, so its hypothesis may not be atleast");
      if (target === false) refuse("has a source, so its target may not be false");
      const member = named.find(({ name }) => members.has(name));
      if (member) refuse(`has a source, so it may not name "${member.name}", a member of a CCF group`);
      for (const other of rewriting) {
        if (typeof target === "string" && other.sources.includes(target))
          refuse(`has the target "${target}", which is a source of "${other.name}"`);
        const shared = other !== substitution && mentionsIn(other.hypothesis).find(({ name }) => own.includes(name));
        if (shared) refuse(`has the source or target "${shared.name}", which is in the hypothesis of "${other.name}"`);
      }
    }
  }

  private checkAlignments(): void {
    for (const alignment of this.byName("alignment", this.risk.alignments).values()) {
      for (const phase of this.byName("phase", alignment.phases).values()) {
        if (!(phase.fraction > 0 && phase.fraction <= 1))
          this.refuse(phase, `the time-fraction of "${phase.name}" is ${phase.fraction}, and must lie in (0, 1]`);
        for (const setting of phase.settings) this.checkHouse(setting);
      }
      const sum = Number(alignment.phases.reduce((total, { fraction }) => total + fraction, 0).toPrecision(12));
      if (Math.abs(sum - 1) > SUM_TOLERANCE)
        this.refuse(alignment, `the time fractions of "${alignment.name}" sum to ${sum}, and must sum to 1`);
    }
  }
}
