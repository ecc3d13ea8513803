// The site fetches this at its first use: see core/runtime/deferred.ts.
export { buildChain } from "./build-chain.ts";
