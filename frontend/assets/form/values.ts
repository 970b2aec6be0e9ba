/** Between what is typed and what is stored. What cannot be read stays as typed, for the server to refuse by name. */

import type { Option } from "../dom";
import { type Config, type Schema, hints, resolve } from "./schema";

export function readNumber(typed: string): number | string {
  const text = typed.replace(/(?<=\d)\s(?=\d{3}\b)/g, "").replace("−", "-");
  // 1,000 could be one or a thousand.
  const pointed = /^-?[1-9]\d{0,2},\d{3}$/.test(text) ? text : text.replace(",", ".");
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(pointed) && isFinite(Number(pointed)) ? Number(pointed) : typed;
}

const isNumber = (schema: Schema): boolean => ["number", "integer"].includes(schema.type!) || !!schema.oneOf?.some(isNumber);

export function read(typed: string, schema: Schema, context: Config): unknown {
  const text = typed.trim();
  if (!text) return undefined;
  if (schema.type !== "array") return isNumber(schema) ? readNumber(text) : text;
  const item = resolve(schema.items!, context);
  const pieces = text.split(isNumber(item) ? /,?[\s;]+|,$/ : /[,;\t\n]/);
  return pieces.map((piece) => read(piece, item, context)).filter((value) => value !== undefined);
}

export function written(value: unknown): string {
  if (Array.isArray(value)) return value.join(value.every((item) => typeof item === "number") ? " " : ", ");
  return String(value ?? "");
}

export function optionsOf(schema: Schema): Option[] | undefined {
  const labels = hints(schema).labels ?? schema["x-titles"];
  return schema.enum?.map((value, n) => [value, labels?.[n] ?? value[0].toUpperCase() + value.slice(1).replaceAll("_", " ")]);
}

export function withoutEmpty(entries: [string, unknown][]): Record<string, any> {
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
