import type { Automaton } from "../model/automaton.ts";
import type { JumpChain } from "./jump-chain.ts";
import { type Observer, observed } from "./observer.ts";

/** Of the factor by which one jump changes the mass of each state. */
const SPREAD = 2e-14;

/** A chain with cycles whose live states have come to keep their proportions, while they drain into absorbing ones. */
export interface SteadyDecay {
  /** The share of the live mass that each jump absorbs. */
  readonly loss: number;
  /** The observed sums after a Poisson count of jumps with this mean, which must lie well beyond the settling. */
  at(mean: number): Float64Array;
}

/** Undefined unless one more jump, after `jumps` of them, scales all live states alike. */
export function steadyDecay(
  { rowStart }: Automaton,
  chain: JumpChain,
  observer: Observer,
  { mass, jumps }: { readonly mass: Float64Array; readonly jumps: number },
): SteadyDecay | undefined {
  const isLive = (state: number): boolean => rowStart[state + 1] > rowStart[state];
  const live = mass.map((share, state) => (isLive(state) ? share : 0));
  const next = new Float64Array(mass.length);
  chain.jump(live, next);
  const drained = next.map((share, state) => (isLive(state) ? 0 : share));
  const loss = sum(drained) / (sum(live) || 1);
  const keepsShape = live.every(
    (share, state) => !isLive(state) || Math.abs(next[state] - (1 - loss) * share) <= SPREAD * share + 1e-290,
  );
  if (!keepsShape) return undefined;
  const dead = mass.map((share, state) => (isLive(state) ? 0 : share));
  const [before, staying, leaving] = [dead, live, drained].map((part) => observed(observer, part));
  return {
    loss,
    at(mean: number): Float64Array {
      const exponent = -mean * loss - jumps * Math.log1p(-loss);
      const gone = loss === 0 ? 0 : -Math.expm1(exponent) / loss;
      return before.map((share, i) => share + Math.exp(exponent) * staying[i] + gone * leaving[i]);
    },
  };
}

function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}
