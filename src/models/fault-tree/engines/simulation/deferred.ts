// The site fetches this at its first use: see core/runtime/deferred.ts.
export { simulate } from "./simulate.ts";
