#!/usr/bin/env node
// The built command line starts here, to set up Node before the program is compiled.
import module from "node:module";
import { setFlagsFromString } from "node:v8";

// Node has it from 22.1 on.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();

// V8 11 (Node 20) optimises a function after about a millisecond of work, and spends ten on it, which a short run never
// gets back. Later releases have a cheaper compiler for the first stage.
if (process.versions.v8.startsWith("11.")) {
  // Node's own bytecode is valid only under the flags that it started with.
  for (const id of ["node:child_process", "node:perf_hooks"]) require(id);
  setFlagsFromString("--ticks-before-optimization=20 --max-bytecode-size-for-early-opt=0 --no-concurrent-osr");
}

void import("./main.ts");
