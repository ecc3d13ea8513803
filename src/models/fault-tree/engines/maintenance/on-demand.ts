// Takes the place of preloaded.ts in the site's build, so that a first visit does not download the engine.
import { NotLoaded } from "../../../../core/runtime/errors.ts";
import type { Solver } from "../solver.ts";

let loaded: Solver["solve"] | undefined;

async function load(): Promise<void> {
  loaded = (await import("./solve.ts")).solveMaintenance;
}

export const solveMaintenance: Solver["solve"] = (requests, job) => {
  if (!loaded) throw new NotLoaded("the engine for maintenance", load());
  return loaded(requests, job);
};
