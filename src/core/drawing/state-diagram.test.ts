import { expect, test } from "vitest";
import { Random } from "../numeric/random.ts";
import { diagramPicture } from "./diagram.ts";
import { layOutGraph } from "./graph-layout.ts";
import { overlaps } from "./shapes.ts";
import { stateDiagram } from "./state-diagram.ts";
import { outlineOf } from "./state-graph.ts";
import { toSvg } from "./svg.ts";

test.each([1, 12, 400])("the %i states of a random graph do not overlap", (size) => {
  const random = new Random(size);
  const ids = Array.from({ length: size }, (_, index) => (index === 0 ? "__proto__" : `s${index}`));
  const edges = [...ids, ...ids].map((source, index) => ({
    id: `e${index}`,
    source,
    target: random.pick(ids),
    lines: ["a"],
  }));
  const graph = { nodes: ids.map((id) => ({ id, name: id })), edges };
  const diagram = stateDiagram(graph, layOutGraph(outlineOf(graph)));
  expect(diagram.nodes.filter((a) => diagram.nodes.some((b) => a !== b && overlaps(a, b)))).toEqual([]);
  expect(diagram.edges).toHaveLength(2 * size);
  expect(toSvg(diagramPicture(diagram), "")).not.toContain("NaN");
});
