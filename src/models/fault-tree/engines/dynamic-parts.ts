import { findSpareModules } from "../model/spare-modules.ts";
import { isStaticElement } from "../model/traits.ts";
import type { FaultTree } from "../model/tree.ts";

/** The part of an element that only static gates use, and that no link touches. */
export const FREE = -1;

/**
 * For each element, the dynamic part that it belongs to. Parts do not influence each other, and all that joins them
 * is static gates. A part holds its dynamic gates and links, and all that lies below them.
 */
export function dynamicParts(tree: FaultTree<unknown>): Int32Array {
  const { elements, top } = tree;
  const { moduleOf } = findSpareModules(tree);
  const ties = elements.map((): number[] => []);
  const bound = new Set([...elements.keys()].filter((index) => !isStaticElement(elements[index])));
  for (const index of bound) {
    const element = elements[index];
    const below = element.role === "event" ? (element.transient ? [top] : []) : element.inputs;
    for (const other of [...below, ...(moduleOf.get(index) ?? [])]) {
      bound.add(other);
      ties[index].push(other);
      ties[other].push(index);
    }
  }
  const parts = new Int32Array(elements.length).fill(FREE);
  for (const first of bound) {
    if (parts[first] !== FREE) continue;
    const members = new Set([first]);
    for (const member of members) {
      parts[member] = first;
      for (const other of ties[member]) members.add(other);
    }
  }
  return parts;
}
