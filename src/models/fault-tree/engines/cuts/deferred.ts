// The site fetches these at their first use: see core/runtime/deferred.ts.
export { solveCutImportance } from "./cut-importance.ts";
export { solveCuts } from "./solve.ts";
