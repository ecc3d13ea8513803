import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { Random } from "../../core/numeric/random.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import { runCount } from "../../core/testing/fuzzing.ts";
import { decodeLink, encodeLink } from "./link-codec.ts";
import { MODEL_LINK } from "./model-link.ts";

const RUNS = runCount(400);
const MODEL = {
  kind: "fault-tree",
  name: "Kühlung.dft",
  text: 'toplevel "Top";\n"Top" and "λ" "B";\n"λ" lambda=1;\n"B" lambda=2;\n',
  view: { selection: ["λ"] },
} as const;

/** A well-formed link around any bytes. */
function linkAround(json: string | Buffer) {
  const data = deflateSync(json).toString("base64url");
  return `#model=1.${data.length}.${data}`;
}

const decode = (fragment: string) => decodeLink(MODEL_LINK, fragment);

test("a link of version 1 still opens", async () => {
  const link = readFileSync(new URL("fixtures/model-link-1.txt", import.meta.url), "utf8");
  expect(await decode(new URL(link).hash)).toEqual(MODEL);
});

test("a link gives back what went in, also among other keys and as mail leaves it", async () => {
  const link = await encodeLink(MODEL_LINK, MODEL);
  for (const fragment of [link, `#a=1&${link}&b`, `${link}).`, `${link.slice(0, 40)}%0D%0A${link.slice(40)}`]) {
    expect(await decode(fragment)).toEqual(MODEL);
  }
  expect(await decode("#lesson=1.2.ab")).toBeUndefined();
});

test("a link that is cut anywhere says so", async () => {
  const link = await encodeLink(MODEL_LINK, MODEL);
  for (let end = "model".length; end < link.length; end++) {
    await expect(decode(link.slice(0, end))).rejects.toThrow("cut off");
  }
});

test("a link of a later version says so", async () => {
  await expect(decode("#model=2.whatever")).rejects.toThrow("newer Faultline");
});

test("a link that inflates enormously is refused", async () => {
  await expect(decode(linkAround(Buffer.alloc(64 * 2 ** 20, " ")))).rejects.toThrow(LimitError);
});

test("a model that no link can hold is refused", async () => {
  await expect(encodeLink(MODEL_LINK, { ...MODEL, text: " ".repeat(9 * 2 ** 20) })).rejects.toThrow("send the file");
});

test.each([
  "null",
  "{",
  JSON.stringify({ ...MODEL, kind: "__proto__" }),
  JSON.stringify({ ...MODEL, text: 5 }),
  JSON.stringify(MODEL).replace('["λ"]', "[".repeat(50_000) + "]".repeat(50_000)),
])("a link with the wrong content is damaged (%#)", async (json) => {
  await expect(decode(linkAround(json))).rejects.toThrow("damaged");
});

test("a mutated link gives the same model or a refusal, never another model", async () => {
  const link = await encodeLink(MODEL_LINK, MODEL);
  const random = new Random(9);
  let refusals = 0;
  for (let run = 0; run < RUNS; run++) {
    let mutant = link;
    for (let count = 1 + random.below(3); count > 0; count--) {
      const at = "model=".length + random.below(mutant.length - "model=".length);
      const inserted = random.pick(["", ..."Aaz09-_.%&=#é…", "%00", "9999999999", mutant.slice(at, at + 9)]);
      mutant = mutant.slice(0, at) + inserted + mutant.slice(at + random.below(3));
    }
    const outcome = await decode(mutant).catch((error) => error);
    if (outcome instanceof InputError) refusals++;
    else expect(outcome, mutant).toEqual(MODEL);
  }
  expect(refusals).toBeGreaterThan(RUNS / 2);
});
