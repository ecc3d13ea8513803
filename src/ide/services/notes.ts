/** Small texts that are written at once, and so outlast a page that ends before IndexedDB has answered. */
export interface Notes {
  /** The notes whose key starts so. */
  read(prefix: string): [key: string, value: string][];
  /** False if the note will not outlast this tab. */
  write(key: string, value: string): boolean;
  remove(key: string): void;
}

/** Undefined where the browser refuses. Merely naming `localStorage` throws where storage is forbidden. */
export function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function notesInHistory(): Record<string, string> {
  return history.state?.notes ?? {};
}

function putInHistory(notes: Record<string, string>): void {
  attempt(() => history.replaceState({ ...history.state, notes }, ""));
}

function removeFromHistory(key: string): void {
  const { [key]: removed, ...rest } = notesInHistory();
  if (removed !== undefined) putInHistory(rest);
}

/** In `localStorage` or, where that is full or forbidden, in the tab's history, which still survives a reload. */
export const browserNotes: Notes = {
  read(prefix) {
    const all = { ...attempt((): Record<string, string> => ({ ...localStorage })), ...notesInHistory() };
    return Object.entries(all).filter(([key]) => key.startsWith(prefix));
  },
  write(key, value) {
    try {
      localStorage.setItem(key, value);
      removeFromHistory(key);
      return true;
    } catch {
      putInHistory({ ...notesInHistory(), [key]: value });
      return false;
    }
  },
  remove(key) {
    attempt(() => localStorage.removeItem(key));
    removeFromHistory(key);
  },
};
