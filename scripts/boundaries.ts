import { posix } from "node:path";

/** What each layer may import besides itself. */
const LAYERS: Readonly<Record<string, readonly string[]>> = {
  core: [],
  models: ["core"],
  lessons: ["core", "models"],
  report: ["core", "models"],
  "index.ts": ["core", "models"],
  worker: ["core", "models", "lessons", "report"],
  cli: ["core", "models", "lessons", "report", "worker"],
  ide: ["core", "models", "lessons", "report", "worker"],
};

/** Packages that tie code to a host, with the layers that may use them. */
const HOST_PACKAGES: readonly [pattern: RegExp, layers: readonly string[]][] = [
  [/^node:/, ["cli"]],
  [/^react(-dom)?($|\/)/, ["ide"]],
  [/^comlink($|\/)/, ["cli", "ide", "worker"]],
];

const KIND = /^(?:models|\w+\/kinds)\/([^/]+)\//;
const FAULT_TREE = "models/fault-tree/";
const FAULT_TREE_ENTRY = /^models\/fault-tree\/(library|[^/]+\/index)\.ts$/;
const IMPORT = /(?:\bfrom |^import |\bimport\()"([^"?]+)/gm;

interface Import {
  readonly from: string;
  /** A path below src/, or a package. */
  readonly to: string;
  readonly isPackage: boolean;
}

/** The breaches of docs/architecture.md's boundaries among these texts, which are keyed by their path below src/. */
export function findBreaches(sources: ReadonlyMap<string, string>): string[] {
  const imports = [...sources].flatMap(([from, text]) =>
    [...text.matchAll(IMPORT)].map(([, target]): Import => {
      const isPackage = !target.startsWith(".");
      return { from, to: isPackage ? target : posix.join(posix.dirname(from), target), isPackage };
    }),
  );
  const forbidden = imports.flatMap((one) => {
    const reason = whyForbidden(one);
    return reason ? [`${one.from} imports ${one.to}: ${reason}`] : [];
  });
  return [...forbidden, ...folderCycles(imports.filter(({ isPackage }) => !isPackage))];
}

function whyForbidden({ from, to, isPackage }: Import): string | undefined {
  const [layer] = from.split("/");
  if (isPackage) {
    const hosts = HOST_PACKAGES.find(([pattern]) => pattern.test(to))?.[1];
    return hosts && !hosts.includes(layer) ? `only ${hosts.join(", ")} may` : undefined;
  }
  const [target] = to.split("/");
  if (target !== layer && !LAYERS[layer]?.includes(target)) return `${layer} does not use ${target}`;
  const [ownKind, kind] = [KIND.exec(from)?.[1], KIND.exec(to)?.[1]];
  if (kind && ownKind && kind !== ownKind) return "no model kind imports another";
  if (kind && layer === "ide" && !from.startsWith("ide/kinds/")) return "only ide/kinds knows a model kind";
  if (to.startsWith(FAULT_TREE) && !from.startsWith(FAULT_TREE) && !FAULT_TREE_ENTRY.test(to)) {
    return "other layers come in by a stage's index.ts";
  }
  return undefined;
}

/** An import ties the two entries, files or folders, at which its paths part. These ties must form no cycle. */
function folderCycles(imports: readonly Import[]): string[] {
  const ties = new Map<string, Map<string, Import>>();
  for (const one of imports) {
    const [from, to] = [one.from.split("/"), one.to.split("/")];
    const depth = from.findIndex((part, index) => part !== to[index]) + 1;
    const [source, target] = [from, to].map((parts) => parts.slice(0, depth).join("/"));
    ties.set(source, (ties.get(source) ?? new Map<string, Import>()).set(target, one));
  }
  const cycles = new Map<string, string>();
  for (const start of ties.keys()) {
    // Breadth first, as the shortest cycle is the easiest to read. A Map's iterator sees what is added on the way.
    const ways = new Map<string, Import[]>([[start, []]]);
    search: for (const [entry, way] of ways) {
      for (const [next, one] of ties.get(entry) ?? []) {
        if (next === start) {
          const steps = [...way, one].map(({ from, to }) => `\n  ${from} imports ${to}`);
          cycles.set(steps.toSorted().join(), `${start} is on a cycle:${steps.join("")}`);
          break search;
        }
        if (!ways.has(next)) ways.set(next, [...way, one]);
      }
    }
  }
  return [...cycles.values()];
}
