/** A plan as a list of changes, each to one field of the study. */

import { type Context, type Schema, resolve } from "../../form/schema";
import { namesAmong, taskNames } from "./offered";

/** The path is a section, perhaps an entry's name, and perhaps a field. Null at an entry leaves it out. */
export interface Change { path: string[]; value: any }

export const NOUNS: Record<string, string> = { maintenance: "Task", spares: "Spare", modes: "Mode", hatches: "Hatch", assemblies: "Assembly", elements: "Element" };
const SETTINGS = ["crews", "repair_in", "stop_when_down", "schedule"];
// These have no field that stands alone.
const NOT_OFFERED = ["name", "description", "needs", "like", "state", "expression", "tested"];

const isMap = (value: unknown) => !!value && typeof value === "object" && !Array.isArray(value);

function unfolded(path: string[], value: any): Change[] {
  const depth = Object.hasOwn(NOUNS, path[0]) ? 3 : path[0] === "costs" ? 2 : 1;
  if (path.length >= depth || !isMap(value)) return [{ path, value }];
  return Object.entries(value).flatMap(([key, inner]) => unfolded([...path, key], inner));
}

/** A dotted key that names a field plainly is the same as its nested form. Any other is kept as it is. */
export function changesOf(plan: object, spec: any): Change[] {
  return Object.entries(plan ?? {}).flatMap(([key, value]) => {
    const parts = key.split(".");
    const plain = parts.length === 3 && Object.hasOwn(NOUNS, parts[0]) && namesAmong(parts[0], spec).includes(parts[1]);
    return unfolded(plain ? parts : [key], value);
  });
}

export function planOf(changes: Change[]): object {
  const plan: any = {};
  for (const { path, value } of changes) {
    const holder = path.slice(0, -1).reduce((outer, key) => (Object.hasOwn(outer, key) && isMap(outer[key]) ? outer[key] : (outer[key] = {})), plan);
    holder[path.at(-1)!] = value ?? null;
  }
  return plan;
}

/** The fields that can be changed at a place: the study itself, its costs, or one of its entries. */
export function fieldsAt(place: string[], context: Context): Record<string, Schema> {
  const study = context.schema.properties!.spec.properties!;
  if (!place.length) return Object.fromEntries(SETTINGS.map((key) => [key, study[key]]));
  const section = study[place[0]];
  const own = resolve((place.length === 1 ? section : (section.items ?? section.additionalProperties)) as Schema, context);
  return Object.fromEntries(Object.entries(own.properties ?? {}).filter(([key]) => !NOT_OFFERED.includes(key)));
}

export function schemaAt(path: string[], context: Context): Schema | undefined {
  if (path.length !== (Object.hasOwn(NOUNS, path[0]) ? 3 : path[0] === "costs" ? 2 : 1)) return undefined;
  return fieldsAt(path.slice(0, -1), context)[path.at(-1)!];
}

export function valueAt([section, ...rest]: string[], spec: any): any {
  const entries = section === "maintenance" ? Object.fromEntries(taskNames(spec).map((name, n) => [name, spec.maintenance[n]])) : spec[section];
  return structuredClone(rest.reduce((holder, key) => holder?.[key], entries));
}

/** Every place that a plan can change. Spares that are only named by a part can be given a stock too. */
export function places(spec: any): string[][] {
  const taken = Object.values<any>({ ...spec.elements, ...spec.assemblies }).flatMap((part) => part?.spare ?? []);
  const names = (section: string) => new Set([...namesAmong(section, spec), ...(section === "spares" ? taken.map(String) : [])]);
  return [[], ["costs"], ...Object.keys(NOUNS).flatMap((section) => [...names(section)].map((name) => [section, name]))];
}

export const placeTitle = ([section, name]: string[]) => (section === undefined ? "The whole operation" : name === undefined ? "Costs" : `${NOUNS[section]} ${name}`);
