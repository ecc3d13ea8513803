import { type KeyboardEvent, type ReactNode, useId, useState } from "react";
import { useAria } from "./use-aria.ts";
import "./picker.css";

export interface PickerOption {
  readonly title: string;
  readonly hint?: string;
  readonly pick: () => void;
}

/** What a gesture needs to know before it can go on. */
export interface Question {
  readonly title: string;
  readonly options: readonly PickerOption[];
  /** The last option, for a text that is the title of none. */
  readonly other?: (typed: string) => PickerOption;
}

const MOST_SHOWN = 14;

/** The exact title first, then those that start with the text, then those that hold it. */
function matching({ options, other }: Question, typed: string): PickerOption[] {
  const wanted = typed.toLowerCase();
  const rank = ({ title }: PickerOption): number =>
    title === typed ? 0 : title.toLowerCase() === wanted ? 1 : title.toLowerCase().startsWith(wanted) ? 2 : 3;
  const found = options.filter(({ title }) => title.toLowerCase().includes(wanted)).sort((a, b) => rank(a) - rank(b));
  const isNew = other && typed !== "" && found[0]?.title !== typed;
  return [...found.slice(0, MOST_SHOWN), ...(isNew ? [other(typed)] : [])];
}

/** Asks for one of many by typing. The best match is always chosen, so that a quick Enter takes it. */
export function Picker({ question, onClose }: { question: Question; onClose: () => void }): ReactNode {
  const id = useId();
  const [{ text, index }, setState] = useState({ text: "", index: 0 });
  const Aria = useAria();
  if (!Aria) return null;
  const shown = matching(question, text.trim());
  const pick = (option: PickerOption): void => {
    onClose();
    option.pick();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: shown.length - 1, Enter: 0 }[event.key];
    if (step === undefined || shown.length === 0 || event.nativeEvent.isComposing) return;
    event.preventDefault();
    if (event.key === "Enter") pick(shown[index]);
    else setState({ text, index: (index + step) % shown.length });
  };
  return (
    <Aria.ModalOverlay className="backdrop" isOpen isDismissable onOpenChange={onClose}>
      <Aria.Modal className="modal">
        <Aria.Dialog className="dialog command-palette" aria-label={question.title}>
          <p className="picker-title">{question.title}</p>
          <input
            role="combobox"
            aria-label={question.title}
            aria-expanded
            aria-controls={id}
            aria-activedescendant={shown.length > 0 ? `${id}-${index}` : undefined}
            placeholder="Type a name"
            spellCheck={false}
            autoFocus
            value={text}
            onChange={(event) => setState({ text: event.target.value, index: 0 })}
            onKeyDown={onKeyDown}
          />
          <div id={id} role="listbox" aria-label="Choices" className="menu">
            {shown.map((option, at) => (
              <button
                type="button"
                role="option"
                id={`${id}-${at}`}
                key={`${option.title}\n${option.hint}`}
                className="menu-item picker-option"
                tabIndex={-1}
                aria-selected={at === index}
                data-focused={at === index || undefined}
                onClick={() => pick(option)}
              >
                <span>{option.title}</span>
                <span className="muted">{option.hint}</span>
              </button>
            ))}
          </div>
          {shown.length === 0 && <p className="empty">Nothing has this name.</p>}
        </Aria.Dialog>
      </Aria.Modal>
    </Aria.ModalOverlay>
  );
}
