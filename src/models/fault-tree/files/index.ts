// Several Open-PSA files as one model. It brings the XML parser with it, so the site loads it on demand.
export { type FileSupply, joinFiles, supplyOf } from "./join.ts";
export { editsByFile, inFiles, type JoinedModel, type ModelFile, placeInFile } from "./joined.ts";
