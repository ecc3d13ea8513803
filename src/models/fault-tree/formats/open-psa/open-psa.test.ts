import { describe, expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { locate } from "../../../../core/source/diagnostic.ts";
import { applyEdits } from "../../../../core/source/edits.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { checkTree } from "../../model/rules/check.ts";
import { parseValue } from "../../model/values/index.ts";
import { openPsa } from "./index.ts";

const RUNS = runCount(300);

const PLANT = `<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE opsa-mef>
<opsa-mef>
  <define-fault-tree name="Plant">
    <define-gate name="top">
      <label>no flow for t > 60 s</label>
      <or>
        <gate name="line.stop"/> <!-- transfer -->
        <gate name="stop"/>
        <and><house-event name="winter"/><not><event name="heater"/></not></and>
      </or>
    </define-gate>
    <define-gate name="stop"><basic-event name="valve"/></define-gate>
    <define-component name="line" role="private">
      <define-gate name="stop">
        <atleast min="2"><event name="valve"/><event name="pump"/><event name="heater"/></atleast>
      </define-gate>
      <define-basic-event name="valve"><float value="0.5"/></define-basic-event>
    </define-component>
  </define-fault-tree>
  <model-data>
    <define-house-event name="winter"><constant value="true"/></define-house-event>
    <define-basic-event name="valve"><float value="1e-006"/></define-basic-event>
    <define-basic-event name="pump">
      <exponential><parameter name="rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="heater">
      <GLM><int value="0"/><float value="0.1"/><float value="2"/><system-mission-time/></GLM>
    </define-basic-event>
    <define-parameter name="rate"><mul><float value="0.1"/><int value="3"/></mul></define-parameter>
  </model-data>
</opsa-mef>
`;

/** The tree without its places, with each nested formula put in, so that made-up names do not count. */
function outline({ top, elements }) {
  const uses = elements.flatMap((element) => element.inputs ?? []);
  const isMadeUp = (name) => name.includes("/") && name !== top && uses.filter((use) => use === name).length === 1;
  const say = (element, depth) => {
    if (element.role === "event") return JSON.stringify(element.lifetime);
    const inputs = element.inputs.map((name) => {
      const inner = isMadeUp(name) && depth < 9 && elements.find((other) => other.name === name);
      return inner ? say(inner, depth + 1) : name;
    });
    return `${element.kind}${element.kind === "vote" ? element.threshold : ""}(${inputs})`;
  };
  const named = elements.filter(({ name }) => !isMadeUp(name));
  return { top, elements: Object.fromEntries(named.map((element) => [element.name, say(element, 0)])) };
}

function problems(text) {
  const { diagnostics } = checkTree({ ...openPsa.read(text), text }, "storm");
  return locate(diagnostics, text).map(({ line, message }) => `${line}: ${message}`);
}

function edit(text, change, renamed = new Map()) {
  const { draft, positions } = openPsa.read(text);
  return applyEdits(
    text,
    openPsa.rewrite(text, change(draft), {
      copied: new Map(),
      effects: { notes: [], renamed: new Map() },
      renamed,
      positions,
    }),
  );
}

const changing = (name, change) => (draft) => ({
  ...draft,
  elements: draft.elements.map((element) => (element.name === name ? { ...element, ...change } : element)),
});

describe("reading", () => {
  test("resolves scopes, nested formulas, house events and parameters", () => {
    const { top, elements } = outline(openPsa.read(PLANT).draft);
    expect(problems(PLANT)).toEqual([]);
    expect(top).toBe("top");
    expect(elements.top).toBe("or(line.stop,stop,and(winter,not(heater)))");
    expect(elements.stop).toBe("or(valve)");
    expect(elements["line.stop"]).toBe("vote2(line.valve,pump,heater)");
    expect(JSON.parse(elements.pump)).toMatchObject({ kind: "exponential", rate: { text: "rate" } });
    expect(JSON.parse(elements.winter).probability.text).toBe("1");
  });

  test.each([
    ["<model-data>", '<model-data><define-CCF-group name="c"/>', /^21: <define-CCF-group> needs the attribute "model"/],
    ['<not><event name="heater"/></not>', '<cardinality><event name="heater"/></cardinality>', /^10: <cardinality>/],
    ['<int value="3"/>', "<histogram/>", /^30: <histogram> is supported with 3 or more/],
    ['<int value="3"/>', '<parameter name="rate"/>', /^30: .*"rate".*cycle/],
    ['"0.5"', '"0,5"', /^18: .*decimal comma/],
    ['"0.5"', "“0.5”", /^18: .*curly quote/],
    ['"1e-006"', '"1e−6"', /^23: .*Unicode minus/],
    ['"0.5"', '"1.5"', /^18: .*between 0 and 1/],
    ['<event name="pump"/>', '<event name="pmup"/>', /^16: .*did you mean "pump"/],
    ['<event name="pump"/>', '<gate name="pump"/>', /^16: "pump" is a basic event/],
    ['<event name="pump"/>', '<event name="top"/>', /cycle/],
    ['<event name="pump"/>', "pump", /^16: <atleast> cannot hold text/],
    ['event name="pump">', 'event name="valve">', /^24: "valve" is defined twice/],
    ["</or>", "</and>", /^11: <\/and> stands where <or>/],
    ["<!DOCTYPE opsa-mef>", '<!DOCTYPE a [<!ENTITY b "c">]>', /^2: XML entities/],
    ['"0.5"', '"&half;"', /^18: the entity "&half;"/],
    ["<or>", `<or>${"<not>".repeat(100_000)}`, /^7: nesting limit/],
  ])("refuses a change of %s", (from, to, message) => {
    expect(problems(PLANT.replace(from, to))[0]).toMatch(message);
  });

  test("refuses parameters that double a formula again and again", () => {
    const twice = (i) => `<parameter name="p${i}"/>`.repeat(2);
    const chain = Array.from(
      { length: 60 },
      (_, i) => `<define-parameter name="p${i + 1}"><add>${twice(i)}</add></define-parameter>`,
    );
    const first = '<define-parameter name="p0"><system-mission-time/></define-parameter>';
    expect(problems(PLANT.replace("<model-data>", `<model-data>${first}${chain.join("")}`))[0]).toMatch(/size limit/);
  });

  test("never throws on a damaged file", () => {
    const random = new Random(1);
    for (let run = 0; run < RUNS; run++) {
      const [from, to] = [random.below(PLANT.length), random.below(PLANT.length)];
      const text = PLANT.slice(0, from) + PLANT.slice(to, to + random.below(40)) + PLANT.slice(from + random.below(40));
      for (const problem of problems(text)) expect(problem).toMatch(/^\d+: /);
    }
  });
});

describe("writing", () => {
  test("a written file says the same, also with odd names and a top that is not evident", () => {
    const { draft } = openPsa.read(PLANT.replaceAll("pump", "p&lt;&quot;é&amp;"));
    const wanted = { ...draft, top: "stop" };
    const positions = new Map([["stop", { x: 1, y: -2 }]]);
    const reading = openPsa.read(openPsa.write(wanted, positions));
    expect(outline(reading.draft)).toEqual(outline(wanted));
    expect(reading.positions).toEqual(positions);
  });

  test("says what the format cannot hold", () => {
    const { draft } = openPsa.read(PLANT);
    const wanted = changing("top", { kind: "pand" })(changing("pump", { repair: parseValue("2") })(draft));
    expect(openPsa.obstacles(wanted).map(({ elements }) => elements)).toEqual([["top"], ["pump"]]);
  });
});

describe("rewriting", () => {
  test("touches only what changes", () => {
    expect(edit(PLANT, (draft) => draft)).toBe(PLANT);
    const lifetime = { kind: "exponential", rate: parseValue("1/4") };
    expect(edit(PLANT, changing("pump", { lifetime }))).toBe(
      PLANT.replace('<mul><float value="0.1"/><int value="3"/></mul>', '<float value="0.25"/>'),
    );
    expect(edit(PLANT, changing("line.stop", { kind: "and" }))).toBe(
      PLANT.replace(' min="2"', "").replaceAll("atleast", "and"),
    );
    expect(edit(PLANT, changing("top", { inputs: ["line.stop", "stop", "pump", "top/1"] }))).toBe(
      PLANT.replace("<and>", '<basic-event name="pump"/>\n        <and>'),
    );
  });

  test("random gestures give the tree that was wanted", () => {
    const random = new Random(2);
    let text = PLANT;
    for (let run = 0; run < RUNS; run++) {
      if (run % 10 === 0) text = random.chance(0.7) ? PLANT : PLANT.replace(/>\s+</g, "><");
      const { draft, renamed } = randomGesture(openPsa.read(text).draft, random, `n${run}`);
      text = edit(text, () => draft, renamed);
      const reading = openPsa.read(text);
      expect(reading.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
      expect(outline(reading.draft), text).toEqual(outline(draft));
    }
  });
});

function randomGesture(draft, random, fresh) {
  const { elements } = draft;
  const { name } = random.pick(elements);
  const gate = random.pick(elements.filter(({ role }) => role === "gate"));
  const event = {
    role: "event",
    lifetime: { kind: "probability", probability: parseValue(random.pick(["0", "1", "0.2"])) },
  };
  const withInputs = (list, change) => list.map((one) => (one.inputs ? { ...one, inputs: change(one.inputs) } : one));
  const newName = random.pick(
    [fresh, `line.${fresh}`, "line.heater", "line.pump"].filter((one) => !elements.some((e) => e.name === one)),
  );
  const rename = (one) => (one === name ? newName : one);
  const choice = random.below(8);
  if (choice === 0) {
    const renamedElements = withInputs(
      elements.map((one) => ({ ...one, name: rename(one.name) })),
      (inputs) => inputs.map(rename),
    );
    return {
      draft: { ...draft, top: rename(draft.top), elements: renamedElements },
      renamed: new Map([[name, newName]]),
    };
  }
  const changes = [
    () => ({ ...draft, top: name }),
    () => changing(gate.name, { inputs: gate.inputs.toSpliced(random.below(3), 0, name) })(draft),
    () => changing(gate.name, { inputs: gate.inputs.toSpliced(random.below(3), 1).toReversed() })(draft),
    () =>
      changing(gate.name, { kind: random.pick(["and", "or", "vote", "xor"]), threshold: 1 + random.below(3) })(draft),
    () => ({
      ...draft,
      elements: [
        ...elements,
        random.chance(0.5) ? { ...event, name: newName } : { role: "gate", kind: "and", inputs: [], name: newName },
      ],
    }),
    () => ({
      ...draft,
      elements: elements.map((one) => (one.name === name && one.role === "event" ? { ...event, name } : one)),
    }),
    () =>
      name === draft.top || name === gate.name
        ? draft
        : {
            ...draft,
            elements: withInputs(
              elements.filter((one) => one.name !== name),
              (inputs) => inputs.filter((one) => one !== name),
            ),
          },
  ];
  return { draft: changes[choice - 1](), renamed: new Map() };
}
