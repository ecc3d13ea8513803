import { NotLoaded } from "./errors.ts";

/**
 * A function whose code is fetched at its first call, which throws NotLoaded; a worker then runs its task again.
 * The site's build wraps each export of a `deferred.ts` among the engines so. The library has them at hand.
 */
export function deferred<Arguments extends unknown[], Result>(
  load: () => Promise<(...given: Arguments) => Result>,
): (...given: Arguments) => Result {
  let loaded: ((...given: Arguments) => Result) | undefined;
  const fetch = async (): Promise<void> => {
    loaded = await load();
  };
  return (...given) => {
    if (!loaded) throw new NotLoaded("an engine", fetch());
    return loaded(...given);
  };
}
