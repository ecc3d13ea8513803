import { InputError } from "../../../core/runtime/errors.ts";
import type { Body, DraftElement, Instance, TreeDraft, Value } from "../model/tree.ts";
import { declare, defaultOf } from "../model/values/defaults.ts";
import {
  dottedHeads,
  isInstance,
  isValueArgument,
  type Outline,
  outlineSubsystems,
} from "../transform/subsystem-outlines.ts";
import { inputsOf, withInputs } from "./elements.ts";

/** In the place of a subsystem's name, which is never empty. */
export const MODEL = "";

export interface OpenBody {
  elements: Map<string, DraftElement>;
  readonly parameters: Map<string, Value | undefined>;
}

export type Renamings = ReadonlyMap<string, ReadonlyMap<string, string>>;

export function withArgument(instance: Instance, name: string, text: string | undefined): Instance {
  const given = instance.use.arguments;
  const index = given.findIndex((argument) => argument.name === name);
  const list = given.toSpliced(index < 0 ? given.length : index, 1, ...(text === undefined ? [] : [{ name, text }]));
  return { ...instance, use: { ...instance.use, arguments: list } };
}

/** The statements of a model and of its subsystems, while one gesture changes them. */
export class Bodies {
  readonly outlines: ReadonlyMap<string, Outline>;
  top?: string;
  private readonly written: TreeDraft;
  private readonly bodies: ReadonlyMap<string, OpenBody>;

  constructor(written: TreeDraft) {
    const open = (body: Body): OpenBody => ({
      elements: new Map(body.elements.map((element) => [element.name, element])),
      parameters: new Map(body.parameters.map((name) => [name, defaultOf(body, name)])),
    });
    this.written = written;
    this.top = written.top;
    this.outlines = outlineSubsystems(written);
    this.bodies = new Map([
      [MODEL, open(written)],
      ...(written.subsystems ?? []).map((one) => [one.name, open(one)] as const),
    ]);
  }

  of(subsystem: string): OpenBody {
    const body = this.bodies.get(subsystem);
    if (!body) throw new InputError(`the subsystem "${subsystem}" is not defined`);
    return body;
  }

  /** Changes every mention of an element: as an input, as the top, or on the right of a binding. */
  mapMentions(newName: (name: string, within: string) => string): void {
    for (const [within, body] of this.bodies) {
      for (const [name, element] of body.elements) {
        const inputs = inputsOf(element).map((input) => newName(input, within));
        body.elements.set(
          name,
          isInstance(element) ? this.rebound(element, within, newName) : withInputs(element, inputs),
        );
      }
    }
    this.top = this.top === undefined ? undefined : newName(this.top, MODEL);
  }

  private rebound(instance: Instance, within: string, newName: (name: string, within: string) => string): Instance {
    const { subsystem, arguments: given } = instance.use;
    const outline = this.outlines.get(subsystem);
    const list = given.map((argument) =>
      !outline || isValueArgument(argument, outline)
        ? argument
        : { name: newName(argument.name, subsystem), text: newName(argument.text, within) },
    );
    return { ...instance, use: { subsystem, arguments: list } };
  }

  /** By subsystem, from old names to new ones. */
  rename(renamings: Renamings): void {
    const defined = (name: string, within: string): string | undefined => {
      const elements = this.bodies.get(within)?.elements ?? new Map<string, DraftElement>();
      if (elements.has(name)) return renamings.get(within)?.get(name) ?? name;
      const head = dottedHeads(name).find((one) => isInstance(elements.get(one)));
      if (head === undefined) return undefined;
      const rest = name.slice(head.length + 1);
      return `${defined(head, within)}.${defined(rest, (elements.get(head) as Instance).use.subsystem) ?? rest}`;
    };
    // A name that a subsystem does not define follows whatever has that name outside.
    const outer = (name: string): string | undefined =>
      [MODEL, ...renamings.keys()]
        .map((within) => defined(name, within))
        .find((one) => one !== undefined && one !== name);
    this.mapMentions((name, within) => defined(name, within) ?? (within === MODEL ? name : (outer(name) ?? name)));
    for (const [within, renamed] of renamings) {
      const body = this.of(within);
      const elements = new Map<string, DraftElement>();
      for (const [old, element] of body.elements) {
        const name = renamed.get(old) ?? old;
        if (elements.has(name)) throw new InputError(`there is already an element called "${name}"`);
        elements.set(name, { ...element, name });
      }
      body.elements = elements;
    }
  }

  close(): TreeDraft {
    const close = (name: string): Body => {
      const { elements, parameters } = this.of(name);
      return { elements: [...elements.values()], defaults: undefined, ...declare(parameters) };
    };
    const subsystems = this.written.subsystems?.map((subsystem) => ({ ...subsystem, ...close(subsystem.name) }));
    return { ...this.written, ...close(MODEL), top: this.top, subsystems };
  }
}
