import type { DraftElement, TreeDraft } from "../../model/tree.ts";
import { ElementWriter, type Spell } from "./write.ts";

/** Writes the parts of a text that is being edited: an input that is written anew brings its comment along. */
export class PatchWriter extends ElementWriter {
  private readonly comments = new Map<string, string>();
  private gate = "";

  /** The comment after an input goes to that input of the same gate or, if it leaves the gate, wherever it goes. */
  keepComment(gate: string, input: string, comment: string): void {
    const element = this.elements.get(gate);
    const stays = element?.role === "gate" && element.inputs.includes(input);
    this.comments.set(stays ? `${gate}\n${input}` : input, comment);
  }

  inputLinesOf(gate: string, inputs: readonly string[], spell: Spell): string[] {
    return this.within(gate, () => inputs.flatMap((input) => this.inputLines(input, spell)));
  }

  override contentLines(element: DraftElement, spell: Spell): string[] {
    return this.within(element.name, () => super.contentLines(element, spell));
  }

  override inputLines(name: string, spell: Spell): string[] {
    const lines = super.inputLines(name, spell);
    const comment = this.comments.get(`${this.gate}\n${name}`) ?? this.comments.get(name) ?? "";
    return lines.with(-1, lines[lines.length - 1] + comment);
  }

  /** A nested formula is named after its place. These are the names that change, as the reader will give them. */
  renumbered({ elements }: TreeDraft): Map<string, string> {
    const names = new Map<string, string>();
    const isDefined = (name: string): boolean => this.elements.has(name) && !this.nested.has(name);
    for (const owner of elements.filter(({ name }) => this.nested.size > 0 && isDefined(name))) {
      let count = 0;
      const visit = (element: DraftElement | undefined): void => {
        for (const input of element?.role === "gate" ? element.inputs.filter((one) => this.nested.has(one)) : []) {
          do count++;
          while (isDefined(`${owner.name}/${count}`));
          if (input !== `${owner.name}/${count}`) names.set(input, `${owner.name}/${count}`);
          visit(this.elements.get(input));
        }
      };
      visit(owner);
    }
    return names;
  }

  private within(gate: string, write: () => string[]): string[] {
    const outer = this.gate;
    this.gate = gate;
    const lines = write();
    this.gate = outer;
    return lines;
  }
}
