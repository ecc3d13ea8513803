import type { Context } from "../../../../../core/runtime/context.ts";
import { neverAges } from "../../../semantics/aging.ts";
import { type NetNode, NONE } from "../../../semantics/storm/net.ts";
import { Circuit, eventLiteral, type Literal, not, TRUE } from "../../bdd/circuit.ts";
import { compileDiagram, type Diagram, propagate } from "../../bdd/diagram.ts";
import { type Decomposition, sourcesOf } from "../net/decompose.ts";
import type { PartRegistry } from "../parts/part.ts";
import type { Source } from "../parts/source.ts";
import { type Block, type Chances, type Curves, chancesOf, type Layer } from "./layer.ts";

const MOST_OUTPUTS = 4;

/** Whether the layer has no cycle of dependencies, and no part with many outputs. */
export function fitsCircuit({ net, layer, parts, partOf }: Decomposition): boolean {
  const known = new Set(partOf.keys());
  const isInOrder = layer.every((node) => sourcesOf(net[node]).every((source) => known.has(source)) && known.add(node));
  return isInOrder && parts.every(({ outputs }) => outputs.length <= MOST_OUTPUTS);
}

/**
 * The layer as a static tree, which gets the modules and the variable orders of the static engine. That engine needs
 * independent leaves, so a block with k outputs has 2^k - 1: for each output, one for each pattern of those before it.
 */
export class CircuitLayer implements Layer {
  readonly blocks: Block[] = [];
  private readonly diagram: Diagram;
  private readonly chances: Float64Array;

  constructor(
    { net, layer, parts }: Decomposition,
    roots: readonly number[],
    { cache, context }: Pick<PartRegistry, "cache" | "context">,
  ) {
    const room = layer.reduce((sum, node) => sum + 1 + net[node].causes.length, parts.length * 2 ** MOST_OUTPUTS);
    const circuit = new Circuit(room);
    const literals = new Map<number, Literal>();
    const literalOf = (node: number): Literal => (node === NONE ? TRUE : (literals.get(node) as Literal));
    let leaves = 0;

    const add = (block: Block, outputs = 1): Literal[] => {
      this.blocks.push(block);
      let patterns = [TRUE];
      return Array.from({ length: outputs }, () => {
        patterns = patterns.flatMap((before) => {
          const leaf = eventLiteral(leaves++);
          return [circuit.and([before, not(leaf)]), circuit.and([before, leaf])];
        });
        return circuit.or(patterns.filter((_, pattern) => pattern % 2 === 1));
      });
    };

    function eventLiteralOf(event: NetNode): Literal {
      const own = neverAges(event.aging) ? [] : add({ kind: "event", event });
      const forced = event.causes.map(({ trigger, probability }) =>
        circuit.and([literalOf(trigger), ...(probability < 1 ? add({ kind: "coin", probability }) : [])]),
      );
      return circuit.or([...own, ...forced]);
    }

    for (const part of parts) {
      const outputs = add({ kind: "part", part }, part.outputs.length);
      for (const [place, node] of part.outputs.entries()) literals.set(node, outputs[place]);
    }
    for (const index of layer) {
      const node = net[index];
      literals.set(
        index,
        node.kind === "event" ? eventLiteralOf(node) : gateLiteral(circuit, node, node.inputs.map(literalOf)),
      );
    }
    const formulas = { circuit, roots: roots.map(literalOf) };
    const key = `layer ${JSON.stringify([circuit.gates, formulas.roots])}`;
    this.diagram = cache.get<Diagram>(key) ?? compileDiagram(formulas, context);
    cache.set(key, this.diagram, 3 * this.diagram.level.byteLength);
    this.chances = new Float64Array(2 * this.diagram.size);
  }

  chancesAt({ sources, distributions, times }: Curves, context: Context): Chances[] {
    const { chances, diagram } = this;
    return times.map((_, time) => {
      context.checkpoint();
      let leaves = 0;
      for (let block = 0; block < sources.length; block++) {
        leaves += setLeaves(sources[block], distributions[block], time, leaves, chances);
      }
      propagate(diagram, chances);
      return chancesOf(
        diagram.roots,
        (root) => chances[not(root)],
        (root) => chances[root],
      );
    });
  }
}

function gateLiteral(circuit: Circuit, { kind, threshold }: NetNode, inputs: readonly Literal[]): Literal {
  switch (kind) {
    case "not":
      return not(inputs[0]);
    case "xor":
      return inputs.reduce((a, b) => circuit.xor(a, b));
    case "and":
    case "or":
    case "vote":
      return circuit.vote(threshold, inputs);
    default:
      throw new Error(`the static layer has no ${kind} gate`);
  }
}

/** A binary heap: the probability of each pattern of the first outputs. */
const masses = new Float64Array(2 << MOST_OUTPUTS);

/** Sets the conditional probabilities of a block's leaves, which start at `first`, and gives their count. */
function setLeaves(
  { patterns }: Pick<Source, "patterns">,
  curve: Float64Array,
  time: number,
  first: number,
  chances: Float64Array,
): number {
  const outputs = patterns[0].length;
  masses.fill(0, 0, 2 << outputs);
  for (let pattern = 0; pattern < patterns.length; pattern++) {
    const mass = curve[time * patterns.length + pattern];
    masses[1] += mass;
    for (let output = 0, node = 1; output < outputs; output++) {
      node = 2 * node + patterns[pattern][output];
      masses[node] += mass;
    }
  }
  const count = (1 << outputs) - 1;
  for (let node = 1; node <= count; node++) {
    const leaf = eventLiteral(first + node - 1);
    chances[leaf] = masses[node] > 0 ? masses[2 * node + 1] / masses[node] : 0;
    chances[not(leaf)] = masses[node] > 0 ? masses[2 * node] / masses[node] : 1;
  }
  return count;
}
