// The library and the command line have the engine at hand. The site has on-demand.ts in place of this.
export { solveMaintenance } from "./solve.ts";
