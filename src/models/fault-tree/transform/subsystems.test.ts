import { expect, test } from "vitest";
import { LimitError } from "../../../core/runtime/errors.ts";
import { analyzeFaultTree, convertFaultTree } from "../library.ts";

const UNIT = "subsystem Unit; param r = 1; Down or A Power; A lambda=2*r; end;";
const mttf = (text, options = {}) => analyzeFaultTree(text, options).results[0];

test.each([
  ["a sum as a value stays whole", `toplevel T; T use Unit r=1+2; Power lambda=1; ${UNIT}`, 1 / 7],
  [
    "blanks around =, and quotes",
    `toplevel T; T use "Unit" r = 2 Power= "Main bus"; "Main bus" lambda=1; ${UNIT}`,
    1 / 5,
  ],
  [
    "the outer name is that where the instance stands",
    `toplevel T; T use Site; Power lambda=9; subsystem Site; S use Unit; Power lambda=1; end; ${UNIT}`,
    1 / 3,
  ],
  [
    "a name is bound through a subsystem",
    `toplevel T; T use Site Power=Cell; Cell lambda=3; subsystem Site; S use Unit; end; ${UNIT}`,
    1 / 5,
  ],
  [
    "outer elements name inner ones, and the output",
    `toplevel T; T and X.A X.Down; X use Unit; Power lambda=1; ${UNIT}`,
    1 / 2,
  ],
  ["an output may be an event", "toplevel T; T csp X Y; X use E; Y use E; subsystem E; A lambda=2 dorm=0; end;", 1],
  ["links are copied", "toplevel T; T use S; subsystem S; G or A; D fdep B A; A lambda=1; B lambda=3; end;", 1 / 4],
  ["the keywords are names elsewhere", "toplevel subsystem; subsystem or end use; end lambda=1; use lambda=1;", 1 / 2],
])("%s", (_, text, wanted) => expect(mttf(text).value).toBeCloseTo(wanted, 9));

test("constants reach the outer parameters and the switches of one instance", () => {
  const text =
    "param x; toplevel T; T or L R; L use S r=x; R use S; subsystem S; param r = 1; G and A On; A lambda=r; On house=true; end;";
  expect(mttf(text).function).toBe("(1)/(x + 1)");
  expect(mttf(text, { constants: { x: 4, "R.On": false } }).value).toBeCloseTo(1 / 4, 9);
});

test.each([
  [`toplevel T; T use Unti; ${UNIT}`, /"Unti" is not defined; did you mean "Unit"/],
  [`toplevel T; T use Unit A=B; ${UNIT}`, /"A" cannot be bound/],
  [`toplevel T; T use Unit r=y; Power lambda=1; ${UNIT}`, /parameter "y"/],
  [`toplevel T; T use Unit; ${UNIT}`, /"Power", an input of "T", is not defined/],
  [`toplevel T; T use Unit; T.A lambda=1; Power lambda=1; ${UNIT}`, /"T.A" is defined twice/],
  [`toplevel T; T use Unit; ${UNIT} ${UNIT}`, /"Unit" is defined twice/],
  ["toplevel T; T use S; subsystem S; param r; A lambda=r; end;", /"r" of the subsystem "S" has no value/],
  ["toplevel T; T lambda=1; subsystem A; X use B; end; subsystem B; Y use A; end;", /cycle B → A → B/],
  ["toplevel T; T use S; subsystem S; subsystem R; A lambda=1; end; end;", /do not nest/],
  ["toplevel T; T use S; subsystem S; A lambda=1;", /never closed/],
  ["toplevel T; T use S; subsystem S; end;", /no elements/],
  ["toplevel T; T use S; subsystem S; D fdep A B; A lambda=1; B lambda=1; end;", /first element is its output/],
])("%s is refused, with a place", (text, message) => {
  expect(() => mttf(text)).toThrow(message);
  expect(() => mttf(text)).toThrow(
    expect.objectContaining({ diagnostics: expect.arrayContaining([expect.objectContaining({ line: 1 })]) }),
  );
});

test("too many, too deep and too long copies are refused before they are made", () => {
  const chain = (count, body) =>
    `toplevel T; T use L0; ${Array.from({ length: count }, (_, i) => `subsystem L${i}; ${body(`L${i + 1}`)} end;`).join("\n")} subsystem L${count}; param r = 1; A lambda=r; end;`;
  expect(() => mttf(chain(60, (next) => `G or X Y; X use ${next}; Y use ${next};`))).toThrow(/200,000 elements/);
  expect(() => mttf(chain(20_000, (next) => `X use ${next};`))).toThrow(LimitError);
  expect(() => mttf(chain(40, (next) => `param r = 1; X use ${next} r=r+r;`))).toThrow(/size limit/);
});

test.each(["json", "open-psa"] as const)("convert to %s writes the copies out, and says so", (to) => {
  const { text, warnings } = convertFaultTree(
    `toplevel T; T or X Y; X use Unit; Y use Unit r=2; Power lambda=1; ${UNIT}`,
    { to },
  );
  expect(warnings.map(({ message }) => message).join()).toMatch(/no subsystems/);
  expect(mttf(text).value).toBeCloseTo(1 / 7, 9);
});
