import type { Range } from "../../../core/source/range.ts";
import {
  type Binding,
  type Clause,
  type Declaration,
  type DeclarationOf,
  declarationsOf,
  type Expression,
  type Place,
} from "../syntax/tree.ts";

/** A node of the drawing. Its id is its name. */
export interface PlaceElement {
  readonly place: Place;
  readonly declaration: DeclarationOf<"location" | "state">;
  readonly initial?: DeclarationOf<"initial">;
}

/** What the canvas shows, by id. It comes from the syntax alone, so a model with errors still has its drawing. */
export interface Elements {
  readonly places: ReadonlyMap<string, PlaceElement>;
  /** In the order of the model's edges. */
  readonly edges: ReadonlyMap<string, DeclarationOf<"edge">>;
}

/** `rank` counts the edges between these two nodes, from 1. */
export function edgeId(source: string, target: string, rank: number): string {
  return `${source}>${target}#${rank}`;
}

export function elementsOf(declarations: readonly Declaration[]): Elements {
  const initials = new Map(declarationsOf(declarations, "initial").map((initial) => [initial.target.text, initial]));
  const places = new Map<string, PlaceElement>();
  for (const declaration of declarationsOf(declarations, "location", "state")) {
    for (const place of declaration.items) {
      if (!places.has(place.name.text))
        places.set(place.name.text, { place, declaration, initial: initials.get(place.name.text) });
    }
  }
  const edges = new Map<string, DeclarationOf<"edge">>();
  const counts = new Map<string, number>();
  for (const edge of declarationsOf(declarations, "edge")) {
    const ends = [edge.source.text, edge.target.text] as const;
    const rank = (counts.get(ends.join()) ?? 0) + 1;
    counts.set(ends.join(), rank);
    edges.set(edgeId(...ends, rank), edge);
  }
  return { places, edges };
}

/** The text in a range, on one line and without comments. */
export function excerpt(text: string, { start, end }: Range): string {
  return text
    .slice(start, end)
    .replace(/\/\/.*/g, "")
    .replace(/\s+/g, " ");
}

export function guardText(text: string, when: Clause<Expression> | undefined): string {
  return when ? excerpt(text, when.body.range) : "";
}

export function bindingTexts(text: string, clause: Clause<readonly Binding[]> | undefined): string[] {
  return clause?.body.map(({ range }) => excerpt(text, range)) ?? [];
}

export function rangesOf({ places, edges }: Elements, id: string): Range[] {
  const element = places.get(id);
  const parts = element ? [element.place, element.initial] : [edges.get(id)];
  return parts.flatMap((part) => (part ? [part.range] : []));
}
