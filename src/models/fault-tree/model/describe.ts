import type { DraftElement, Gate, Lifetime, Link, Value } from "./tree.ts";

const TITLES: Readonly<Record<Gate["kind"] | Link["kind"], string>> = {
  and: "AND gate",
  or: "OR gate",
  vote: "voting gate",
  not: "NOT gate",
  xor: "XOR gate",
  pand: "priority AND gate",
  por: "priority OR gate",
  spare: "spare gate",
  fdep: "functional dependency",
  pdep: "probabilistic dependency",
  seq: "sequence enforcer",
  mutex: "mutual exclusion",
  inhibit: "inhibition",
};

/** What an element is, for people: "spare gate". */
export function elementTitle(element: DraftElement): string {
  return element.role === "event" ? "basic event" : TITLES[element.kind];
}

/** What an element does, in one sentence. */
export function elementRule(element: DraftElement): string {
  if (element.role === "event") return lifetimeRule(element.lifetime);
  switch (element.kind) {
    case "and":
      return "Fails when all of its inputs have failed.";
    case "or":
      return "Fails when any of its inputs has failed.";
    case "vote":
      return `Fails when ${element.threshold} of its ${element.inputs.length} inputs have failed.`;
    case "not":
      return "Counts as failed while its input has not failed.";
    case "xor":
      return "Counts as failed while exactly one of its two inputs has failed.";
    case "pand":
      return `Fails when all of its inputs have failed from left to right${element.exclusive ? ", no two at once" : ""}.`;
    case "por":
      return `Fails when its first input fails ${element.exclusive ? "strictly before" : "no later than"} any other.`;
    case "spare":
      return "Uses its first input, then each free spare in turn, and fails when none is left.";
    case "fdep":
      return "When its first input fails, the others fail too.";
    case "pdep":
      return `When its first input fails, the others fail too, with probability ${element.probability?.text}.`;
    case "seq":
      return "Lets its inputs fail only from left to right.";
    case "mutex":
      return "Lets at most one of its inputs fail.";
    case "inhibit":
      return "Once its first input has failed, the others can no longer fail.";
  }
}

function lifetimeRule(lifetime: Lifetime<Value>): string {
  switch (lifetime.kind) {
    case "exponential":
      return `Fails at rate ${lifetime.rate.text}.`;
    case "erlang":
      return `Fails after ${lifetime.phases} phases, each of which ends at rate ${lifetime.rate.text}.`;
    case "probability":
      return `Has failed from the start with probability ${lifetime.probability.text}.`;
    case "weibull":
      return `Has a Weibull lifetime with shape ${lifetime.shape.text} and scale ${lifetime.scale.text}.`;
    case "lognormal":
      return `The logarithm of its lifetime is normal, with mean ${lifetime.mean.text} and deviation ${lifetime.stddev.text}.`;
    case "phase-type":
      return `Has a phase-type lifetime with ${lifetime.generator.length} phases.`;
    case "formula":
      return "Is failed with a probability that a formula gives.";
  }
}
