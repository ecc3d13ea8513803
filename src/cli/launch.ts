#!/usr/bin/env node
// The built command line starts here. It loads the bundle's chunks with the bytecode that the build has saved, because
// compiling them takes longer than most analyses. Node 20 has no such cache of its own.
const { existsSync, readFileSync, writeFileSync }: typeof import("node:fs") = require("node:fs");
const { Script }: typeof import("node:vm") = require("node:vm");

const loaded = new Map<string, { exports: unknown }>();

/** Only the Node that made it can use bytecode. Any other finds none, and compiles the source. */
function bytecodeFile(chunkFile: string): string {
  return `${chunkFile}.${process.version}-${process.platform}-${process.arch}.bin`;
}

function compile(filename: string): import("node:vm").Script {
  const source = `(function(exports,require,module,__filename){${readFileSync(filename, "utf8")}\n})`;
  const saved = bytecodeFile(filename);
  const script = new Script(source, { filename, cachedData: existsSync(saved) ? readFileSync(saved) : undefined });
  // The build sets this for a few sample runs. By their end, all that they needed is compiled.
  if (process.env.FAULTLINE_SAVE_BYTECODE) process.on("exit", () => writeFileSync(saved, script.createCachedData()));
  return script;
}

function load(id: string): unknown {
  if (!id.startsWith("./")) return require(id);
  let chunk = loaded.get(id);
  if (!chunk) {
    chunk = { exports: {} };
    loaded.set(id, chunk);
    const filename = __dirname + id.slice(1);
    compile(filename).runInThisContext()(chunk.exports, load, chunk, filename);
  }
  return chunk.exports;
}

/**
 * V8 optimises a function after about a millisecond of work, and spends ten on it, which a short run never gets back.
 * The flags are those of Node 20. Later releases name them otherwise, and have a cheaper compiler for the first stage.
 */
function optimiseLater(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  const { setFlagsFromString }: typeof import("node:v8") = require("node:v8");
  // Node's own bytecode is valid only under the flags that it started with.
  for (const id of ["node:child_process", "node:perf_hooks"]) require(id);
  setFlagsFromString("--ticks-before-optimization=20 --max-bytecode-size-for-early-opt=0 --no-concurrent-osr");
}

optimiseLater();
load("./program.js");
