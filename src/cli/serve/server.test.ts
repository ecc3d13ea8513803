import * as fs from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { ModelFolder } from "./model-folder.ts";
import { startServer } from "./server.ts";

const TREE = "toplevel A;\nA lambda=1;\n";
let base: string;
let server: Awaited<ReturnType<typeof startServer>>;

function write(path: string, content: string | Buffer) {
  fs.mkdirSync(dirname(join(base, path)), { recursive: true });
  fs.writeFileSync(join(base, path), content);
}

const contentOf = (path: string) => fs.readFileSync(join(base, path), "utf8");
const serve = (path: string) => startServer(join(base, "site"), new ModelFolder(join(base, path)), [0]);

/** Through `node:http`, because `fetch` would tidy the path and the headers. */
function ask(path: string, headers: Record<string, string | undefined> = {}, body?: unknown) {
  const { port, origin, searchParams } = new URL(server.url);
  const all = Object.entries({ origin, authorization: `Bearer ${searchParams.get("folder")}`, ...headers });
  const options = { path, port, host: "127.0.0.1", headers: Object.fromEntries(all.filter(([, value]) => value)) };
  return new Promise<{ status?: number; text: string }>((resolve, reject) => {
    request({ ...options, method: body ? "PUT" : "GET" }, async (response) => {
      resolve({ status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() });
    })
      .on("error", reject)
      .end(JSON.stringify(body));
  });
}

const fileUrl = (path: string) => `/api/file?path=${encodeURIComponent(path)}`;
const read = async (path: string) => JSON.parse((await ask(fileUrl(path))).text);
const save = async (path: string, text: string) => ask(fileUrl(path), {}, { text, stamp: (await read(path)).stamp });
const listed = async () => JSON.parse((await ask("/api/folder")).text).paths;

beforeEach(async () => {
  base = fs.mkdtempSync(join(tmpdir(), "faultline-"));
  write("site/index.html", "the site");
  write("outside/private.dft", "private");
  write("models/pump.dft", TREE);
  write("models/deep/Valve.DFT.txt", TREE);
  write("models/storm.json", '{"toplevel": "1", "nodes": []}');
  write("models/package.json", '{"name": "private"}');
  write("models/notes.txt", "private");
  write("models/.hidden/old.dft", "private");
  fs.symlinkSync(join(base, "outside/private.dft"), join(base, "models/link.dft"));
  fs.symlinkSync(join(base, "outside"), join(base, "models/linked"));
  server = await serve("models");
});

afterEach(async () => {
  await server.close();
  fs.rmSync(base, { recursive: true });
});

test("lists the models of the folder, and nothing else", async () => {
  expect(await listed()).toEqual(["pump.dft", "storm.json", "deep/Valve.DFT.txt"]);
  expect(await ask("/")).toEqual({ status: 200, text: "the site" });
});

test("reads and writes nothing that it did not list", async () => {
  const unlisted = ["../outside/private.dft", join(base, "outside/private.dft"), "link.dft", "linked/private.dft"];
  for (const path of [...unlisted, "package.json", "notes.txt", ".hidden/old.dft", "new.dft", "deep", "", "a\0"]) {
    expect((await ask(fileUrl(path))).status, path).toBe(400);
    expect((await ask(fileUrl(path), {}, { text: "x", stamp: "" })).status, path).toBe(400);
  }
  for (const path of ["/../outside/private.dft", "/..%2Foutside%2Fprivate.dft", "/pump.dft", "//", "/%"]) {
    expect([400, 404], path).toContain((await ask(path)).status);
  }
});

test("refuses a listed path that has since become a link", async () => {
  await listed();
  write("outside/Valve.DFT.txt", "private");
  fs.rmSync(join(base, "models/deep"), { recursive: true });
  fs.symlinkSync(join(base, "outside"), join(base, "models/deep"));
  expect(await ask(fileUrl("deep/Valve.DFT.txt"))).toEqual({ status: 400, text: "this is not a plain file" });
});

test("given one file, serves none of its neighbours", async () => {
  await server.close();
  server = await serve("models/pump.dft");
  expect(await listed()).toEqual(["pump.dft"]);
  expect((await ask(fileUrl("storm.json"))).status).toBe(400);
});

test.each([
  { authorization: undefined },
  { authorization: `Bearer ${"0".repeat(36)}` },
  { host: "other.example" },
  { origin: "http://other.example" },
  { origin: "null" },
  { origin: undefined },
])("does not save with %o", async (headers) => {
  const { stamp } = await read("pump.dft");
  expect((await ask(fileUrl("pump.dft"), headers, { text: "x", stamp })).status).toBe(403);
  expect(contentOf("models/pump.dft")).toBe(TREE);
});

test("does not read without the token", async () => {
  expect((await ask("/api/folder", { authorization: undefined })).status).toBe(403);
});

test("keeps encoding, line ends and mode, and leaves no other file", async () => {
  const file = join(base, "models/pump.dft");
  write("models/pump.dft", Buffer.from("\ufeffold\r\n", "utf16le"));
  fs.chmodSync(file, 0o666);
  const before = fs.readdirSync(dirname(file));
  await save("pump.dft", "é\nnew\n");
  expect(fs.readFileSync(file)).toEqual(Buffer.from("\ufeffé\r\nnew\r\n", "utf16le"));
  expect(fs.statSync(file).mode & 0o777).toBe(0o666);
  expect(fs.readdirSync(dirname(file))).toEqual(before);
});

test("does not write over another program's change", async () => {
  const { stamp } = await read("pump.dft");
  write("models/pump.dft", "theirs");
  const { conflict } = JSON.parse((await ask(fileUrl("pump.dft"), {}, { text: "mine", stamp })).text);
  expect([conflict.text, contentOf("models/pump.dft")]).toEqual(["theirs", "theirs"]);
  await ask(fileUrl("pump.dft"), {}, { text: "mine", stamp: conflict.stamp });
  expect(contentOf("models/pump.dft")).toBe("mine");
});

test("a model that was saved half made stays listed", async () => {
  await save("storm.json", "{");
  expect(await listed()).toContain("storm.json");
});

test("says when the port is taken, and else takes the next", async () => {
  const port = Number(new URL(server.url).port);
  await expect(startServer(join(base, "site"), undefined, [port])).rejects.toThrow(`port ${port} is in use`);
  const second = await startServer(join(base, "site"), undefined, [port, 0]);
  expect((await fetch(second.url)).status).toBe(200);
  await second.close();
});
