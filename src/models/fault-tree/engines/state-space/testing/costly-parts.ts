/** A tree with an independent part for each size. No two rates are equal, so a part has some `8 ** size` states. */
export function treeOfParts(sizes: readonly number[]): string {
  let count = 0;
  const event = (name: string): string => `${name} lambda=${(1000 + 7 * count++) / 1000} dorm=0.5;`;
  const parts = sizes.flatMap((size, part) => {
    const units = Array.from({ length: size }, (_, unit) => `U${part}_${unit}`);
    return [
      `P${part} pand X${part} All${part};`,
      event(`X${part}`),
      `All${part} and ${units.join(" ")};`,
      ...units.flatMap((unit) => {
        const members = ["a", "b", "c"].map((letter) => unit + letter);
        return [`${unit} wsp ${members.join(" ")};`, ...members.map(event)];
      }),
    ];
  });
  const top = `Top or Wear ${sizes.map((_, part) => `P${part}`).join(" ")};`;
  return ["toplevel Top;", top, "Wear lambda=0.01;", ...parts].join("\n");
}
