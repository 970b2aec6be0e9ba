/** The names that a field can choose from, which change as other parts of the form are edited. */

import type { Option } from "../../dom";
import { type Context, type Schema, hints } from "../../form/schema";

const keys = (section: unknown) => (section && typeof section === "object" ? Object.keys(section) : []);
export const taskNames = (spec: any): string[] => (spec.maintenance ?? []).map((task: any, n: number) => String(task?.name ?? `task ${n + 1}`));
export const asOptions = (names: string[]) => names.map((name): Option => [name, name]);

export function namesAmong(section: string, spec: any): string[] {
  if (section === "maintenance") return taskNames(spec);
  const sections = { units: ["elements", "assemblies"], logic: ["functions", "gates", "elements"] }[section] ?? [section];
  return sections.flatMap((own) => keys(spec[own]));
}

const refreshers = new WeakMap<Element, () => void>();
for (const kind of ["input", "change", "click", "paste", "keyup"]) {
  document.addEventListener(kind, () => document.querySelectorAll("[data-following]").forEach((own) => refreshers.get(own)?.()));
}

/** What `draw` makes of `read()`, drawn again whenever that changes. */
export function following<T>(read: () => T, draw: (value: T) => HTMLElement): HTMLElement {
  const [drawn, seen] = [draw(read()), JSON.stringify(read())];
  drawn.dataset.following = "";
  refreshers.set(drawn, () => JSON.stringify(read()) !== seen && drawn.replaceWith(following(read, draw)));
  return drawn;
}

/** For a field whose `among` hint names a section of the study. */
export function withNames(schema: Schema, context: Context, draw: (names: string[]) => HTMLElement): HTMLElement {
  const { among } = hints(schema) as { among?: string };
  return following(() => namesAmong(among!, context.value.spec), draw);
}

/** The same field as a plain number. */
export const asNumber = ({ title, description, default: usual, ...schema }: Schema): Schema => ({
  type: "number",
  title,
  description,
  default: usual,
  "x-form": { unit: hints(schema).unit },
});
