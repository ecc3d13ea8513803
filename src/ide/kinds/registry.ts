import { type ComponentType, type LazyExoticComponent, lazy } from "react";
import type { StoredView } from "../../core/view-state.ts";
import type { KindId } from "../../models/kinds.ts";

/** A kind's folder has `screen.tsx`, whose default export is its screen. Each loads when first shown. */
const LOADERS = import.meta.glob<{ default: ComponentType }>("./*/screen.tsx");
const screens = new Map<KindId, LazyExoticComponent<ComponentType>>();

export function screenOf(kind: KindId): ComponentType {
  const screen = screens.get(kind) ?? lazy(LOADERS[`./${kind}/screen.tsx`]);
  screens.set(kind, screen);
  return screen;
}

export interface Example {
  readonly kind: KindId;
  readonly fileName: string;
  readonly title: string;
  readonly load: () => Promise<string>;
  /** The view state in which it shows its point. */
  readonly loadView: () => Promise<StoredView | undefined>;
}

const EXAMPLE_VIEWS = import.meta.glob<Readonly<Record<string, StoredView>>>("../../models/*/examples/views.ts", {
  import: "VIEWS",
});

/** Every file in a kind's `examples` folder. Its title is its name: `cardiac-assist.dft` is "Cardiac assist". */
export const EXAMPLES: readonly Example[] = Object.entries(
  import.meta.glob<string>(["../../models/*/examples/*", "!**/*.ts"], { query: "?raw", import: "default" }),
).map(([path, load]) => {
  const [kind, , fileName] = path.split("/").slice(-3);
  const words = fileName.replace(/\.\w+$/, "").replaceAll("-", " ");
  const loadView = async (): Promise<StoredView | undefined> =>
    (await EXAMPLE_VIEWS[`../../models/${kind}/examples/views.ts`]?.())?.[fileName];
  return { kind: kind as KindId, fileName, title: words[0].toUpperCase() + words.slice(1), load, loadView };
});
