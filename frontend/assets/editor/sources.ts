/** The ways in which an element gets its figure. */

export interface Source { label: string; keys: string[]; matches(element: any): boolean }

const has = (key: string) => (element: any) => element[key] !== undefined;

/** In the order offered. The last that matches an element is its source. */
export const SOURCES: Source[] = [
  { label: "Known reliability", keys: ["reliability", "error_factor"], matches: has("reliability") },
  { label: "Known probability of failure", keys: ["probability", "error_factor"], matches: has("probability") },
  { label: "Fitted from data", keys: ["fit", "model", "conversion", "repair"], matches: has("fit") },
  { label: "Analogues", keys: ["analogues"], matches: has("analogues") },
  { label: "Test of units", keys: ["tested.units", "tested.failures"], matches: has("tested") },
  { label: "Test by time", keys: ["tested.time", "tested.failures", "repair"], matches: (element) => element.tested?.time !== undefined },
  {
    label: "Analogues and a test",
    keys: ["analogues", "tested.units", "tested.failures"],
    matches: (element) => has("analogues")(element) && has("tested")(element),
  },
  { label: "Life model", keys: ["life", "repair"], matches: has("life") },
  { label: "Like another element", keys: ["like"], matches: has("like") },
  { label: "Formula", keys: ["expression"], matches: has("expression") },
  { label: "Set state", keys: ["state"], matches: has("state") },
];

export const sourceOf = (element: any) => SOURCES.findLast((source) => source.matches(element));

const mainKey = (key: string) => key.split(".")[0];
/** The keys that say where a life comes from. In a simulation, a repair goes with any source. */
export const SOURCE_KEYS = [...new Set(SOURCES.flatMap((source) => source.keys.map(mainKey)))].filter((key) => key !== "repair");

/** A simulation starts from a life, and may do without one. */
export const SIMULATED_SOURCES: Source[] = [
  ...SOURCES.filter((source) => source.keys[0] === "life"),
  { label: "Chance failures only", keys: [], matches: (element) => has("sudden_rate")(element) && !sourceOf(element) },
  ...SOURCES.filter((source) => source.keys[0] !== "life"),
];

/** Drop what the new source has no use for. */
export function changeSource(element: any, source: Source, simulated: boolean): void {
  for (const key of Object.keys(element.tested ?? {})) if (!source.keys.includes(`tested.${key}`)) delete element.tested[key];
  for (const key of simulated ? SOURCE_KEYS : [...SOURCE_KEYS, "repair"]) if (!source.keys.some((own) => mainKey(own) === key)) delete element[key];
}

export function summary(element: any): string {
  if (element.reliability !== undefined) return `R = ${element.reliability}`;
  if (element.probability !== undefined) return `Q = ${element.probability}`;
  if (typeof element.life === "number") return `lasts ${element.life}`;
  if (element.like !== undefined) return `like ${element.like}`;
  if (element.state !== undefined) return `set as ${element.state}`;
  return element.life?.model ?? sourceOf(element)?.label.toLowerCase() ?? (element.sudden_rate === undefined ? "needs a figure" : "chance failures");
}
