import type { Range } from "../../../core/source/range.ts";

export type Semantics = "storm" | "coral";

/** Arithmetic over parameters. A number keeps its decimal spelling, so that it can be read as an exact rational. */
export type Expression =
  | { readonly kind: "number"; readonly decimal: string }
  | { readonly kind: "parameter"; readonly name: string }
  | { readonly kind: "negate"; readonly operand: Expression }
  | { readonly kind: "+" | "-" | "*" | "/"; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "power"; readonly base: Expression; readonly exponent: number }
  | Call<Expression>;

/** One of Open-PSA's operators (model/formula.ts), or a random deviate, which stands for its mean until it is sampled. */
export interface Call<Operand> {
  readonly kind: "call";
  readonly operator: string;
  readonly operands: readonly Operand[];
  /** Of a deviate: all that have one name are drawn as one. Of a test in an event tree: what it asks about. */
  readonly name?: string;
}

/** A rate or a probability as the user wrote it. */
export interface Value {
  /** In Galileo's syntax: "2*x". */
  readonly text: string;
  readonly expression: Expression;
}

/** An Open-PSA expression for the probability of being failed at the mission time. */
export type ProbabilityFormula<V> =
  | { readonly kind: "value"; readonly value: V }
  | { readonly kind: "time" }
  | (Call<ProbabilityFormula<V>> & {
      /** Of a deviate whose arguments depend on time, in a sample: it draws the same chance at each time. */
      readonly seed?: number;
    });

export type Matrix<V> = readonly (readonly V[])[];

export type Lifetime<V> =
  | { readonly kind: "exponential"; readonly rate: V }
  | { readonly kind: "erlang"; readonly rate: V; readonly phases: number }
  | { readonly kind: "probability"; readonly probability: V }
  | { readonly kind: "weibull"; readonly shape: V; readonly scale: V }
  | { readonly kind: "lognormal"; readonly mean: V; readonly stddev: V }
  | {
      readonly kind: "phase-type";
      readonly generator: Matrix<V>;
      /** `phaseMap[i]` is the active phase that dormant phase `i` becomes. Both count from 0. */
      readonly dormant?: { readonly generator: Matrix<V>; readonly phaseMap: readonly number[] };
    }
  | { readonly kind: "formula"; readonly formula: ProbabilityFormula<V> };

/** `source` and `undeveloped` are known; any other key is kept. The text may be empty. */
export interface Attribute {
  readonly key: string;
  readonly text: string;
}

/** What is said about an element for people. It changes no number. */
export interface Notes {
  readonly description?: string;
  readonly attributes?: readonly Attribute[];
}

export type TimeUnit = "second" | "minute" | "hour" | "day" | "year";

/** What a file says about the model as a whole: Galileo's `//!` lines. */
export interface About {
  readonly title?: string;
  readonly revision?: string;
  /** Of every time and rate in the file and in the answers. */
  readonly unit?: TimeUnit;
  /** The time of a measure that needs one, where the query gives none. */
  readonly mission?: number;
  /** Such as "mttf>1.5". Each can be parsed. */
  readonly requirements?: readonly string[];
  /** Under keys that mean nothing here. */
  readonly others?: readonly Attribute[];
}

export interface Named extends Notes {
  readonly name: string;
  /** Its definition in the text. Absent for an element that was made and not read. */
  readonly range?: Range;
  /** Set on what an instance of a subsystem has made. */
  readonly copy?: Copy;
}

/** Where a copy comes from. For `Right.Sensor`, the path is `["Right", "Sensor"]` and the subsystems `["Channel"]`. */
export interface Copy {
  /** The instances that it lies in, outermost first, and then its name in the definition. */
  readonly path: readonly string[];
  /** That of each of those instances. */
  readonly subsystems: readonly string[];
}

export interface BasicEvent<V = Value> extends Named {
  readonly role: "event";
  readonly lifetime: Lifetime<V>;
  /** Left out, it is 1 under `storm` and 0 under `coral`. */
  readonly dormancy?: V;
  readonly repair?: V;
  /** An inspection notices it once it has completed this many phases. Left out, once it has failed. */
  readonly noticedAfter?: V;
  /** Paid each time that work on it ends. */
  readonly cost?: V;
  /** The share of its failures that clears itself. In a `FaultTree`, the rate has this taken off already. */
  readonly restoration?: V;
  /** Of an event that a common-cause group implies: the names of the members that it takes down. */
  readonly members?: readonly string[];
  readonly transient?: boolean;
  /** A switch and no component: see house.ts. It counts only while the probability is 0 or 1. */
  readonly house?: boolean;
}

export type GateKind = "and" | "or" | "vote" | "not" | "xor" | "pand" | "por" | "spare";
/** Gates that are short for a formula of the others. Only a draft has them, so no engine needs to know them. */
export type Connective = "nand" | "nor" | "iff" | "imply" | "cardinality";
export type LinkKind = "fdep" | "pdep" | "seq" | "mutex" | "inhibit" | "insp" | "renew" | "crew" | "rdep" | "ccf";

/** How a common-cause group shares out the rate or probability of its members. Only Open-PSA has `phi`. */
export interface CommonCause<V = Value> {
  readonly model: "beta" | "mgl" | "alpha" | "phi";
  /** β alone; β, γ, … for levels from 2; α or φ for levels from 1. */
  readonly factors: readonly V[];
  /** Open-PSA has an event for each set of up to this many members, even where its share is 0. */
  readonly largest?: number;
  /** What its events are named after, where another element has that name and the link therefore has not. */
  readonly groupName?: string;
}

export interface Gate<Ref = number> extends Named {
  readonly role: "gate";
  readonly kind: Ref extends number ? GateKind : GateKind | Connective;
  readonly inputs: readonly Ref[];
  /** K of a voting gate. */
  readonly threshold?: number;
  /** The most inputs with which a cardinality holds. Its `threshold` is the fewest. */
  readonly most?: number;
  /** Of a PAND or a POR. */
  readonly exclusive?: boolean;
  /** The Galileo keyword that was read, if not the usual one: `csp`, `pand<`, `vot`. Ignored once it does not fit. */
  readonly spelling?: string;
  /** A formula nested in another, or a part of a connective, which has no name in the file: `name` is made up. */
  readonly anonymous?: boolean;
  /** Makes it an instance of a subsystem. It has no inputs, and its kind means nothing. */
  readonly use?: Ref extends number ? never : Use;
  /** The OR that stands for a member of a common-cause group: its first input is the member, the others are implied. */
  readonly isMember?: boolean;
}

/** A dependency, a restriction, or a part of the maintenance. It has no output. */
export interface Link<V = Value, Ref = number> extends Named {
  readonly role: "link";
  readonly kind: LinkKind;
  readonly inputs: readonly Ref[];
  /** Of a `pdep`. */
  readonly probability?: V;
  /** Of an `insp` at fixed times. */
  readonly period?: V;
  /** Of an `insp` at random times: each interval has this many phases, of this rate. */
  readonly erlang?: { readonly phases: number; readonly rate: V };
  /** The period of a `renew`. */
  readonly renewal?: V;
  /** The time of the first visit. Left out, one period. */
  readonly first?: V;
  /** Paid at each visit. */
  readonly cost?: V;
  /** How many inputs of a `crew` are worked on at once. */
  readonly hands?: V;
  /** Whom a `crew` takes next. Left out, the leftmost that waits. */
  readonly order?: "arrival";
  /** Of an `rdep`. */
  readonly factor?: V;
  /** Of a `ccf`. */
  readonly commonCause?: CommonCause<V>;
}

export type TreeElement<V = Value, Ref = number> = BasicEvent<V> | Gate<Ref> | Link<V, Ref>;

/** The values that the file gives to parameters, which may mention others but form no cycle. Read it with `defaultOf`. */
export type Defaults = Readonly<Record<string, Value>>;

/**
 * A well-formed tree. Elements are in file order and refer to each other by index; no input is a link.
 * `V` is `number` once the parameters have their values.
 */
export interface FaultTree<V = Value> {
  readonly top: number;
  readonly elements: readonly TreeElement<V>[];
  readonly parameters: readonly string[];
  readonly defaults?: Defaults;
  readonly about?: About;
  readonly risk?: RiskModel;
}

export type DraftElement = TreeElement<Value, string>;
/** An element with inputs, as written. */
export type Operator = Gate<string> | Link<Value, string>;
export type OperatorKind = Operator["kind"];

/** `NAME=VALUE`: the value of a parameter, or the outer name that a name stands for. */
export interface Argument {
  readonly name: string;
  readonly text: string;
  readonly range?: Range;
}

export interface Use {
  readonly subsystem: string;
  readonly arguments: readonly Argument[];
}

export type Instance = Gate<string> & { readonly use: Use };

/** The statements of a model, or of a subsystem. */
export interface Body {
  readonly elements: readonly DraftElement[];
  readonly parameters: readonly string[];
  readonly defaults?: Defaults;
}

/** Its first element is its output. */
export interface Subsystem extends Named, Body {}

/**
 * A tree as written, which may be half made: inputs are names, and may be missing, undefined or cyclic.
 * Names are unique. The canvas draws drafts, and a gesture turns one draft into another.
 */
export interface TreeDraft extends Body {
  readonly top?: string;
  readonly subsystems?: readonly Subsystem[];
  /** Where this draft has copies in the place of instances: the draft that has the instances. */
  readonly written?: TreeDraft;
  readonly about?: About;
  readonly inlined?: Inlined;
  readonly risk?: RiskModel;
}

/** A formula over elements, which holds when they have failed. The kinds but the first two are those of gates. */
export type Proposition =
  | { readonly kind: "element"; readonly name: string; readonly range?: Range }
  | { readonly kind: "constant"; readonly value: boolean }
  | {
      readonly kind: "and" | "or" | "vote" | "not" | "xor" | Connective;
      readonly operands: readonly Proposition[];
      readonly threshold?: number;
      readonly most?: number;
    };

export interface HouseSetting {
  readonly name: string;
  readonly value: boolean;
  readonly range?: Range;
}

/** What a walk through an event tree does on its way. */
export type Instruction = { readonly range?: Range } & (
  | { readonly kind: "collect-formula"; readonly formula: Proposition }
  | { readonly kind: "collect-expression"; readonly expression: ProbabilityFormula<Value> }
  | ({ readonly kind: "set-house-event" } & HouseSetting)
  | {
      readonly kind: "if";
      readonly condition: ProbabilityFormula<Value>;
      /** What is done if it holds and, if there is a second, what is done otherwise. */
      readonly instructions: readonly Instruction[];
    }
  | { readonly kind: "block"; readonly instructions: readonly Instruction[] }
  | { readonly kind: "rule"; readonly name: string }
  /** The walk goes on in the event tree of this name. */
  | { readonly kind: "link"; readonly name: string }
);

export interface Branch {
  readonly instructions: readonly Instruction[];
  readonly end: { readonly range?: Range } & (
    | { readonly kind: "sequence" | "branch"; readonly name: string }
    /** On the functional event of this name. */
    | { readonly kind: "fork"; readonly name: string; readonly paths: readonly Path[] }
  );
}

export interface Path extends Branch {
  readonly state: string;
  readonly range?: Range;
}

export interface Rule extends Named {
  readonly instructions: readonly Instruction[];
}

/** An end of paths. Its name holds in all event trees. */
export interface Sequence extends Rule {
  readonly consequence?: string;
}

export interface Heading extends Named {
  /** The element that Galileo's `Title=Element` gives it. Where paths fork, it is they that decide. */
  readonly element?: string;
}

export interface EventTree extends Named {
  /** The headings, in the order in which paths fork. */
  readonly functionalEvents: readonly Heading[];
  readonly sequences: readonly Sequence[];
  readonly branches: readonly (Named & Branch)[];
  readonly initial: Branch;
}

export interface Initiator extends Named {
  readonly eventTree?: string;
  readonly frequency?: Value;
}

export interface Substitution extends Named {
  readonly hypothesis: Proposition;
  /** Without any, it says that the hypothesis implies the target. With some, it rewrites cut sets. */
  readonly sources: readonly string[];
  readonly target: string | boolean;
}

export interface Phase extends Named {
  readonly fraction: number;
  readonly settings: readonly HouseSetting[];
}

export interface Alignment extends Named {
  readonly phases: readonly Phase[];
}

/** What a risk model has besides its fault trees. It names elements, in a draft and in a tree alike. */
export interface RiskModel {
  readonly initiators: readonly Initiator[];
  readonly eventTrees: readonly EventTree[];
  readonly rules: readonly Rule[];
  readonly substitutions: readonly Substitution[];
  readonly alignments: readonly Alignment[];
}

/** Open-PSA's parameters that depend on time or on a walk. They are put in where they are used, but can still be set. */
export interface Inlined {
  readonly parameters: readonly string[];
  /** The events that use them, each with its formula, in which they are marked. */
  readonly formulas: readonly (readonly [event: string, formula: ProbabilityFormula<Value>])[];
}
