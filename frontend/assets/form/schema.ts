/** The part of JSON Schema that the forms read, and the place in the document that each field edits. */

export interface Hints {
  unit?: string;
  more?: boolean;
  first?: boolean;
  widget?: string;
  labels?: string[];
  columns?: string[];
  firstRow?: number;
  /** The kinds of study that a `study` widget offers. */
  kinds?: string[];
  /** What one of a list of cards is called. */
  noun?: string;
}

export interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema>;
  anyOf?: Schema[];
  oneOf?: Schema[];
  type?: string;
  title?: string;
  description?: string;
  default?: unknown;
  enum?: string[];
  const?: unknown;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  items?: Schema;
  prefixItems?: Schema[];
  maxLength?: number;
  "x-form"?: Hints;
  "x-titles"?: string[];
}

export interface Part { id: string; name: string; depth: number; parent: string | null; effect: string }

export interface Linkable { id: string; name: string; kind: string; equipment: string | null }

export interface Config {
  schema: Schema;
  value: any;
  version?: number | null;
  unit?: string;
  textUrl?: string;
  equipment?: Part[];
  datasets?: { id: string; name: string; summary: string }[];
  /** Those that give a life. */
  studies?: Linkable[];
  allStudies?: Linkable[];
}

export interface Context extends Config {
  post(url: string, body: object): Promise<any>;
  /** Run before saving. One that gives false stops it. */
  beforeSave: (() => Promise<boolean>)[];
  /** Told the first field in error, so that they can bring it into view. */
  revealers: Map<string, (path: string) => void>;
}

export interface Slot { path: string; get(): any; set(value: any): void }

/** Setting undefined removes the key. */
export function inside(parent: Slot, key: string): Slot {
  return {
    path: parent.path ? `${parent.path}.${key}` : key,
    get: () => parent.get()?.[key] ?? undefined,
    set(value) {
      const holder = parent.get() ?? {};
      if (value === undefined) delete holder[key];
      else holder[key] = value;
      parent.set(holder);
    },
  };
}

/** Follows references, and takes the first alternative that is not null. */
export function resolve(schema: Schema, context: Config): Schema {
  const { $ref, anyOf, ...own } = schema;
  const inner = $ref ? context.schema.$defs![$ref.split("/").at(-1)!] : anyOf?.find((option) => option.type !== "null");
  return inner ? { ...resolve(inner, context), ...own } : schema;
}

export const hints = (schema: Schema): Hints => schema["x-form"] ?? {};

export function titleOf(schema: Schema, context: Config): string {
  const unit = hints(schema).unit;
  const time = context.unit ?? context.value.spec?.time_unit ?? context.value.time_unit ?? "h";
  return `${schema.title ?? ""}${unit ? `, ${unit === "time" ? time : unit}` : ""}`;
}
