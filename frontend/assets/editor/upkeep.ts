/** The columns that the grid of elements has in a simulation. A random time is typed as a model and its parameters. */

import { type Context, resolve } from "../form/schema";
import { readNumber, withoutEmpty, written } from "../form/values";
import { SOURCE_KEYS, sourceOf, summary } from "./sources";

const TITLES = { life: "Life", sudden_rate: "Rate of chance failures", repair: "Repair", spare: "Spare", crew: "Crew", latent: "Latent", like: "Like", description: "Description" };
type Key = keyof typeof TITLES;
const KEYS = Object.keys(TITLES) as Key[];

/** Each life model's parameters, in order. */
function parametersOf(context: Context): Map<string, string[]> {
  const forms = resolve({ $ref: "FixedOrRandomTime" }, context).oneOf!;
  const families = forms.find((form) => form.oneOf)!.oneOf!.map((family) => family.properties!);
  return new Map(families.map(({ model, ...own }) => [model.enum![0], Object.keys(own)]));
}

function cell(value: any, context: Context): string {
  if (typeof value === "boolean") return value ? "yes" : "";
  if (!value || typeof value !== "object") return written(value);
  const parameters = parametersOf(context).get(value.model);
  return parameters ? [value.model, ...parameters.map((key) => value[key])].join(" ") : "by mode";
}

function typed(key: Key, text: string, context: Context): unknown {
  if (!text) return undefined;
  if (key === "latent") return /^(y|yes|true|1|x)$/i.test(text) || (/^(n|no|false|0)$/i.test(text) ? undefined : text);
  if (key !== "life" && key !== "repair") return key === "sudden_rate" ? readNumber(text) : text;
  const [model, ...numbers] = text.toLowerCase().split(/[\s;]+/);
  const parameters = parametersOf(context).get(model);
  if (!parameters || numbers.length > parameters.length) return readNumber(text);
  return { model, ...Object.fromEntries(numbers.map((number, n) => [parameters[n], readNumber(number)])) };
}

export const upkeepColumns = {
  titles: Object.values(TITLES),
  help: "A time is a number, or a model and its parameters, such as weibull 2 1000.",
  cells: (element: any, context: Context) => [
    ...KEYS.map((key) => cell(element[key], context)),
    element.life !== undefined || element.like !== undefined || !sourceOf(element) ? "" : summary(element),
  ],
  /** Only cells that were changed are read, so what a cell cannot show is kept. */
  element(cells: string[], before: any, context: Context): object {
    const changed = KEYS.flatMap((key, n): [Key, unknown][] => (cells[n].trim() === cell(before[key], context) ? [] : [[key, typed(key, cells[n].trim(), context)]]));
    const newSource = changed.some(([key, value]) => SOURCE_KEYS.includes(key) && value !== undefined);
    const kept = Object.entries(before).filter(([key]) => !newSource || !SOURCE_KEYS.includes(key) || key in TITLES);
    return withoutEmpty(Object.entries(Object.fromEntries([...kept, ...changed])));
  },
};
