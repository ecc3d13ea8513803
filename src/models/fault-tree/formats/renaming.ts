/** What each old name is called now. An element whose name another has taken is gone, and has none. */
export function newNames(renamed: ReadonlyMap<string, string>): (old: string) => string | undefined {
  const taken = new Set(renamed.values());
  return (old) => renamed.get(old) ?? (taken.has(old) ? undefined : old);
}
