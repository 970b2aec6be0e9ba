/** The places outside the logic where a simulation names an element or a function. */

/** Gives a name's new form, or undefined to drop the mention. */
type Swap = (name: string) => string | undefined;

const entriesOf = (section: any): any[] => Object.values(section ?? {}).filter((entry) => entry && typeof entry === "object");

function swapKeys(holder: any, key: string, swap: Swap): void {
  if (!holder[key] || typeof holder[key] !== "object") return;
  const renamed = Object.entries(holder[key]).map(([name, value]) => [swap(name), value]);
  holder[key] = Object.fromEntries(renamed.filter(([name]) => name !== undefined));
}

function swapItems(holder: any, key: string, swap: Swap): void {
  if (Array.isArray(holder[key])) holder[key] = holder[key].flatMap((name: unknown) => swap(String(name)) ?? []);
}

/** `assembly` says that an assembly of this name stays, so that only what speaks of the logic is changed. */
export function swapMentions(study: any, swap: Swap, assembly = false): void {
  // A mode that needed what is gone keeps its name, to be refused: dropping it would need the whole instead.
  for (const mode of entriesOf(study.modes)) if (typeof mode.needs === "string") mode.needs = swap(mode.needs) ?? mode.needs;
  for (const element of entriesOf(study.elements)) for (const key of ["causes", "stresses"]) swapKeys(element, key, swap);
  if (!assembly) {
    swapKeys(study, "assemblies", swap);
    for (const own of entriesOf(study.assemblies)) swapItems(own, "parts", swap);
    for (const task of entriesOf(study.maintenance)) swapItems(task, "replace", swap), swapKeys(task, "inspect", swap);
  }
  for (const plan of entriesOf(study.plans)) {
    for (const section of ["elements", "functions", "gates"]) swapKeys(plan, section, swap);
    swapMentions(plan, swap, assembly);
  }
}
