import { expect, test } from "vitest";
import { Random } from "../numeric/random.ts";
import { diagramBounds } from "./diagram.ts";
import { layOutGraph } from "./graph-layout.ts";
import { overlaps } from "./shapes.ts";
import { stateDiagram } from "./state-diagram.ts";
import { around, blockSize, outlineOf } from "./state-graph.ts";

test("in graphs placed by hand, no label lies on another or on a node", () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const nodes = Array.from({ length: 6 }, (_, i) => ({
      id: `s${i}`,
      name: `s${i}`,
      position: { x: 220 * (i % 3), y: 170 * Math.floor(i / 3) },
    }));
    const edges = Array.from({ length: 10 }, (_, i) => ({
      id: `e${i}`,
      source: random.pick(nodes).id,
      target: random.pick(nodes).id,
      lines: [`when x${i} > 1`],
    }));
    const diagram = stateDiagram({ nodes, edges }, layOutGraph(outlineOf({ nodes, edges })));
    const boxOf = (id) => diagram.nodes.find((node) => node.id === id);
    const labels = diagram.edges.map((edge) => {
      const text = edge.draw(boxOf(edge.source), boxOf(edge.target))[1].shapes.at(-1);
      return around(text, blockSize([text.text]));
    });
    expect(
      labels.filter((a) => [...labels, ...diagram.nodes].some((b) => a !== b && overlaps(a, b))),
      `seed ${seed}`,
    ).toEqual([]);
  }
});

test("a chain runs across a wide room and down a tall one", () => {
  const nodes = Array.from({ length: 7 }, (_, i) => ({ id: `s${i}`, name: `s${i}` }));
  const graph = { nodes, edges: nodes.slice(1).map(({ id }, i) => ({ id: `e${i}`, source: `s${i}`, target: id })) };
  const isWide = (room) => {
    const { width, height } = diagramBounds(stateDiagram(graph, layOutGraph(outlineOf(graph, room))));
    return width > height;
  };
  expect([isWide({ width: 700, height: 300 }), isWide({ width: 300, height: 700 })]).toEqual([true, false]);
});

test("a chain that is too long either way is folded, and then fits", () => {
  const nodes = Array.from({ length: 8 }, (_, i) => ({ id: `s${i}`, name: `state number ${i}` }));
  const graph = {
    nodes,
    edges: nodes.slice(1).map(({ id }, i) => ({ id: `e${i}`, source: `s${i}`, target: id, lines: ["1"] })),
  };
  const { width, height } = diagramBounds(
    stateDiagram(graph, layOutGraph(outlineOf(graph, { width: 600, height: 400 }))),
  );
  expect(Math.max(width / 600, height / 400)).toBeLessThan(1);
});
