import * as z from "zod/mini";
import { create } from "zustand";
import { cssVariables, type Theme } from "../../core/drawing/palette.ts";

const STORAGE_KEY = "faultline-settings";

const PANES = z.enum(["canvas", "stacked", "beside", "text"]);

/** A stored format. What is missing or unknown takes its default, so a key may be added within version 1. */
const SETTINGS = z.object({
  version: z.catch(z.literal(1), 1),
  theme: z.catch(z.enum(["system", "light", "dark"]), "system"),
  panes: z.catch(PANES, "stacked"),
  panesIfTextHelpsLittle: z.catch(z.optional(PANES), undefined),
  panesWithPlayer: z.catch(z.optional(PANES), undefined),
  showsSidebar: z.catch(z.boolean(), window.innerWidth >= 1200),
});

type Settings = z.infer<typeof SETTINGS>;
export type Panes = Settings["panes"];

function loadSettings(): Settings {
  try {
    return SETTINGS.parse(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}"));
  } catch {
    return SETTINGS.parse({});
  }
}

export const useSettings = create<Settings>(loadSettings);

/** Switches that last until the page is closed. */
export const usePresenter = create(() => ({ hasLargeType: false, hidesNumbers: false, showsSidebar: false }));

export const LARGE_TYPE_SCALE = 1.3;

/** Presenter mode starts without the sidebar, and leaves the stored choice as it is. */
export function useSidebar(): [isShown: boolean, toggle: () => void] {
  const presenter = usePresenter();
  const stored = useSettings((settings) => settings.showsSidebar);
  return presenter.hasLargeType
    ? [presenter.showsSidebar, () => usePresenter.setState({ showsSidebar: !presenter.showsSidebar })]
    : [stored, () => useSettings.setState({ showsSidebar: !stored })];
}

const prefersDark = window.matchMedia("(prefers-color-scheme: dark)");

function resolveTheme(): Theme {
  const { theme } = useSettings.getState();
  return theme === "system" ? (prefersDark.matches ? "dark" : "light") : theme;
}

export const useTheme = create<{ theme: Theme }>(() => ({ theme: resolveTheme() }));

function applySettings(): void {
  const theme = resolveTheme();
  const { hasLargeType, hidesNumbers } = usePresenter.getState();
  const root = document.documentElement;
  root.style.cssText = cssVariables(theme);
  if (hasLargeType) root.style.fontSize = `${Math.round(16 * LARGE_TYPE_SCALE)}px`;
  root.classList.toggle("large-type", hasLargeType);
  root.classList.toggle("hides-numbers", hidesNumbers);
  useTheme.setState({ theme });
}

export function startSettings(): void {
  applySettings();
  prefersDark.addEventListener("change", applySettings);
  usePresenter.subscribe(applySettings);
  useSettings.subscribe((settings) => {
    applySettings();
    try {
      localStorage.setItem(STORAGE_KEY, JSON.stringify(settings));
    } catch {
      // Where storage is forbidden, the settings last for this visit.
    }
  });
}
