import { create } from "zustand";
import { useCommands } from "../services/commands.ts";

/** The element at the foot of the left column, while the app shows that column. The inspector is drawn into it. */
export const useInspectorPlace = create<{ element?: HTMLElement }>(() => ({}));

export function setInspectorPlace(element: HTMLElement | null): void {
  useInspectorPlace.setState({ element: element ?? undefined });
}

/** The element in the sidebar, while that shows, into which a large model draws its outline. */
export const useOutlinePlace = create<{ element?: HTMLElement }>(() => ({}));

export function setOutlinePlace(element: HTMLElement | null): void {
  useOutlinePlace.setState({ element: element ?? undefined });
}

/** In the order of the cycle: each place, and what takes the focus in it, the best first. */
const PLACES = {
  canvas: [".views", ".canvas", ".tab-panel"],
  inspector: [".inspector", "input:enabled, select:enabled, button:enabled"],
  text: [".editor", ".native-edit-context", "textarea"],
  player: [".dock", ".choices button:enabled", "input:enabled, button:enabled"],
  results: [".panels", "[role=tab][aria-selected=true]"],
} as const;

type Place = keyof typeof PLACES;

/** False if the place is not on screen. */
export function focusPlace(place: Place): boolean {
  const [selector, ...targets] = PLACES[place];
  const root = document.querySelector<HTMLElement>(selector);
  const target = targets.map((inner) => root?.querySelector<HTMLElement>(inner)).find(Boolean) ?? root;
  target?.focus();
  return target === document.activeElement;
}

function cycle(step: 1 | -1): void {
  const places = Object.keys(PLACES) as Place[];
  if (step < 0) places.reverse();
  // On a phone the text lies inside the views, and the innermost place counts.
  const inside = document.activeElement?.closest(places.map((place) => PLACES[place][0]).join());
  const next = places.findIndex((place) => inside?.matches(PLACES[place][0])) + 1;
  [...places.slice(next), ...places.slice(0, next)].some(focusPlace);
}

export function usePlaceCommands(): void {
  useCommands("View", [
    {
      id: "next-place",
      title: "Go to the next part of the screen",
      words: "focus canvas inspector text player results",
      keys: ["F6"],
      run: () => cycle(1),
    },
    { id: "previous-place", title: "Go to the previous part of the screen", keys: ["Shift+F6"], run: () => cycle(-1) },
  ]);
}
