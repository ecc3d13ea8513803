export interface CourseEntry {
  readonly id: string;
  readonly title: string;
  readonly load: () => Promise<string>;
}

/** In the order of their file names, which also give their titles: `03-spares-and-dormancy.md`. */
export const COURSE: readonly CourseEntry[] = Object.entries(
  import.meta.glob<string>("../../lessons/course/*.md", { query: "?raw", import: "default" }),
).map(([path, load]) => {
  const id = path.replace(/^.*\/\d+-|\.md$/g, "");
  return { id, title: id[0].toUpperCase() + id.slice(1).replaceAll("-", " "), load };
});
