import { formatCount } from "../../../core/format.ts";
import { InputError, throwIfErrors } from "../../../core/runtime/errors.ts";
import { errorAt } from "../model/culprit.ts";
import { SHARE } from "../model/formula.ts";
import { isVisit } from "../model/traits.ts";
import type { BasicEvent, CommonCause, FaultTree, Lifetime, Link, TreeElement, Value } from "../model/tree.ts";
import { complement, product, quotient, sum, whole } from "../model/values/arithmetic.ts";
import { type Constants, readConstants } from "../model/values/bind.ts";
import { isConstant } from "../model/values/evaluate.ts";

const MAX_IMPLIED = 100_000;

/**
 * Replaces each common-cause group by the events that it implies, named `Group[A B]`. A member keeps its name and its own
 * share. Whatever asks whether it is down asks an OR of it and its implied events; work, loads and dependencies still
 * act on the member itself. So a static tree stays static, and no engine needs to know groups.
 */
export function expandCommonCauses(
  tree: FaultTree,
  { constants }: { readonly constants?: Constants },
  derive: (made: string, from: string) => void = () => {},
): FaultTree {
  const isGroup = (element: TreeElement): element is Link => element.role === "link" && element.kind === "ccf";
  const groups = tree.elements.filter(isGroup);
  if (groups.length === 0) return tree;
  // No later check will see the factors.
  readConstants(tree, constants);
  const elements = [...tree.elements];
  const impliedFor = new Map<number, number[]>();
  const taken = new Set(elements.map(({ name }) => name));
  const add = (element: TreeElement, from: TreeElement): number => {
    if (taken.has(element.name))
      throwIfErrors([errorAt(from, `"${from.name}" implies "${element.name}", a name that is taken`)]);
    taken.add(element.name);
    derive(element.name, from.name);
    return elements.push(element) - 1;
  };

  for (const group of groups) {
    const { inputs, range } = group;
    const member = tree.elements[inputs[0]] as BasicEvent;
    const shares = sharesOf(guarded(group.commonCause as CommonCause), inputs.length);
    const count = [...shares.keys()].reduce((total, size) => total + binomial(inputs.length, size), 0n);
    if (count + BigInt(elements.length - tree.elements.length) > MAX_IMPLIED) {
      throw new InputError([
        errorAt(
          group,
          `with "${group.name}", the groups imply over ${formatCount(MAX_IMPLIED)} events; use beta, or fewer factors`,
        ),
      ]);
    }
    for (const input of inputs) {
      const own = tree.elements[input] as BasicEvent;
      elements[input] = { ...own, lifetime: scaled(own.lifetime, shares.get(1) ?? whole(0)) };
      impliedFor.set(input, []);
    }
    for (const [size, share] of shares) {
      for (const subset of size > 1 ? subsets(inputs, size) : []) {
        const members = subset.map((input) => elements[input].name);
        const index = add(
          {
            role: "event",
            name: `${group.commonCause?.groupName ?? group.name}[${members.join(" ")}]`,
            range,
            members,
            lifetime: scaled(member.lifetime, share),
            dormancy: whole(1),
            ...(member.repair && { repair: member.repair }),
            ...(member.cost && { cost: product(whole(size), member.cost) }),
            ...(member.transient && { transient: true }),
          },
          group,
        );
        for (const input of subset) impliedFor.get(input)?.push(index);
      }
    }
  }

  const gateFor = new Map<number, number>();
  for (const [input, implied] of impliedFor) {
    if (implied.length === 0) continue;
    const { name, range } = elements[input];
    const gate = {
      role: "gate",
      kind: "or",
      name: `${name}[any cause]`,
      range,
      anonymous: true,
      isMember: true,
    } as const;
    gateFor.set(input, add({ ...gate, inputs: [input, ...implied] }, elements[input]));
  }
  const asked = (input: number): number => gateFor.get(input) ?? input;
  function inputsOf(element: Exclude<TreeElement, BasicEvent>): readonly number[] {
    const { inputs, kind } = element;
    if (kind === "crew" || (element.role === "gate" && element.isMember)) return inputs;
    if (kind === "fdep" || kind === "pdep" || kind === "rdep") return [asked(inputs[0]), ...inputs.slice(1)];
    return isVisit(element)
      ? [...new Set([...inputs, ...inputs.flatMap((input) => impliedFor.get(input) ?? [])])]
      : inputs.map(asked);
  }
  let kept = 0;
  const placeOf = elements.map((element) => (isGroup(element) ? -1 : kept++));
  return {
    ...tree,
    top: placeOf[asked(tree.top)],
    elements: elements
      .filter((_, index) => placeOf[index] >= 0)
      .map((one) => (one.role === "event" ? one : { ...one, inputs: inputsOf(one).map((input) => placeOf[input]) })),
  };
}

/** Marks a probability that may be sampled, so that a sample is clamped before it is shared out. */
function asShare(value: Value): Value {
  const { expression } = value;
  if (expression.kind === "number") return value;
  return { ...value, expression: { kind: "call", operator: SHARE, operands: [expression] } };
}

function guarded(cause: CommonCause): CommonCause {
  return { ...cause, factors: cause.factors.map(asShare) };
}

/** By the count of members that fail together, the share of each such set. Galileo leaves shares of 0 out. */
function sharesOf({ model, factors, largest }: CommonCause, members: number): Map<number, Value> {
  const ways = (size: number): Value => whole(binomial(members - 1, size - 1));
  let shares: [size: number, share: Value][];
  if (model === "beta") {
    shares = [
      [1, complement(factors[0])],
      [members, factors[0]],
    ];
  } else if (model === "mgl") {
    let reached = whole(1);
    shares = [whole(1), ...factors].map((factor, level) => {
      reached = product(reached, factor);
      return [
        level + 1,
        quotient(level < factors.length ? product(reached, complement(factors[level])) : reached, ways(level + 1)),
      ];
    });
  } else if (model === "alpha") {
    const weighted = factors.map((factor, level) => product(whole(level + 1), factor));
    const total = weighted.reduce(sum);
    shares = weighted.map((weight, level) => [level + 1, quotient(weight, product(ways(level + 1), total))]);
  } else {
    shares = factors.map((factor, level) => [level + 1, factor]);
  }
  if (largest !== undefined) return new Map(shares.filter(([size]) => size <= largest));
  const isZero = (size: number): boolean =>
    model === "mgl"
      ? factors.slice(0, size - 1).some((one) => isConstant(one, 0))
      : model === "alpha" && isConstant(factors[size - 1], 0);
  return new Map(shares.filter(([size, share]) => !isZero(size) && !isConstant(share, 0)));
}

function scaled(lifetime: Lifetime<Value>, share: Value): Lifetime<Value> {
  if (lifetime.kind === "exponential") return { ...lifetime, rate: product(share, lifetime.rate) };
  if (lifetime.kind === "probability")
    return { ...lifetime, probability: product(share, asShare(lifetime.probability)) };
  if (lifetime.kind !== "formula") return lifetime;
  const distribution = { kind: "call", operator: SHARE, operands: [lifetime.formula] } as const;
  const operands = [{ kind: "value", value: share } as const, distribution];
  return { kind: "formula", formula: { kind: "call", operator: "mul", operands } };
}

function binomial(count: number, chosen: number): bigint {
  let ways = 1n;
  for (let i = 1; i <= Math.min(chosen, count - chosen); i++) ways = (ways * BigInt(count - i + 1)) / BigInt(i);
  return ways;
}

function* subsets(items: readonly number[], size: number, from = 0): Generator<number[]> {
  if (size === items.length - from || size === 0) {
    yield items.slice(from, from + size);
    return;
  }
  for (let first = from; first + size <= items.length; first++) {
    for (const rest of subsets(items, size - 1, first + 1)) yield [items[first], ...rest];
  }
}
