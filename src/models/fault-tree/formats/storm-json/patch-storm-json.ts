import { InputError } from "../../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../../core/source/edits.ts";
import type { Point } from "../../../../core/text/layout-comment.ts";
import type { DraftElement, TreeDraft } from "../../model/tree.ts";
import type { RewriteOptions } from "../format.ts";
import { newNames } from "../renaming.ts";
import { type JsonArray, type JsonObject, member } from "./json.ts";
import { JsonEditor } from "./json-edits.ts";
import { type NodeSyntax, readStormJson } from "./read.ts";
import { assignIds, dataOf, headerOf, type NodeData, nodeOf, positionData, undefinedNames } from "./write.ts";

export function patchStormJson(text: string, wanted: TreeDraft, options: Required<RewriteOptions>): TextEdit[] {
  const reading = readStormJson(text);
  const { draft, nodes } = reading;
  const root = reading.root as JsonObject;
  const list = member(root, "nodes")?.value as JsonArray;
  const editor = new JsonEditor(text);
  const newName = newNames(options.renamed);
  const unplaced = new Map(wanted.elements.map((element) => [element.name, element]));
  const successors = nodes.map(({ name }) => unplaced.get(newName(name) ?? ""));

  const oldIds = new Map(nodes.map(({ name, id }) => [name, id]));
  const oldIdOf = (name: string): string => oldIds.get(name) ?? name;
  const keptIds = new Map(nodes.flatMap(({ id }, i) => (successors[i] ? [[successors[i].name, id] as const] : [])));
  const idOf = assignIds(wanted, keptIds, reservedIds(list, keptIds, wanted));

  /** The edits that make the node at an index say `element`. */
  function editNode(index: number, element: DraftElement, identity: NodeData = {}): TextEdit[] {
    const node = nodes[index];
    const changes = differences(dataOf(draft.elements[index], oldIdOf), dataOf(element, idOf));
    const move = editPosition(editor, node, reading.positions.get(node.name), options.positions.get(element.name));
    // Keys that meant nothing to the old type may mean something to the new one.
    const stale = "type" in changes ? { dorm: undefined, repair: undefined, transient: undefined } : {};
    return [...editor.setMembers(node.data.object, { ...identity, ...stale, ...changes }), ...move];
  }

  const removed = new Set(nodes.filter((_, i) => !successors[i]).map(({ node }) => node));
  const edits = successors.flatMap((element, i) => (element ? editNode(i, element) : []));
  for (const element of successors) if (element) unplaced.delete(element.name);
  const indices = new Map(nodes.map(({ name }, i) => [name, i]));
  const appended = [...unplaced.values()].map((element) => {
    const original = indices.get(options.copied.get(element.name) ?? "");
    if (original === undefined) return nodeOf(element, idOf, options.positions.get(element.name));
    // From the text of the original, which may have keys that only other tools know.
    return editor.copy(nodes[original].node, editNode(original, element, { id: idOf(element.name) }));
  });
  const header = differences(headerOf(draft, oldIdOf), headerOf(wanted, idOf));
  return [...edits, ...editor.editItems(list, removed, appended), ...editor.setMembers(root, header)];
}

/** The ids of all nodes, compound ones too, and the undefined names, which are written as ids. */
function reservedIds(list: JsonArray, keptIds: ReadonlyMap<string, string>, wanted: TreeDraft): Set<string> {
  const reserved = undefinedNames(wanted);
  for (const [name, id] of keptIds) {
    if (reserved.has(id))
      throw new InputError(`Storm's JSON cannot hold the undefined name "${id}": it is the id of "${name}"`);
  }
  for (const node of list.items) {
    const id = member(member(node as JsonObject, "data")?.value as JsonObject, "id")?.value;
    if (id && "text" in id) reserved.add(id.text);
  }
  return reserved;
}

function differences(before: NodeData, after: NodeData): NodeData {
  const changed = Object.keys({ ...before, ...after }).filter(
    (key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]),
  );
  // A probability of 0 or 1 has two spellings, and the text may have the other one.
  if (changed.includes("failed")) changed.push("distribution", "prob");
  return Object.fromEntries(changed.map((key) => [key, after[key]]));
}

function editPosition(editor: JsonEditor, { node }: NodeSyntax, old?: Point, wanted?: Point): TextEdit[] {
  if (old?.x === wanted?.x && old?.y === wanted?.y) return [];
  return editor.setMembers(node, { position: wanted && positionData(wanted) });
}
