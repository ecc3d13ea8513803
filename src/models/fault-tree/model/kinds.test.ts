import { expect, test } from "vitest";
import { readTreeDocument } from "../formats/read.ts";
import { FORMATS } from "../formats/registry.ts";
import { analyzeFaultTree } from "../library.ts";
import { readKeys } from "./keys.ts";
import { ALL_GATES, isLinkKind, KINDS, LINK_KINDS, OPERATOR_KINDS } from "./kinds.ts";
import { parseValue } from "./values/index.ts";

function sample(kind) {
  const inputs = ["A", "B"].slice(0, KINDS[kind].arity[1]);
  if (isLinkKind(kind)) {
    return {
      role: "link",
      kind,
      name: "X",
      inputs,
      ...readKeys(LINK_KINDS[kind].keys ?? {}, () => parseValue("0.25")),
      ...(kind === "ccf" && { commonCause: { model: "beta", factors: [parseValue("0.25")] } }),
    };
  }
  const { quorum, isPriority } = ALL_GATES[kind];
  return {
    role: "gate",
    kind,
    name: "X",
    inputs,
    ...(quorum === "threshold" && { threshold: 1 }),
    ...(kind === "cardinality" && { threshold: 1, most: 2 }),
    ...(isPriority && { exclusive: true }),
  };
}

test.each(OPERATOR_KINDS)("each format reads back a %s, or says that it cannot hold one", (kind) => {
  const draft = { top: "X", elements: [sample(kind)], parameters: [] };
  for (const format of Object.values(FORMATS)) {
    expect(format.obstacles(draft).length).toBe(format.kinds.includes(kind) ? 0 : 1);
    if (!format.kinds.includes(kind)) continue;
    const [{ range: _, ...read }] = readTreeDocument(format.write(draft, new Map())).draft.elements;
    expect(read).toEqual(sample(kind));
  }
});

const [A, B] = [0.1, 0.3];
const connected = (tag, inputs = ["A", "B"]) => `<opsa-mef><define-fault-tree name="F">
<define-gate name="T"><${tag}>${inputs.map((name) => `<event name="${name}"/>`).join("")}</${tag}></define-gate>
<define-basic-event name="A"><float value="${A}"/></define-basic-event>
<define-basic-event name="B"><float value="${B}"/></define-basic-event>
</define-fault-tree></opsa-mef>`;

test.each([
  ["nand", 1 - A * B],
  ["nor", (1 - A) * (1 - B)],
  ["iff", A * B + (1 - A) * (1 - B)],
  ["imply", 1 - A * (1 - B)],
])("%s has the probability of its truth table", (tag, expected) => {
  expect(analyzeFaultTree(connected(tag), { measures: ["unreliability"] }).results[0].value).toBeCloseTo(expected, 12);
});

test("a connective with the wrong number of inputs is named as written", () => {
  expect(() => analyzeFaultTree(connected("imply", ["A"]))).toThrow(/imply gate "T" has 1 input, and takes two/);
});
