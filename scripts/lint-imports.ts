// The part of `npm run lint` that Biome cannot express: layers, entry files, and cycles between folders.
import { readdirSync, readFileSync } from "node:fs";
import { sep } from "node:path";
import { findBreaches } from "./boundaries.ts";

const files = readdirSync("src", { recursive: true, encoding: "utf8" })
  .map((file) => file.replaceAll(sep, "/"))
  .filter((file) => /\.tsx?$/.test(file) && !/\.test\.tsx?$|\/testing\//.test(file));
const breaches = findBreaches(new Map(files.map((file) => [file, readFileSync(`src/${file}`, "utf8")])));
for (const breach of breaches) console.error(breach);
console.log(`Checked the imports of ${files.length} files: ${breaches.length} breaches.`);
if (breaches.length > 0) process.exitCode = 1;
